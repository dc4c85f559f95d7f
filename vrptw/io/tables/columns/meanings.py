"""The question about a column, with the meanings that it is likely to have."""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import timedelta
from difflib import SequenceMatcher

from ...questions import Answer, Log
from ...rows import shown
from ..cells import Table, text_of
from ..sources.sheets import DROPOFF, PICKUP
from . import kinds
from .account import DETAIL, NOT_OF_A_TRIP, OF_ONE_END, Account
from .contents import Contents
from .fields import Around, Field, Layout
from .vocabulary import spelling

_MOST_MEANINGS, _MOST_CELLS_SHOWN = 4, 3
_LARGEST_AMOUNT = 1e6  # beyond it a number is more likely a code
_LONGEST_LENGTH = timedelta(hours=4)  # beyond it 8:30 is more likely a time of day


def ask_about(table: Table, contents: Contents, layout: Layout, around: Around, log: Log) -> None:
    column, option = contents.column, layout.option
    cells = list(dict.fromkeys(map(text_of, table.filled(column) or contents.cells.values())))
    sample = ", ".join(map(shown, cells[:_MOST_CELLS_SHOWN])) + ", ..." * (len(cells) > 3)
    cause = layout.advice.get(spelling(column.typed)) or column.cause or "its meaning is unknown"
    # The row of the cell that the cause speaks of.
    texts = enumerate(map(text_of, table.cells(column)))
    node = next((node for node, text in texts if text and cause.startswith(shown(text))), None)
    # What one end of a trip has is still free for the other.
    taken = Account(tuple(own for own in table.account.columns if own.end in ("", column.end)))
    answers = [
        Answer(meaning, option, f"{key}={column.name}")
        for meaning, key in _likely(contents, taken, layout, around)
    ]
    if table.account.has_trips and not column.end:
        answers = [own for answer in answers for own in _in_a_trip(answer)]
    if contents.are_days and "date" in layout.by_name and not around.has_date:
        answers.insert(0, Answer("plan one of these days", "date", "DAY", "DAY"))
    elif len(cells) <= _MOST_MEANINGS and not column.cause and (cells[1:] or not contents.is_full):
        values = (
            f"{column.name}={c}" for c in cells if contents.are_marks or not contents.are_amounts
        )
        answers += [Answer("use only these rows", "only", value) for value in values]
    if contents.are_marks and "status" in layout.by_name:
        answers.append(
            Answer("yes cancels or holds its row", option, f"status cancelled={column.name}")
        )
    if column.doubt in ("needs", "assigned") and around.crew is None:
        cause = "it counts only beside a fleet table"
        answers.insert(0, Answer("it is a rule: give the vehicles, on a sheet or with --fleet"))
    if kinds.LOAD.unit(column.title) and table.has("demand"):
        answers.append(Answer("it is the load of one piece: put the whole load in a column"))
    answers.append(Answer("another field", option, f"FIELD={column.name}", "FIELD"))
    answers.append(as_detail("no rule, so only copy it to the plan", column.name, option))
    log.ask(f"{table.place(node, column)}: {cause}; it holds {sample}", *answers)


def _in_a_trip(answer: Answer) -> list[Answer]:
    field = re.split("[ =]", answer.value)[0]
    if field not in OF_ONE_END:
        return [answer] * (field not in NOT_OF_A_TRIP)
    return [
        Answer(f"{answer.meaning}, at the {end}", answer.option, f"{end} {answer.value}")
        for end in (PICKUP, DROPOFF)
    ]


def as_detail(meaning: str, title: str, option: str) -> Answer:
    """In the fleet by its own option, since the stops may have that title too."""
    is_of_fleet = option == "fleet_columns"
    return (
        Answer(meaning, option, f"details={title}")
        if is_of_fleet
        else Answer(meaning, DETAIL, title)
    )


def _likely(
    column: Contents, account: Account, layout: Layout, around: Around
) -> Iterator[tuple[str, str]]:
    """Each meaning, and what the user calls that field."""
    merits = [(_likeness(field, column, around), field) for field in layout.fields]
    fields = [
        field
        for likeness, field in sorted(merits, key=lambda own: -own[0])
        if likeness >= 1 or (_is_free(field, account, layout) and not _is_absurd(field, column))
        if _could_be(field, column, around, likeness)
    ]
    for field in fields[:_MOST_MEANINGS]:
        key = field.name.replace("_", " ") if "capacity" in layout.by_name else field.name
        if field.several == "measured" and len(around.measures) > 1 and field.kind.units:
            yield from ((f"{field}, in {own}", f"{key} {own}") for own in around.measures)
        elif field.kind.unit(column.title) is not None:
            yield str(field), key
        elif _is_timed(field):
            yield from ((f"{field} ({unit})", f"{key} {unit}") for unit in ("min", "h"))


def _likeness(field: Field, column: Contents, around: Around) -> float:
    """From 1 on, the title speaks for the field."""
    title, needed = column.title, (own.partition("|")[0] for own in field.phrases.split(";"))
    roles = {*" ".join(needed).replace("/", " ").split()} - {"time", "time_unit", "stop"}
    is_worded = title.has(*roles, *["returns"] * (field.name == "collect"))
    is_spelt = any(
        SequenceMatcher(None, spelling(title.text), t).ratio() >= 0.8 for t in field.spellings
    )
    is_spelt |= field.name == "demand" and (title.has("load_unit") or bool(kinds.LOAD.unit(title)))
    usual = (
        0.4 * bool(field.is_usual(column, around))
        if callable(field.is_usual)
        else 0.2 * field.is_usual
    )
    usual *= 1.5 if field.name == "demand" else 1
    return 2 * (field.name == column.column.doubt) + is_spelt + is_worded / 2 + usual


def _is_timed(field: Field) -> bool:
    return "min" in (field.kind.units or ())


def _is_free(field: Field, account: Account, layout: Layout) -> bool:
    rivals = [own.name for own in layout.fields if field.name in own.rivals.split()]
    return field.several == "any" or not account.every(field.name, *rivals)


def _is_absurd(field: Field, column: Contents) -> bool:
    is_code = max(column.numbers.values(), default=0) > _LARGEST_AMOUNT
    return is_code or (_is_timed(field) and bool(kinds.LOAD.unit(column.title)))


def _could_be(field: Field, column: Contents, around: Around, likeness: float) -> bool:
    if field.name == DETAIL or (field.name in ("needs", "assigned") and around.crew is None):
        return False
    if field.name in ("demand", "collect") and not (around.has_capacity or around.crew):
        return False
    if _is_timed(field) and column.times:
        is_late = any(
            not isinstance(t, timedelta) or t > _LONGEST_LENGTH for t in column.times.values()
        )
        return bool(field.kind.fits(column)) and is_late == (field.kind.has_time_unit is None)
    is_its_own = field.name == column.column.doubt and column.is_mostly(column.numbers)
    is_usual = callable(field.is_usual) and field.is_usual(column, around)
    return bool(is_its_own or is_usual or (likeness and field.kind.fits(column)))
