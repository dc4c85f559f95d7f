"""A plan as VROOM's answer, in whole seconds."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import Any

import numpy as np

from ...._model.check.costs import costs_of, needs_timetables
from ...._model.check.routes import Route
from ...._model.check.timetables import Timetables
from ...._roads.engines import without_repeats
from ...._roads.polyline import encoded
from ....errors import InputError
from ....instance import Instance, rules_of
from ....solution import Solution, Stop
from ...decoding import PathLike
from ...reports.road_lines import road_lines
from .labels import Labels, labels_of

_Json = dict[str, Any]
_ADVICE = "; use .json"


def is_answer_path(path: PathLike) -> bool:
    return Path(path).name.lower().endswith(".vroom.json")


def check_answerable(instance: Instance) -> Labels:
    fleet = rules_of(instance).fleet
    # Before the labels, which would only miss that break's id.
    if instance._provenance.vroom and any(own._recurs for v in fleet for own in v.breaks):
        raise InputError(f"VROOM's answer cannot hold a break after driving or work{_ADVICE}")
    labels = labels_of(instance, _ADVICE)
    if rules_of(instance).has_depot_calls:
        rule = "reload_at" if any(vehicle.reload_at for vehicle in fleet) else "reloads"
        raise InputError(f"VROOM's answer cannot hold {rule}{_ADVICE}")
    return labels


def format_vroom(solution: Solution, seconds: float = 0.0) -> str:
    """`seconds` is how long the search took."""
    instance, labels = solution.instance, check_answerable(solution.instance)
    if broken := [fault for fault in solution.violations if fault.kind != "unserved"]:
        raise InputError(f"VROOM's answer is for a plan that holds, but {broken[0]}{_ADVICE}")
    timetables = Timetables(rules_of(instance))
    routes = [_route(instance, labels, route, timetables) for route in solution._legs]
    for own, legs in zip(routes, road_lines(solution) or (), strict=False):
        on_roads = [point for line in legs for point in line[1:-1, ::-1].tolist()]
        own["geometry"] = encoded(without_repeats(on_roads), 5)
    routes = [routes[index] for index in np.argsort(solution.kinds, kind="stable").tolist()]
    summary: _Json = {"cost": sum(route["cost"] for route in routes), "routes": len(routes)}
    summary["unassigned"] = len(solution.unserved)
    summary |= _amounts(instance, [node for route in solution.routes for node in route])
    totals = ["setup", "service", "duration", "waiting_time", "priority"]
    for key in totals + ["distance"] * _has_distances(instance, labels):
        summary[key] = sum(route[key] for route in routes)
    times = {"loading": 0, "solving": round(1000 * seconds), "routing": 0}
    answer = {
        "code": 0,
        "summary": summary | {"violations": _delay(_total_delay(routes)), "computing_times": times},
        "unassigned": [_task(instance, labels, node) for node in solution.unserved],
        "routes": routes,
    }
    return json.dumps(answer) + "\n"


def _route(instance: Instance, labels: Labels, route: Route, timetables: Timetables) -> _Json:
    is_timed = needs_timetables(rules_of(instance))
    day = tuple(Stop(*line) for line in timetables.lines(route, has_all_breaks=True))
    paid_day = [Stop(*line) for line in timetables.lines(route)] if is_timed else []
    vehicle = labels.vehicles[route.kind]
    steps = list(_steps(instance, labels, route, _within_start_and_end(instance, route, day)))
    return {
        "vehicle": vehicle.id,
        **_description(vehicle.description),
        "cost": round(sum(costs_of(rules_of(instance), route, paid_day).values())),
        **_amounts(instance, list(route.stops)),
        **{key: sum(step[key] for step in steps) for key in ("setup", "service", "waiting_time")},
        **{key: steps[-1][key] for key in ("duration", "distance") if key in steps[-1]},
        "priority": _plain(rules_of(instance).priority[list(route.stops)].sum()),
        "steps": steps,
        "violations": _delay(_total_delay(steps)),
    }


def _within_start_and_end(instance: Instance, route: Route, day: tuple[Stop, ...]) -> list[Stop]:
    """Our breaks may come before the start or after the end. In VROOM's day those are outermost."""
    first, last = (index for index, stop in enumerate(day) if stop.kind in ("start", "end"))
    start, end, early = day[first], day[last], list[Stop]()
    for line in reversed(day[:first]):
        pause = rules_of(instance).fleet[route.kind].breaks[line._break]
        begin = min(pause.latest, (early[0] if early else start).start - pause.duration)
        early.insert(0, replace(line, start=begin, departure=begin + pause.duration))
    if early:
        early = [replace(stop, load=start.load) for stop in early]
        if rules_of(instance).kinds(0.0)[route.kind].traffic:  # to leave sooner is another drive
            early[-1] = replace(early[-1], departure=start.start)
        start = replace(start, start=early[0].start, departure=early[0].start)
    # VROOM's last step shows what is brought back.
    late = [replace(stop, load=day[last - 1].load) for stop in day[last + 1 :]]
    if late:
        late[0], end = replace(late[0], driving=end.driving), replace(end, driving=0.0)
    end = replace(end, start=day[-1].departure, departure=day[-1].departure)
    return [start, *early, *day[first + 1 : last], *late, replace(end, load=day[last - 1].load)]


