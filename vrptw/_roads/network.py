"""The roads of one day: an engine for each profile, and the map if there is one."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._model.extras import MissingExtraError, require_extra
from .._model.travel import Floats
from .engines import Engine
from .sources import CAR, Size, Sources, is_url

if TYPE_CHECKING:
    from .maps import Extract


def open_roads(
    sources: Sources, profiles: Iterable[str], lonlat: Floats, notes: list[str]
) -> dict[str, Any]:
    """Prepares what is needed. The result holds only plain values, since pickles keep it.

    Under "engines" it has each profile's address, and under "map" the fields of an `Extract`.
    """
    found = {profile: sources.of(profile) for profile in profiles}
    sources.check_all_used(found)
    engines, extracts = dict[str, str](), dict[Path, "Extract"]()
    for profile, source in found.items():
        if isinstance(source, str):
            from .server import without_secrets

            engines[profile] = without_secrets(source)
            continue
        require_map_tools(source.path)
        from .maps import extract_for, prepared

        if source.path not in extracts:
            extracts[source.path] = extract = extract_for(source.path, lonlat)
            if extract.box is not None:
                west, south, east, north = extract.box
                notes.append(
                    f"{extract.name} is far larger than the day, so it was cut to latitudes "
                    f"{south:g} to {north:g} and longitudes {west:g} to {east:g}"
                )
        engines[profile] = str(prepared(extracts[source.path], source.profile, source.size))
    return {"engines": engines, "map": next(map(tuple, extracts.values()), None)}


def engine_for_cars(path: Path, lonlat: Floats) -> Engine:
    """On a map that `open_roads` has opened."""
    from .maps import extract_for, prepared

    return engine_at(str(prepared(extract_for(path, lonlat), CAR, Size())))


def engine_at(address: str) -> Engine:
    """From a value under "engines"."""
    if is_url(address):
        from .server import ServerEngine

        return ServerEngine(address)
    require_map_tools(address)
    from .cache import is_whole
    from .local import LocalEngine

    if not is_whole(Path(address)):  # OSRM would end the process
        raise FileNotFoundError(f"the prepared map in {address} is gone or damaged")
    return LocalEngine(Path(address))


def require_map_tools(path: object) -> None:
    if sys.version_info < (3, 12):
        raise MissingExtraError(
            f"{path}: a map file needs Python 3.12 or later, because OSRM has no package for "
            "Python 3.11; the URL of an OSRM server works on any Python"
        )
    require_extra("roads", "A map file")
