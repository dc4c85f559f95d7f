"""One normalised view of an instance's rules, for the search, the bounds and the check.

Times count from `origin`. Each limit takes a share of the tolerance: the check allows all of
it and the search half, so that no rounding error can carry a plan across the line.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..vehicle import Break, Vehicle
from .display.words import Clock, number_text, stop_name, time_text
from .fleets import ends_of, has_costs, hours_of
from .kinds import Kind, Rest
from .progress import Progress
from .route_functions import NAMES, RouteFunction
from .setups import Setups
from .stop_rules import STOP_RULES
from .traffic import BICYCLES, WALKERS, Period, traffic_from
from .travel import (
    RELATIVE_TOLERANCE,
    WHOLE_UNITS,
    Floats,
    due_from,
    is_speed_in_minutes,
    places_of,
)
from .validation.arrays import read_only

if TYPE_CHECKING:
    from numpy.typing import NDArray

Window = tuple[float, float]


class Rules:
    """Built from arguments that `Instance` has checked. Its arrays are read-only."""

    def __init__(self, given: Mapping[str, Any], margin: float) -> None:
        self.travel = places_of(given)
        #: What is fixed already, in a day that is planned again.
        self.progress: Progress | None = given.get("_progress")
        self.ids: tuple[str, ...] = given["ids"]
        self.clock: Clock = given["clock"]
        self.depots: int = given["depots"]
        self.measures: tuple[str, ...] = given["measures"]
        self.fleet: tuple[Vehicle, ...] = given["fleet"] or (Vehicle(capacity=given["capacity"]),)
        self.service_time: Floats = given["service_time"]
        self.pairs: tuple[tuple[int, int], ...] = given["pairs"]
        self.other_windows: Mapping[int, tuple[Window, ...]] = given["other_windows"]
        self._time_windows: Floats = given["time_windows"]
        #: Whether a depot may stand inside a route.
        self.has_depot_calls = any(vehicle._calls_at_depots for vehicle in self.fleet)
        #: Whether times are known to be minutes of a real day.
        self.has_real_times = self.clock is not None or is_speed_in_minutes(
            given["speed"], given["rounding"]
        )
        self._rounds_durations = given["rounding"] == WHOLE_UNITS
        size, depots = len(self.ids), self.depots

        def array(name: str, default: float = 0.0) -> Floats:
            return np.full(size, default) if given[name] is None else given[name]

        #: A plan must arrive this long before a customer's stated window closes.
        self.margin = margin
        #: Each kind's earliest start and latest end, as the user counts time.
        self.hours = [hours_of(vehicle, self._time_windows[:depots]) for vehicle in self.fleet]
        self._kinds: dict[float, tuple[Kind, ...]] = {}
        #: No vehicle starts before it.
        self.origin = min(earliest for earliest, _ in self.hours)

        pickups, deliveries = np.array(self.pairs, np.intp).reshape(-1, 2).T
        #: The other end of a pair, or -1.
        self.partner = np.full(size, -1, np.intp)
        self.partner[pickups], self.partner[deliveries] = deliveries, pickups
        self.is_pickup = np.zeros(size, bool)
        self.is_pickup[pickups] = True
        #: By node and measure: from the depot, back to it, and between the ends of a pair.
        self.demand: Floats = given["demand"].reshape(size, -1).copy()
        collect: Floats | None = given["collect"]
        self.collect = np.zeros(self.demand.shape) if collect is None else collect.reshape(size, -1)
        self.carried = np.zeros(self.demand.shape)
        self.carried[pickups], self.carried[deliveries] = (
            self.demand[pickups],
            -self.demand[pickups],
        )
        self.demand[pickups] = 0
        #: Each node's own, so a pair has the sum of its ends'.
        self.priority, self.prize = array("priority"), array("prize")
        self.is_optional = self.prize > 0
        self.max_late = array("max_late")
        #: Not a number where lateness has no price.
        self.late_cost = np.where(self.max_late > 0, array("late_cost", math.nan), math.nan)
        self.release = np.maximum(array("release", -math.inf) - self.origin, 0)
        self.release[:depots] = 0
        #: Both ends of a pair have the lower of their limits.
        self.max_ride = array("max_ride", math.inf).copy()
        self.max_ride[pickups] = np.minimum(self.max_ride[pickups], self.max_ride[deliveries])
        self.max_ride[deliveries] = self.max_ride[pickups]
        self.collects = self.collect.any(axis=1)
        #: Whether a stop's load comes from the depot. So it does for one that has no load at all.
        self.delivers = (self.demand.any(axis=1) | ~self.collects) & (self.partner < 0)
        #: By the name of a profile, or None for the vehicles that have none.
        self.traffic = {
            name: traffic_from(self.origin, _periods_of(name, given))
            for name in {vehicle.profile for vehicle in self.fleet}
        }
        for past in self.progress.vehicles.values() if self.progress else ():
            self.release[[*past.on_board - past.partly_on_board, *past.stops]] = 0
        self.setup_time, self.places = array("setup_time"), array("places")
        self.setups = Setups(given) if self.setup_time.any() else None
        #: With the setups that no route can save.
        self.least_service = self.service_time + (self.setups.certain if self.setups else 0.0)
        #: Both ends of a pair have the needs of either.
        self.needs: dict[int, frozenset[str]] = dict(given["needs"])
        for node, skills in given["needs"].items():
            if (partner := int(self.partner[node])) >= 0:
                self.needs[partner] = self.needs.get(partner, frozenset()) | skills
        #: So has the vehicle that one end is assigned to.
        self.assigned: dict[int, str] = dict(given["assigned"])
        for node, name in given["assigned"].items():
            if (partner := int(self.partner[node])) >= 0:
                self.assigned[partner] = name
        self.route_rule, self.route_cost = (
            None if given[name] is None else RouteFunction(name, given[name], size)
            for name in NAMES
        )
        #: Those of the two that the user gave.
        self.functions = [one for one in (self.route_rule, self.route_cost) if one is not None]
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                read_only(value)

    @cached_property
    def in_use(self) -> list[str]:
        """The names of the stops' rules that say something of some stop."""
        values = {rule.name: getattr(self, rule.name) for rule in STOP_RULES}
        values["late_cost"] = ~np.isnan(self.late_cost)
        values["max_ride"] = self.max_ride < math.inf
        return [name for name, v in values.items() if (v.any() if hasattr(v, "any") else v)]

    @cached_property
    def has_costs(self) -> bool:
        """Whether a plan may cost anything but its distance."""
        are_stops_priced = "late_cost" in self.in_use or "prize" in self.in_use
        return has_costs(self.fleet) or are_stops_priced or self.route_cost is not None

    @cached_property
    def may_be_late(self) -> bool:
        """What is done may have been late, whatever was allowed."""
        return "max_late" in self.in_use or (
            self.progress is not None and bool(self.progress.fixed())
        )

    @cached_property
    def has_wages(self) -> bool:
        return any(kind.has_wages for kind in self.kinds(0.0))

    @cached_property
    def has_traffic(self) -> bool:
        return any(self.traffic.values())

    @cached_property
    def ranked_priority(self) -> Floats:
        """A stop with a prize is served for its prize alone."""
        return read_only(np.where(self.is_optional, 0.0, self.priority))

    @cached_property
    def is_plain(self) -> bool:
        """Whether a capacity in one measure and a window a stop are all the rules there are."""
        return (
            self.depots == len(self.fleet) == self.demand.shape[1] == 1
            and self.fleet[0]._given().keys() - {"name", "capacity", "details"} <= {"end"}
            and ends_of(self.fleet[0]) == (0, 0)
            and not (self.in_use or self._rounds_durations or self.has_traffic)
            and self.progress is None
            and not self.functions
        )

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """By kind and node: whether it has the skills, and the node is assigned to no other."""
        nodes_with: dict[frozenset[str], list[int]] = {}
        for node, skills in self.needs.items():
            nodes_with.setdefault(skills, []).append(node)
        allowed = np.ones((len(self.fleet), len(self.ids)), bool)
        owned = [frozenset(vehicle.skills) for vehicle in self.fleet]
        for skills, nodes in nodes_with.items():
            allowed[:, nodes] = [[skills <= mine] for mine in owned]
        names = np.array([vehicle.name for vehicle in self.fleet], object)
        for node, name in self.assigned.items():
            allowed[:, node] &= names == name
        allowed.setflags(write=False)
        return allowed

    def windows(self, share_of_tolerance: float) -> tuple[Floats, Floats]:
        """Each node's first ready time, at least 0, and its last due time, with any `max_late`."""
        ready, due = self._kept_windows.T.copy()
        for node, windows in self._usable_windows.items():
            ready[node], due[node] = windows[0][0], windows[-1][1]
        return np.maximum(ready - self.origin, 0.0), due_from(self.origin, due, share_of_tolerance)

    def promises(self, share_of_tolerance: float) -> Floats:
        """When lateness begins, at each node that may be late. Elsewhere it is infinity."""
        promised = self._time_windows[:, 1].copy()
        for node in self.other_windows:
            promised[node] = self.stated_windows(node)[-1][1]
        promised[self.max_late == 0] = math.inf
        return due_from(self.origin, promised, share_of_tolerance)

    def all_windows(self, share_of_tolerance: float) -> dict[int, tuple[Window, ...]]:
        """In order, for the nodes with more than one that is not over by `origin`."""
        several = {node: some for node, some in self._usable_windows.items() if len(some) > 1}
        ready, due = np.reshape([w for windows in several.values() for w in windows], (-1, 2)).T
        ready, due = (
            np.maximum(ready - self.origin, 0),
            due_from(self.origin, due, share_of_tolerance),
        )
        shifted = zip(ready.tolist(), due.tolist(), strict=True)
        return {node: tuple(next(shifted) for _ in windows) for node, windows in several.items()}

    def kinds(self, share_of_tolerance: float) -> tuple[Kind, ...]:
        """One for each of `fleet`, even where its count is 0."""
        if share_of_tolerance not in self._kinds:
            kinds = (self._kind(kind, share_of_tolerance) for kind in range(len(self.fleet)))
            self._kinds[share_of_tolerance] = tuple(kinds)
        return self._kinds[share_of_tolerance]

    def pins_start(self, kind: Kind) -> bool:
        """Whether its rules are a mix whose best timetable is out of reach."""
        is_soft = "max_late" in self.in_use and any(rest.work < math.inf for rest in kind.rests)
        return bool(
            kind.traffic or "max_ride" in self.in_use or (kind.rests and kind.breaks) or is_soft
        )

    def single_breaks(self, kind: int) -> dict[int, Break]:
        """Those that come once, by their index among the vehicle's."""
        return {i: pause for i, pause in enumerate(self.fleet[kind].breaks) if not pause._recurs}

    def due_time(self, node: int) -> float:
        """The last, with no tolerance."""
        windows = self._usable_windows.get(node) or [self._kept_windows[node].tolist()]
        return windows[-1][1] - self.origin

    def due_text(self, node: int) -> str:
        """`due_time` for a message, with any lateness that it includes."""
        text = self.time_text(self.due_time(node))
        if self.max_late[node]:
            length = number_text(self.max_late[node]) + " min" * self.has_real_times
            text += f", with the {length} that max_late allows"
        return text

    def stated_windows(self, node: int) -> list[Window]:
        """In order, as the user counts time, and without the margin."""
        ready, due = self._time_windows[node].tolist()
        return sorted([(ready, due), *self.other_windows.get(node, ())])

    def kept(self, ready: float, due: float) -> Window:
        """What the margin leaves of a customer's window: at least the moment that it opens."""
        return ready, max(ready, due - self.margin)

    def stop_name(self, node: int) -> str:
        return stop_name(self.ids, node, self.depots)

    def time_text(self, time_from_origin: float) -> str:
        return time_text(self.clock, time_from_origin + self.origin)

    @cached_property
    def _kept_windows(self) -> Floats:
        widened = self._time_windows.copy()
        widened[:, 1] += self.max_late
        if not self.margin:
            return widened
        depots, customers = np.split(widened, [self.depots])
        return np.array([*depots, *(self.kept(*window) for window in customers.tolist())])

    @cached_property
    def _usable_windows(self) -> dict[int, list[Window]]:
        usable = {}
        for node in self.other_windows:
            *earlier, (ready, due) = self.stated_windows(node)
            widened = (*earlier, (ready, due + float(self.max_late[node])))
            windows = [self.kept(*window) for window in widened]
            usable[node] = [ends for ends in windows if ends[1] >= self.origin] or windows[-1:]
        return usable

    def _kind(self, kind: int, share: float) -> Kind:
        vehicle, (earliest, latest) = self.fleet[kind], self.hours[kind]
        (start, end), scale = ends_of(vehicle), 1 + share * RELATIVE_TOLERANCE

        def due(time: float) -> float:
            return float(due_from(self.origin, np.array(time), share))

        return Kind(
            count=float(_limit(vehicle.count)),
            capacity=read_only(np.full(self.demand.shape[1], _limit(vehicle.capacity)) * scale),
            start=start,
            end=end,
            earliest=earliest - self.origin,
            latest=due(latest),
            max_duration=_limit(vehicle.max_duration) * scale,
            max_driving=_limit(vehicle.max_driving) * scale,
            max_distance=_limit(vehicle.max_distance) * scale,
            max_stops=float(_limit(vehicle.max_stops)),
            reloads=float(_limit(vehicle.reloads)),
            speed_factor=vehicle.speed_factor,
            breaks=tuple(
                (pause.duration, max(pause.earliest - self.origin, 0.0), due(pause.latest))
                for pause in self.single_breaks(kind).values()
            ),
            fixed_cost=vehicle.fixed_cost,
            distance_cost=vehicle.distance_cost,
            driving_cost=vehicle.driving_cost,
            duration_cost=vehicle.duration_cost,
            overtime_after=_limit(vehicle.overtime_after),
            overtime_cost=vehicle.overtime_cost,
            profile=vehicle.profile,
            bases=tuple(vehicle.reload_at) or (start,),
            must_tip=bool(
                vehicle.reload_at and end not in vehicle.reload_at and self.collects.any()
            ),
            rests=tuple(
                sorted(
                    Rest(own.duration, _limit(own.after_driving), _limit(own.after_work), index)
                    for index, own in enumerate(vehicle.breaks)
                    if own._recurs
                )
            ),
            traffic=self.traffic[vehicle.profile],
        )


def _periods_of(profile: str | None, given: Mapping[str, Any]) -> Iterable[Period]:
    is_spared = profile is not None and profile.casefold() in (*BICYCLES, *WALKERS)
    usual: Iterable[Period] = () if is_spared else given["traffic"]
    return usual if profile is None else given["profiles"].get(profile, {}).get("traffic", usual)


def _limit(value: Any) -> Any:
    return math.inf if value is None else value
