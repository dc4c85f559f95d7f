"""The columns that the plan does not depend on, kept for the drivers."""

from __future__ import annotations

from ...._model.details import detail_text
from ..cells import Table, cell_at
from ..sources.number_patterns import Patterned


def read_details(table: Table, notes: list[str]) -> dict[str, list[str]]:
    """Call once every other reader has taken its columns."""
    header, details = table.header, dict[str, list[str]]()
    for index in header.spare:
        cells = (cell_at(row, index) for row in table.rows)
        texts = [cell.text if isinstance(cell, Patterned) else detail_text(cell) for cell in cells]
        if header.titles[index] or not _is_layout(texts):
            title, count = header.name(index), 1
            while title in details:
                count += 1
                title = f"{header.name(index)} ({count})"
            details[title] = texts
    if details:
        notes.append(f"columns not used: {', '.join(details)}")
        notes.append("they are only copied to the schedule; leave one out with ignore (--ignore)")
    return details


def _is_layout(texts: list[str]) -> bool:
    """Whether a column without a title is empty, or the index that a frame was saved with."""
    return all(text.isdecimal() and text == (text.lstrip("0") or "0") for text in texts if text)
