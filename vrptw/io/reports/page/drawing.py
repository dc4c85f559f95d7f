"""The numbers behind the page's map, its timelines and the sketch on each driver's page."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...._model.display.lines import on_duty
from ...._model.display.rides import rides_of
from ...._model.display.rush import Rush
from ...._model.display.words import number_text
from ...._model.travel import Floats
from ...._roads.engines import without_repeats
from ...._roads.polyline import encoded
from ....instance import Instance, rules_of
from ....solution import Solution, Stop
from ..days import activities_of, working_day
from ..minutes import Minutes
from ..pictures import beside, clock_ticks, far_unserved, places_of
from ..road_lines import road_lines, streets_around
from .sheets import Sheet, numbered

# Of the Web Mercator projection, which street maps use.
_EARTH_RADIUS = 6_378_137.0
_MOST_LATITUDE = 89.999
# JSON has no infinity, and this lies beyond every timeline.
_NEVER = 1e300
_SKETCH = (300, 170)


class Sketch(NamedTuple):
    width: int
    height: int
    marks: list[tuple[float, float, int]]  # x, y and the stop's number, which is 0 at a depot
    line: list[list[float]]


class Drawing:
    def __init__(self, solution: Solution, minutes: Minutes) -> None:
        self._solution, self._minutes = solution, minutes
        self.places = _projected(solution.instance)
        self._roads = road_lines(solution)
        self.has_roads = self._roads is not None
        self.streets = streets_around(solution, self._roads)
        rules = rules_of(solution.instance)
        self._rushes = [Rush(rules, kind) for kind in solution.kinds]
        self.has_rush_hours = any(rush.hours for rush in self._rushes)
        self.has_rides = "max_ride" in rules.in_use
        self.far: list[int] = []
        if self.places is not None:
            self.far = np.flatnonzero(far_unserved(solution, self.places)).tolist()

    def for_scripts(self, sheets: Sequence[Sheet]) -> dict[str, Any]:
        solution, instance = self._solution, self._solution.instance
        days = [working_day(stops) for stops in solution.schedule]
        x, y = ([], []) if self.places is None else self.places.T.tolist()
        return {
            "ids": instance.ids,
            "x": x,
            "y": y,
            "depots": list(range(instance.depots)),
            "unserved": solution.unserved,
            "far": self.far,
            "streets": [[*map(self._encoded, lines)] for lines in self.streets or ([], [])],
            "axis": _axis(self._minutes, [stop for day in days for stop in day]),
            "routes": [
                {
                    "colour": sheet.colour,
                    "number": sheet.number,
                    "caption": sheet.caption,
                    "axis": _axis(self._minutes, day),
                    "lines": self._lines(route),
                    "rush": _spans(self._rushes[route].hours),
                    "roads": [*map(self._encoded, self._roads[route])] if self._roads else [],
                }
                for route, (sheet, day) in enumerate(zip(sheets, days, strict=True))
            ],
        }

    def sketch(self, route: int) -> Sketch:
        assert self.places is not None
        day = numbered(self._solution.schedule[route])
        nodes, numbers = zip(*((stop.node, n) for stop, n in day if stop.node >= 0), strict=True)
        roads = map(self._metres, self._roads[route] if self._roads else ())
        points = np.vstack([self.places[list(nodes)], *roads]) * (1, -1)
        points -= (points.min(axis=0) + points.max(axis=0)) / 2
        half = np.array(_SKETCH) / 2
        points = points / ((points.max(axis=0) / (half - 10)).max() or 1) + half
        marks = [(x, y, n) for (x, y), n in zip(points.round(1).tolist(), numbers, strict=False)]
        line = points[len(nodes) :].round() if len(points) > len(nodes) else points.round(1)
        return Sketch(*_SKETCH, marks, without_repeats(line).tolist())

    def _lines(self, route: int) -> list[dict[str, Any]]:
        solution, duty = self._solution, on_duty(self._solution.schedule[route])
        day, kinds = solution.schedule[route][duty], activities_of(solution, route)[duty]
        lines = [
            _line(solution.instance, stop, kind, number)
            for (stop, number), kind in zip(numbered(day), kinds, strict=True)
        ]
        # Only where there are any, since a large page has thousands of lines.
        for line, stop in zip(lines, day, strict=True):
            if parts := self._rushes[route].slow_parts([stop]):
                line["slow"] = _spans(parts)
        for ride in rides_of(rules_of(solution.instance), day):
            times = ride.begin, ride.end, ride.begin + ride.limit
            lines[ride.owner].setdefault("rides", []).extend(_spans([times]))
        return lines

    def _metres(self, lonlat: Floats) -> Floats:
        latlon = self._solution.instance.latlon
        assert latlon is not None
        return _mercator(beside(lonlat, float(latlon[0, 1])))

    def _encoded(self, lonlat: Floats) -> str:
        return encoded(without_repeats(self._metres(lonlat).round()), 0)


def _projected(instance: Instance) -> Floats | None:
    places = places_of(instance)
    return places if places is None or instance.latlon is None else _mercator(places)


def _mercator(places: Floats) -> Floats:
    north = np.arcsinh(np.tan(np.radians(places[:, 1].clip(-_MOST_LATITUDE, _MOST_LATITUDE))))
    metres: Floats = _EARTH_RADIUS * np.column_stack([np.radians(places[:, 0]), north])
    return metres.round(1)


def _line(instance: Instance, stop: Stop, kind: str, number: int) -> dict[str, Any]:
    windows = rules_of(instance).stated_windows(stop.node) if number else ()
    return {
        "node": stop.node,
        "kind": kind,
        "number": number,
        **{name: _finite(getattr(stop, name)) for name in ("arrival", "start", "departure")},
        "windows": _spans(windows),
    }


def _spans(spans: Iterable[Iterable[float]]) -> list[list[float]]:
    return [[_finite(time) for time in span] for span in spans]


def _finite(time: float) -> float:
    return max(-_NEVER, min(_NEVER, float(time)))


def _axis(minutes: Minutes, stops: Sequence[Stop]) -> dict[str, Any]:
    times = [time for stop in stops for time in (stop.start, stop.departure) if time < math.inf]
    first, last = min(times, default=0.0), max(times, default=0.0)
    margin = 0.03 * (last - first) or 1.0
    first, last = first - margin, last + margin
    if minutes._clock is None or minutes.per_unit is None:
        ticks = _number_ticks(first, last)
    else:
        on_clock = clock_ticks(minutes._clock, first * minutes.per_unit, last * minutes.per_unit)
        ticks = {tick / minutes.per_unit: text for tick, text in on_clock.items()}
    return {"first": first, "last": last, "ticks": list(ticks.items())}


def _number_ticks(first: float, last: float) -> dict[float, str]:
    # Unix seconds and the like need the room of two ticks each.
    least = (last - first) / (8 if max(-first, last) < 1e6 else 3) or 1.0
    power = 10.0 ** math.floor(math.log10(least))
    step = next((factor * power for factor in (1, 2, 5) if factor * power >= least), 10 * power)
    ticks = [count * step for count in range(math.ceil(first / step), math.ceil(last / step))]
    return {tick: number_text(tick) for tick in ticks}
