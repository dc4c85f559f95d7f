"""The kinds of value: whether a column holds one, what its unit is, and how a cell is read."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any, NamedTuple

from ...._model.validation.checks import real_number
from ....errors import InputError
from ...rows import shown
from ..cells import flag_in, is_amount, is_no_limit, items_in
from ..numerals import Numerals, rough_number, split_unit, without_currency
from ..sources.sheets import folded, id_text
from ..times.moments import Times
from ..times.plausibility import check_is_no_clock_time
from ..times.timeline import Timeline
from . import vocabulary as known
from .contents import Contents
from .titles import Title
from .vocabulary import TIME_UNITS, spelling

_TIMES = frozenset({*TIME_UNITS, *known.CLOCK_FORMATS})
_RATE = re.compile(r"(.+?)\s*(?:/|\bper\s)\s*([^\W\d]+)\.?")
# A speed factor from here on is a speed, or a percentage.
_LEAST_SPEED = 15
# Without a unit, a lower speed is likelier to be a factor.
_WALKING_KMH = 4


class Scale(NamedTuple):
    """What a cell is read by."""

    numerals: Numerals
    unit: str  # of its column
    timeline: Timeline


def _has_digits(column: Contents) -> bool:
    cells = column.cells.items()
    return column.is_mostly(
        {row: cell for row, cell in cells if re.search(r"\d|formula", str(cell))}
    )


@dataclass(frozen=True)
class Kind:
    name: str  # what a cell that does not fit is not
    fits: Callable[[Contents], object]
    #: None for the kinds that a builder reads together with other columns.
    read: Callable[[Any, Scale], Any] | None = None
    #: Under a field's own title this much is enough, and a bad cell is then refused by its row.
    admits: Callable[[Contents], object] = _has_digits
    #: The words that may follow such a title. None allows any.
    units: Collection[str] | None = ()
    #: Of a title, and None for one that cannot be converted.
    unit: Callable[[Title], str | None] = lambda _: ""
    #: Whether a cell names a unit of time, which makes the table's other times minutes.
    has_time_unit: Callable[[Any], bool] | None = None

    def where(self, fits: Callable[[Contents], object]) -> Kind:
        return replace(self, fits=fits)

    @property
    def strictly(self) -> Kind:
        return replace(self, admits=lambda _: False)


def _speaks_of_time(title: Title) -> bool:
    return title.has("time", "window", "earliest", "latest", "shift", "pause")


def _unit_of_length(title: Title) -> str | None:
    if unit := next((word for word in title.stated if word in TIME_UNITS), ""):
        return unit
    if not (_TIMES | known.MONEY).issuperset(title.stated):
        return None
    hourly = "hour" * ("hourly" in title.words)
    return next((word for word in reversed(title.words) if word in TIME_UNITS), hourly)


def _unit_of_moment(title: Title) -> str | None:
    """In "Working hours from" the hours are no unit, nor is the min of tw_min."""
    is_lower = title.words[-1:] == ("min",) and not title.has("opens", "earliest", "closes")
    last = () if is_lower and title.has("window") else title.words[1:][-1:]
    return _unit_of_length(title._replace(words=last))


def _unit_of_rate(title: Title) -> str | None:
    unit = _unit_of_length(title)
    return None if not unit and title.has("wage", "driver") else unit  # a wage may be a day's


def _unit_of_load(title: Title) -> str:
    units = (word for word in (*title.stated, *title.words[1:][-1:]) if word in known.LOAD_UNITS)
    return next(units, "")


def _unit_of_distance(title: Title) -> str | None:
    is_foreign = not {"mi", "mile", "miles", "m"}.isdisjoint((*title.stated, *title.words))
    return None if is_foreign else ""


def _unit_of_speed(title: Title) -> str | None:
    unit = next((word for word in (*title.stated, *title.words) if word in known.SPEED_UNITS), "")
    return None if title.stated and not unit else unit


def _unit_of_price(title: Title) -> str | None:
    once = {"stop", "order", "job", "customer", "delivery", "day", "vehicle", "route"}
    return "" if (once | known.MONEY).issuperset(title.stated) else None


def _whole(cell: Any, scale: Scale) -> float:
    if str(cell).casefold() == "no":
        return 0
    number = math.inf if is_no_limit(cell) else scale.numerals.read(cell)
    return int(number) if number.is_integer() else number


def _price(cell: Any, scale: Scale) -> float:
    return real_number("it", scale.numerals.read(without_currency(cell)), zero_allowed=True)


def split_rate(cell: Any) -> tuple[Any, str]:
    """The price of "30/h", and the unit of time that it is for."""
    found = _RATE.fullmatch(cell[:60]) if isinstance(cell, str) else None
    return (
        (found[1], found[2].casefold())
        if found and found[2].casefold() in TIME_UNITS
        else (cell, "")
    )


def _rate(cell: Any, scale: Scale) -> float:
    """For a unit of the instance's own time."""
    price, unit = split_rate(cell)
    return _price(price, scale) / scale.timeline.minutes_a_unit(TIME_UNITS.get(unit or scale.unit))


