"""The part of `read` that needs the readers of tables."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._model.validation.checks import one_of, real_number
from .._roads.sources import Sources
from ..errors import InputError
from ..instance import Instance
from .tables.columns.measures import checked_capacities, spelling
from .tables.columns.titles import checked_mapping, checked_titles, header_merit, is_among
from .tables.columns.vocabulary import DEPOT_SHEETS, MINUTES_IN
from .tables.options import LATE_COST, MAX_LATE, MatrixOptions, TableOptions, checked_duration
from .tables.sources import sheets, workbook
from .tables.sources.sheets import Row
from .tables.stops.depots import is_position
from .tables.table import instance_from_table

if TYPE_CHECKING:
    from .read_options import ReadOptions
    from .tables.fleet.opening import FleetOpener
    from .tables.side_tables import Subject


def table_options(given: ReadOptions) -> TableOptions:
    """Checks the options, and opens the fleet."""
    capacity, time_unit, late_cost = given.capacity, given.time_unit, given.late_cost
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
        fleet_columns=given.fleet_columns,
        roads=None if given.roads is None else Sources(given.roads),
        max_late=None if given.max_late is None else checked_duration(given.max_late, MAX_LATE),
        late_cost=None
        if late_cost is None
        else real_number(LATE_COST, late_cost, zero_allowed=True),
        seen=given.seen,
    )
    if given.depots is not None:
        if (depots := _depots().open(given.depots, given.encoding)) is None:
            raise InputError(
                "depots must be a path, an open file, a data frame or records, "
                f"not {type(given.depots).__name__}"
            )
        options = replace(options, depots=depots)
    if given.fleet is None:
        return options
    return replace(options, fleet=_opener(options).open(given.fleet))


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
    book, notes, used = workbook.Book(data), options.notes, list[str]()
    fleets = _opener(options).sheets_in(book, title, _merit(options))
    depots = _depot_sheets(book, title, fleets, _merit(options))
    ignored = tuple(sheet for sheet in (*fleets, *depots) if is_among(sheet, options.ignore))
    options = replace(options, ignored_elsewhere=options.ignored_elsewhere + ignored)
    wanted = [sheet for sheet in fleets if sheet not in ignored and options.fleet is None]
    if wanted and options.has_capacity:
        notes.append(f"a capacity is given, so the sheet {wanted[0]} is not used")
    elif wanted:
        notes.append(f"the sheet {wanted[0]} is the fleet")
        options, used = replace(options, fleet=_opener(options).from_book(book, wanted)), wanted
    wanted = [sheet for sheet in depots if sheet not in ignored and options.depots is None]
    if wanted and is_position(options.depot):
        notes.append(f"a depot is given, so the sheet {wanted[0]} is not used")
    elif wanted:
        notes.append(f"the sheet {wanted[0]} holds the depots")
        options, used = replace(options, depots=_depots().from_book(book, wanted)), used + wanted
    stops = workbook.best_sheet(book, title, _merit(options), notes, fleets + depots, used)
    return instance_from_table(stops, name, options)


def _depot_sheets(
    book: workbook.Book, stops: str | None, fleets: list[str], merit: Callable[[list[Row]], int]
) -> list[str]:
    """Those that are called and titled like a table of depots, where another holds the stops."""
    subject, free = _depots(), [title for title in book.visible if title not in fleets]
    called = [title for title in free if spelling(title) in subject.sheet_titles and title != stops]
    others = (title for title in free if title not in called)
    if not called or not any(merit(book.sheet(title).rows) > 1 for title in others):
        return []
    return [title for title in called if subject.merit(book.sheet(title).rows) > 1]


def _merit(options: TableOptions) -> Callable[[list[Row]], int]:
    return lambda rows: header_merit(rows, options.columns, options.measures)


def _depots() -> Subject:
    from .tables.side_tables import Subject

    return Subject("the depots", DEPOT_SHEETS, "Depots", lambda rows: header_merit(rows, {}))


def _opener(options: TableOptions) -> FleetOpener:
    from .tables.fleet.opening import FleetOpener

    return FleetOpener(options)
