"""What a driver needs to know of each stop, and the search does not."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from numbers import Integral, Real
from typing import Any

from ..errors import InputError
from .display.words import counted
from .stop_rules import ReadOnly
from .validation.checks import is_list
from .validation.labels import by_id

Details = ReadOnly[str, tuple[str, ...]]


def checked_details(details: Any, ids: Sequence[str], given_ids: object) -> Details:
    if details is None:
        return ReadOnly({})
    if hasattr(details, "items"):
        columns = list(details.items())
    elif hasattr(details, "columns"):
        columns = [(title, details[title]) for title in details.columns]
    else:
        raise InputError(f"details must be a dict of columns, not a {type(details).__name__}")
    checked: dict[str, tuple[str, ...]] = {}
    for title, values in columns:
        if not isinstance(title, str) or not title.strip() or title in checked:
            raise InputError(f"the titles of details must be distinct names, not {title!r:.60}")
        if not is_list(values) or isinstance(values, set | frozenset):
            raise InputError(f"the detail {title!r} needs a text for each stop, not {values!r:.60}")
        values = values if given_ids is None else by_id(values, ids, given_ids)
        checked[title] = texts = tuple(map(detail_text, values))
        if len(texts) != len(ids):
            raise InputError(
                f"the detail {title!r} has {counted(len(texts), 'row')}, but there are "
                f"{len(ids):,} stops, depots included"
            )
    return ReadOnly(checked)


def detail_text(value: Any) -> str:
    """As a person would have typed it. A missing value is empty."""
    if isinstance(value, str | None):
        return str(value or "")
    if is_list(value):
        return "; ".join(filter(None, map(detail_text, value)))
    if getattr(getattr(value, "dtype", None), "kind", "") in ("M", "m"):
        value = value.astype(f"{value.dtype.kind}8[us]").item()
    if value is None or type(value).__name__ == "NAType" or value != value:
        return ""
    if isinstance(value, datetime) and value.tzinfo is None and value.time() == time():
        value = value.date()
    if isinstance(value, datetime | time):
        precision = "auto" if value.second or value.microsecond else "minutes"
        return value.isoformat(timespec=precision).replace("T", " ")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta) and value >= timedelta():
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}" + f":{seconds:02}" * bool(seconds)
    if isinstance(value, Real) and not isinstance(value, Integral):
        # A column of whole numbers with a gap comes as floats; a sum, with noise at its end.
        if float(value).is_integer() and abs(float(value)) < 1e30:
            from decimal import Decimal  # for the digits that were typed, not the binary's

            return str(int(Decimal(repr(float(value)))))
        return f"{value:.15g}" if isinstance(value, float) else str(value)
    return str(value)


def titles_beside(
    details: Iterable[str], others: Iterable[str], suffix: str = "detail"
) -> dict[str, str]:
    """A title for each detail that no reader would take for one of the `others`."""
    taken = {title.casefold() for title in others}
    titles = {title: title for title in details}
    for title in titles:
        if "".join(filter(str.isprintable, title)).strip().casefold() in taken:
            new = f"{title} ({suffix})"
            while new in titles.values() or new.casefold() in taken:
                new += "'"
            titles[title] = new
    return titles


def for_other_rows(
    details: Mapping[str, Sequence[str]], old_ids: Sequence[str], ids: Sequence[str]
) -> Details | None:
    """Each stop's details by its id, or None if the ids do not tell which stop is which."""
    rows = {name: row for row, name in enumerate(old_ids)}
    is_counting = any(
        all(name == str(row) for row, name in enumerate(ids, first)) for first in (0, 1)
    )
    if is_counting or not any(name in rows for name in ids):
        return None
    return ReadOnly(
        {
            title: tuple(texts[rows[name]] if name in rows else "" for name in ids)
            for title, texts in details.items()
        }
    )
