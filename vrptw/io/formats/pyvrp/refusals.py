"""What PyVRP can say and an `Instance` cannot, each by its field and its owner."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ...._model.validation.checks import MAX_MAGNITUDE
from ....errors import InputError
from ....vehicle import MOST_RELOAD_DEPOTS
from .nodes import Nodes, reloads_of

if TYPE_CHECKING:
    from pyvrp import ClientGroup, ProblemData, VehicleType

_MOST_LINES = 10
# Our limits have a relative tolerance of 1e-12, which must stay well below PyVRP's whole unit.
_MOST_EXACT = 10**11
_MOMENTS = ("tw_early", "release_time")
_AMOUNTS = ("service_duration", "delivery", "pickup", "amount", "initial_load")
_PRICES = ("prize", "fixed_cost", "unit_distance_cost", "unit_duration_cost", "unit_overtime_cost")
_SHARED_IN_A_GROUP = ("location", "delivery", "pickup", "service_duration", "release_time")
_NO_PRIZE = "required=False needs a prize above 0, since only a stop with a prize may be left out"


def refuse_inexpressible(data: ProblemData, nodes: Nodes) -> None:
    if lines := [f"{owner}: {cause}" for owner, cause in _faults(data, nodes)]:
        rest = len(lines) - _MOST_LINES
        raise InputError("\n".join(lines[:_MOST_LINES] + [f"and {rest:,} more"] * (rest > 0)))


def _faults(data: ProblemData, nodes: Nodes) -> Iterator[tuple[str, str]]:
    kinds = data.vehicle_types()
    origin = min(max(kind.tw_early, data.depot(kind.start_depot).tw_early) for kind in kinds)
    collects = any(any(client.pickup) for client in data.clients())
    for index, kind in enumerate(kinds):
        for cause in (
            *_of_reloads(kind, data, nodes.starts[index], collects),
            *_of_hours(kind, data),
            *_too_large(kind, origin),
        ):
            yield _owner("vehicle type", index, kind.name), cause
    for index, depot in enumerate(data.depots()):
        for cause in _too_large(depot, origin):
            yield _owner("depot", index, depot.name), cause
    for index, group in enumerate(data.groups()):
        for cause in _of_group(group, data):
            yield _owner("group", index, group.name), cause
    for index, client in enumerate(data.clients()):
        if client.group is None and not client.required and not client.prize:
            yield _owner("client", index, client.name), _NO_PRIZE
        for cause in _too_large(client, origin):
            yield _owner("client", index, client.name), cause
    for index, shipment in enumerate(data.shipments()):
        owner = _owner("shipment", index, shipment.name)
        if not shipment.required and not shipment.prize:
            yield owner, _NO_PRIZE
        yield from ((owner, cause) for cause in _too_large(shipment, origin))
        for end in ("pickup", "delivery"):
            yield from ((owner, f"{end}_{c}") for c in _too_large(getattr(shipment, end), origin))


def _owner(noun: str, index: int, name: str) -> str:
    return f"{noun} {index} ({name[:40]!r})" if name else f"{noun} {index}"


def _of_reloads(kind: VehicleType, data: ProblemData, start: int, collects: bool) -> Iterator[str]:
    if not (depots := reloads_of(kind)):
        return
    if len(depots) > MOST_RELOAD_DEPOTS:
        yield f"reload_depots has {len(depots):,} depots, above the limit of {MOST_RELOAD_DEPOTS}"
    if any(kind.initial_load):
        yield "initial_load cannot go with reload_depots, since each trip has the same room here"
    if data.num_shipments:
        yield (
            "reload_depots cannot go with shipments, since a shipment may stay on board through "
            "a reload here, which PyVRP forbids"
        )
    if collects and depots != [start] and kind.end_depot not in depots:
        yield (
            f"reload_depots must include end_depot {kind.end_depot} if clients have a pickup, "
            "since what is collected is unloaded only at those depots here"
        )


def _of_hours(kind: VehicleType, data: ProblemData) -> Iterator[str]:
    opening = data.depot(kind.start_depot).tw_early
    if kind.start_late < opening:
        yield f"start_late is {kind.start_late}, before its start_depot opens at {opening}"


def _of_group(group: ClientGroup, data: ProblemData) -> Iterator[str]:
    """One stop with several windows is all that a group can become."""
    first, *others = group.clients
    clients = [data.client(index) for index in group.clients]
    if not group.mutually_exclusive:
        yield "mutually_exclusive must be True"
    if not others:
        if not group.required and not clients[0].prize:
            yield _NO_PRIZE
        return
    for field in _SHARED_IN_A_GROUP:
        value = getattr(clients[0], field)
        if unlike := [index for index in others if getattr(data.client(index), field) != value]:
            yield (
                f"clients {first} and {unlike[0]} differ in {field}, "
                "but the clients of a group may differ only in their windows"
            )
    if not group.required:
        yield "required=False is possible only for a group of one client"
    elif prized := [index for index in group.clients if data.client(index).prize]:
        yield f"client {prized[0]} has a prize, which is possible only in a group of one client"


def _too_large(thing: Any, origin: int) -> Iterator[str]:
    limits = (
        (_MOMENTS, min(origin + _MOST_EXACT, int(MAX_MAGNITUDE))),
        (_AMOUNTS, _MOST_EXACT),
        (_PRICES, int(MAX_MAGNITUDE)),
    )
    for fields, most in limits:
        for field in fields:
            value = getattr(thing, field, 0)
            value = max(value, default=0) if isinstance(value, list) else value
            if isinstance(value, int) and value > most:  # a shipment's pickup is no number
                yield f"{field} is {value:,}, above the limit of {most:,}; use a larger unit"
