"""The streets of a map, for drawing."""

from __future__ import annotations

from array import array

import numpy as np

from .map_file import MapFile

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


def run(source: MapFile) -> None:
    """Writes streets.npz: the points in 1e-7 degrees, and each street's size and rank."""
    points, sizes, ranks = array("i"), array("i"), array("b")
    for way in source.ways("highway"):
        rank = _RANKS.get(way.tags["highway"].removesuffix("_link"))
        if rank is not None and len(own := [n for n in way.nodes if n.location.valid()]) > 1:
            points.extend([value for node in own for value in (node.x, node.y)])
            sizes.append(len(own))
            ranks.append(rank)
    np.savez("streets.npz", points=np.reshape(points, (-1, 2)), sizes=sizes, ranks=ranks)
