"""Each column without a field ends as a detail, or as a question."""

from __future__ import annotations

import re
from dataclasses import replace

from ...questions import Log
from ...rows import shown
from ..cells import ADDED_ROW, Table, is_amount, means_depot
from ..sources.sheets import DROPOFF
from . import vocabulary as known
from .account import DETAIL, IGNORED, NAMED, QUESTION, Account, Column
from .address_parts import address_columns
from .contents import Contents
from .fields import Around, Layout
from .meanings import ask_about
from .measures import PLAIN, may_measure_the_same, quantities_in
from .resolver import Said, is_called

_ENOUGH_CELLS, _WORDS_OF_FREE_TEXT = 10, 4
_WORDS_OF_FIELDS = frozenset().union(
    *(known.YES, known.NO, known.STATUSES, known.DIRECTIONS, known.PRIORITY_RANKS, known.DEPOTS),
    *(known.WEEKDAYS, known.PARTS_OF_DAY, known.IN_SERVICE, known.NO_NEEDS - {"na"}),
)
# Two small numbers and little else, as a window has in any language.
_LIKE_A_WINDOW = re.compile(r"\D{0,12}[012]?\d(?:[.h]\d\d)?\D{1,8}[012]?\d(?:[.h]\d\d)?\D{0,8}")
_LOAD = "load/load_unit | load load_unit stop visit order whole product collect returns"


def settle(table: Table, layout: Layout, said: Said, around: Around, log: Log) -> Table:
    """`table` has the rows of the day. What holds for all the sheet's rows counts too."""
    rows = [row for row in table.rows if row.number != ADDED_ROW and row.end != DROPOFF]
    addresses = {own.place for own in address_columns(table)} if "lat" in layout.by_name else ()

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
        is_address = column.place in addresses and not column.doubt
        is_detail = not strangers and (is_address or _is_detail(contents, table, around))
        if is_detail or said.rest_are_details:
            return column._replace(field=DETAIL)
        if strangers:
            cause = f"{shown(strangers[0])} {_strange(column, strangers[0], around)}"
            column = column._replace(doubt=column.field, cause=cause)
        ask_about(table, Contents(rows, column), layout, around, log)
        return column._replace(field=QUESTION)

    table = replace(table, account=Account(tuple(map(settled, table.account.columns))))
    log.tables[table.body.source] = table, layout
    return table


def _is_layout(column: Contents) -> bool:
    """Whether a column without a title is empty, or the index that a frame was saved with."""
    is_index = column.column.place == 0 and len(column.texts) == len(column.all_texts)
    return not column.cells or (is_index and all(map(str.isdecimal, column.texts)))


def _is_detail(contents: Contents, table: Table, around: Around) -> bool:
    if (column := contents.column).field == DETAIL or not contents.cells:
        return True
    if not table.filled(column) and all(map(means_depot, filter(None, table.cells(column)))):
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
