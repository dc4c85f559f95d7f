"""Which node of ours stands for which of PyVRP's depots, clients and shipments."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from pyvrp import ProblemData, VehicleType

# As PyVRP's `ActivityType` names them.
_Role = Literal["DEPOT", "CLIENT", "PICKUP", "DELIVERY"]
_ENDS: dict[_Role, str] = {"PICKUP": "L", "DELIVERY": "U"}


class Node(NamedTuple):
    role: _Role
    indices: tuple[int, ...]  # several for a group of clients
    id: str  # for when its name will not do
    name: str
    location: int
    service: int
    windows: tuple[tuple[int, int], ...]  # one for each of the indices


class Nodes:
    """In order: the depots, their copies, the clients, and each shipment's two ends.

    A vehicle type with a latest start begins at a copy of its depot that closes then. A group is
    one node, in the place of its first client.
    """

    def __init__(self, data: ProblemData) -> None:
        self.all: list[Node] = []
        for index, depot in enumerate(data.depots()):
            stay = depot.location, depot.service_duration, ((depot.tw_early, depot.tw_late),)
            self.all.append(Node("DEPOT", (index,), f"D{index}", depot.name, *stay))
        #: By vehicle type.
        self.starts = [self._start_of(kind, data) for kind in data.vehicle_types()]
        self.depots = len(self.all)
        self._add_clients(data)
        self.pairs: list[tuple[int, int]] = []
        self._add_shipments(data)

    def ids(self) -> list[str]:
        return usable_names([node.name for node in self.all], [node.id for node in self.all])

    def _start_of(self, kind: VehicleType, data: ProblemData) -> int:
        depot, latest = self.all[kind.start_depot], kind.start_late
        ((opening, closing),) = depot.windows
        if latest >= min(closing, kind.tw_late, data.depot(kind.end_depot).tw_late):
            return kind.start_depot
        copy = depot._replace(
            id=f"{depot.id} until {latest}",
            name=depot.name and f"{depot.name} until {latest}",
            windows=((opening, latest),),
        )
        if copy not in self.all:
            self.all.append(copy)
        return self.all.index(copy)

    def _add_clients(self, data: ProblemData) -> None:
        clients = data.clients()
        groups = [(tuple(sorted(group.clients)), group.name) for group in data.groups()]
        for index, client in enumerate(clients):
            members, name = ((index,), "") if client.group is None else groups[client.group]
            if index == members[0]:
                windows = tuple((clients[i].tw_early, clients[i].tw_late) for i in members)
                stay = client.location, client.service_duration, windows
                self.all.append(Node("CLIENT", members, f"C{index}", name or client.name, *stay))

    def _add_shipments(self, data: ProblemData) -> None:
        for index, shipment in enumerate(data.shipments()):
            self.pairs.append((len(self.all), len(self.all) + 1))
            for role, letter in _ENDS.items():
                step = shipment.pickup if role == "PICKUP" else shipment.delivery
                name = shipment.name and f"{shipment.name} {role.lower()}"
                stay = step.location, step.service_duration, ((step.tw_early, step.tw_late),)
                self.all.append(Node(role, (index,), f"{letter}{index}", name, *stay))


def usable_names(names: Sequence[str], fallbacks: Sequence[str]) -> list[str]:
    """A name that is blank, repeated, or some other's fallback gives way to its own fallback."""
    counts, taken = Counter(name.strip() for name in names), set(fallbacks)
    return [
        name if name and counts[name] == 1 and name.isprintable() and name not in taken else other
        for name, other in zip(map(str.strip, names), fallbacks, strict=True)
    ]


def reloads_of(kind: VehicleType) -> list[int]:
    """The depots at which it can in fact reload."""
    return sorted(set(kind.reload_depots)) if kind.max_reloads else []
