"""An account of how the columns of a table were read."""

from __future__ import annotations

import re

from ..._model.display.words import counted
from ..rows import one_line
from .cells import ADDED_ROW, Table
from .columns.titles import Header
from .columns.vocabulary import TIME_UNITS
from .details import text_of

_WIDEST = 40
_IN_WORDS = {
    "ready": "window opens",
    "due": "window closes",
    "flag": "skill, as yes or no",
    "assigned": "who must serve it",
    "order_type": "pickup or delivery",
}


def account_of(source: str, table: Table, is_complete: bool) -> list[str]:
    """A line for each column: its title, its meaning and one of its cells."""
    header = table.header
    rows = [row for row in table.rows if row.number != ADDED_ROW]
    customers = [row for row in table.rows[table.depots :] if row.number != ADDED_ROW]
    lines = [("column", "read as", "for example")]
    for index, title in enumerate(header.titles):
        samples = Table(header, customers, 0).filled(index) or Table(header, rows, 0).filled(index)
        if samples or (title and index < header.width):
            sample = _short(text_of(samples[0])) if samples else "(empty)"
            lines.append((_short(header.name(index)), _meaning(header, index, is_complete), sample))
    first, second = (max(len(line[part]) for line in lines) for part in (0, 1))
    columns = [
        f"  {title:{first}}  {meaning:{second}}  {sample}" for title, meaning, sample in lines
    ]
    return [f"{source}: {counted(len(rows), 'row')}", *columns]


def _meaning(header: Header, index: int, is_complete: bool) -> str:
    if index in header.refused:
        return "not understood"
    if index in header.ignored:
        return "ignored"
    meanings = [_field(header, field) for field, own in header.index_of.items() if own == index]
    label = header.labels.get(index)
    if meanings or label:
        return ", ".join(
            dict.fromkeys([*meanings, *([label] if label else ["detail"] * (not meanings))])
        )
    return "detail" if is_complete else "no rule so far"


def _field(header: Header, own: str) -> str:
    field, number = re.findall(r"^(.*?)(?: (\d+))?$", own)[0]
    unit = header.units.get(header.index_of[own], "")
    if field in ("demand", "collect", "capacity"):
        unit = header.measures[int(number or 1) - 1]
    elif header.unit(own) in TIME_UNITS:
        unit = unit or header.unit(own)
    return _IN_WORDS.get(field, field.replace("_", " ")) + (f" ({unit})" if unit else "")


def _short(text: str) -> str:
    text = one_line(text)
    return text if len(text) <= _WIDEST else text[: _WIDEST - 3] + "..."
