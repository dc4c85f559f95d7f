"""Write a made-up state of 2.2 million nodes, and a day of 150 stops in one corner of it.

python examples/large_map.py state.osm.pbf stops.csv
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
import osmium

# The streets form a grid with this many crossings a side, and have nodes between the crossings.
CROSSINGS, NODES_A_BLOCK, DEGREES_A_BLOCK = 240, 20, 0.01
SIDE = (CROSSINGS - 1) * NODES_A_BLOCK + 1
# The ids are spread as far as real ones, since a reader's memory may follow that.
NODE_STEP, WAY_STEP = 560, 12_000


def node_id(index: int) -> int:
    return 1 + NODE_STEP * index


def write_map(path: str) -> None:
    step = DEGREES_A_BLOCK / NODES_A_BLOCK
    with osmium.SimpleWriter(path, overwrite=True) as writer:
        for row in range(SIDE):
            for column in range(0, SIDE, NODES_A_BLOCK if row % NODES_A_BLOCK else 1):
                place = (9 + column * step, 49 + row * step)
                writer.add_node(
                    osmium.osm.mutable.Node(id=node_id(row * SIDE + column), location=place)
                )
        number = 0
        for street in range(0, SIDE, NODES_A_BLOCK):
            tags = {"highway": "residential" if street % (10 * NODES_A_BLOCK) else "primary"}
            for first in range(0, SIDE - 1, NODES_A_BLOCK):
                block = range(first, first + NODES_A_BLOCK + 1)
                for across, along in ((SIDE, 1), (1, SIDE)):
                    number += WAY_STEP
                    nodes = [node_id(street * across + at * along) for at in block]
                    writer.add_way(osmium.osm.mutable.Way(id=number, nodes=nodes, tags=tags))


def write_stops(path: str) -> None:
    points = (49.4, 9.4) + np.random.default_rng(0).integers(0, 15, (151, 2)) * DEGREES_A_BLOCK
    rows = (f"{n or 'depot'},{lat:.2f},{lon:.2f}\n" for n, (lat, lon) in enumerate(points))
    Path(path).write_text("id,lat,lon\n" + "".join(rows))


if __name__ == "__main__":
    write_map(sys.argv[1])
    write_stops(sys.argv[2])
