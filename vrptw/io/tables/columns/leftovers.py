"""Each column without a field ends as a detail, or as a question."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from difflib import SequenceMatcher

from ...questions import Answer, Log
from ...rows import shown
from ..cells import ADDED_ROW, Table, is_amount, means_depot, text_of
from . import kinds
from . import vocabulary as known
from .account import DETAIL, IGNORED, NAMED, QUESTION, Account, Column
from .contents import Contents
from .fields import Around, Field, Layout
from .measures import PLAIN, may_measure_the_same, quantities_in
from .resolver import Said, is_called
from .vocabulary import spelling

_ENOUGH_CELLS, _WORDS_OF_FREE_TEXT, _MOST_MEANINGS, _MOST_CELLS_SHOWN = 10, 4, 4, 3
_LARGEST_AMOUNT = 1e6  # beyond it a number is more likely a code
_WORDS_OF_FIELDS = frozenset().union(
    *(known.YES, known.NO, known.STATUSES, known.DIRECTIONS, known.PRIORITY_RANKS, known.DEPOTS),
    *(known.WEEKDAYS, known.PARTS_OF_DAY, known.IN_SERVICE, known.NO_NEEDS - {"na"}),
)
# Two small numbers and little else, as a window has in any language.
_LIKE_A_WINDOW = re.compile(r"\D{0,12}[012]?\d(?:[.h]\d\d)?\D{1,8}[012]?\d(?:[.h]\d\d)?\D{0,8}")
_LOAD = "load/load_unit | load load_unit stop visit order whole product collect returns"


def settle(table: Table, layout: Layout, said: Said, around: Around, log: Log) -> Table:
    """`table` has the rows of the day. What holds for all the sheet's rows counts too."""
    rows = [row for row in table.rows if row.number != ADDED_ROW]

    def settled(column: Column) -> Column:
        contents, field = Contents(rows, column), layout.by_name.get(column.field)
        strangers = list[str]()
        if field and field.strangers and column.rank != NAMED:
            strangers = field.strangers(own := Contents(table.rows[table.depots :], column), around)
            # A slip must not cost the cells that are understood.
            if said.rest_are_details and not set(own.texts) <= set(strangers):
                return column
        if column.field and column.field != DETAIL and not strangers:
            return column
        if ends := [end for title, end in said.if_spare if is_called(column, title)]:
            return column._replace(field=ends[0])
        if any(is_called(column, title) for title, _ in said.only) and not strangers:
            return column._replace(field="only", is_shown=True)
        if not column.typed and _is_layout(contents):
            return column._replace(field=IGNORED)
        if (
            not column.field
            and "demand" in layout.by_name
            and _is_idle_load(contents, table.account, layout, around)
        ):
            if not around.has_capacity:
                log.notes.append(f"there is no capacity, so {shown(column.name)} sets no limit")
            return column._replace(field=DETAIL)
        is_detail = not strangers and _is_detail(contents, table, around)
        if is_detail or said.rest_are_details:
            return column._replace(field=DETAIL)
        if strangers:
            cause = f"{shown(strangers[0])} {_strange(column, strangers[0], around)}"
            column = column._replace(doubt=column.field, cause=cause)
        _ask(table, Contents(rows, column), layout, around, log)
        return column._replace(field=QUESTION)

    table = replace(table, account=Account(tuple(map(settled, table.account.columns))))
    log.tables[table.body.source] = table, layout
    return table


def _is_layout(column: Contents) -> bool:
    """Whether a column without a title is empty, or the index that a frame was saved with."""
    is_index = column.column.place == 0 and len(column.texts) == len(column.all_texts)
    return not column.cells or (is_index and all(map(str.isdecimal, column.texts)))


def _is_detail(contents: Contents, table: Table, around: Around) -> bool:
    column, cells = contents.column, table.cells(contents.column)
    only_marks_depots = not table.filled(column) and all(map(means_depot, filter(None, cells)))
    if column.field == DETAIL or not contents.cells or only_marks_depots:
        return True
    if column.typed == "Unnamed: 0":  # which is what pandas calls such an index
        return _is_layout(contents)
    whole = Contents(table.body.sheet.rows, column)
    return not column.doubt and any(_cannot_be_a_rule(own, around) for own in (contents, whole))


def _is_idle_load(column: Contents, account: Account, layout: Layout, around: Around) -> bool:
    """Whether it is a load that no vehicle limits, while each capacity has its own column."""
    title = column.title
    if layout.lexicon.unknown_words(title, _LOAD) != 0 or not column.are_amounts or column.times:
        return False
    if not around.has_capacity:
        return column.column.doubt != "demand"
    for measure in around.measures:
        if (own := account.get("demand", measure) or account.get("collect", measure)) is None:
            return False
        limited = measure or own.title.full
        if title.has("collect", "returns") and may_measure_the_same(title.full, limited):
            return False
        # Beside a count, a bare capacity is as likely to be for the weight.
        quantities = quantities_in(limited) or ({"weight"} if measure == PLAIN else set())
        is_chosen = own.rank == NAMED or own.title.words == ("demand",)
        if not is_chosen and quantities & quantities_in(title.full):
            return False
    return True


