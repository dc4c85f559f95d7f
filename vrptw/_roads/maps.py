"""A map file: cut to the day's surroundings if it is far larger, and prepared for a profile."""

from __future__ import annotations

import math
import os
import re
import shutil
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from .._model.travel import Floats
from ..errors import InputError
from .cache import cache_folder, digest_of, is_whole, kept, key_of
from .children import run_python
from .sources import CAR, TRUCK, Size

_PROFILE = Path(__file__).with_name("profile.lua")
# In degrees of latitude. The surroundings reach 17 km, and a quarter of the day's width, beyond it.
_GRID, _LEAST_MARGIN = 0.25, 0.15
# OSRM moves a stop out of any network with fewer street pieces than this. A small map has no
# network of the usual size, and stops would then stay on scraps of street that lead nowhere.
_COMPONENT_SIZES = (1000, 300, 100, 30, 10, 3)
_ONLY_FOR_PREPARING = ("cnbg", "cnbg_to_ebg", "ebg", "enw", "restrictions", "turn_penalties_index")

Box = tuple[float, float, float, float]  # west, south, east and north


class Extract(NamedTuple):
    name: str  # of the user's file, for messages
    path: Path
    file_format: str
    key: str  # of its content
    box: Box | None = None  # to which it was cut


def whole_map(path: Path) -> Extract:
    file_format = _format_of(path)
    return Extract(str(path), path.resolve(), file_format, key_of(digest_of(path)))


def extract_for(path: Path, lonlat: Floats) -> Extract:
    """The map itself, or the part of it around these points."""
    whole = whole_map(path)
    box = _known_box(whole, needed := _surroundings(lonlat)) or _on_grid(needed)

    def cut(folder: Path) -> None:
        log = run_pass(whole, "cut", f"reading the map {path}", folder, *box)
        if "kept none" in log:
            raise InputError(
                f"{path}: the map has no road near any of the stops; check that it is of their "
                "region, and that latitude and longitude are not swapped"
            )

    part = kept(f"area-{whole.key}_{'_'.join(map(str, box))}", cut) / "map.osm.pbf"
    return (
        Extract(whole.name, part, "osm.pbf", key_of(whole.key, box), box)
        if part.exists()
        else whole
    )


def prepared(extract: Extract, profile: str | Path, size: Size) -> Path:
    """The folder that holds map.osrm. `profile` is a built-in one, or a .lua file."""
    name = profile.stem if isinstance(profile, Path) else profile
    own = {f"VRPTW_{key.upper()}": str(value) for key, value in size._asdict().items() if value}
    if profile == TRUCK:
        profile, own["VRPTW_HEAVY"] = CAR, "yes"
    spec = find_spec("osrm")
    assert spec is not None and spec.origin is not None
    built_in = Path(spec.origin).parent / "share" / "profiles"
    script = profile if isinstance(profile, Path) else built_in / f"{profile}.lua"
    if not script.is_file():
        raise InputError(f"{script}: there is no such file")
    modules = sorted(script.parent.glob("lib/*.lua")) if isinstance(profile, Path) else []
    digests = map(digest_of, [script, *modules, _PROFILE])
    key = key_of(extract.key, version("osrm-bindings"), own, *digests)

    def build(folder: Path) -> None:
        task = f"preparing {extract.name} for {name}, once"
        failure = f"{extract.name}: OSRM could not prepare it with the profile {script.name}"
        # OSRM tells a format by the suffix, and writes beside the file.
        source = _linked(extract.path, folder / f"map.{extract.file_format}")
        # OSRM's tools split their arguments at spaces, so no path may be among them.
        shutil.copyfile(_PROFILE, folder / _PROFILE.name)
        libraries = f"{script.resolve().parent}/?.lua;{built_in}/?.lua"
        env = own | {"VRPTW_PROFILE": str(script.resolve())}
        env["LUA_PATH"] = f"{libraries};{os.environ.get('LUA_PATH', ';')}"
        for least in _COMPONENT_SIZES:
            words = ("extract", "-p", _PROFILE.name, "--small-component-size", least, source.name)
            log = run_python(
                f"{task} (step 1 of 2)", failure, folder, "-m", "osrm", *words, env=env
            )
            if not re.search(r"SCC \(0 large", log):
                break
        run_python(f"{task} (step 2 of 2)", failure, folder, "-m", "osrm", "contract", "map.osrm")
        for path in (source, *(folder / f"map.osrm.{suffix}" for suffix in _ONLY_FOR_PREPARING)):
            path.unlink(missing_ok=True)

    return kept(f"profile-{key}", build)


def streets_file(extract: Extract) -> Path:
    def build(folder: Path) -> None:
        run_pass(extract, "streets", f"drawing the streets of {extract.name}", folder)

    return kept(f"streets-{extract.key}", build) / "streets.npz"


def run_pass(extract: Extract, name: str, task: str, folder: Path, *words: object) -> str:
    failure = f"{extract.name}: this is not a usable OpenStreetMap file"
    words = (f"{__package__}.passes", name, extract.path, extract.file_format, *words)
    log = run_python(task, failure, folder, "-m", *words)
    (folder / "nodes").unlink(missing_ok=True)
    return log


def _format_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            head = file.read(2000)
    except OSError as error:
        hint = "; a server's URL begins with http://" * bool(re.search(r":\d+", str(path)))
        name = re.sub(r"^.*:.*@", "", str(path))  # a mistyped URL may have a password
        raise InputError(f"{name}: {error.strerror}{hint}") from None
    if b"OSMHeader" in head[:32]:
        return "osm.pbf"
    for magic, file_format in ((b"BZh", "osm.bz2"), (b"\x1f\x8b", "osm.gz")):
        if head.startswith(magic):
            return file_format
    if re.search(rb"<osm\s", head):
        return "osm"
    raise InputError(f"{path}: this is not an OpenStreetMap file, such as region.osm.pbf")


def _surroundings(lonlat: Floats) -> Box:
    (west, south), (east, north) = lonlat.min(axis=0).tolist(), lonlat.max(axis=0).tolist()
    stretch = 1 / max(0.1, math.cos(math.radians((south + north) / 2)))
    margin = _LEAST_MARGIN + max(north - south, (east - west) / stretch) / 4
    return west - margin * stretch, south - margin, east + margin * stretch, north + margin


def _on_grid(box: Box) -> Box:
    west, south = (math.floor(edge / _GRID) * _GRID for edge in box[:2])
    east, north = (math.ceil(edge / _GRID) * _GRID for edge in box[2:])
    return west, south, east, north


def _known_box(whole: Extract, needed: Box) -> Box | None:
    """An earlier day's cut will do if it lacks little, even where a grid line now lies between."""
    slack = _LEAST_MARGIN / 3
    for folder in sorted(cache_folder().glob(f"area-{whole.key}_*")):
        if re.fullmatch(r"[^_]+(?:_-?\d+\.\d+){4}", folder.name):
            west, south, east, north = map(float, folder.name.split("_")[1:])
            gaps = west - needed[0], south - needed[1], needed[2] - east, needed[3] - north
            is_tight = min(gaps) > -2 * _GRID
            if max(gaps) <= slack and is_tight and is_whole(folder):
                return west, south, east, north
    return None


def _linked(path: Path, link: Path) -> Path:
    try:
        link.symlink_to(path)
    except OSError:
        shutil.copyfile(path, link)
    return link
