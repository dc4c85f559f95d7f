"""From a path or an open file to bytes, and from bytes to text, for every format."""

from __future__ import annotations

import codecs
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
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western, Central European and Cyrillic. A tie goes to the earlier.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251")
_SAMPLE = 200_000


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put a file's name before each line of the input errors raised inside."""
    try:
        yield
    except InputError as error:
        lines = str(error).split("\n")
        raise InputError("\n".join(f"{place}: {line}" for line in lines)) from None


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
        raise InputError("this is not a text file, nor an .xlsx workbook")
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "").rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    # An accent can be saved in two ways, and an id must match across files.
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _text_of(data: bytes, encoding: str | None, notes: list[str]) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeError as error:
        if encoding:
            raise InputError(f"the file is not valid {encoding}: {error}") from None
        return _decode_code_page(data, notes)


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:2000]
    for name, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(head) / 4:
            return name
    return None


def _decode_code_page(data: bytes, notes: list[str]) -> str:
    as_utf8 = data.decode("utf-8", "replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", as_utf8[:_SAMPLE])) > as_utf8.count("\ufffd"):
        line = as_utf8.count("\n", 0, as_utf8.index("\ufffd")) + 1
        raise InputError(f"line {line}: a damaged character in a file that is otherwise UTF-8")
    texts = {}
    for name in _CODE_PAGES:
        try:
            texts[name] = data.decode(name)
        except UnicodeError:
            continue
    if not texts:
        raise InputError("the text's encoding is unknown; name it with encoding (--encoding)")
    best = min(texts, key=lambda name: _oddness(texts[name][:_SAMPLE]))
    notes.append(
        f"the file is not UTF-8, and was read as {best}; "
        "if names look wrong, set encoding (--encoding)"
    )
    return texts[best]


def _oddness(text: str) -> int:
    """Counts what a wrong code page leaves: symbols in words, runs of accents, mixed alphabets."""
    oddness = len(
        re.findall(r"[\u00c0-\u024f]{4}|[a-zA-Z][\u0400-\u04ff]|[\u0400-\u04ff][a-z]", text)
    )
    for found in re.finditer(r"[^\x00-\x7f](?=[^\W\d])|(?<=[^\W\d])[^\x00-\x7f]", text):
        oddness += unicodedata.category(found[0])[0] in "SNC" or found[0] in "¿¡ªº"
    return oddness


def is_json(text: str) -> bool:
    """Also where comment lines come first, which the parser then names as the fault."""
    text = re.sub(r"\A(?:\s*+(?://.*+|#.*+|/\*(?s:.*?)\*/))++(?=\s*[{])", "", text[:100_000])
    return text.lstrip()[:1] in ("{", "[") and not re.match(r"\s*\[[A-Za-z]", text)