def _cannot_be_a_rule(column: Contents, around: Around) -> bool:
    texts, filled = column.texts, len(column.all_texts)
    if filled < _ENOUGH_CELLS or column.times or column.positions or column.are_days:
        return filled >= _ENOUGH_CELLS and len(texts) == 1 and column.are_days
    is_free = 2 * sum(len(text.split()) >= _WORDS_OF_FREE_TEXT for text in texts) > len(texts)
    if not (len(texts) == 1 or 2 * len(texts) > filled or is_free):
        return False
    return _WORDS_OF_FIELDS.isdisjoint(column.spellings) and not any(
        is_amount(text) or _LIKE_A_WINDOW.fullmatch(text) or around.is_id(text) for text in texts
    )


def _strange(column: Column, word: str, around: Around) -> str:
    if column.field == "needs" and around.crew is not None:
        return f"is no skill of the fleet{around.crew.near(word)}"
    if column.field == "assigned":
        return f"is no vehicle, driver or depot of {'the' if around.crew else 'a'} fleet table"
    return "is not the id of a delivery, whose own cell here is empty"


def _ask(table: Table, contents: Contents, layout: Layout, around: Around, log: Log) -> None:
    column, option = contents.column, layout.option
    cells = list(dict.fromkeys(map(text_of, table.filled(column) or contents.cells.values())))
    sample = ", ".join(map(shown, cells[:_MOST_CELLS_SHOWN])) + ", ..." * (len(cells) > 3)
    cause = layout.advice.get(spelling(column.typed)) or column.cause or "its meaning is unknown"
    # The row of the cell that the cause speaks of.
    texts = enumerate(map(text_of, table.cells(column)))
    node = next((node for node, text in texts if text and cause.startswith(shown(text))), None)
    answers = [
        Answer(meaning, option, f"{key}={column.name}")
        for meaning, key in _likely(contents, table.account, layout, around)
    ]
    if contents.are_days and "date" in layout.by_name and not around.has_date:
        answers.insert(0, Answer("plan one of these days", "date", "DAY", "DAY"))
    elif (
        1 < len(cells) <= _MOST_MEANINGS
        and not column.cause
        and (contents.are_marks or not contents.are_amounts)
    ):
        values = (f"{column.name}={cell}" for cell in cells)
        answers += [Answer("use only these rows", "only", value) for value in values]
    if column.doubt in ("needs", "assigned") and around.crew is None:
        cause = "it counts only beside a fleet table"
        answers.insert(0, Answer("it is a rule: give the vehicles, on a sheet or with --fleet"))
    if kinds.LOAD.unit(column.title) and table.has("demand"):
        answers.append(Answer("it is the load of one piece: put the whole load in a column"))
    answers.append(Answer("another field", option, f"FIELD={column.name}", "FIELD"))
    detail = (
        (option, f"details={column.name}")
        if "capacity" in layout.by_name
        else (DETAIL, column.name)
    )
    answers.append(Answer("no rule, so only copy it to the plan", *detail))
    log.ask(f"{table.place(node, column)}: {cause}; it holds {sample}", *answers)


def _likely(
    column: Contents, account: Account, layout: Layout, around: Around
) -> Iterator[tuple[str, str]]:
    """Each meaning, and what the user calls that field."""

    unit, largest = kinds.LOAD.unit(column.title), max(column.numbers.values(), default=0)

    def likeness(field: Field) -> float:
        own, phrases = spelling(column.title.text), field.phrases.split(";")
        roles = {r for p in phrases for r in p.partition("|")[0].replace("/", " ").split()}
        spelt = max(SequenceMatcher(None, own, title).ratio() for title in field.spellings)
        is_worded = column.title.has(*roles - {"time", "time_unit", "stop"})
        is_worded |= field.name == "collect" and column.title.has("returns")
        is_usual = callable(field.is_usual) and field.is_usual(column, around)
        is_load = field.name == "demand" and (1 if column.title.has("load_unit") or unit else 0.2)
        return (
            2 * (field.name == column.column.doubt)
            + (spelt >= 0.8)
            + is_worded / 2
            + bool(is_usual) / 4
            + is_load
        )

    def is_possible(field: Field) -> bool:
        rivals = [own.name for own in layout.fields if field.name in own.rivals.split()]
        is_free = field.several == "any" or not account.every(field.name, *rivals)
        if field.name == DETAIL or not (is_free or likeness(field) >= 1):
            return False
        if field.name in ("needs", "assigned") and around.crew is None:
            return False
        if field.name in ("demand", "collect") and not around.has_capacity:
            return False
        is_time = "min" in (field.kind.units or ())
        if not likeness(field) >= 1 and ((is_time and unit) or largest > _LARGEST_AMOUNT):
            return False
        if is_time and column.times:
            late = (
                not isinstance(t, timedelta) or t > timedelta(hours=4)
                for t in column.times.values()
            )
            return bool(field.kind.fits(column)) and (field.kind.has_time_unit is None) == any(late)
        is_usual = field.is_usual(column, around) if callable(field.is_usual) else field.is_usual
        is_its_own = field.name == column.column.doubt and column.is_mostly(column.numbers)
        return bool(is_its_own or (field.kind.fits(column) and (is_usual or likeness(field))))

    for field in sorted(filter(is_possible, layout.fields), key=likeness, reverse=True)[
        :_MOST_MEANINGS
    ]:
        key = field.name.replace("_", " ") if "capacity" in layout.by_name else field.name
        if field.several == "measured" and len(around.measures) > 1 and field.kind.units:
            yield from ((f"{field}, in {own}", f"{key} {own}") for own in around.measures)
        elif field.kind.unit(column.title) is not None:
            yield str(field), key
        elif "min" in (field.kind.units or ()):
            yield from ((f"{field} ({unit})", f"{key} {unit}") for unit in ("min", "h"))
