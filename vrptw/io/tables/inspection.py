"""A table's account, as `inspect` prints it."""

from __future__ import annotations

from itertools import groupby

from ..._model.display.words import counted
from ..rows import one_line
from .cells import ADDED_ROW, Table, text_of
from .columns.account import DETAIL, IGNORED, QUESTION, Column
from .columns.address_parts import address_columns
from .columns.fields import Layout
from .sources.sheets import DROPOFF

_WIDEST = 40
_ENDS = {"": "no rule so far", DETAIL: "detail", IGNORED: "ignored", QUESTION: "a question"}


def account_lines(
    source: str, table: Table, layout: Layout, has_found_addresses: bool
) -> list[str]:
    """A line for each column: its title, its meaning and one of its cells."""
    rows = [row for row in table.rows if row.number != ADDED_ROW and row.end != DROPOFF]
    lines = [("column", "read as", "for example")]
    parts = {own.place: own.part for own in address_columns(table) if has_found_addresses}
    for place, group in groupby(table.account.columns, lambda column: column.place):
        columns = list(group)
        own = columns[0]._replace(end="")  # its own cells, and not the other end's
        samples = table.filled(own) or table.with_rows(rows).filled(own)
        if place < len(table.body.columns) and (samples or columns[0].typed):
            meanings = ", ".join(_meaning(column, layout) for column in columns)
            meanings += f", {parts[place]}" if place in parts else ""
            sample = _short(text_of(samples[0])) if samples else "(empty)"
            lines.append((_short(columns[0].name), meanings, sample))
    first, second = (max(len(line[part]) for line in lines) for part in (0, 1))
    texts = [f"  {title:{first}}  {meaning:{second}}  {sample}" for title, meaning, sample in lines]
    return [f"{source}: {counted(len(rows), 'row')}", *texts]


def _meaning(column: Column, layout: Layout) -> str:
    meaning = _ENDS.get(column.field) or str(layout.by_name.get(column.field, "chooses the rows"))
    more = "" if column.field in _ENDS else column.part or column.unit
    if not more.startswith(column.end):
        more = f"{column.end}, {more}" if more else column.end
    return f"{meaning} ({more})" if more else meaning


def _short(text: str) -> str:
    text = one_line(text)
    return text if len(text) <= _WIDEST else text[: _WIDEST - 3] + "..."
