"""Telling whether a driver's sheet was edited: a plan is read from the schedule alone.

The two also differ once the schedule is edited. So each row of a driver's sheet has a seal, in a
hidden column, which says where it stood and what it held.
"""

from __future__ import annotations

import re
import warnings
import zlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..._model.details import detail_text
from ..._model.display.words import listed
from ...errors import InputError
from ...solution import Solution
from ..rows import shown
from ..tables.cells import cell_at
from ..tables.sources.sheets import HEADER_WITHIN, Row, Sheet
from .labels import Finder

NUMBER, STOP = "No.", "Stop"
_UNSTEADY = re.compile(r"[\s\x00-\x1f\u200b-\u200f\ud800-\udfff\ufeff-\uffff]")
_DIGESTED = 1000  # a cell cuts a very long text short
_SEAL = re.compile(r"vrptw (\d{1,9}) (\d{1,9})/(\d{1,9}) (\w{8}) (\w{8})")


class _Seal(NamedTuple):
    vehicle: str
    place: str
    rows: str
    stop: str  # a digest of the stop and its number
    whole: str  # and one of all the cells


class _Line(NamedTuple):
    row: int
    number: str
    stop: str
    seal: _Seal | None
    whole: str


def seals_for(vehicle: int, rows: Sequence[Sequence[object]]) -> list[str]:
    """Each row begins with its number and its stop."""
    return [
        f"vrptw {vehicle} {place}/{len(rows)} {_digest(row[:2])} {_digest(row)}"
        for place, row in enumerate(rows, 1)
    ]


def _digest(cells: Iterable[object]) -> str:
    """Blind to what saving may change: spaces, odd characters, and a number's last digits."""
    texts = (
        detail_text(round(c, 4) if isinstance(c, float) else c) for c in cells if c is not None
    )
    kept = (_UNSTEADY.sub("", text) for text in texts)
    return f"{zlib.crc32('|'.join(text[:_DIGESTED] for text in kept if text).encode()):08x}"


def check_driver_sheets(sheets: dict[str, Sheet], plan: Solution, source: str) -> None:
    """Refuse other stops than were written, unless the `plan` has them too. Warn of the rest."""
    finder, depots = Finder(plan.instance.ids), plan.instance.depots
    routes = {_between_ends(route, depots) for route in plan.routes}
    faults, unread = [], []
    for title, sheet in sheets.items():
        header, lines = _lines(sheet)
        if not (header or lines):
            continue
        vehicles = [line.seal.vehicle for line in lines if line.seal]
        named = re.match(r"Vehicle (\d+)", title)
        vehicle = named[1] if named else next(iter(vehicles), "")
        if vehicle not in vehicles:
            faults.append(f"sheet {title}, row {header + 1}: its own rows are gone")
        elif change := _first_change(lines, vehicle):
            route = _route([line.stop for line in lines if line.stop], finder, depots)
            if route in routes and not _is_renumbered(lines):
                unread.append(f"sheet {title}, row {change[0]}")
            else:
                faults.append(f"sheet {title}, row {change[0]}: {change[1]}")
        elif edited := [line for line in lines if line.seal and line.seal.whole != line.whole]:
            unread.append(f"sheet {title}, row {edited[0].row}")
    if faults:
        advice = f"only the sheet {source} is read: make the change there too, or undo it"
        raise InputError("\n".join([*faults[:20], f"{advice}; a driver's sheet may be deleted"]))
    if unread:
        places = listed(unread)
        warnings.warn(f"only the sheet {source} is read, not the edits in {places}", stacklevel=6)


def _lines(sheet: Sheet) -> tuple[int, list[_Line]]:
    """The number of the row of titles, or 0, and the rows with a stop or a seal."""
    header, rows, columns = 0, sheet.rows, (0, 1)
    for position, row in enumerate(rows[:HEADER_WITHIN]):
        if NUMBER in row.cells and STOP in row.cells:
            rows, columns = rows[position + 1 :], (row.cells.index(NUMBER), row.cells.index(STOP))
            header = row.number
            break
    else:
        rows = rows[next((i for i, row in enumerate(rows) if _seal_in(row)), len(rows)) :]
    lines = []
    for row in rows:
        number, stop = (detail_text(cell_at(row, column)) for column in columns)
        if (found := _seal_in(row)) or stop:
            whole = _digest(cell for cell in row.cells if not found or cell != found[0])
            lines.append(_Line(row.number, number, stop, found and _Seal(*found.groups()), whole))
    return header, lines


def _seal_in(row: Row) -> re.Match[str] | None:
    texts = (cell for cell in reversed(row.cells) if isinstance(cell, str))
    return next(filter(None, map(_SEAL.fullmatch, texts)), None)


def _first_change(lines: list[_Line], vehicle: str) -> tuple[int, str] | None:
    for place, line in enumerate(lines, 1):
        if line.seal is None or line.seal.vehicle != vehicle:
            return line.row, f"{shown(line.stop)} was added"
        if line.seal.stop != _digest([line.number, line.stop]):
            return line.row, "the stop or its number was changed"
        if int(line.seal.place) != place:
            return line.row, f"{shown(line.stop)} was moved, or a row above it taken away"
    if lines[0].seal and len(lines) < int(lines[0].seal.rows):
        return lines[-1].row + 1, "the last rows were taken away"
    return None


def _is_renumbered(lines: list[_Line]) -> bool:
    """Whether numbers were typed that ask for another order than the rows have."""
    numbers = [(len(line.number), line.number) for line in lines if line.number]
    is_typed = any(x.seal and x.seal.stop != _digest([x.number, x.stop]) for x in lines)
    return is_typed and numbers != sorted(numbers)


def _route(names: list[str], finder: Finder, depots: int) -> tuple[int, ...] | None:
    nodes = []
    for name in names:
        if (node := finder.find(name)) is not None:
            nodes.append(node)
        elif name not in ("break", "anywhere"):
            return None
    return _between_ends(nodes, depots)


def _between_ends(nodes: Sequence[int], depots: int) -> tuple[int, ...]:
    customers = [place for place, node in enumerate(nodes) if node >= depots]
    return tuple(nodes[customers[0] : customers[-1] + 1]) if customers else ()
