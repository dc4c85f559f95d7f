"""Replacing a file whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from ..errors import InputError
from .decoding import PathLike


def check_writable(path: PathLike, inputs: Iterable[PathLike] = ()) -> None:
    target = Path(os.path.realpath(path))
    try:
        if not target.parent.is_dir():
            raise InputError(f"the folder {Path(path).parent} does not exist")
        if target.exists() and not target.is_file():
            raise InputError("this is a folder or a device, not a file")
        if not os.access(target.parent, os.W_OK) or (
            target.exists() and not os.access(target, os.W_OK)
        ):
            raise InputError("there is no permission to write here")
        if target.exists() and any(Path(one).exists() and target.samefile(one) for one in inputs):
            raise InputError("this is an input of the run, and is never overwritten")
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}") from None


def replace_file(path: PathLike, content: bytes) -> None:
    """A link keeps pointing at the file, and the file keeps its permissions."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".vrptw-{os.urandom(6).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            with suppress(FileNotFoundError):
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        try:
            temporary.replace(target)
        except PermissionError as error:
            # Windows refuses while a spreadsheet has the file open, which no early check can see.
            kept = _keep_beside(target, temporary)
            cause = f"{error.strerror}; it may be open in another program, so it is saved as {kept}"
            raise PermissionError(error.errno, cause) from None
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        temporary.unlink(missing_ok=True)


def _keep_beside(target: Path, temporary: Path) -> Path:
    """Under the first free name such as plan (2).xlsx."""
    stem, dot, suffixes = target.name.partition(".")
    names = (target.with_name(f"{stem} ({number}){dot}{suffixes}") for number in count(2))
    return temporary.rename(next(name for name in names if not name.exists()))
