"""The `traffic` of `read` as it was typed, before the clock of the file is known."""

from __future__ import annotations

import re
from collections.abc import Mapping
from numbers import Real
from typing import Any, NamedTuple

from .._model.validation.checks import is_list
from .._model.validation.spans import plain_rows
from ..errors import InputError
from .rows import shown
from .tables.numerals import Numerals
from .tables.times.ranges import Range, Ranges

_EXAMPLE = "such as 07:00-09:00=0.7 or 16:00-18:00=70%"
# A comma parts two periods, unless it is the decimal mark of a share.
_PERIOD = re.compile(r"([^=]+)=\s*(-?\d*[.,]?\d+)\s*(%?)\s*(?:[,;\n][,;\s]*|$)")
# Typed without its sign, a larger number is more likely a percentage or km/h.
_LARGEST_BARE_SHARE = 3


class TypedPeriod(NamedTuple):
    text: str  # for messages
    ends: Range
    share: float


def typed_periods(traffic: Any) -> list[TypedPeriod]:
    """From a text, or a list of texts and of (start, end, share)."""
    entries = [traffic] if isinstance(traffic, str) else plain_rows(traffic)
    if isinstance(entries, Mapping):
        entries = [f"{times}={share}" for times, share in entries.items()]
    if not is_list(entries):
        raise InputError(f"it must be a text {_EXAMPLE}, or a list of (start, end, share)")
    return [
        period
        for entry in entries
        for period in (_periods_in(entry) if isinstance(entry, str) else [_period_of(entry)])
    ]


def _periods_in(text: str) -> list[TypedPeriod]:
    rest, periods = "" if text.strip().casefold() == "none" else text.strip(), []
    while rest:
        if (found := _PERIOD.match(rest)) is None:
            raise InputError(f"{shown(rest)} is not FROM-TO=SHARE, {_EXAMPLE}")
        times, share = found[1].strip(), float(found[2].replace(",", "."))
        if share > _LARGEST_BARE_SHARE and not found[3]:
            raise InputError(
                f"{shown(times)} has the share {share:g}, which would be {share:g} times the usual "
                f"speed; write {share:g}% or {share / 100:g} for a slower one"
            )
        periods.append(TypedPeriod(times, _ends_in(times), share / 100 if found[3] else share))
        rest = rest[found.end() :]
    return periods


def _period_of(entry: Any) -> TypedPeriod:
    values = tuple(entry) if is_list(entry) else ()
    if len(values) != 3 or isinstance(values[2], bool) or not isinstance(values[2], Real | str):
        raise InputError(f"a period must be (start, end, share), not {entry!r:.60}")
    start, end, share = values
    if isinstance(share, str):
        if not (found := _PERIOD.fullmatch(f"all={share}")):
            raise InputError(f"{shown(share)} is not a share, such as 0.7 or 70%")
        share = float(found[2].replace(",", ".")) / (100 if found[3] else 1)
    return TypedPeriod(f"{start}-{end}", _ends_in((start, end)), float(share))


def _ends_in(times: Any) -> Range:
    return Ranges([times], Numerals((), None, ".")).read(times, "; give each its own share")
