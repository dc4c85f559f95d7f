"""Numbers as people and spreadsheets write them, with a decimal point or a decimal comma."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Any

from ...errors import InputError
from ..rows import shown
from .columns.vocabulary import words_of

_CURRENCY = re.compile(r"^[€$£]\s?|\s?(?:[€$£]|zł|eur|usd|gbp|chf|pln)$", re.I)
_SPACES = " \u00a0\u202f\u2009'\u2019"


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{other}{_SPACES}]\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?", re.A)


_WITH_MARK = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_SEPARATORS = {
    mark: str.maketrans(mark, ".", _SPACES + other) for mark, other in ((".", ","), (",", "."))
}
_NO_THOUSANDS = re.compile(r"-?\d+\.(?:\d\d?|\d{4,})", re.A)
_WITH_UNIT = re.compile(rf"([+-]?[\d.,{_SPACES}]*\d)\s*([^\W\d_]+|m3)\.?")


def _readings(text: str) -> dict[str, float]:
    """The value under each decimal mark that fits."""
    text = text.replace("\u2212", "-").removeprefix("'")
    return {
        mark: float(text.translate(_SEPARATORS[mark]))
        for mark, pattern in _WITH_MARK.items()
        if pattern.fullmatch(text)
    }


def split_unit(cell: Any) -> tuple[Any, str]:
    """The number and the word of "6 kg". Any other cell has no unit."""
    is_worded = isinstance(cell, str) and len(cell) < 60 and not cell.isdecimal()
    if is_worded and (found := _WITH_UNIT.fullmatch(cell)):
        return found[1], "".join(words_of(found[2]))
    return cell, ""


def rough_number(cell: Any) -> float | None:
    """For telling what a column holds, before its decimal mark is known."""
    cell = split_unit(cell)[0]
    try:
        return _ANY_MARK.read(cell, below_thousand=True)
    except InputError:
        return None


class Numerals:
    """Reads a file's numbers. "1.234" and "1,234" mean what the file's other numbers show."""

    def __init__(self, cells: Iterable[Any], delimiter: str | None, decimal: str | None) -> None:
        self._cells, self._delimiter, self._chosen = cells, delimiter, decimal

    @cached_property
    def _marks_seen(self) -> set[str]:
        texts = {c for c in self._cells if isinstance(c, str) and ("." in c or "," in c)}
        readings = (_readings(text) or _readings(split_unit(text)[0]) for text in texts)
        return {next(iter(found)) for found in readings if len(found) == 1}

    def read(self, cell: Any, *, below_thousand: bool = False) -> float:
        if not isinstance(cell, str):
            if not isinstance(cell, Real | Decimal) or isinstance(cell, bool):
                cause = "the cell is empty" if cell is None else f"{shown(cell)} is not a number"
                raise InputError(cause)
            try:
                return float(cell)
            except OverflowError:
                raise InputError("the number is too large") from None
        if cell.isdecimal() or (self._chosen != "," and _NO_THOUSANDS.fullmatch(cell)):
            return float(cell)
        readings = _readings(cell)
        if not readings or (self._chosen and self._chosen not in readings):
            raise InputError(f"{shown(cell)} is not a number")
        if len(set(readings.values())) == 1 or below_thousand:
            return min(readings.values(), key=abs)
        if len(marks := {self._chosen} if self._chosen else self._marks_seen) == 1:
            return readings[next(iter(marks))]
        # With no other evidence, a file's usual decimal mark is just that.
        if not marks and (usual := "," if self._delimiter == ";" else ".") in cell:
            return readings[usual]
        small, large = sorted(readings.values(), key=abs)
        raise InputError(
            f"{shown(cell)} could be {small:g} or {large:g}; say which mark is the decimal one "
            "with decimal (--decimal)"
        )


_ANY_MARK = Numerals((), None, None)


def without_currency(cell: Any) -> Any:
    return _CURRENCY.sub("", cell) or cell if isinstance(cell, str) else cell
