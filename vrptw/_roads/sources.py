"""Which map, profile file or server each profile's travel comes from."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from .._model.traffic import BICYCLES, WALKERS
from ..errors import InputError

CAR, TRUCK = "car", "truck"
# The built-in profiles, by the names that fleet tables and VROOM's files have for them.
_BUILT_IN = {
    name: profile
    for profile, names in {
        CAR: (CAR, "auto", "driving", "driving-car"),
        TRUCK: (TRUCK, "lorry", "hgv", "driving-hgv"),
        "bicycle": BICYCLES,
        "foot": WALKERS,
    }.items()
    for name in names
}


class Size(NamedTuple):
    """In tonnes and metres. Where it has 0, the profile's own holds."""

    weight: float = 0
    height: float = 0
    width: float = 0
    length: float = 0

    def __str__(self) -> str:
        units = ("t", "m high", "m wide", "m long")
        return ", ".join(f"{own:g} {unit}" for own, unit in zip(self, units, strict=True) if own)


TRUCK_SIZE = Size(18, 4, 2.5, 9)


class MapSource(NamedTuple):
    path: Path
    profile: str | Path  # a built-in one, or a .lua file
    size: Size = Size()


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
                "profile, such as {'car': 'region.osm.pbf', 'bicycle': 'http://localhost:5001'}"
            )
        self._given: dict[str, str] = {
            name.casefold(): os.fspath(source) for name, source in given.items()
        }
        maps = [s for s in self._given.values() if not (is_url(s) or s.lower().endswith(".lua"))]
        #: The one that profiles share, unless they have their own.
        self.map = Path(min(maps, key=lambda s: s != self._given.get(CAR))) if maps else None
        self._sized: dict[str, tuple[str, Size]] = {}

    def sized(self, profile: str, size: Size) -> str:
        """The name of this profile for a vehicle of that size. It must come from a map."""
        source = self.of(profile)
        assert isinstance(source, MapSource)
        if source.profile in ("bicycle", "foot") or _over(source.size, size) == source.size:
            return profile
        self._sized[name := f"{profile} of {size}"] = profile, size
        return name

    def has_own(self, profile: str) -> bool:
        return profile.casefold() in self._given

    def check_all_used(self, profiles: Iterable[str]) -> None:
        """A slip in a name would plan on other roads than were meant."""
        profiles = (self._sized[own][0] if own in self._sized else own for own in profiles)
        used = {name for p in map(str.casefold, profiles) for name in (p, _BUILT_IN.get(p))}
        if name := min(self._given.keys() - used - {CAR, ""}, default=None):
            raise InputError(
                f"roads (--roads) names the profile {name!r}, but no vehicle that needs roads has "
                "it; a fleet table gives it in the column profile"
            )

    def of(self, profile: str) -> str | MapSource:
        """A server's URL, or a map."""
        profile, size = self._sized.get(profile, (profile, Size()))
        built_in = _BUILT_IN.get(name := profile.casefold())
        source = self._given.get(name) or self._given.get(built_in or "", "")
        if is_url(source):
            return source.rstrip("/")
        is_lua = source.lower().endswith(".lua")
        path = Path(source) if source and not is_lua else self.map
        if path is not None and is_lua:
            return MapSource(path, Path(source), size)
        if path is not None and built_in:
            return MapSource(path, built_in, _over(TRUCK_SIZE, size) if built_in == TRUCK else size)
        if is_lua:
            raise InputError(f"{source} needs a map file too (--roads region.osm.pbf)")
        if path is None:
            raise InputError(
                f"the profile {profile!r} has no roads, as a server has only one profile; give it "
                f"its own with roads (--roads {profile}=URL)"
            )
        raise InputError(
            f"the profile {profile!r} is not car, truck, bicycle or foot; give it a server or an "
            f"OSRM profile with roads (--roads {profile}=URL or {profile}=FILE.lua)"
        )


def _over(usual: Size, own: Size) -> Size:
    return Size(*(mine or theirs for mine, theirs in zip(own, usual, strict=True)))


def is_url(source: str) -> bool:
    return re.match(r"https?://", source, re.I) is not None
