"""The problem: stops, windows, vehicles and travel."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from functools import cached_property, partial
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, cast

import numpy as np

from ._model import travel
from ._model.details import checked_details, for_other_rows
from ._model.display.words import counted, number_text
from ._model.fleets import check_measures, checked_fleet, has_costs
from ._model.old_provenance import old_provenance, with_new_names
from ._model.provenance import Provenance
from ._model.route_functions import checked_function
from ._model.rules import Rules
from ._model.stop_rules import STOP_ARRAYS
from ._model.travel import Floats
from ._model.validation import instance_checks, price_checks, ride_checks, stop_checks
from ._model.validation.arrays import (
    Faults,
    as_floats,
    as_matrix,
    checked_ids,
    count_rows,
    read_only,
)
from ._model.validation.checks import amounts, one_of, real_number, whole_number
from ._model.validation.labels import aligned, by_id, by_measure
from ._model.validation.periods import checked_traffic
from ._model.validation.profiles import check_profiles_of, checked_profiles
from ._model.validation.spans import times_as_numbers
from .errors import InputError
from .vehicle import Vehicle

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from scipy import LowLevelCallable

    from ._model.progress import Progress
    from ._model.traffic import Period

    _OfARoute = Callable[[tuple[int, ...], int], float] | LowLevelCallable[Any, Any]


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Instance:
    """Depots, customers, vehicles and travel. A stop's row in each array is its node number.

    Each argument is kept, checked and read-only, as an attribute of the same name. Times may be
    timedeltas, which become minutes, if `clock`, `speed` or `latlon` says that the other times
    are minutes, or if there are no others.

    Parameters
    ----------
    demand
        The load that each stop needs from the depot; 0 at a depot, and by default.
    capacity
        The load that one vehicle carries: short for a `fleet` of one kind, with no limit on
        its count. A demand needs one of the two.
    time_windows
        ``(ready, due)`` for each stop: service must start between them. ``inf`` is an open
        end, and by default all windows are open. Vehicles leave and return in the depot's.
    service_time
        One value a stop, or one for all customers. At the depot it is loading time.
    coords
        ``(x, y)`` for each stop. Distances are straight lines.
    latlon
        Latitude and longitude in degrees. Distances are great-circle kilometres, and times
        are minutes. Needs `speed` or `duration`.
    speed
        Distance an hour, with times in minutes. With neither this nor `duration`, a leg's
        duration equals its distance.
    distance, duration
        Matrices, from row to column, which take the place of what coordinates would give.
        They may be asymmetric, and ``inf`` means no road. A `duration` with no other source
        of distances serves as both. A data frame whose labels are the `ids` is put in their order.
    rounding
        Of each leg: ``"exact"``, ``"nearest"`` (whole number) or ``"dimacs"`` (down to one
        decimal). With `latlon` and a `speed` in km/h it may be ``"metres and seconds"``: those
        are then the units, and each leg takes a whole number of both, as in VROOM.
    ids
        The user's name for each stop, kept as text. The default is the node number.
    name
        A label for summaries and files.
    vehicles
        The fleet that the source allows. It does not bind the search; a larger plan says so.
    clock
        How times are shown: None for numbers, ``"time"`` for minutes after midnight, or the
        `datetime` of minute 0.
    notes
        What a reader wants the user to know, such as the columns that it did not use.
    fleet
        The kinds of `Vehicle`.
    depots
        How many of the first rows are depots.
    measures
        Names of the measures of load. With them each amount and capacity has a value for each.
    needs
        By node number, the skills that a vehicle must have to serve a customer.
    objective
        What to seek once as many are served as can be. ``"fleet"`` is the fewest vehicles and
        then the least cost; ``"cost"`` is the least cost alone. The default is ``"cost"`` if
        some vehicle has a cost that is not the default, some stop a `late_cost` or a `prize`, or
        there is a `route_cost`.
    other_windows
        By node number, more ``(ready, due)`` windows beside a customer's row of `time_windows`.
        Service starts in any one. Those that overlap are merged.
    collect
        The load that each stop sends back to the depot.
    release
        When each stop's goods are ready. The loading of its trip cannot begin earlier.
    priority
        Of each stop; 0 by default. If not all can be served, the largest sum is, and then the
        most stops.
    pairs
        ``(pickup, delivery)`` node numbers. One vehicle carries the pickup's `demand` to the
        delivery, through any reload, or neither is served. The delivery's `demand` may repeat
        the pickup's with either sign, and is kept as 0. A pair has the needs and the
        priorities of both ends, and no `collect`.
    details
        What drivers need and the search does not, such as addresses: by title, a text for each
        stop, as a dict of columns or a data frame. Other values become text, and missing ones
        empty. Like `notes`, they do not count when instances are compared.
    assigned
        By node number, the `name` of the vehicle, or kind, that alone may serve a customer. What
        is assigned for one end of a pair holds for both.
    profiles
        By name, the travel of the vehicles that have this `profile`:
        ``{"bike": {"duration": matrix, "distance": matrix}}``. Without a distance matrix, a
        profile's distances are found as the instance's own are. A profile may have a
        ``"traffic"`` of its own, and then needs no matrix.
    setup_time
        One value a stop, or one for all customers, such as the time to park. It is spent before
        the service, unless the vehicle comes from the same place. The window holds for its start.
    places
        A number for each stop, equal for those at the same place. By default stops share a place
        if their positions are equal or, with matrices alone, if no time lies between them.
    max_late
        One value a stop, or one for all customers. Service may begin this long after the last
        window has closed.
    late_cost
        Of a unit of that lateness: one value a stop, or one for all that may be late. Lateness
        without a price (None or NaN) is made as small as it can be, before any cost counts.
    prize
        One value a stop, or one for all customers. A stop with a prize above 0 may be left out,
        and that costs its prize. In a pair both ends have one, or neither.
    traffic
        ``(start, end, share)`` for each period in which vehicles move at this share of their usual
        speed. A leg that crosses the edge of a period changes speed there. Profiles for bicycles
        and walkers, such as ``"bike"`` and ``"foot"``, have no traffic unless they have their own.
    max_ride
        One value a stop, or one for all customers: the longest that its load is on board, or
        ``inf``. A pair's ride lasts from the end of the pickup's service to the start of the
        delivery's, and either end may give it. A delivery's counts from the end of loading, and
        a collection's up to the arrival where it is unloaded.
    route_rule
        A rule of your own: a pure function of a route, as `Solution.routes` has it, and of its
        vehicle's index in the fleet. It returns 0 if the rule holds, and else about how many
        stops are in the way. It also sees routes that are still incomplete. It may be a
        ``scipy.LowLevelCallable``, ``double (int *route, int count, int kind, void *data)``.
    route_cost
        Likewise, but it returns a cost that is added to the route's, and is not negative.

    Raises
    ------
    InputError
        If a value is unusable. A customer that cannot be served is an error of the run.
    """

    demand: Floats
    capacity: float | tuple[float, ...] | None
    time_windows: Floats
    service_time: Floats
    coords: Floats | None
    latlon: Floats | None
    speed: float | None
    distance: Floats | None
    duration: Floats | None
    rounding: str
    ids: tuple[str, ...]
    name: str
    vehicles: int | None
    clock: Literal["time"] | datetime | None
    notes: tuple[str, ...]
    fleet: tuple[Vehicle, ...] | None
    depots: int
    measures: tuple[str, ...]
    needs: Mapping[int, frozenset[str]]
    objective: Literal["fleet", "cost"]
    other_windows: Mapping[int, tuple[tuple[float, float], ...]]
    collect: Floats | None
    release: Floats | None
    priority: Floats | None
    pairs: tuple[tuple[int, int], ...]
    details: Mapping[str, tuple[str, ...]]
    assigned: Mapping[int, str]
    profiles: Mapping[str, Mapping[str, Any]]
    setup_time: Floats | None
    places: Floats | None
    max_late: Floats | None
    late_cost: Floats | None
    prize: Floats | None
    traffic: tuple[tuple[float, float, float], ...]
    max_ride: Floats | None
    route_rule: _OfARoute | None
    route_cost: _OfARoute | None
    # How long before each customer's window closes a plan must arrive. Only `_rules` applies it,
    # so the attributes, and with them all outputs, have the true windows.
    _margin = 0.0
    # Where the matrices came from, if from a map or a server. Only drawing needs it.
    _roads = cast("dict[str, Any] | None", None)
    # What is fixed already, in a day that `replan` has planned again. Only `_rules` applies it.
    _progress = cast("Progress | None", None)

    def __init__(
        self,
        *,
        demand: ArrayLike | None = None,
        capacity: float | Sequence[float] | None = None,
        time_windows: ArrayLike | None = None,
        service_time: ArrayLike = 0.0,
        coords: ArrayLike | None = None,
        latlon: ArrayLike | None = None,
        speed: float | None = None,
        distance: ArrayLike | None = None,
        duration: ArrayLike | None = None,
        rounding: str = "exact",
        ids: Iterable[object] | None = None,
        name: str = "",
        vehicles: int | None = None,
        clock: Literal["time"] | datetime | None = None,
        notes: Iterable[str] = (),
        fleet: Iterable[Vehicle] | None = None,
        depots: int = 1,
        measures: Iterable[str] = (),
        needs: Mapping[int, Iterable[str]] | None = None,
        objective: Literal["fleet", "cost"] | None = None,
        other_windows: Mapping[int, Iterable[tuple[float, float]]] | None = None,
        collect: ArrayLike | None = None,
        release: ArrayLike | None = None,
        priority: ArrayLike | None = None,
        pairs: Iterable[tuple[int, int]] = (),
        details: Mapping[str, Iterable[object]] | None = None,
        assigned: Mapping[int, str] | None = None,
        profiles: Mapping[str, Mapping[str, ArrayLike]] | None = None,
        setup_time: ArrayLike | None = None,
        places: ArrayLike | None = None,
        max_late: ArrayLike | None = None,
        late_cost: ArrayLike | None = None,
        prize: ArrayLike | None = None,
        traffic: Iterable[tuple[float, float, float]] = (),
        max_ride: ArrayLike | None = None,
        route_rule: _OfARoute | None = None,
        route_cost: _OfARoute | None = None,
    ) -> None:
        given = dict(locals())
        instance_checks.check_travel_sources(coords, latlon, speed, distance, duration)
        instance_checks.check_rounding(rounding, given)
        if not (clock is None or clock == "time" or isinstance(clock, datetime)):
            raise InputError(f"clock must be None, 'time' or a datetime, not {clock!r}")
        sources = ("demand", "ids", "coords", "latlon", "distance", "duration")
        size, sized_by = count_rows({name: given[name] for name in sources})
        depots = whole_number("depots", depots, 1, size)
        names = checked_ids(ids, size, sized_by)
        measures = instance_checks.checked_measures(measures)
        if ids is not None:
            distance = aligned("distance", distance, names)
            duration = aligned("duration", duration, names)
            given |= {rule.name: by_id(given[rule.name], names, ids) for rule in STOP_ARRAYS}
        timed = (rule.name for rule in STOP_ARRAYS if rule.shape in ("time", "window"))
        times = {name: given[name] for name in timed} | {"duration": duration}
        are_minutes = not (clock is None and speed is None and latlon is None)
        are_minutes &= rounding != travel.WHOLE_UNITS
        given |= times_as_numbers(times, are_minutes)
        width = (len(measures),) if measures else ()
        if demand is None:
            given["demand"] = np.zeros((size, *width))
        if time_windows is None:
            given["time_windows"] = np.tile([0.0, np.inf], (size, 1))
        for label in ("service_time", *["setup_time"] * (setup_time is not None)):
            if isinstance(given[label], Real | None):
                for_all = real_number(label, given[label], zero_allowed=True)
                given[label] = np.where(np.arange(size) < depots, 0.0, for_all)
        given |= price_checks.for_each_stop(given, size, depots)
        given["max_ride"] = ride_checks.for_each_stop(given["max_ride"], size, depots)
        for label, shape, _ in STOP_ARRAYS:
            values = by_measure(given[label], measures) if shape == "load" else given[label]
            if label == "late_cost" and isinstance(values, Real):
                values = price_checks.late_cost_for_each(values, self.max_late)
            if values is not None:
                row = {"load": width, "window": (2,), "point": (2,)}.get(shape, ())
                values = read_only(as_floats(label, values, (size, *row), names, depots, sized_by))
            vars(self)[label] = values

        def matrix(label: str, values: object) -> Floats | None:
            if values is None:
                return None
            return as_matrix(label, values, names, rounding, depots, sized_by)

        def profile_matrix(label: str, values: object) -> Floats:
            values = values if ids is None else aligned(label, values, names)
            if label == "duration":
                values = times_as_numbers({label: values}, are_minutes)[label]
            return as_matrix(label, values, names, rounding, depots, sized_by)

        def periods(values: object) -> tuple[Period, ...]:
            return checked_traffic(
                times_as_numbers({"traffic": values}, are_minutes)["traffic"], clock
            )

        faults = Faults(names, depots)
        vars(self).update(
            speed=None if speed is None else instance_checks.checked_speed(speed),
            distance=matrix("distance", distance),
            duration=matrix("duration", given["duration"]),
            profiles=checked_profiles(profiles, duration is not None, profile_matrix, periods),
            traffic=periods(traffic),
            rounding=rounding,
            ids=names,
            name=str(name),
            vehicles=None if vehicles is None else whole_number("vehicles", vehicles, 0),
            clock=clock,
            notes=(notes,) if isinstance(notes, str) else tuple(map(str, notes)),
            depots=depots,
            measures=measures,
            needs=stop_checks.checked_needs(needs, faults),
            pairs=stop_checks.checked_pairs(pairs, faults),
            details=checked_details(details, names, ids),
            route_rule=checked_function("route_rule", route_rule),
            route_cost=checked_function("route_cost", route_cost),
        )
        windows, others = stop_checks.merged_windows(
            self.time_windows, other_windows, clock, faults
        )
        vars(self).update(time_windows=read_only(windows), other_windows=others)
        if self.pairs:
            demand = stop_checks.demand_at_pickups(self.demand, self.collect, self.pairs, faults)
            vars(self).update(demand=read_only(demand))
        vars(self).update(price_checks.checked_prices(vars(self), faults))
        vars(self).update(max_ride=ride_checks.checked_rides(self.max_ride, faults))
        instance_checks.check_stops(vars(self), faults)
        self._set_vehicles(capacity, fleet)
        ride_checks.refuse_beside_recurring_breaks(self.max_ride, self.fleet or ())
        check_profiles_of(self.fleet or (), self.profiles)
        assigned = stop_checks.checked_assigned(assigned, self.fleet or (), self.pairs, faults)
        if objective is not None:
            one_of("objective", objective, ("fleet", "cost"))
        is_priced = has_costs(self.fleet or ()) or price_checks.has_prices(vars(self))
        default = "cost" if is_priced or route_cost is not None else "fleet"
        vars(self).update(objective=objective or default, _given_objective=objective)
        vars(self).update(assigned=assigned)

    @property
    def num_customers(self) -> int:
        """The number of stops without the depots."""
        return len(self.ids) - self.depots

    def replace(self, **changes: Any) -> Instance:
        """A copy with some of the constructor's arguments changed.

        A `fleet` takes the place of `capacity`. An objective that was not given is chosen anew.
        Where stops are left out, added or reordered, `details` follow the `ids`.
        """
        if changes.get("fleet") is not None:
            changes.setdefault("capacity", None)
        arguments = self._arguments()
        del arguments["details"]
        other = Instance(**(arguments | changes))
        provenance = self._provenance
        if not changes.keys().isdisjoint(("ids", "fleet")):
            provenance = with_new_names(provenance, other._provenance)
        vars(other).update(_provenance=provenance)
        if self.details and "details" not in changes:
            vars(other).update(self._details_for(other))
        if changes.keys().isdisjoint(("latlon", "speed", "duration", "distance", "profiles")):
            other._on_roads(self._roads)
        if self._progress is not None:
            if other.ids != self.ids or len(other._rules.fleet) != len(self._rules.fleet):
                raise InputError(
                    "this day is under way, so its stops and its fleet cannot be replaced; "
                    "change the instance as it was read, and pass that to replan"
                )
            other = other._with(_progress=self._progress)
        return other._with_margin(self._margin)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        if (self._margin, self._progress) != (other._margin, other._progress):
            return False
        mine, theirs = (
            one._arguments() | {"notes": (), "details": (), "objective": one.objective}
            for one in (self, other)
        )
        return self is other or _are_equal(mine, theirs)

    def __hash__(self) -> int:
        return hash((self.name, self.capacity, self.num_customers))

    def __repr__(self) -> str:
        customers = counted(self.num_customers, "customer")
        parts = [customers, *[counted(self.depots, "depot")] * (self.depots > 1)]
        if self.fleet is not None:
            parts.append(f"{counted(len(self.fleet), 'kind')} of vehicle")
        elif self.capacity is not None:
            parts.append(f"capacity {'/'.join(map(number_text, np.ravel(self.capacity).tolist()))}")
        return f"<Instance {self.name!r}: {', '.join(parts)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        # Through the constructor, because pickle would hand back writable arrays.
        names = ("_margin", "_roads", "_progress", "_provenance")
        state = {name: own for name in names if (own := getattr(self, name))}
        return partial(Instance, **self._arguments()), (), state

    @cached_property
    def _provenance(self) -> Provenance:
        """A reader sets it. An old pickle only calls the constructor, so it is migrated here."""
        return old_provenance(self.ids, self.depots, self.fleet or (), self.notes)

    @property
    def _counts_seconds(self) -> bool:
        """Other times are minutes, or have no unit."""
        return self.rounding == travel.WHOLE_UNITS or self._provenance.vroom is not None

    @cached_property
    def _points(self) -> Floats:
        return travel.points_of(self)

    @cached_property
    def _rules(self) -> Rules:
        return Rules(vars(self), self._margin)

    @property
    def _capacity(self) -> float:
        """Of a plain instance, however it was given."""
        return float(self._rules.kinds(0.0)[0].capacity[0])

    def _arguments(self) -> dict[str, Any]:
        arguments = {field.name: getattr(self, field.name) for field in fields(self)}
        return arguments | {"objective": vars(self)["_given_objective"]}

    def _with_margin(self, margin: float) -> Instance:
        return self if margin == self._margin else self._with(_margin=margin)

    def _with(self, **attributes: Any) -> Instance:
        """Unchecked. It shares the matrices, which take long to copy and check."""
        other = object.__new__(Instance)
        vars(other).update(vars(self), **attributes)
        vars(other).pop("_rules", None)
        return other

    def _on_roads(self, roads: dict[str, Any] | None) -> Instance:
        """For a new instance, which nobody else has yet."""
        vars(self).update(_roads=roads)
        return self

    def _details_for(self, other: Instance) -> dict[str, Any]:
        """Better no address than another stop's."""

        def are_same(*names: str) -> bool:
            return all(np.array_equal(getattr(self, n), getattr(other, n)) for n in names)

        places = ("coords", "latlon", "distance", "duration")
        is_renamed = are_same(*places, "demand", "time_windows", "service_time")
        if other.ids == self.ids or is_renamed:
            return {"details": self.details}
        if (details := for_other_rows(self.details, self.ids, other.ids)) is not None:
            return {"details": details}
        if are_same(*places):
            return {"details": self.details}
        note = "the details were left out, because the new ids do not tell which stop is which"
        return {"notes": (*other.notes, note)}

    def _set_vehicles(self, capacity: Any, fleet: object) -> None:
        if fleet is not None:
            if capacity is not None:
                raise InputError("give capacity or fleet, not both: each vehicle has its capacity")
            fleet = checked_fleet(
                fleet, self.measures, self.time_windows[: self.depots], self.clock
            )
        elif capacity is not None:
            check_measures(capacity := amounts("capacity", capacity), self.measures)
            values = np.ravel(capacity).tolist()
            capacity = tuple(values) if self.measures else values[0]
        elif any(values.any() for values in instance_checks.loads_of(vars(self)).values()):
            raise InputError("there are loads to carry, so give capacity or fleet")
        vars(self).update(capacity=capacity, fleet=fleet)


def _are_equal(one: Any, other: Any) -> bool:
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return one is not None and other is not None and np.array_equal(one, other, equal_nan=True)
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(_are_equal(one[key], other[key]) for key in one)
    return bool(one == other)


def rules_of(instance: Instance) -> Rules:
    """The one way in for the rest of the library. They are built on first use, and then kept."""
    return instance._rules


def refuse_under_way(instance: Instance, feature: str) -> None:
    if instance._progress is not None:
        raise InputError(
            f"{feature} cannot take a day that has been planned again; "
            "use the instance as it was read, or replan"
        )


def require_instance(value: object) -> Instance:
    if not isinstance(value, Instance):
        raise InputError(f"expected an Instance, not {type(value).__name__}; read() opens a file")
    return value
