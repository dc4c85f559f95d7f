"""The `margin` of `read`: its unit, and the notes that say what it did."""

from __future__ import annotations

from datetime import timedelta

from .._model.display.words import listed, number_text
from .._model.validation.checks import MAX_MAGNITUDE, real_number
from ..errors import InputError
from ..instance import Instance, rules_of
from .tables.options import checked_duration

_NAME = "margin (--margin)"


def with_margin(instance: Instance, margin: float | str | timedelta) -> Instance:
    if isinstance(margin, str):
        margin = checked_duration(margin, _NAME)
    is_span = isinstance(margin, timedelta)
    given = margin.total_seconds() / 60 if isinstance(margin, timedelta) else margin
    if not (amount := real_number(_NAME, given, most=MAX_MAGNITUDE, zero_allowed=True)):
        return instance
    length = f"{number_text(amount)} min"
    if instance._counts_seconds:
        amount *= 60
        length += f" ({number_text(amount)} s)"
    elif instance.clock is None and instance.speed is None and instance.latlon is None:
        if is_span:
            raise InputError(
                f"{_NAME} has a unit, but the file's times have none; give a plain number"
            )
        length = f"{number_text(amount)}, in the unit of the file's times,"

    margined = instance._with_margin(amount)
    notes = [
        f"the margin puts each customer's due time {length} before its window closes; "
        "messages give those due times, and schedules the true windows"
    ]
    if short := _with_short_windows(instance, amount):
        names = listed([instance.ids[node] for node in short])
        notes.append(f"in a window shorter than the margin, service starts as it opens: {names}")
    vars(margined).update(notes=(*instance.notes, *notes))  # `replace` would copy the matrices
    return margined


def _with_short_windows(instance: Instance, margin: float) -> list[int]:
    """The customers that have a window with no room for the whole margin."""
    customers, windows_of = (
        range(instance.depots, len(instance.ids)),
        rules_of(instance).stated_windows,
    )
    return [n for n in customers if any(due - ready < margin for ready, due in windows_of(n))]
