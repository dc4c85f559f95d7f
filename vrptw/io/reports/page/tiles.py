"""The server of the street map, which the page contacts only if it was asked to."""

from __future__ import annotations

import re
from typing import NamedTuple

from ....errors import InputError
from ....instance import Instance

OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
# The origin goes into the page's security policy, so it may hold only what a host's name can.
_ADDRESS = re.compile(r"(https?://([A-Za-z0-9.-]+)(?::\d+)?)/\S*")


class TileServer(NamedTuple):
    url: str
    origin: str
    host: str


def tile_server(street_map: object, instance: Instance) -> TileServer | None:
    if street_map is False:
        return None
    url = OPENSTREETMAP if street_map is True else street_map
    match = _ADDRESS.fullmatch(url) if isinstance(url, str) else None
    if not match or not all(part in match[0] for part in ("{z}", "{x}", "{y}")):
        raise InputError(
            f"a street map's tiles need an address such as {OPENSTREETMAP}, not {street_map!r}"
        )
    if instance.latlon is None:
        raise InputError("a street map needs stops with latitude and longitude")
    return TileServer(match[0], match[1], match[2])
