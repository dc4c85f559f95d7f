"""The plan that a schedule holds, also after a planner has moved its rows."""

from __future__ import annotations

from ..._matching import nodes_of, with_vehicles
from ..._model.fleets import ANYWHERE, ends_of
from ...errors import InputError
from ...instance import Instance, rules_of
from ...solution import Solution
from ..rows import missing_name, shown
from ..written_plans import ENDS, WrittenLine, WrittenPlan
from .addressees import driver_in
from .labels import Finder, kind_names


def solution_from_schedule(
    written: WrittenPlan, instance: Instance, notes: list[str] | None = None
) -> tuple[Solution, list[str]]:
    """Each vehicle's stops in the order of the rows, and what the sheet calls each vehicle.

    With `notes` it is only a plan to start from, which may name stops and kinds that are gone.
    """
    if notes is None and (gone := next((x for x in written.lines if x.node is None), None)):
        raise InputError(f"{gone.place}: the instance has no stop {missing_name(gone.name)}")
    routes: dict[str, list[WrittenLine]] = {}
    kinds: list[int | None] = []
    fleet, first_day = _Fleet(instance), next(iter(written.days.values()), [])
    for vehicle, lines in written.days.items():
        ends, stops = _split(vehicle, lines)
        if notes is None:
            fleet.check_reloads(vehicle, stops)
        if stops:
            routes[vehicle] = stops
            is_added = not ends and any(line.activity == "start" for line in first_day)
            kind = fleet.idle_kind(vehicle, stops, kinds) if is_added else None
            kinds.append(
                fleet.kind_of(vehicle, ends, stops, notes is None) if kind is None else kind
            )
    if notes is None:
        nodes = [[line.node or 0 for line in stops] for stops in routes.values()]
    else:
        nodes = nodes_of(instance, [[x.name for x in stops] for stops in routes.values()], notes)
    labels = [vehicle for vehicle, route in zip(routes, nodes, strict=True) if route]
    return with_vehicles(instance, nodes, kinds), labels


def _split(
    vehicle: str, lines: list[WrittenLine]
) -> tuple[dict[str, WrittenLine], list[WrittenLine]]:
    """The start and the end, and the stops and reloads."""
    ends: dict[str, WrittenLine] = {}
    stops = []
    for line in lines:
        # The day of a withdrawn vehicle ends wherever it stands.
        is_withdrawn = "fixed to" in line.cells and line.text("status") == "withdrawn"
        if line.activity == "break" or is_withdrawn:
            continue
        if line.node is None or line.activity not in ENDS:
            if line.node == ANYWHERE:
                raise InputError(f"{line.place}: only a start or an end can be anywhere")
            stops.append(line)
        elif (first := ends.setdefault(line.activity, line)) is not line:
            raise InputError(
                f"{line.place}: vehicle {vehicle} has its {line.activity} in {first.place} already"
            )
    return ends, stops


class _Fleet:
    def __init__(self, instance: Instance) -> None:
        self._names, self._depots = kind_names(instance), instance.depots
        self._finder, self._places = Finder(self._names), (*instance.ids, "anywhere")
        self._rules, vehicles = rules_of(instance), rules_of(instance).fleet
        self._ends = [dict(zip(ENDS, ends_of(vehicle), strict=True)) for vehicle in vehicles]
        self._can_reload = any(vehicle._calls_at_depots for vehicle in vehicles)

    def check_reloads(self, vehicle: str, stops: list[WrittenLine]) -> None:
        for line in () if self._can_reload else stops:
            if line.node is not None and line.node < self._depots:
                raise InputError(
                    f"{line.place}: vehicle {vehicle} passes the depot, but no vehicle may reload"
                )

    def idle_kind(
        self, vehicle: str, stops: list[WrittenLine], used: list[int | None]
    ) -> int | None:
        """For a vehicle that a planner has added: the one named, or else one that is idle.

        None where the kind that its stops bring along will do, or no other would.
        """
        fleet, nodes = self._rules.fleet, [line.node for line in stops if line.node is not None]
        if not vehicle.isdecimal():
            drivers = [driver_in(own.details).casefold() for own in fleet]
            if (named := self._finder.find(vehicle)) is not None:
                return named
            if drivers.count(vehicle.casefold()) == 1:
                return drivers.index(vehicle.casefold())
        idle = [k for k, own in enumerate(fleet) if own.count is None or own.count > used.count(k)]
        brought = {self._finder.find(line.kind) for line in stops if line.kind}
        if None in brought or not brought or not brought.isdisjoint(idle):
            return None
        load, kinds = self._rules.demand[nodes].sum(axis=0), self._rules.kinds(0.0)
        allowed = self._rules.allowed[:, nodes].all(axis=1)
        return max(idle, key=lambda k: (allowed[k], all(load <= kinds[k].capacity)), default=None)

    def kind_of(
        self, vehicle: str, ends: dict[str, WrittenLine], stops: list[WrittenLine], is_strict: bool
    ) -> int | None:
        try:
            kind = self._named(vehicle, list(ends.values()), stops) if len(self._names) > 1 else 0
            if kind is None:
                return self._from_ends(vehicle, ends, stops[0].place)
        except InputError:
            if is_strict:
                raise
            return None
        for role, line in ends.items() if is_strict else ():
            if line.name != (own := self._places[self._ends[kind][role]]):
                raise InputError(
                    f"{line.place}: vehicle {vehicle} has its {role} at {shown(line.name)}, "
                    f"but its kind has it at {shown(own)}"
                )
        return kind

    def _named(self, vehicle: str, ends: list[WrittenLine], stops: list[WrittenLine]) -> int | None:
        """The ends decide, since a stop that was moved brings its old vehicle's kind along."""
        lines = [line for line in ends if line.kind] or [line for line in stops if line.kind]
        for line in lines:
            if (kind := self._finder.find(line.kind)) is None:
                raise InputError(f"{line.place}: the fleet has no kind {shown(line.kind)}")
            if kind != self._finder.find(lines[0].kind):
                raise InputError(
                    f"{line.place}: vehicle {vehicle} is of the kind {shown(line.kind)}, "
                    f"but in {lines[0].place} of {shown(lines[0].kind)}"
                )
        return kind if lines else None

    def _from_ends(self, vehicle: str, ends: dict[str, WrittenLine], place: str) -> int:
        fitting = [
            kind
            for kind, own in enumerate(self._ends)
            if all(line.node == own[role] for role, line in ends.items())
        ]
        if len(fitting) != 1:
            raise InputError(f"{place}: vehicle {vehicle} needs its kind, in a column 'kind'")
        return fitting[0]
