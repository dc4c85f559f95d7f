"""A made-up town as an OpenStreetMap file, and the real OSRM to drive in it.

Streets form a grid, with a river between the columns 4 and 5 that one bridge crosses, in row 0. A
cycle path crosses it in row 8. Row 4 is one-way, eastwards, on the west bank. An island with
streets of its own lies to the east.
"""

import os
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

import pytest

SIZE = 9
ISLAND = range(14, 23)  # its columns


def require_osrm():
    if sys.version_info < (3, 12):
        reason = "OSRM needs Python 3.12 or later"
        pytest.fail(reason) if os.environ.get("VRPTW_REQUIRE_OSRM") else pytest.skip(reason)


def at(column, row):
    """Latitude and longitude. A block is about 220 m each way."""
    return round(50 + 0.002 * row, 6), round(10 + 0.003 * column, 6)


def streets():
    """Each is its crossings and its tags."""
    plain = {"highway": "residential"}
    for bank in (range(5), range(5, 10), ISLAND):
        for row in range(SIZE):
            one_way = {"oneway": "yes"} if (bank[0], row) == (0, 4) else {}
            yield [(column, row) for column in bank], plain | one_way
        for column in bank:
            yield [(column, row) for row in range(SIZE)], plain
    yield [(4, 0), (5, 0)], {"highway": "secondary", "bridge": "yes"}
    yield [(4, 8), (5, 8)], {"highway": "cycleway"}


def write_town(path, copies=()):
    """`copies` are further towns, each so many columns to the east."""
    ways = [
        ([(column + shift, row) for column, row in piece], tags)
        for shift in (0, *copies)
        for crossings, tags in streets()
        for piece in pairwise(crossings)
    ]
    ids = {p: n for n, p in enumerate(sorted({p for piece, _ in ways for p in piece}), 1)}
    lines = ['<osm version="0.6">']
    lines += [f'<node id="{n}" lat="{at(*p)[0]}" lon="{at(*p)[1]}"/>' for p, n in ids.items()]
    for number, (piece, tags) in enumerate(ways, 1):
        parts = [f'<nd ref="{ids[point]}"/>' for point in piece]
        parts += [f'<tag k="{key}" v="{value}"/>' for key, value in tags.items()]
        lines.append(f'<way id="{number}">{"".join(parts)}</way>')
    path.write_text("\n".join([*lines, "</osm>"]))
    return path


def stops_at(**crossings):
    """The depot is in the north of the west bank."""
    points = [at(*crossing) for crossing in ((3, 8), *crossings.values())]
    return {
        "id": ["depot", *crossings],
        "lat": [p[0] for p in points],
        "lon": [p[1] for p in points],
    }


@contextmanager
def routed(folder, *options):
    """The real server on a prepared map, and its URL."""
    import osrm

    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [Path(osrm.__file__).parent / "bin" / "osrm-routed", "-i", "127.0.0.1", "-p", port]
    command += [*options, Path(folder) / "map.osrm"]
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()
