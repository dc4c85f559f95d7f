"""Which map, profile file or server each profile's travel comes from."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from .._model.traffic import BICYCLES, WALKERS
from ..errors import InputError

CAR = "car"
# OSRM's own profiles, by the names that fleet tables and VROOM's files have for them.
_BUILT_IN = {
    name: profile
    for profile, names in {
        CAR: (CAR, "auto", "driving", "driving-car"),
        "bicycle": BICYCLES,
        "foot": WALKERS,
    }.items()
    for name in names
}


class MapSource(NamedTuple):
    path: Path
    profile: str | Path  # a built-in one, or a .lua file


def is_car(profile: str | None) -> bool:
    return profile is None or _BUILT_IN.get(profile.casefold()) == CAR


class Sources:
    """From the argument `roads`: one source, or a mapping from profiles to theirs."""

    def __init__(self, roads: Any) -> None:
        given = roads if isinstance(roads, Mapping) else {CAR: roads}
        if not given or not all(
            isinstance(name, str) and isinstance(source, str | os.PathLike) and source
            for name, source in given.items()
        ):
            raise InputError(
                "roads must be a map file or the URL of an OSRM server, or a dict of those by "
                "profile, such as {'car': 'region.osm.pbf', 'truck': 'truck.lua'}"
            )
        self._given: dict[str, str] = {
            name.casefold(): os.fspath(source) for name, source in given.items()
        }
        maps = [s for s in self._given.values() if not (is_url(s) or s.lower().endswith(".lua"))]
        #: The one that profiles share, unless they have their own.
        self.map = Path(min(maps, key=lambda s: s != self._given.get(CAR))) if maps else None

    def has_own(self, profile: str) -> bool:
        return profile.casefold() in self._given

    def check_all_used(self, profiles: Iterable[str]) -> None:
        """A slip in a name would plan on other roads than were meant."""
        used = {name for p in map(str.casefold, profiles) for name in (p, _BUILT_IN.get(p))}
        if name := min(self._given.keys() - used - {CAR, ""}, default=None):
            raise InputError(
                f"roads (--roads) names the profile {name!r}, but no vehicle that needs roads has "
                "it; a fleet table gives it in the column profile"
            )

    def of(self, profile: str) -> str | MapSource:
        """A server's URL, or a map."""
        built_in = _BUILT_IN.get(name := profile.casefold())
        source = self._given.get(name) or self._given.get(built_in or "", "")
        if is_url(source):
            return source.rstrip("/")
        is_lua = source.lower().endswith(".lua")
        path = Path(source) if source and not is_lua else self.map
        if path is not None and (is_lua or built_in):
            return MapSource(path, Path(source) if is_lua else built_in or "")
        if is_lua:
            raise InputError(f"{source} needs a map file too (--roads region.osm.pbf)")
        if path is None:
            raise InputError(
                f"the profile {profile!r} has no roads, as a server has only one profile; give it "
                f"its own with roads (--roads {profile}=URL)"
            )
        raise InputError(
            f"the profile {profile!r} is not car, bicycle or foot; give it a server or an OSRM "
            f"profile with roads (--roads {profile}=URL or {profile}=FILE.lua)"
        )


def is_url(source: str) -> bool:
    return re.match(r"https?://", source, re.I) is not None