def _steps(instance: Instance, labels: Labels, route: Route, day: list[Stop]) -> Iterator[_Json]:
    """Moments are rounded down, which keeps each in its window, and spans are their differences."""
    free, driving, leg, driven = day[0].start, 0, 0, 0.0
    has_distances = _has_distances(instance, labels)
    covered = [0.0, *accumulate(route.distances)]
    traffic, origin = rules_of(instance).kinds(0.0)[route.kind].traffic, rules_of(instance).origin
    for stop in day:
        arrival, distance, setup = free, covered[leg], 0
        if stop.kind != "start":
            drive = stop.driving if traffic else route.durations[leg] - driven
            arrival = min(stop.start, free + drive)
        if stop.kind == "break":
            pause = labels.vehicles[route.kind].breaks[stop._break]
            step = {"type": "break", "id": pause.id, **_description(pause.description)}
            # At the usual speed, which tells how far it has come.
            driven += (
                traffic.covered(free - origin, arrival - origin) if traffic else arrival - free
            )
            distance += route.distances[leg] * driven / (route.durations[leg] or 1)
        elif stop.kind in ("start", "end"):
            nearest = route.stops[0 if stop.kind == "start" else -1]
            node = nearest if stop.node < 0 else stop.node
            step = {"type": stop.kind, **_place(instance, labels, node)}
        else:
            task = labels.tasks[stop.node]
            step, setup = _task(instance, labels, stop.node) | {"job": task.id}, task.setup
            if rules_of(instance).setup_time[stop.node]:  # else it is part of the service time
                setup = round(route.setups[leg])
        if stop.kind not in ("start", "break"):
            leg, driven, distance = leg + 1, 0.0, covered[leg + 1]
        driving += _second(arrival) - _second(free)
        busy, free = _second(stop.departure) - _second(stop.start), stop.departure
        yield {
            **step,
            "arrival": _second(arrival),
            "waiting_time": _second(stop.start) - _second(arrival),
            "setup": min(setup, busy),
            "service": busy - min(setup, busy),
            "duration": driving,
            **({"distance": round(distance)} if has_distances else {}),
            **({"load": [*map(_plain, np.ravel(stop.load))]} if _has_loads(instance) else {}),
            "violations": _delay(math.ceil(stop.late)),
        }


def _delay(seconds: int) -> list[_Json]:
    """VROOM's way to say that a stop is late."""
    return [{"cause": "delay", "duration": seconds}] if seconds else []


def _total_delay(parts: list[_Json]) -> int:
    return sum(violation["duration"] for part in parts for violation in part["violations"])


def _has_distances(instance: Instance, labels: Labels) -> bool:
    has_all = (instance.distance is not None or instance.speed is not None) and all(
        "distance" in own for own in instance.profiles.values() if "duration" in own
    )
    return has_all and not labels.has_costs_for_distances


def _task(instance: Instance, labels: Labels, node: int) -> _Json:
    task = labels.tasks[node]
    named = {"type": task.type, "id": task.id, **_description(task.description)}
    return named | _place(instance, labels, node)


def _place(instance: Instance, labels: Labels, node: int) -> _Json:
    place: _Json = {}
    points = instance.coords if instance.latlon is None else instance.latlon[:, ::-1]
    if points is not None:
        place["location"] = points[node].tolist()
    if labels.location_indices[node] is not None:
        place["location_index"] = labels.location_indices[node]
    return place


def _amounts(instance: Instance, nodes: list[int]) -> _Json:
    rules, carried = rules_of(instance), rules_of(instance).carried[nodes]
    tables = {
        "delivery": rules.demand[nodes] - carried.clip(max=0),
        "pickup": rules.collect[nodes] + carried.clip(min=0),
    }
    sums = {key: [*map(_plain, table.sum(axis=0))] for key, table in tables.items()}
    # As with a step's "job", VROOM has deprecated this key, but its clients still read it.
    return sums | {"amount": sums["delivery"]} if _has_loads(instance) else {}


def _has_loads(instance: Instance) -> bool:
    return any(vehicle.capacity is not None for vehicle in rules_of(instance).fleet)


def _description(text: str) -> _Json:
    return {"description": text} if text else {}


def _plain(number: float) -> float:
    return int(number) if float(number).is_integer() else float(number)


def _second(time: float) -> int:
    # Thirds that add up to a whole second must not fall just short of it.
    return math.floor(time + 1e-5)
