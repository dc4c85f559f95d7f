"""From a path or an open file to bytes, and from bytes to text, for every format."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, TypeAlias

from ..errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 2**31
# Those that spreadsheets write. With more to choose from, a short table is misread more often:
# a German one as Baltic, or as Chinese, which also swallows the letter after each umlaut.
_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
_CODE_PAGES = ("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256")
_NO_TEXT = "this is not a text file, nor an .xlsx workbook"


@contextmanager
def located(place: object, other_files: tuple[str, ...] = ()) -> Iterator[None]:
    """Put a file's name before each line of the input errors raised inside.

    Not before one that is indented, or that names one of the `other_files` already.
    """
    try:
        yield
    except InputError as error:
        placed = ("  ", *(f"{name}: " for name in other_files))
        lines = (x if x.startswith(placed) else f"{place}: {x}" for x in str(error).split("\n"))
        raise InputError("\n".join(lines)) from None


def read_bytes(path: PathLike) -> bytes:
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES:
                raise InputError("the file is larger than the limit of 2 GiB")
            # In pieces, because a pipe has no size.
            pieces = []
            while piece := file.read(2**24):
                pieces.append(piece)
                if len(pieces) * 2**24 > MAX_FILE_BYTES:
                    raise InputError("the file is larger than the limit of 2 GiB")
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    return b"".join(pieces)


def read_open_file(file: IO[Any]) -> bytes | str:
    """From where it stands to its end. It stays open."""
    pieces, size = [], 0
    try:
        while piece := file.read(2**24):
            pieces.append(piece)
            if (size := size + len(piece)) > MAX_FILE_BYTES:
                raise InputError("the file is larger than the limit of 2 GiB")
    except InputError:
        raise
    except UnicodeError as error:
        raise InputError(f"cannot be read as text ({error}); open it in binary mode") from None
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if not pieces:
        raise InputError("the file is empty, or was already read to its end")
    return "".join(pieces) if isinstance(pieces[0], str) else b"".join(pieces)


def decode(data: bytes | str, encoding: str | None, notes: list[str]) -> str:
    """Text with plain line ends and no byte-order mark."""
    text = data if isinstance(data, str) else _text_of(data, encoding, notes)
    if "\0" in text:
        raise InputError(_NO_TEXT)
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    # An accent can be saved in two ways, and an id must match across files.
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _text_of(data: bytes, given: str | None, notes: list[str]) -> str:
    encoding = given or _detected(data)
    if not given and encoding not in _UNICODE:
        notes.append(
            f"the file is not UTF-8, and was read as {encoding}; "
            "if names look wrong, set encoding (--encoding)"
        )
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeError as error:
        raise InputError(
            f"the file is not valid {encoding} ({error}); set encoding (--encoding)"
        ) from None


def _detected(data: bytes) -> str:
    import chardet

    found = chardet.detect(
        data,
        max_bytes=len(data) + 1,
        include_encodings=(*_UNICODE, *_CODE_PAGES),
        compat_names=False,
    )
    if found["encoding"] is None:
        raise InputError(f"{_NO_TEXT}; if it is text, set encoding (--encoding)")
    return found["encoding"]


def is_json(text: str) -> bool:
    """Also where comment lines come first, which the parser then names as the fault."""
    text = re.sub(r"\A(?:\s*+(?://.*+|#.*+|/\*(?s:.*?)\*/))++(?=\s*[{])", "", text[:100_000])
    return text.lstrip()[:1] in ("{", "[") and not re.match(r"\s*\[[A-Za-z]", text)
