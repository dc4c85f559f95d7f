"""A plan as GeoJSON (RFC 7946): a line for each vehicle, and a point for each stop."""

from __future__ import annotations

import json
import math
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from ..._model.details import titles_beside
from ..._model.display.words import time_text
from ...instance import rules_of
from ...solution import Solution
from ..reports.days import AT_CUSTOMERS, activities_of, broken_rules, kind_of, vehicle_details
from ..reports.road_lines import CREDIT, road_lines

_TIMES = ("arrival", "start", "departure")
_PROPERTIES = ("kind", "id", "vehicle", "vehicle_kind", "stops", "position", *_TIMES)


def format_geojson(solution: Solution) -> str:
    instance = solution.instance
    assert instance.latlon is not None
    places = instance.latlon[:, ::-1].tolist()
    rules = rules_of(instance)
    optional = [
        *["due", "late"] * rules.may_be_late,
        *["prize"] * ("prize" in rules.in_use),
        *["driving"] * rules.has_traffic,
        *["ride", "max_ride"] * ("max_ride" in rules.in_use),
    ]
    titles = titles_beside(instance.details, (*_PROPERTIES, *optional))

    def point(node: int, **properties: object) -> dict[str, Any]:
        if node < 0:  # a break may be on the road
            return _feature("Point", None, **properties)
        details = {titles[title]: texts[node] for title, texts in instance.details.items()}
        return _feature("Point", places[node], **properties, **details)

    features = [point(node, kind="depot", id=instance.ids[node]) for node in range(instance.depots)]
    roads, faults = road_lines(solution), broken_rules(solution)
    for index, stops in enumerate(solution.schedule):
        driver: dict[str, object] = {"vehicle": solution.numbers[index]}
        if kind := kind_of(solution, index):
            driver["vehicle_kind"] = kind
        line = [places[stop.node] for stop in stops if stop.node >= 0]
        if roads and roads[index]:
            line = [point for point, _ in groupby(np.vstack(roads[index]).tolist())]
        line *= 1 if len(line) > 1 else 2  # a line needs two positions
        ids = [stop.id for stop in stops if stop.kind in AT_CUSTOMERS]
        own = vehicle_details(solution, index)
        details = {shown: own[title] for title, shown in titles_beside(own, _PROPERTIES).items()}
        parts = _cut_at_antimeridian(line)
        shape = ("LineString", line) if len(parts) == 1 else ("MultiLineString", parts)
        if broken := [fault.message for fault in faults if fault.route == index]:
            details["broken_rules"] = "; ".join(broken)
        features.append(_feature(*shape, kind="route", **driver, stops=ids, **details))
        position = 0
        for stop, activity in zip(stops, activities_of(solution, index), strict=True):
            if stop.kind in ("start", "end"):
                continue
            position += stop.kind in AT_CUSTOMERS
            times = {name: time_text(instance.clock, getattr(stop, name)) for name in _TIMES}
            about = {"id": stop.id, **driver, "position": position, **times}
            if stop.late:
                due = rules.stated_windows(stop.node)[-1][1]
                about |= {"due": time_text(instance.clock, due), "late": stop.late}
            if rules.has_traffic and math.isfinite(stop.driving):
                about["driving"] = stop.driving
            if stop.ride is not None and math.isfinite(stop.ride):
                about |= {"ride": stop.ride, "max_ride": float(rules.max_ride[stop.node])}
            features.append(point(stop.node, kind=activity, **about))
    for node in solution.unserved:
        reason = {"prize": float(rules.prize[node])} if rules.is_optional[node] else {}
        features.append(point(node, kind="unserved", id=instance.ids[node], **reason))
    credit = {} if instance._roads is None else {"attribution": f"{CREDIT}, ODbL"}
    return json.dumps({"type": "FeatureCollection", **credit, "features": features}) + "\n"


def _cut_at_antimeridian(line: list[list[float]]) -> list[list[list[float]]]:
    """Or else a map would draw such a leg all the way round the world (RFC 7946, 3.1.9)."""
    parts = [[line[0]]]
    for (east, north), there in pairwise(line):
        if abs(there[0] - east) > 180:
            edge = math.copysign(180, east)
            width = there[0] + 2 * edge - east
            crossing = north + (there[1] - north) * ((edge - east) / width if width else 0)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        parts[-1].append(there)
    return parts


def _feature(shape: str, coordinates: list[Any] | None, /, **properties: object) -> dict[str, Any]:
    geometry = coordinates and {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
