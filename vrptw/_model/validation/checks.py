"""Checks of single arguments, and the limits on size."""

import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

from ...errors import InputError
from ..display.words import Clock, time_text
from ..machine import usable_memory

_Item = TypeVar("_Item")

MAX_CUSTOMERS = 1_000_000
MAX_MATRIX_NODES = 30_000
# Beyond this a double cannot hold whole numbers through the sums that a plan needs.
MAX_MAGNITUDE = 1e15
# Ours, the caller's and one temporary.
_MATRIX_COPIES = 3
# Both pass for whole numbers.
_NOT_NUMBERS = (bool, np.timedelta64)


def whole_number(name: str, value: object, least: int, most: float = 2**62) -> int:
    if isinstance(value, _NOT_NUMBERS) or not isinstance(value, Integral):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    if int(value) < least:
        raise InputError(f"{name} must be at least {least}, not {value}")
    if int(value) > most:
        raise InputError(f"{name} must be at most {most:,}, not {value}")
    return int(value)


def real_number(
    name: str, value: object, *, most: float = math.inf, zero_allowed: bool = False
) -> float:
    """A number above 0, or from 0, up to `most`."""
    if isinstance(value, _NOT_NUMBERS) or not isinstance(value, Real) or value != value:
        raise InputError(f"{name} must be a number, not {value!r}")
    try:
        number = float(value)
    except OverflowError:
        raise InputError(f"{name} is too large") from None
    if number < 0 or (number == 0 and not zero_allowed):
        raise InputError(f"{name} must be {'at least' if zero_allowed else 'above'} 0, not {value}")
    if number > most:
        raise InputError(f"{name} must be at most {most:g}, not {value}")
    return number


def one_of(name: str, value: object, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return value


def is_list(value: object) -> bool:
    """Whether it is a row of items, as a string, a dict or an array of no dimensions is not."""
    if isinstance(value, tuple | list):  # the usual case, which needs no abstract class
        return True
    is_single = isinstance(value, str | bytes | Mapping) or getattr(value, "ndim", 1) == 0
    return isinstance(value, Iterable) and not is_single


def items_of(name: str, values: Any, kind: type[_Item]) -> tuple[_Item, ...]:
    items = tuple(values) if is_list(values) else (values,)
    for item in items:
        if not isinstance(item, kind):
            raise InputError(f"{name} must be a list of {kind.__name__}, not of {item!r:.60}")
    return items


def set_of_names(name: str, values: Any) -> frozenset[str]:
    """Whole numbers count as their text, and a lone name as a set of one."""
    names = tuple(values) if is_list(values) else (values,)
    for item in names:
        if isinstance(item, _NOT_NUMBERS) or not isinstance(item, str | Integral) or item == "":
            raise InputError(f"{name} must be names, not {item!r:.60}")
    return frozenset(map(str, names))


def amounts(name: str, values: Any) -> float | tuple[float, ...]:
    """A number from 0, or one for each measure, where None is no limit."""
    if not is_list(values):
        return real_number(name, values, zero_allowed=True)
    return tuple(math.inf if v is None else real_number(name, v, zero_allowed=True) for v in values)


def time_window(name: str, value: Any, clock: Clock = None) -> tuple[float, float]:
    """Two times in order. The first may be -inf, and the second inf."""
    ends = tuple(value) if is_list(value) else ()
    if len(ends) != 2 or any(isinstance(e, _NOT_NUMBERS) or not isinstance(e, Real) for e in ends):
        raise InputError(f"{name} must be two numbers, a start and an end, not {value!r:.60}")
    for end, open_end in zip(ends, (-math.inf, math.inf), strict=True):
        if not (end == open_end or abs(end) <= MAX_MAGNITUDE):
            raise InputError(f"{name} has the time {end!s:.30}, outside ±{MAX_MAGNITUDE:g}")
    first, last = map(float, ends)
    if last < first:
        opens, closes = time_text(clock, first), time_text(clock, last)
        raise InputError(f"{name} closes at {closes}, before it opens at {opens}")
    return first, last


def check_size(nodes: int) -> None:
    if nodes - 1 > MAX_CUSTOMERS:
        raise InputError(f"{nodes - 1:,} customers are more than the limit of {MAX_CUSTOMERS:,}")


def check_matrix_size(nodes: int) -> None:
    """Call before a matrix is allocated."""
    advice = "give coordinates instead, which need no matrix"
    if nodes > MAX_MATRIX_NODES:
        raise InputError(
            f"a matrix of {nodes:,} stops is above the limit of {MAX_MATRIX_NODES:,}; {advice}"
        )
    needed = _MATRIX_COPIES * 8 * nodes * nodes
    if needed > 1e8 and needed > (memory := usable_memory()):
        raise InputError(
            f"a matrix of {nodes:,} stops needs about {needed / 1e9:.1f} GB, and this process "
            f"may use {memory / 1e9:.1f} GB; {advice}"
        )
