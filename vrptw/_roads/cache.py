"""Folders that take long to make, kept in the user's cache. Each is whole, or is made again.

A folder is built under another name, gets a list of its files with their checksums, and is then
renamed. A lock lets one command build it while others wait.
"""

from __future__ import annotations

import hashlib
import json
import shutil
import tempfile
import zlib
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_cache_path

from .._model.display.status import report

_MANIFEST = "manifest.json"
# Raise it when the same key would give other files.
_LAYOUT = 1


def cache_folder() -> Path:
    return user_cache_path("vrptw", appauthor=False) / "roads"


def key_of(*parts: object) -> str:
    return hashlib.sha256(repr((_LAYOUT, *parts)).encode()).hexdigest()[:20]


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def kept(name: str, build: Callable[[Path], None]) -> Path:
    """The folder of this name. If it is missing or damaged, `build` fills a new one."""
    folder = cache_folder() / name
    if is_whole(folder):
        return folder
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(f"{folder}.lock")
        try:
            lock.acquire(timeout=0)
        except Timeout:
            report("waiting for another command, which is preparing this map")
            lock.acquire()
        try:
            if not is_whole(folder):
                _build(folder, build)
        finally:
            lock.release()
    except OSError as error:
        cause = error.strerror or error
        raise OSError(f"the map could not be prepared in {folder.parent}: {cause}") from None
    return folder


def is_whole(folder: Path) -> bool:
    try:
        return bool(json.loads((folder / _MANIFEST).read_bytes()) == _checksums(folder))
    except (OSError, ValueError):
        return False


def _build(folder: Path, build: Callable[[Path], None]) -> None:
    for stale in folder.parent.glob(f"{folder.name}.part*"):  # of a command that was killed
        shutil.rmtree(stale, ignore_errors=True)
    part = Path(tempfile.mkdtemp(prefix=f"{folder.name}.part", dir=folder.parent))
    try:
        build(part)
        (part / _MANIFEST).write_text(json.dumps(_checksums(part)))
        shutil.rmtree(folder, ignore_errors=True)
        folder.unlink(missing_ok=True)
        part.rename(folder)
    finally:
        shutil.rmtree(part, ignore_errors=True)


def _checksums(folder: Path) -> dict[str, int]:
    sums = {}
    for path in folder.iterdir():
        if path.name != _MANIFEST and not path.name.startswith("."):
            sums[path.name] = 0
            with path.open("rb") as file:
                while piece := file.read(1 << 20):
                    sums[path.name] = zlib.crc32(piece, sums[path.name])
    return sums
