"""The check of a plan against every rule. It shares `Rules` with the search, but not the core."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Literal

import numpy as np

from ..day_so_far import kind_from_now
from ..display.words import counted, number_text, skills_text
from ..fleets import kind_name
from ..rules import Rules
from .history import denials
from .loads import Loads
from .routes import Legs, Route, trips_of
from .screening import faulty_routes
from .steps import Timing

Broken = Literal[
    "late",
    "overloaded",
    "no_road",
    "repeated",
    "unserved",
    "too_long",
    "too_much_driving",
    "too_far",
    "too_many_stops",
    "lacks_skill",
    "too_many_vehicles",
    "no_break",
    "bad_reload",
    "broken_pair",
    "wrong_vehicle",
    "not_as_done",
    "not_loaded",
    "long_ride",
    "route_rule",
]
# The fields of a `Violation`.
Fault = tuple[Broken, int | None, int | None, str]
# Of one route: the rule, the node, and a sentence that lacks its subject.
_RouteFault = tuple[Broken, int | None, str]


class Check:
    def __init__(self, rules: Rules, legs: Legs, labels: Sequence[str] = ()) -> None:
        """Without `labels` for the routes' vehicles, these go by their numbers."""
        self._rules, self._legs, self._exact = rules, legs, rules.kinds(0.0)
        self._labels = labels or [str(number) for number in legs.numbers]

    def faults(self) -> Iterator[Fault]:
        checks = [self._overloads, self._wrong_times, self._exceeded_limits, self._missing_skills]
        checks += [self._wrong_reloads, self._wrong_vehicles, self._broken_own_rule]
        if self._rules.is_plain:
            routes = {i: self._legs.route(i) for i in faulty_routes(self._rules, self._legs)}
        else:
            routes = {index: route for index, route in enumerate(self._legs) if not route.is_over}
        if (progress := self._rules.progress) is not None:
            # One that denies its past has no timetable to hold against anything else.
            routes = {
                i: r for i, r in routes.items() if r.past or r.number not in progress.vehicles
            }
        for check in checks:
            for index, route in routes.items():
                for rule, node, text in check(route):
                    yield rule, index, node, f"{self._vehicle(index)} {text}"
        if self._rules.progress is not None:
            for rule, at, node, text in denials(self._rules, self._legs):
                yield rule, at, node, text if at is None else f"{self._vehicle(at)} {text}"
        yield from self._missing_calls()
        yield from self._exceeded_counts()
        yield from self._broken_pairs()
        yield from self._wrong_visits()

    @cached_property
    def _loads(self) -> Loads:
        return Loads(self._rules)

    @cached_property
    def _timing(self) -> Timing:
        return Timing(self._rules, 1.0)

    def _vehicle(self, index: int) -> str:
        name = self._rules.fleet[self._legs.kinds[index]].name
        label = self._labels[index]
        return f"vehicle {label} ({name})" if name else f"vehicle {label}"

    def _overloads(self, route: Route) -> Iterator[_RouteFault]:
        rules = self._rules
        for measure, capacity in enumerate(self._rules.kinds(1.0)[route.kind].capacity.tolist()):
            load, node = self._loads.peak(route, measure)
            if load > capacity:
                unit = f" {rules.measures[measure]}" if rules.measures else ""
                where = "" if node is None else f" after {rules.stop_name(node)}"
                limit = number_text(float(self._exact[route.kind].capacity[measure]))
                text = f"carries {number_text(load)}{unit}{where}, above the capacity of {limit}"
                yield "overloaded", node, text

    def _wrong_times(self, route: Route) -> Iterator[_RouteFault]:
        from .wrong_times import wrong_times  # a plain plan that holds needs none of it

        return wrong_times(self._rules, route, self._timing.steps(route))

    def _exceeded_limits(self, route: Route) -> Iterator[_RouteFault]:
        kind, exact = self._rules.kinds(1.0)[route.kind], self._exact[route.kind]
        driving, distance = math.fsum(route.durations), math.fsum(route.distances)
        stops = sum(node >= self._rules.depots for node in route.stops)

        def above(what: str, value: float, limit: float) -> str:
            return f"{what.format(number_text(value))}, above the limit of {number_text(limit)}"

        # Infinity is a missing road, which has its own violation. Traffic needs a timetable.
        if kind.max_driving < driving < math.inf and not kind.traffic:
            yield "too_much_driving", None, above("drives for {}", driving, exact.max_driving)
        if kind.max_distance < distance < math.inf:
            yield "too_far", None, above("covers a distance of {}", distance, exact.max_distance)
        if stops > kind.max_stops:
            yield "too_many_stops", None, above("makes {} stops", stops, kind.max_stops)

    def _missing_skills(self, route: Route) -> Iterator[_RouteFault]:
        rules, skills = self._rules, self._rules.fleet[route.kind].skills
        for node in route.stops[route.fixed :] if rules.needs else ():
            if missing := sorted(rules.needs.get(node, frozenset()).difference(skills)):
                text = f"lacks {skills_text(missing)}, which {rules.stop_name(node)} needs"
                yield "lacks_skill", node, text

    def _wrong_vehicles(self, route: Route) -> Iterator[_RouteFault]:
        rules, own = self._rules, self._rules.fleet[route.kind].name
        for node in route.stops[route.fixed :] if rules.assigned else ():
            if (name := rules.assigned.get(node, own)) != own:
                text = f"serves {rules.stop_name(node)}, which is assigned to {name}"
                yield "wrong_vehicle", node, text

    def _broken_own_rule(self, route: Route) -> Iterator[_RouteFault]:
        rule = self._rules.route_rule
        if rule is not None and (breach := rule(route.stops, route.kind)) > 0:
            yield "route_rule", None, f"breaks route_rule, which returns {number_text(breach)}"

    def _wrong_reloads(self, route: Route) -> Iterator[_RouteFault]:
        rules, kind = self._rules, self._exact[route.kind]
        stops = route.stops[: len(route.stops) - route.ends_with_a_call]
        reloads = [node for node in stops if node < rules.depots]
        allowed = "one of its depots" if rules.fleet[route.kind].reload_at else "its start"
        for node in sorted(set(reloads).difference(kind.bases)):
            yield "bad_reload", node, f"reloads at {rules.stop_name(node)}, which is not {allowed}"
        # A last call that is done becomes a reload, if the vehicle goes on from there.
        first = max(0, route.fixed - bool(rules.fleet[route.kind].reload_at))
        to_come = [node for node in stops[first:] if node in kind.bases]
        if to_come and sum(node in kind.bases for node in reloads) > kind.reloads:
            text = f"reloads {counted(len(reloads), 'time')}, above the limit of {kind.reloads:g}"
            yield "bad_reload", to_come[-1], text

    def _missing_calls(self) -> Iterator[Fault]:
        rules = self._rules
        for index, route in enumerate(self._legs if rules.has_depot_calls else ()):
            kind = kind_from_now(rules, route.kind, route.past, 0.0)
            if kind.must_tip and rules.collects[trips_of(route.stops, rules.depots)[-1]].any():
                depots = " or ".join(rules.ids[node] for node in kind.bases)
                text = f"ends its day with what it has collected, but must first unload at {depots}"
                yield "bad_reload", index, route.stops[-1], f"{self._vehicle(index)} {text}"

    def _exceeded_counts(self) -> Iterator[Fault]:
        fleet = self._rules.fleet
        in_use, under_way = Counter(self._legs.kinds), Counter[int]()
        for number, past in self._rules.progress.vehicles.items() if self._rules.progress else ():
            in_use[past.kind] += past.is_withdrawn and number not in self._legs.numbers
            under_way[past.kind] += past.is_under_way or past.is_withdrawn
        for kind, used in sorted(in_use.items()):
            if used > max(self._exact[kind].count, under_way[kind]):
                text = f"the plan uses {counted(used, 'vehicle')} of the kind "
                text += f"{kind_name(fleet, kind)}, but the fleet has {fleet[kind].count:,}"
                yield "too_many_vehicles", None, None, text

    def _broken_pairs(self) -> Iterator[Fault]:
        place = {
            node: (index, position)
            for index, stops in enumerate(self._legs.routes if self._rules.pairs else ())
            for position, node in enumerate(stops)
        }
        fixed = self._rules.progress.fixed() if self._rules.progress else {}
        for pickup, delivery in self._rules.pairs:
            source, target = map(self._rules.stop_name, (pickup, delivery))
            first, second = place.get(pickup), place.get(delivery)
            if pickup in fixed and (not second or delivery in fixed):
                continue  # nobody can undo it
            if first and not second:
                index, node, text = first[0], pickup, f"picks up at {source}, but never delivers"
                text += f" at {target}"
            elif second and (not first or first[0] != second[0] or first > second):
                index, node, text = second[0], delivery, f"delivers at {target}"
                if not first:
                    text += f", but never picks up at {source}"
                elif first[0] != index:
                    text += f" what {self._vehicle(first[0])} picks up at {source}"
                else:
                    text += f" before it picks up at {source}"
            else:
                continue
            yield "broken_pair", index, node, f"{self._vehicle(index)} {text}"

    def _wrong_visits(self) -> Iterator[Fault]:
        ids, depots, visits = self._rules.ids, self._rules.depots, self._legs.visits
        for node in (np.flatnonzero(visits[depots:] > 1) + depots).tolist():
            yield "repeated", None, node, f"customer {ids[node]} is visited {visits[node]} times"
        is_missing = (visits == 0) & ~self._rules.is_optional
        for node in (np.flatnonzero(is_missing[depots:]) + depots).tolist():
            yield "unserved", None, node, f"customer {ids[node]} is not served"
