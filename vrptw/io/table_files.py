"""The part of `read` that needs the readers of tables."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from .._model.validation.checks import one_of, real_number
from .._roads.sources import Sources
from ..errors import InputError
from ..instance import Instance
from ..vehicle import Vehicle
from .tables import options as checked
from .tables.addresses import Finder
from .tables.columns.account import DETAIL, IGNORED
from .tables.columns.headers import delimiter_merit, header_merit
from .tables.columns.measures import checked_capacities
from .tables.columns.of_stops import NAMED_IN_COLUMNS, STOPS
from .tables.columns.resolver import Said
from .tables.columns.vocabulary import MINUTES_IN
from .tables.options import LATE_COST, MAX_LATE, MatrixOptions, TableOptions, checked_duration
from .tables.sources import sheets, workbook
from .tables.table import instance_from_table

if TYPE_CHECKING:
    from .read_options import ReadOptions


def table_options(given: ReadOptions) -> TableOptions:
    """Checks the options, and opens the fleet and the depots."""
    capacity, time_unit, late_cost = given.capacity, given.time_unit, given.late_cost
    if time_unit is not None and not (isinstance(time_unit, str) and time_unit in MINUTES_IN):
        one_of("time_unit", time_unit, ("seconds", "minutes", "hours"))
    aside = [(title, IGNORED) for title in checked.texts_in("ignore", given.ignore)]
    aside += [(title, DETAIL) for title in checked.texts_in("details", given.details)]
    only = checked.pairs_in("only", given.only, "{'Status': 'Open'}")
    roads = None if given.roads is None else Sources(given.roads)
    options = TableOptions(
        given,
        given.log,
        MatrixOptions(
            given.distance, given.duration, given.duration_unit, given.encoding, given.decimal
        ),
        Said(checked.namings(NAMED_IN_COLUMNS, given.columns), aside, only=only),
        capacity=None if isinstance(capacity, Mapping) else capacity,
        capacities=checked_capacities(capacity) if isinstance(capacity, Mapping) else {},
        speed=given.speed,
        minutes_a_unit=MINUTES_IN.get(time_unit or ""),
        max_duration=None if given.max_duration is None else checked_duration(given.max_duration),
        max_late=None if given.max_late is None else checked_duration(given.max_late, MAX_LATE),
        late_cost=late_cost and real_number(LATE_COST, late_cost, zero_allowed=True),
        roads=roads,
        finder=Finder(roads.map, given.log) if roads and roads.map else None,
    )
    if given.fleet is given.fleet_columns is given.depots is None:
        return options
    from .tables.fleet.opening import FLEET, depots_subject, fleet_subject

    options = replace(options, fleet_named=checked.namings(FLEET, given.fleet_columns))
    if given.depots is not None:
        depots = depots_subject(options).open(given.depots, given.encoding, options.notes)
        options = replace(options, depots=depots)
    is_file = callable(getattr(given.fleet, "read", None))
    fleet = list(given.fleet) if isinstance(given.fleet, Iterator) and not is_file else given.fleet
    fleet = [fleet] if isinstance(fleet, Vehicle) else fleet
    if isinstance(fleet, list | tuple) and all(isinstance(item, Vehicle) for item in fleet):
        if not fleet:
            raise InputError("the fleet has no vehicle")
        return replace(options, fleet=tuple(fleet))
    if fleet is not None:
        fleet = fleet_subject(options).open(fleet, given.encoding, options.notes)
    return replace(options, fleet=fleet)


def from_frame(source: Any, options: TableOptions) -> Instance:
    from .tables.sources import frames

    return instance_from_table(frames.from_frame(source, options.said), "", options)


def from_text(text: str, name: str, options: TableOptions) -> Instance:
    merit = partial(delimiter_merit, layout=STOPS, said=options.said)
    return instance_from_table(sheets.from_text(text, merit), name, options)


def from_workbook(data: bytes, name: str, options: TableOptions) -> Instance:
    from .tables.fleet.opening import with_side_sheets

    book, merit = workbook.Book(data), partial(header_merit, layout=STOPS, said=options.said)
    options, used = with_side_sheets(book, options, merit)
    stops = workbook.best_sheet(
        book, options.given.sheet, merit, options.notes, options.sheets, used
    )
    return instance_from_table(stops, name, options)
