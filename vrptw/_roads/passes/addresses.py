"""The addresses of a map: of its nodes, its buildings, and the houses of its street relations."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

from ..addresses.indexing import write_index
from ..addresses.survey import Border, Place, Survey
from .map_file import MapFile

_PLACES = ("city", "town", "village", "borough", "suburb", "quarter", "neighbourhood", "hamlet")
_HOUSE_KEYS = ("addr:housenumber", "addr:housename")
_REGION_KEYS = ("addr:country", "addr:state", "addr:province", "addr:county")

_Tags = dict[str, str]


def run(source: MapFile) -> None:
    survey, relations = Survey(), _Relations(source)

    def add(tags: _Tags, x: int, y: int, shared: _Tags | None = None) -> None:
        get = (shared | tags if shared else tags).get
        number = get("addr:housenumber") or get("addr:housename")
        if number and (street := get("addr:street") or get("addr:place")):
            if (town := get("addr:city") or get("addr:town") or "") not in survey.towns:
                survey.regions.update(filter(None, map(get, _REGION_KEYS)))
            suburb = get("addr:suburb") or get("addr:village") or get("addr:hamlet") or ""
            survey.add(street, number, get("addr:postcode") or "", town, suburb, x, y)

    for node in source.nodes(*_HOUSE_KEYS, "place"):
        if (at := node.location).valid():
            add(tags := dict(node.tags), at.x, at.y, relations.of_nodes.get(node.id))
            if (kind := tags.get("place")) in _PLACES and "name" in tags:
                survey.places.append(Place(tags["name"], str(kind), at.x, at.y))
    for way in source.ways(*_HOUSE_KEYS):
        if middle := _middle(way.nodes):
            add(dict(way.tags), *middle, relations.of_ways.get(way.id))
    lines = _lines(source, {way for _, ways in relations.outlines for way in ways})
    for tags, ways in relations.outlines:
        if ways and all(way in lines for way in ways):  # an extract may have cut some off
            own = [lines[way] for way in ways]
            add(tags, *np.concatenate(own).mean(axis=0).astype(int).tolist())
            if border := _border(tags, own):
                survey.borders.append(border)
    write_index(survey, Path())


class _Relations:
    def __init__(self, source: MapFile) -> None:
        #: What a street relation says of its houses, by their ids.
        self.of_nodes, self.of_ways = dict[int, _Tags](), dict[int, _Tags]()
        of_relations, outlines = dict[int, _Tags](), {}
        houses = {"n": self.of_nodes, "w": self.of_ways, "r": of_relations}
        for relation in source.relations():
            tags = dict(relation.tags)
            if tags.get("type") in ("associatedStreet", "street"):
                shared = {key: text for key, text in tags.items() if key.startswith("addr:")}
                shared.setdefault("addr:street", tags.get("name", ""))
                for member in (own for own in relation.members if own.role != "street"):
                    houses[member.type][member.ref] = shared
            elif "boundary" in tags or "addr:housenumber" in tags:
                members = (own for own in relation.members if own.type == "w")
                ways = [own.ref for own in members if own.role in ("outer", "inner", "")]
                outlines[relation.id] = tags, ways
        #: The tags and the ways of each building and border.
        self.outlines = [
            (of_relations.get(number, {}) | tags, ways) for number, (tags, ways) in outlines.items()
        ]


def _middle(nodes: Any) -> tuple[int, int] | None:
    """Between two opposite corners, since reading all of them would take most of the time."""
    if not (size := len(nodes)):
        return None
    one, other = nodes[0].location, nodes[size // 2].location
    if not (one.valid() and other.valid()):  # at the edge of an extract
        one = other = next((node.location for node in nodes if node.location.valid()), None)
    return None if one is None else ((one.x + other.x) // 2, (one.y + other.y) // 2)


def _lines(source: MapFile, wanted: set[int]) -> dict[int, Any]:
    """Those of these ways that are whole."""
    lines = {}
    for way in source.ways() if wanted else ():
        if way.id in wanted:
            places = [node.location for node in way.nodes]
            if places and all(place.valid() for place in places):
                lines[way.id] = np.array([(place.x, place.y) for place in places], np.float64)
    return lines


def _border(tags: _Tags, lines: Iterable[Any]) -> Border | None:
    edges = np.concatenate([np.hstack([line[:-1], line[1:]]) for line in lines])
    level = tags.get("admin_level", "")
    if tags.get("boundary") == "postal_code" and "postal_code" in tags:
        return Border(tags["postal_code"], None, edges)
    if tags.get("boundary") == "administrative" and "name" in tags and level.isdecimal():
        return Border(tags["name"], int(level), edges)
    return None
