"""Passes over an OpenStreetMap file. This runs as a script, in a child process.

osm_tasks.py cut MAP FORMAT FOLDER WEST SOUTH EAST NORTH
osm_tasks.py streets MAP FORMAT FOLDER
"""

from __future__ import annotations

import sys
from array import array
from pathlib import Path
from typing import Any

import numpy as np
import osmium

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
# From the largest streets, which a page always shows, to the smallest.
_RANKS = {
    kind: rank
    for rank, kinds in enumerate(
        (
            "motorway trunk primary",
            "secondary",
            "tertiary",
            "unclassified residential living_street pedestrian",
            "service cycleway",
        )
    )
    for kind in kinds.split()
}


def cut(source: Any, folder: Path, west: float, south: float, east: float, north: float) -> None:
    """Writes map.osm.pbf with the ways that touch the box, unless those are most of them."""

    def is_inside(node: Any) -> bool:
        place = node.location
        return bool(place.valid() and west <= place.lon <= east and south <= place.lat <= north)

    tracker, ways, kept = osmium.IdTracker(), 0, 0
    for way in _ways(source, folder, _KEYS):
        ways, nodes = ways + 1, way.nodes
        if (size := len(nodes)) and any(is_inside(nodes[at]) for at in (0, size // 2, size - 1)):
            tracker.add_way(way.id)
            tracker.add_references(way)
            kept += 1
    if not ways:
        sys.exit("it has no roads")
    if not 0 < kept <= _MOST_KEPT * ways:
        print("kept all" if kept else "kept none")
        return
    restrictions = osmium.FileProcessor(source, osmium.osm.RELATION).with_filter(
        tracker.contains_filter()
    )
    for relation in restrictions:
        if (relation.tags.get("type") or "").startswith("restriction"):
            tracker.add_relation(relation.id)
    with osmium.SimpleWriter(str(folder / "map.osm.pbf")) as writer:
        osmium.apply(osmium.io.Reader(source), tracker.id_filter(), writer)


def streets(source: Any, folder: Path) -> None:
    """Writes streets.npz: the points in 1e-7 degrees, and each street's size and rank."""
    points, sizes, ranks = array("i"), array("i"), array("b")
    for way in _ways(source, folder, ("highway",)):
        rank = _RANKS.get(way.tags["highway"].removesuffix("_link"))
        if rank is not None and len(own := [n for n in way.nodes if n.location.valid()]) > 1:
            points.extend([value for node in own for value in (node.x, node.y)])
            sizes.append(len(own))
            ranks.append(rank)
    np.savez(folder / "streets.npz", points=np.reshape(points, (-1, 2)), sizes=sizes, ranks=ranks)


def _ways(source: Any, folder: Path, keys: tuple[str, ...]) -> Any:
    """The nodes' positions are kept on disk, because a state has too many for memory."""
    reader = osmium.FileProcessor(source, osmium.osm.NODE | osmium.osm.WAY)
    reader.with_locations(f"sparse_file_array,{folder / 'nodes'}")
    reader.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    return reader.with_filter(osmium.filter.KeyFilter(*keys))


if __name__ == "__main__":
    task, path, file_format, target, *box = sys.argv[1:]
    try:
        if task == "cut":
            cut(osmium.io.File(path, file_format), Path(target), *map(float, box))
        else:
            streets(osmium.io.File(path, file_format), Path(target))
    except RuntimeError as error:
        sys.exit(str(error))
