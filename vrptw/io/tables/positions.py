"""An angle or a whole position in one cell."""

from __future__ import annotations

import re
from typing import Any

from ...errors import InputError
from ..rows import shown
from .numerals import Numerals

Position = tuple[float, float]

_NUMBER = r"\d+(?:[.,]\d+)?"
# Left for `re` to compile on first use: few tables need it, and it takes a millisecond.
_ANGLE = (
    rf"(?P<before>[NSEW])?\s*(?P<sign>[-+\u2212])?(?P<degrees>{_NUMBER})"
    rf"(?:\s*[°º](?:\s*(?P<minutes>{_NUMBER})\s*['\u2032\u2019]"
    rf"(?:\s*(?P<seconds>{_NUMBER})\s*(?:[\"\u2033\u201d]|''))?)?)?\s*(?P<after>[NSEW])?"
)
_BETWEEN = re.compile(r"\s*[,;/|]\s*|\s+")
_WKT = re.compile(r"POINT\s*\((\S+)\s+(\S+)\)", re.I)
_LONGEST = 80


def read_degrees(cell: Any, numerals: Numerals, compass: str) -> float:
    """52.2, 52.2° N or 52°12'N. `compass` has the letters that this angle may have."""
    try:
        return numerals.read(cell, below_thousand=True)
    except InputError:
        if not isinstance(cell, str) or not re.search("[°ºNSEW]", cell):
            raise
        if (angle := _angle(cell)) is None or angle[1] not in compass:
            raise
        return angle[0]


def read_position(cell: Any, numerals: Numerals, is_reversed: bool = False) -> Position:
    """In the order written, or reversed, unless the cell itself shows which is the latitude."""
    if isinstance(cell, tuple | list) and len(cell) == 2:
        first, second = (numerals.read(part, below_thousand=True) for part in cell)
        return (second, first) if is_reversed else (first, second)
    if cell is None:
        raise InputError("the cell is empty")
    text = str(cell) if len(str(cell)) <= _LONGEST else ""
    if found := _WKT.fullmatch(text):
        text, is_reversed = f"{found[1]} {found[2]}", True
    text, readings = text.strip("()[] "), set()
    for cut in _BETWEEN.finditer(text):
        one, other = _angle(text[: cut.start()]), _angle(text[cut.end() :])
        if one is None or other is None:
            continue
        axes = [
            "" if not letter else "NS" if letter in "NS" else "EW" for _, letter in (one, other)
        ]
        if axes == ["", ""] or sorted(axes) == ["EW", "NS"]:
            turns = axes[0] == "EW" if axes[0] else is_reversed
            readings.add((other[0], one[0]) if turns else (one[0], other[0]))
    if len(readings) != 1:
        raise InputError(f"{shown(cell)} is not a position, such as 52.52, 13.40")
    return readings.pop()


def _angle(text: str) -> tuple[float, str] | None:
    """The degrees, and the letter of the compass if there is one."""
    found = re.fullmatch(_ANGLE, text) if len(text) <= _LONGEST else None
    if found is None or sum(bool(found[part]) for part in ("before", "sign", "after")) > 1:
        return None
    degrees, minutes, seconds = (
        float((found[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) >= 60:
        return None
    letter = found["before"] or found["after"] or ""
    sign = -1 if letter in ("S", "W") or found["sign"] in ("-", "\u2212") else 1
    return sign * (degrees + minutes / 60 + seconds / 3600), letter