def _are_prices(column: Contents) -> bool:
    bare = {row: without_currency(split_rate(cell)[0]) for row, cell in column.cells.items()}
    return column.is_mostly(
        {row: c for row, c in bare.items() if not split_unit(c)[1] and rough_number(c) is not None}
    )


def _distance(cell: Any, scale: Scale) -> float:
    number, unit = split_unit(cell)
    return math.inf if is_no_limit(cell) else scale.numerals.read(number if unit == "km" else cell)


def _factor(cell: Any, scale: Scale) -> float:
    if isinstance(cell, str) and cell.endswith("%"):
        return scale.numerals.read(cell[:-1].strip()) / 100
    if _LEAST_SPEED <= (factor := scale.numerals.read(cell)) < math.inf:
        raise InputError(
            f"{factor:g} times as fast cannot be meant; a factor is such as 0.8 or 80%, "
            "and km/h go in speed (--speed)"
        )
    return factor


def speed_in(cell: Any, numerals: Numerals, titled: str) -> float:
    """In km/h."""
    found = re.fullmatch(r"([\d.,]+) ?([^\W\d].*)", cell) if isinstance(cell, str) else None
    number, unit = (found[1], spelling(found[2])) if found else (cell, titled)
    if unit and unit not in known.SPEED_UNITS:
        raise InputError(f"{shown(cell)} is neither in km/h nor in mph")
    if (speed := real_number("speed", numerals.read(number))) < _WALKING_KMH and not unit:
        raise InputError(
            f"{speed:g} may be in km/h or a factor; title the column speed (km/h) or speed factor"
        )
    return speed * known.SPEED_UNITS.get(unit, 1.0)


def in_service(cell: Any) -> bool | None:
    """None for a cell that says neither."""
    return known.IN_SERVICE.get(spelling(cell), flag_in(cell))


def length(usual: tuple[float, float], longest_like_a_clock: float = math.inf) -> Kind:
    """In minutes: what a bare number may be, and how long one in the form 8:45."""

    def read(cell: Any, scale: Scale) -> float:
        value = math.inf if is_no_limit(cell) else Times((), scale.numerals).read_length(cell)
        check_is_no_clock_time(cell, value, longest_like_a_clock)
        minutes = scale.timeline.length(value, TIME_UNITS.get(scale.unit), usual)
        return minutes if minutes == math.inf else real_number("it", minutes, zero_allowed=True)

    return replace(LENGTH, read=read)


def size(units: Collection[str]) -> Kind:
    """Of a vehicle."""

    def unit(title: Title) -> str | None:
        found = next((word for word in (*title.stated, *title.words[1:]) if word in units), "")
        return None if title.stated and not found else found

    return replace(NUMBER, units=units, unit=unit)


def words(name: str, vocabulary: Collection[str]) -> Kind:
    """Most cells are such words, so that a slip among them is refused by its row."""

    def fits(column: Contents) -> bool:
        return 2 * sum(word in vocabulary for word in column.words) > len(column.words)

    return Kind(name, fits).strictly


