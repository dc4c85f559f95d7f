"""The part of a map around a day.

Osmium's own tracker of ids is not used: its memory follows the spread of the ids, which is 1 GB
for the smallest real map.
"""

from __future__ import annotations

import sys
from array import array
from bisect import bisect_left
from itertools import compress
from typing import Any

import numpy as np
import osmium

from .map_file import MapFile

# The keys of the ways that OSRM's profiles may travel on.
_KEYS = (
    "highway",
    "route",
    "railway",
    "public_transport",
    "amenity",
    "man_made",
    "bridge",
    "leisure",
)
# A cut that keeps more of the ways would save little.
_MOST_KEPT = 0.5
_NODES_A_BUFFER = 50_000


def run(source: MapFile, west: float, south: float, east: float, north: float) -> None:
    """Writes map.osm.pbf with the ways that touch the box, unless those are most of them."""

    def is_inside(node: Any) -> bool:
        place = node.location
        return bool(place.valid() and west <= place.lon <= east and south <= place.lat <= north)

    def touches(nodes: Any) -> bool:
        size = len(nodes)
        return size > 0 and any(is_inside(nodes[at]) for at in (0, size // 2, size - 1))

    if not (are_kept := bytes(touches(way.nodes) for way in source.ways(*_KEYS))):
        sys.exit("it has no roads")
    if not 0 < (kept := sum(are_kept)) <= _MOST_KEPT * len(are_kept):
        print("kept all" if kept else "kept none")
        return
    ways, ids, points = set[int](), array("q"), array("i")
    with osmium.SimpleWriter("map.osm.pbf") as writer:
        for way in compress(source.ways(*_KEYS), are_kept):
            writer.add_way(way)
            ways.add(way.id)
            for node in way.nodes:
                if (place := node.location).valid():
                    ids.append(node.ref)
                    points.extend((place.x, place.y))
        _write_nodes(source, writer, np.asarray(ids), np.reshape(points, (-1, 2)))
        for relation in source.relations():
            is_restriction = (relation.tags.get("type") or "").startswith("restriction")
            if is_restriction and any(m.type == "w" and m.ref in ways for m in relation.members):
                writer.add_relation(relation)


def _write_nodes(source: MapFile, writer: Any, ids: Any, points: Any) -> None:
    """Those with tags are copied. The rest are too many to pass through Python one by one."""
    ids, firsts = np.unique(ids, return_index=True)
    needed, is_bare = ids.data, np.ones(len(ids), bool)
    for node in source.nodes():
        if (at := bisect_left(needed, node.id)) < len(needed) and needed[at] == node.id:
            writer.add_node(node)
            is_bare[at] = False
    ids, firsts = ids[is_bare], firsts[is_bare]
    for first in range(0, len(ids), _NODES_A_BUFFER):
        part = slice(first, first + _NODES_A_BUFFER)
        rows = zip(ids[part].tolist(), (points[firsts[part]] / 1e7).tolist(), strict=True)
        text = "".join(f"n{node} x{lon:.7f} y{lat:.7f}\n" for node, (lon, lat) in rows)
        osmium.apply(osmium.io.Reader(osmium.io.FileBuffer(text.encode(), "opl")), writer)
