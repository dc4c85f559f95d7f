"""The columns that the plan does not depend on, kept for the drivers."""

from __future__ import annotations

from typing import Any

from ..._model.details import detail_text
from ..._model.display.words import listed
from ..rows import shown
from .cells import Table, cell_at
from .columns.vocabulary import FAILED_CELL
from .sources.number_patterns import Patterned


def read_details(table: Table, notes: list[str]) -> dict[str, list[str]]:
    """Call once every other reader has taken its columns."""
    header, details = table.header, dict[str, list[str]]()
    for index in header.spare:
        texts = [text_of(cell_at(row, index)) for row in table.rows]
        if header.titles[index] or not _is_layout(texts):
            title, count = header.name(index), 1
            while title in details:
                count += 1
                title = f"{header.name(index)} ({count})"
            details[title] = texts
    labels = {header.title(f): table.cells(f) for f in ("id", "name") if table.has(f)} | details
    failed = [
        f"{table.place(node)}, column {shown(title)} ({cell})"
        for title, cells in labels.items()
        for node, cell in enumerate(cells)
        if isinstance(cell, str) and cell.startswith("#") and FAILED_CELL.match(cell)
    ]
    if failed:
        notes.append(f"these cells hold a spreadsheet's error, and are copied so: {listed(failed)}")
    return details


def text_of(cell: Any) -> str:
    return cell.text if isinstance(cell, Patterned) else detail_text(cell)


def _is_layout(texts: list[str]) -> bool:
    """Whether a column without a title is empty, or the index that a frame was saved with."""
    return all(text.isdecimal() and text == (text.lstrip("0") or "0") for text in texts if text)
