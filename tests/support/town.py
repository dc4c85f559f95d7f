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
from xml.sax.saxutils import quoteattr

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


def write_town(path, copies=(), tags=None, extra="", is_sorted=True):
    """`copies` are further towns, each so many columns to the east.

    `tags` adds some to a crossing, or to the piece of street between two. The ids are spread as
    real ones are.
    """
    tags = tags or {}
    ways = [
        ([(column + shift, row) for column, row in piece], own | tags.get(piece, {}))
        for shift in (0, *copies)
        for crossings, own in streets()
        for piece in pairwise(crossings)
    ]
    points = sorted({point for piece, _ in ways for point in piece})
    ids = {point: n * (13 * 10**9 // len(points)) for n, point in enumerate(points, 1)}
    nodes = [node(n, point, tags.get(point, {})) for point, n in ids.items()]
    lines = [way(n, map(ids.get, piece), own) for n, (piece, own) in enumerate(ways, 1)]
    objects = [*nodes, *lines] if is_sorted else [*lines, *nodes[::-1]]
    path.write_text("\n".join(['<osm version="0.6">', *objects, extra, "</osm>"]), encoding="utf-8")
    return path


def as_xml(tags):
    return "".join(f'<tag k="{key}" v={quoteattr(value)}/>' for key, value in tags.items())


def node(number, point, tags):
    return f'<node id="{number}" lat="{at(*point)[0]}" lon="{at(*point)[1]}">{as_xml(tags)}</node>'


def way(number, nodes, tags):
    references = "".join(f'<nd ref="{own}"/>' for own in nodes)
    return f'<way id="{number}">{references}{as_xml(tags)}</way>'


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
