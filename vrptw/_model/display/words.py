"""Numbers and times as the user wrote them."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterable, Sequence
from datetime import UTC, datetime, timedelta
from typing import Literal

# How times are shown: as numbers, as minutes after midnight, or as minutes after a moment.
Clock = Literal["time"] | datetime | None

MINUTES_A_DAY = 24 * 60


def number_text(value: float) -> str:
    return f"{value:.12g}" if abs(value) < 1 else f"{round(value, 6):.15g}"


def time_text(clock: Clock, value: float) -> str:
    """A clock time or a date-time if the input had them, to the second; else a number."""
    if clock is None or not math.isfinite(value):
        return number_text(value)
    seconds = round(value * 60)
    precision = "seconds" if seconds % 60 else "minutes"
    if isinstance(clock, datetime):
        try:
            return _after(clock, timedelta(seconds=seconds)).isoformat(" ", precision)
        except (OverflowError, ValueError):
            return f"minute {number_text(value)}"
    days, seconds = divmod(seconds, MINUTES_A_DAY * 60)
    text = (datetime.min + timedelta(seconds=seconds)).time().isoformat(precision)
    return f"{text} (day {days + 1})" if days else text


def whole_minutes(minutes: float) -> int:
    """Rounded down from the nearest second, so that a rounding error costs no minute."""
    return round(minutes * 60) // 60


def _after(moment: datetime, span: timedelta) -> datetime:
    if moment.utcoffset() is None:
        return moment + span
    # Within a zone Python adds to the wall clock, which skips or repeats an hour twice a year.
    return (moment.astimezone(UTC) + span).astimezone(moment.tzinfo)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 12) -> str:
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def skills_text(skills: Sequence[str]) -> str:
    """A bare number, as VROOM has them, would read as an amount."""
    return listed([f"skill {name}" if name.isdigit() else name for name in skills])


def near_skill(unknown: Collection[str], skills: Iterable[str]) -> str:
    """For a message about skills that no vehicle has, since one may be a slip."""
    from difflib import get_close_matches

    spelt = {skill.casefold(): skill for skill in sorted(skills) if not skill.isdigit()}
    close = [
        own for name in sorted(unknown) for own in get_close_matches(name.casefold(), spelt, 1, 0.7)
    ]
    if close:
        return f" (is it {spelt[close[0]]!r:.60}?)"
    return f" (the fleet has {listed([*spelt.values()], 5)})" if spelt and unknown else ""


def stop_name(ids: Sequence[str], node: int, depots: int = 1) -> str:
    if node >= depots:
        return f"customer {ids[node]}"
    return "the depot" if depots == 1 else f"depot {ids[node]}"


def is_a_part(name: str) -> bool:
    """Whether it is the id of a part of an order that was split."""
    return re.search(r" \(\d+/\d+\)$", name) is not None
