"""A plan, with a schedule and a check that do not use the compiled core."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from ._model.check.routes import Legs, checked_routes
from ._model.check.violations import Broken, Check
from ._model.display.words import counted
from ._model.progress import UPHEAVAL_OF_A_LOSS, UPHEAVAL_OF_A_VEHICLE
from .instance import Instance, require_instance, rules_of


@dataclass(frozen=True)
class Violation:
    """One broken rule.

    Attributes
    ----------
    kind
        ``"late"``, ``"overloaded"``, ``"no_road"``, ``"repeated"`` or ``"unserved"``.
        With a fleet also ``"too_long"`` (a day), ``"too_much_driving"``, ``"too_far"``,
        ``"too_many_stops"``, ``"lacks_skill"`` or ``"too_many_vehicles"`` (of one kind).
        ``"no_break"`` is a break that fits nowhere, and ``"bad_reload"`` a reload at the
        wrong depot, one too many, or a last call to unload that is missing.
        ``"long_ride"`` is a load that is on board for longer than its `max_ride`.
        ``"broken_pair"`` is a pair that is split, reversed or only half served.
        ``"wrong_vehicle"`` is a stop that is assigned to another.
        ``"route_rule"`` is a route for which that function returns more than 0.
        After `replan`, ``"not_as_done"`` is a route that denies what is fixed, and
        ``"not_loaded"`` a stop whose load its vehicle does not have.
    route, node
        The index in `Solution.routes` and the node number, where they apply.
    message
        The same in a sentence, with the user's ids, and the vehicles' `numbers`.
    """

    kind: Broken
    route: int | None
    node: int | None
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class Stop:
    """One line of a schedule.

    Attributes
    ----------
    node, id
        The place. A start or an end that is anywhere has node -1 and the id ``"anywhere"``,
        and a break has node -1 and the id ``"break"``.
    arrival, wait, start, departure
        The service, loading or break lasts from `start` to `departure`.
    load
        What is on board when the vehicle leaves: a tuple if the instance has `measures`.
    kind
        ``"start"``, ``"stop"``, ``"pickup"``, ``"delivery"``, ``"break"``, ``"reload"`` or
        ``"end"``.
    late
        How long after its last window the service begins, at a stop that has a `max_late`.
    driving
        How long the vehicle has driven since the line before, in the traffic of that time.
    ride
        How long the load of a stop that has a `max_ride` is on board. A pair's is at its delivery.
    """

    node: int
    id: str
    arrival: float
    wait: float
    start: float
    departure: float
    load: float | tuple[float, ...]
    # Not compared, so that a line equals one that was made without it.
    kind: Literal["start", "stop", "pickup", "delivery", "break", "reload", "end"] = field(
        default="stop", compare=False
    )
    late: float = field(default=0.0, compare=False, repr=False)
    driving: float = field(default=0.0, compare=False, repr=False)
    ride: float | None = field(default=None, compare=False, repr=False)
    # A break's index among its vehicle's.
    _break: int = field(default=-1, compare=False, repr=False)


@dataclass(frozen=True, init=False, repr=False)
class Solution:
    """Routes for an instance. They need not be feasible: see `violations`.

    Parameters
    ----------
    instance
        The problem.
    routes
        The node numbers of each vehicle's customers in order, without its start and end. They
        are kept as tuples, and empty routes are left out.
        A depot inside a route is a reload.
    kinds
        For each route, its vehicle's index in the instance's `fleet`. Needless with one kind.
    numbers
        For each route, the number that every output gives its vehicle. By default they count
        from 1. After `replan` there may be gaps, since each vehicle keeps its own.

    Raises
    ------
    InputError
        If a route holds anything but the node numbers of customers, or of depots where some
        vehicle can reload, or if `kinds` does not fit the routes and the fleet.
    """

    instance: Instance
    routes: tuple[tuple[int, ...], ...]
    kinds: tuple[int, ...]
    numbers: tuple[int, ...]

    def __init__(
        self,
        instance: Instance,
        routes: Iterable[Iterable[int]],
        kinds: Iterable[int] | None = None,
        numbers: Iterable[int] | None = None,
    ) -> None:
        rules = rules_of(require_instance(instance))
        routes, kinds, numbers = checked_routes(rules, routes, kinds, numbers)
        vars(self).update(instance=instance, routes=routes, kinds=kinds, numbers=numbers)

    @property
    def num_routes(self) -> int:
        """The number of vehicles."""
        return len(self.routes)

    @cached_property
    def route_ids(self) -> tuple[tuple[str, ...], ...]:
        """`routes`, with the instance's ids for node numbers."""
        return tuple(tuple(self.instance.ids[node] for node in route) for route in self.routes)

    @cached_property
    def distance(self) -> float:
        """The total length of the routes."""
        return math.fsum(self._legs.distances)

    @cached_property
    def cost(self) -> float:
        """The sum of `costs`. By default it equals `distance`."""
        return (
            math.fsum(self.costs.values()) if rules_of(self.instance).has_costs else self.distance
        )

    @property
    def costs(self) -> dict[str, float]:
        """The parts of `cost`, by name.

        They are ``"fixed"``, ``"distance"``, ``"driving"``, ``"duration"``, ``"overtime"``,
        ``"lateness"``, and the ``"prizes"`` of the stops that are left out. An instance
        that has one adds ``"route_cost"``.
        """
        return dict(self._costs)

    @cached_property
    def _costs(self) -> dict[str, float]:
        from ._model.check.costs import costs_of, needs_timetables, parts_in_use

        rules = rules_of(self.instance)
        schedule = self.schedule if needs_timetables(rules) else [()] * self.num_routes
        routes = [costs_of(rules, *day) for day in zip(self._legs, schedule, strict=True)]
        parts = {part: math.fsum(route[part] for route in routes) for part in parts_in_use(rules)}
        return parts | {"prizes": math.fsum(rules.prize[list(self.unserved)].tolist())}

    @cached_property
    def unserved(self) -> tuple[int, ...]:
        """The customers that are in no route, those with a prize among them."""
        depots = self.instance.depots
        return tuple((np.flatnonzero(self._legs.visits[depots:] == 0) + depots).tolist())

    @cached_property
    def violations(self) -> tuple[Violation, ...]:
        """Every broken rule, each unserved customer without a prize among them."""
        check = Check(rules_of(self.instance), self._legs)
        return tuple(Violation(*fault) for fault in check.faults())

    @property
    def is_feasible(self) -> bool:
        """Whether the plan serves everyone who has no prize, and breaks no rule."""
        return not self.violations

    @cached_property
    def schedule(self) -> tuple[tuple[Stop, ...], ...]:
        """Each vehicle's day in order of time, from its start to its end.

        A vehicle leaves as late as it can without delaying its return or missing a window. With
        a `clock` or a `speed` it then leaves up to 15 minutes earlier, to give each stop 15 minutes
        to spare, unless that costs wages. Windows and breaks are chosen for the least lateness, and
        then for the shortest day. A break goes into a wait where it fits, and may else stand before
        the start. One that the day ends before is not listed.
        """
        from ._model.check.timetables import Timetables  # a solve needs none

        timetables = Timetables(rules_of(self.instance))
        return tuple(tuple(Stop(*line) for line in timetables.lines(route)) for route in self._legs)

    def schedule_columns(self) -> dict[str, list[Any]]:
        """`schedule` and then the unserved, for ``pandas.DataFrame`` or ``polars.DataFrame``.

        Times are numbers, as in `Stop`. A value that does not apply is None.

        Returns
        -------
        dict
            ``vehicle`` (its number), ``stop`` (the id), ``arrival``, ``wait``, ``start``,
            ``departure`` and ``load``; ``kind``, if the vehicles have kinds; ``activity``
            (`Stop.kind`, or ``"unserved"``), ``picked up`` and ``dropped``; ``pair`` (the other
            end), if there are pairs; ``ready`` and ``due`` (the window that is used, a break's,
            or at a start and an end the vehicle's hours); ``windows`` (in words), if a stop has
            several; ``leg distance`` (to the stop) and ``node``; the instance's `details`, and then
            the vehicle's; and ``slack`` (how much later the line could begin, with nobody later).
            Then ``late`` and ``prize``, if the instance has a `max_late` or a `prize`.
            After `replan`, also ``status``, ``fixed to`` and ``as of``.
            Last ``driving`` (to the line) and ``ride``, if it has `traffic` or a `max_ride`.
            With measures, each amount has a column for each, such as ``load kg``. A detail with
            the title of one of these gets `` (detail)`` after it.
        """
        from ._model.display.columns import schedule_columns

        rules, details = rules_of(self.instance), self.instance.details
        return schedule_columns(rules, details, self._legs, self.schedule, self.unserved)

    def summary_columns(self) -> dict[str, list[Any]]:
        """A row for each route, for ``pandas.DataFrame`` or ``polars.DataFrame``.

        Returns
        -------
        dict
            ``vehicle`` (its number); ``kind``, if the vehicles have kinds; ``stops`` (customers);
            ``start`` (of loading), ``end``, ``duration``, ``driving`` and ``wait``, in the
            instance's unit of time; ``distance``; ``load`` (the most on board, for each
            measure); ``fill`` (that as a share of the capacity, in the fullest measure, or None
            without a limit); ``cost``; and the vehicles' `details`.
        """
        from ._model.display.columns import summary_columns

        return summary_columns(rules_of(self.instance), self._legs, self.schedule)

    def _repr_html_(self) -> str:
        from ._model.display.notebook import MOST_ROUTES, plan_as_html

        shown = slice(MOST_ROUTES)
        first = Solution(self.instance, self.routes[shown], self.kinds[shown], self.numbers[shown])
        return plan_as_html(
            repr(self).removeprefix("<Solution: ").removesuffix(">"),
            self.instance.clock,
            first.summary_columns(),
            self.route_ids,
            [self.instance.ids[node] for node in self.unserved],
            [fault.message for fault in self.violations if fault.kind != "unserved"],
        )

    def __repr__(self) -> str:
        cost = f", cost {self.cost:.2f}" if rules_of(self.instance).has_costs else ""
        unserved = f", {len(self.unserved):,} unserved" if self.unserved else ""
        vehicles = counted(self.num_routes, "vehicle")
        return f"<Solution: {vehicles}, distance {self.distance:.2f}{cost}{unserved}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self.instance, self.routes, self.kinds, self.numbers)

    @cached_property
    def _missing(self) -> tuple[int, ...]:
        """The unserved customers that have no prize."""
        is_optional = rules_of(self.instance).is_optional
        return tuple(node for node in self.unserved if not is_optional[node])

    @cached_property
    def _unpriced_lateness(self) -> float:
        rules = rules_of(self.instance)
        if "max_late" not in rules.in_use:
            return 0.0
        fixed = rules.progress.fixed() if rules.progress else {}
        late = (s for lines in self.schedule for s in lines if s.late and s.node not in fixed)
        return math.fsum(line.late for line in late if math.isnan(rules.late_cost[line.node]))

    @cached_property
    def _upheaval(self) -> int:
        """How far it departs from the old plan, in a day that was planned again."""
        if (progress := rules_of(self.instance).progress) is None:
            return 0
        ids, vehicles, places = self.instance.ids, progress.vehicles, progress.old_places()
        upheaval = UPHEAVAL_OF_A_LOSS * sum(ids[node] in places for node in self.unserved)
        for route in self._legs:
            upheaval += UPHEAVAL_OF_A_VEHICLE * (route.number not in vehicles)
            names = [ids[n] for n in route.stops[route.fixed :] if n >= self.instance.depots]
            owners = (old.vehicle for name in names if (old := progress.old.get(name)))
            upheaval += sum(n != route.number and not vehicles[n].is_withdrawn for n in owners)
            couples = pairwise(places[name] for name in names if name in places)
            upheaval += sum(first <= own < last for (last, first), (own, _) in couples)
        return upheaval

    @cached_property
    def _legs(self) -> Legs:
        return Legs(self.instance, rules_of(self.instance), self.routes, self.kinds, self.numbers)
