"""Whether a table marks several rows as depots.

A customer may be a bus depot, and a column may say that goods come from the depot. So a mark counts
only on rows without a demand, and only where it can hardly mean anything else.
"""

from __future__ import annotations

import re
from typing import Any

from ...._model.display.words import listed
from ..cells import Table, cell_at, flag_in, is_blank
from ..columns.measures import spelling
from ..columns.vocabulary import DEPOTS, words_of
from ..numerals import rough_number

_REMARK = re.compile(r"[(\[]([^()\[\]]{1,20})[)\]]$")
_SIDE = (
    "(?:(?:north|south)? ?(?:east|west)|north|south|main|central"
    "|nord|sud|sued|ost|mitte|est|ouest|norte|sur|este|oeste)"
)
_ONE_OF_A_SERIES = re.compile(rf"depot(?: ?\d{{1,3}}| [a-z]| {_SIDE})?|{_SIDE} depot")
_KIND_WORDS = frozenset({"type", "kind", "role", "typ", "art", "tipo", "rodzaj"})


def several_marked(table: Table, names: list[str], notes: list[str]) -> list[int]:
    """At least two rows, or none. One that is called just depot comes first."""
    worded = [i for i, name in enumerate(names) if "depot" in name.casefold()]
    called = [i for i in worded if is_depot(names[i])][:1]
    worded = [i for i in worded if not load_in(table, i)]
    marked = {*called, *(i for i in worded if is_depot(remark_in(names[i])))}
    idle = (i for i in range(len(names)) if table.has("demand") and not load_in(table, i))
    doubtful = {
        i for i in idle if "depot" in names[i].casefold() or DEPOTS.intersection(words_of(names[i]))
    }
    # Without a mark the first row is the depot, and Depot 1 may be its customer.
    anchors = marked or {0}
    series = {i for i in worded if _ONE_OF_A_SERIES.fullmatch(" ".join(words_of(names[i])))}
    if series & anchors and (table.has("demand") or not called):
        marked |= series
    for index in table.header.spare:
        tagged, is_plain = _tagged(table, index)
        unloaded = {i for i in tagged if not load_in(table, i)}
        if len(tagged) == len(names):
            continue
        if unloaded == tagged and (is_plain or (table.has("demand") and tagged & anchors)):
            marked |= tagged
        doubtful |= unloaded | _referred_to(table, index, names)
    if len(marked) > 1:
        return list(dict.fromkeys([*called, *sorted(marked)]))
    if len(doubtful | marked) > 1:
        notes.append(
            f"at most one of {listed([names[i] for i in sorted(doubtful | marked)])} is read as "
            "a depot; to have several, end the id of each with (depot)"
        )
    return []


def _tagged(table: Table, index: int) -> tuple[set[int], bool]:
    """The rows that a column calls depots, and whether its title says that it is there for that."""
    title, cells = table.header.titles[index], [cell_at(row, index) for row in table.rows]
    if spelling(title) in ("depot", "isdepot"):
        flags = [False if is_blank(cell) else flag_in(cell) for cell in cells]
        if None not in flags:
            return {i for i, flag in enumerate(flags) if flag}, spelling(title) != "depot"
    tagged = {i for i, cell in enumerate(cells) if is_depot(cell)}
    return tagged, not _KIND_WORDS.isdisjoint(words_of(title))


def _referred_to(table: Table, index: int, names: list[str]) -> set[int]:
    """The rows that a column titled Depot names, as if each customer belonged to one."""
    if spelling(table.header.titles[index]) not in DEPOTS:
        return set()
    cells = {str(cell_at(row, index)) for row in table.rows}
    return {i for i, name in enumerate(names) if name in cells and not load_in(table, i)}


def load_in(table: Table, index: int) -> bool:
    """Whether the row has a demand, in any measure."""
    fields = table.header.per_measure("demand")
    return any(rough_number(table.cell(table.rows[index], field)) for field in fields)


def remark_in(name: str) -> str:
    return found[1].strip() if name[-1:] in ")]" and (found := _REMARK.search(name[-22:])) else ""


def is_depot(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() == "depot"
