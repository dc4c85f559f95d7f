"""Replacing a file whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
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
        temporary.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        temporary.unlink(missing_ok=True)