def _are_lengths(column: Contents) -> bool:
    return not column.has_clock_ranges and (
        column.is_mostly(column.lengths) or any(map(is_no_limit, column.cells.values()))
    )


def _list_lengths(column: Contents) -> bool:
    items = [item for cell in column.cells.values() for item in items_in(cell)]
    return not column.has_clock_ranges and all(is_amount(c) or is_no_limit(c) for c in items)


def _are_moments(column: Contents) -> bool:
    """Plain numbers under "deliver to" could be anything, and a date alone is no moment."""
    are_numbers = column.is_mostly(column.numbers) and not column.are_days
    return bool(column.times) or (are_numbers and _speaks_of_time(column.title))


def _are_ranges(column: Contents) -> bool:
    always = {row: cell for row, cell in column.cells.items() if spelling(cell) in known.ANY_TIME}
    is_ranged = column.ranges and column.is_mostly(column.ranges | always)
    return bool(column.has_clock_ranges or is_ranged) and not (
        column.are_days and not column.ranges
    )


def _is_span(cell: Any) -> bool:
    return isinstance(cell, timedelta) or (rough_number(cell) is None or bool(split_unit(cell)[1]))


def _lists_a_span(cell: Any) -> bool:
    return any(not is_no_limit(item) and _is_span(item) for item in items_in(cell))


TEXT = Kind("text", lambda c: not (c.are_flags or c.is_mostly(c.times))).strictly
WORDS_OR_FLAGS = replace(TEXT, fits=lambda column: not column.is_mostly(column.times))
WORD = replace(TEXT, read=lambda cell, _: folded(id_text(cell)))
FLAG = Kind("yes or no", lambda column: column.are_marks).strictly
AVAILABLE = Kind(
    "yes, no or a word such as Workshop",
    lambda c: (
        any(in_service(cell) is not None for cell in c.cells.values())
        and all(in_service(number) is not None for number in c.numbers.values())
    ),
).strictly
NUMBER = Kind("a number", lambda column: column.are_amounts and not column.times)
WHOLE = replace(NUMBER, read=_whole, admits=lambda c: _has_digits(c) or "no" in c.words)
FACTOR = replace(NUMBER, read=_factor)
SPEED = replace(NUMBER, units=known.SPEED_UNITS, unit=_unit_of_speed)
DISTANCE = replace(NUMBER, read=_distance, units=known.KILOMETRES, unit=_unit_of_distance)
LOAD = Kind("a load", lambda c: c.numbers, units=known.LOAD_UNITS, unit=_unit_of_load)
PRICE = Kind("a number", _are_prices, _price, units=known.MONEY, unit=_unit_of_price)
PRICE_OF_DISTANCE = replace(PRICE, units=known.MONEY | known.KILOMETRES, unit=_unit_of_distance)
RATE = replace(PRICE, read=_rate, units=known.MONEY | _TIMES, unit=_unit_of_rate)
RATE = replace(RATE, has_time_unit=lambda cell: bool(split_rate(cell)[1]))
ANGLE = Kind("a number of degrees", lambda column: column.angles, units=known.DEGREES)
POSITION = Kind("a position, such as 52.52, 13.40", lambda column: column.positions).strictly
LENGTH = Kind("a number or a length of time", _are_lengths, units=_TIMES, unit=_unit_of_length)
LENGTH = replace(LENGTH, has_time_unit=lambda cell: not is_no_limit(cell) and _is_span(cell))
LENGTHS = replace(LENGTH, fits=_list_lengths, has_time_unit=_lists_a_span)
MOMENT = Kind("a number, a clock time or a date-time", _are_moments, None, units=_TIMES)
MOMENT = replace(MOMENT, unit=_unit_of_moment, admits=lambda c: _has_digits(c) and not c.are_days)
RANGE = replace(
    MOMENT,
    name="a range of times, such as 8:00-12:00",
    fits=_are_ranges,
)
DAYS = Kind("a date or a weekday", lambda column: column.are_days).strictly
