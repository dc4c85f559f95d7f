"""Timedeltas and date-times among numbers. NumPy would turn them into counts of nanoseconds."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from datetime import date, time, timedelta
from typing import Any

import numpy as np

from ...errors import InputError

SPANS = (timedelta, np.timedelta64)
_MOMENTS = (date, time, np.datetime64)


def plain_rows(values: Any) -> Any:
    """A frame that is not all numbers as rows, before its library finds them a common type."""
    if not hasattr(values, "columns") or all(
        re.match("u?int|float", str(dtype), re.I) for dtype in getattr(values, "dtypes", ())
    ):
        return values
    if hasattr(values, "itertuples"):
        return list(values.itertuples(index=False, name=None))
    return values.rows() if hasattr(values, "rows") else values


def converted(values: Any) -> Any:
    """Plain numbers as an array, so that a long list is walked only once. Else as they came."""
    if isinstance(values, list | tuple) or hasattr(values, "columns"):
        values = plain_rows(values)
        with suppress(TypeError, ValueError, OverflowError):
            if (array := np.asarray(values)).dtype.kind in "biuf":
                return array
    return values


def holds_times(values: Any) -> bool:
    """Whether there is a timedelta or a date-time anywhere."""
    try:
        array = np.asarray(plain_rows(values))
    except (TypeError, ValueError, OverflowError):
        return False
    if array.dtype.kind != "O":
        return array.dtype.kind in "mM"
    return any(
        holds_times(item) if isinstance(item, np.ndarray) else isinstance(item, SPANS + _MOMENTS)
        for item in array.flat
    )


def as_minutes(name: str, values: Any) -> Any:
    """The same nest of values, with each timedelta as minutes."""
    values = plain_rows(values)
    if isinstance(values, SPANS + _MOMENTS) and values != values:
        return math.nan
    if isinstance(values, _MOMENTS):
        raise InputError(
            f"{name} must hold numbers or timedeltas, not {values}: subtract the start of the "
            "day and give that as clock, or let read() take the table"
        )
    if isinstance(values, timedelta):
        return values / timedelta(minutes=1)
    if hasattr(values, "__array__"):
        array = np.asarray(values)
        if array.dtype.kind == "m":
            if np.datetime_data(array.dtype)[0] in ("Y", "M", "generic"):
                raise InputError(f"{name} holds {array.dtype}, which has no length in minutes")
            return array / np.timedelta64(1, "m")
        values = list(array) if array.ndim else values
    if isinstance(values, list | tuple):
        return [as_minutes(name, item) for item in values]
    return values


def times_as_numbers(times: dict[str, Any], are_minutes: bool) -> dict[str, Any]:
    """Timedeltas become minutes, if the other times are known to be minutes too."""
    times = {name: converted(values) for name, values in times.items()}
    spans = {name: as_minutes(name, times[name]) for name in times if holds_times(times[name])}
    if spans and not are_minutes:
        others = [value for name, value in times.items() if name not in spans]
        is_alone = all(value is None or (np.isscalar(value) and value == 0) for value in others)
        if "duration" not in spans or not is_alone:
            raise InputError(
                f"{next(iter(spans))} holds timedeltas, but the unit of the other times is "
                "unknown: give numbers in their unit, or clock='time' if they are minutes"
            )
    return times | spans
