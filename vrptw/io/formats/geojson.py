"""A plan as GeoJSON (RFC 7946): a line for each vehicle, and a point for each stop."""

from __future__ import annotations

import json
from typing import Any

from ..._model.details import titles_beside
from ..._model.display.words import time_text
from ...solution import Solution
from ..reports.days import AT_CUSTOMERS, kind_of

_TIMES = ("arrival", "start", "departure")
_PROPERTIES = ("kind", "id", "vehicle", "vehicle_kind", "stops", "position", *_TIMES)


def format_geojson(solution: Solution) -> str:
    instance = solution.instance
    assert instance.latlon is not None
    places = instance.latlon[:, ::-1].tolist()
    titles = titles_beside(instance.details, _PROPERTIES)

    def point(node: int, **properties: object) -> dict[str, Any]:
        if node < 0:  # a break may be on the road
            return _feature("Point", None, **properties)
        details = {titles[title]: texts[node] for title, texts in instance.details.items()}
        return _feature("Point", places[node], **properties, **details)

    features = [point(node, kind="depot", id=instance.ids[node]) for node in range(instance.depots)]
    for index, stops in enumerate(solution.schedule):
        driver: dict[str, object] = {"vehicle": index + 1}
        if kind := kind_of(solution, index):
            driver["vehicle_kind"] = kind
        line = [places[stop.node] for stop in stops if stop.node >= 0]
        line *= 1 if len(line) > 1 else 2  # a line needs two positions
        ids = [stop.id for stop in stops if stop.kind in AT_CUSTOMERS]
        features.append(_feature("LineString", line, kind="route", **driver, stops=ids))
        position = 0
        for stop in stops:
            if stop.kind in ("start", "end"):
                continue
            position += stop.kind in AT_CUSTOMERS
            times = {name: time_text(instance.clock, getattr(stop, name)) for name in _TIMES}
            about = {"id": stop.id, **driver, "position": position, **times}
            features.append(point(stop.node, kind=stop.kind, **about))
    for node in solution.unserved:
        features.append(point(node, kind="unserved", id=instance.ids[node]))
    return json.dumps({"type": "FeatureCollection", "features": features}) + "\n"


def _feature(shape: str, coordinates: list[Any] | None, /, **properties: object) -> dict[str, Any]:
    geometry = coordinates and {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
