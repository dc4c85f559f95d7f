"""The part of `read` that needs the readers of tables."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._model.validation.checks import one_of
from ..errors import InputError
from ..instance import Instance
from .tables.header.measures import checked_capacities
from .tables.header.titles import checked_mapping, checked_titles, header_merit, is_among
from .tables.header.vocabulary import MINUTES_IN
from .tables.options import Fleet, FleetTable, MatrixOptions, TableOptions, checked_duration
from .tables.sources import sheets, workbook
from .tables.sources.sheets import Row
from .tables.table import instance_from_table

if TYPE_CHECKING:
    from .read_options import ReadOptions
    from .tables.fleet.opening import FleetOpener


def table_options(given: ReadOptions) -> TableOptions:
    """Checks the options, and opens the fleet."""
    capacity, time_unit = given.capacity, given.time_unit
    if time_unit is not None and not (isinstance(time_unit, str) and time_unit in MINUTES_IN):
        one_of("time_unit", time_unit, ("seconds", "minutes", "hours"))
    options = TableOptions(
        None if isinstance(capacity, Mapping) else capacity,
        given.speed,
        given.rounding,
        given.decimal,
        checked_mapping(given.columns),
        MatrixOptions(
            given.distance, given.duration, given.duration_unit, given.encoding, given.decimal
        ),
        given.notes,
        ignore=checked_titles(given.ignore),
        minutes_a_unit=MINUTES_IN.get(time_unit or ""),
        depot=given.depot,
        shift=given.shift,
        capacities=checked_capacities(capacity) if isinstance(capacity, Mapping) else {},
        max_duration=None if given.max_duration is None else checked_duration(given.max_duration),
        objective=given.objective,
    )
    if given.fleet is None:
        return options
    return _with_fleet(options, _opener(options).open(given.fleet))


def from_frame(source: Any, options: TableOptions) -> Instance:
    from .tables.sources import frames

    if not frames.is_frame(source):
        raise InputError(
            f"expected a path, an open file, a data frame or records, not {type(source).__name__}"
        )
    return instance_from_table(frames.from_frame(source, options.columns), "", options)


def from_text(text: str, name: str, options: TableOptions) -> Instance:
    return instance_from_table(sheets.from_text(text, _merit(options)), name, options)


def from_workbook(data: bytes, name: str, title: str | None, options: TableOptions) -> Instance:
    from .tables.fleet.opening import fleet_sheets, only_one

    book, used = workbook.Book(data), None
    found = fleet_sheets(book, title, _merit(options))
    ignored = tuple(sheet for sheet in found if is_among(sheet, options.ignore))
    options = replace(options, ignored_elsewhere=options.ignored_elsewhere + ignored)
    wanted = [sheet for sheet in found if sheet not in ignored]
    if wanted and options.fleet is None and options.has_capacity:
        options.notes.append(f"a capacity is given, so the sheet {wanted[0]} is not used")
    elif wanted and options.fleet is None:
        used, notes = only_one(wanted), list[str]()
        options.notes.append(f"the sheet {used} is the fleet")
        options = _with_fleet(
            options, _opener(options).table_of(book.sheet(used, notes), f"sheet {used}", notes)
        )
    stops = workbook.best_sheet(book, title, _merit(options), options.notes, found, used)
    return instance_from_table(stops, name, options)


def _merit(options: TableOptions) -> Callable[[list[Row]], int]:
    return lambda rows: header_merit(rows, options.columns, options.measures)


def _with_fleet(options: TableOptions, fleet: Fleet) -> TableOptions:
    ignored = options.ignored_elsewhere
    if isinstance(fleet, FleetTable):
        ignored += tuple(map(fleet.table.header.name, fleet.table.header.ignored))
    return replace(options, fleet=fleet, ignored_elsewhere=ignored)


def _opener(options: TableOptions) -> FleetOpener:
    from .tables.fleet.opening import FleetOpener

    return FleetOpener(options.matrices.encoding, options.decimal, options.ignore, options.notes)
