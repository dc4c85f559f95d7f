"""A table of best-known values. Only experiments read it; the solver never does."""

from __future__ import annotations

import math
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from .._model.travel import ROUNDING_GRIDS
from .._model.validation.checks import one_of
from ..errors import InputError
from ..instance import Instance
from ..io.decoding import PathLike, decode, located, read_bytes
from ..io.tables.numerals import Numerals
from ..io.tables.sources import sheets
from .journal import Source, named_sources, opened


class BestKnown(NamedTuple):
    vehicles: int | None
    distance: float | None
    cost: float | None = None
    rounding: str | None = None


class Table(NamedTuple):
    rows: dict[str, BestKnown]  # by name, or by path without the suffix, in lower case
    is_by_file: bool = False


def read_best_known(path: PathLike, *, is_fleet_first: bool = False) -> Table:
    """The columns: instance or file; vehicles or cost; and, if known, distance and rounding.

    With `is_fleet_first`, the cost and rounding beside an instance are left unused.
    """
    with located(path):
        sheet = sheets.from_text(
            decode(read_bytes(path), None, []), lambda rows: _header(rows) >= 0
        )
        position = _header(sheet.rows)
        if position < 0:
            raise InputError(
                "there is no header with the columns instance and vehicles, or file and cost"
            )
        titles, rows = _titles(sheet.rows[position]), sheet.rows[position + 1 :]
        numerals = Numerals((cell for row in rows for cell in row.cells), sheet.delimiter, None)
        table = Table({}, "instance" not in titles)
        if is_fleet_first and not table.is_by_file:
            titles = ["" if title in ("cost", "rounding") else title for title in titles]
        for row in rows:
            cells = dict(zip(titles, row.cells, strict=False))
            with located(f"row {row.number}"):
                if any(row.cells[len(titles) :]):
                    raise InputError("there are more cells than the header has")
                name = str(cells.get("file" if table.is_by_file else "instance") or "").lower()
                if table.is_by_file:
                    file = PurePosixPath(name.replace("\\", "/"))
                    name = str(file.parent / file.stem) if file.stem else ""
                if name in table.rows or not name:
                    raise InputError("needs a name of its own")
                table.rows[name] = _values(cells, numerals)
        return table


def _values(cells: dict[str, Any], numerals: Numerals) -> BestKnown:
    distance, cost = (cells.get(key) and numerals.read(cells[key]) for key in ("distance", "cost"))
    if cost is not None and not 0 < cost < math.inf:
        raise InputError("the cost must be above 0")
    vehicles = None
    if cost is None or cells.get("vehicles"):
        count = numerals.read(cells.get("vehicles"))
        if not count.is_integer() or count < 1:
            raise InputError("needs a whole number of vehicles")
        vehicles = int(count)
    if rounding := cells.get("rounding"):
        rounding = one_of("rounding", rounding.lower(), tuple(ROUNDING_GRIDS))
    return BestKnown(vehicles, distance, cost, rounding)


def with_best_known(
    sources: Iterable[Source], table: Table
) -> dict[str, tuple[Instance, BestKnown | None]]:
    """By name. Each instance gets its row's rounding, and under a cost that objective."""
    entries: dict[str, tuple[Instance, BestKnown | None]] = {}
    taken: dict[str, str] = {}
    for name, source in named_sources(sources).items():
        key = _key(name, source, table)
        if key is not None and taken.setdefault(key, name) != name:
            raise InputError(f"{taken[key]} and {name} have the same row of best-known values")
        if key is not None and table.is_by_file and not isinstance(source, Instance):
            name = "/".join(_parts(source)[-1 - key.count("/") :])
        best = None if key is None else table.rows[key]
        instance = opened(source, best.rounding if best else None)
        entries[name] = instance.replace(objective="cost") if best and best.cost else instance, best
    return entries


def _key(name: str, source: Source, table: Table) -> str | None:
    """For a file, the longest end of its path that has a row."""
    if isinstance(source, Instance):
        if name.lower() in table.rows or not table.is_by_file:
            keys = [name.lower()]
        else:
            keys = [key for key in table.rows if key.endswith(f"/{name.lower()}")]
            keys = keys if len(keys) == 1 else []
    else:
        parts = _parts(source)
        keys = ["/".join(parts[first:]).lower() for first in range(len(parts))]
    return next((key for key in keys if key in table.rows), None)


def _parts(path: PathLike) -> tuple[str, ...]:
    return *Path(path).parent.resolve().parts[1:], Path(path).stem


def _titles(row: sheets.Row) -> list[str]:
    return [str(cell).lower() for cell in row.cells]


def _header(rows: list[sheets.Row]) -> int:
    for position, row in enumerate(rows):
        titles = set(_titles(row))
        if titles & {"instance", "file"} and titles & {"vehicles", "cost"}:
            return position
    return -1
