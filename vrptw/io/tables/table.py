"""An instance from a table of stops, and from the matrices beside it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from ..._model.fleets import NO_COUNT
from ..._model.provenance import Provenance
from ..._model.validation.checks import check_size
from ...errors import InputError
from ...instance import Instance
from ...vehicle import Vehicle
from ..decoding import located
from ..rows import pointing_at
from .cells import Table, is_done_title
from .columns.hints import check_unused_rules
from .columns.inference import check_spare_columns, infer_columns
from .columns.titles import PLACE_FIELDS, find_header, name_columns
from .details import read_details
from .numerals import Numerals
from .options import MAX_DURATION, FleetTable, within_duration
from .options import TableOptions as TableOptions
from .sources.sheets import Sheet, folded
from .stops.cargo import Cargo, read_cargo
from .stops.depot_marks import is_depot, load_in
from .stops.needs import Needs, find_needs
from .stops.other_rows import drop_other_rows
from .stops.pairs import read_pairs
from .stops.places import Places, read_places
from .stops.prices import PriceReader
from .stops.rows import Stops, arrange_stops, read_ids
from .stops.rules import find_release, find_setup, read_priorities
from .stops.travel import (
    check_without_distances,
    given_matrices,
    has_real_driving,
    on_roads,
    without_profiles,
)
from .times.timeline import USUAL_DAY
from .times.windows import FleetHours, Timing, TimingReader, dates_in

if TYPE_CHECKING:
    from .fleet.vehicles import VehicleReader
    from .stops.added_depots import Depot

_TEXT_FIELDS = ("id", "position", "needs", "deliver_to", "assigned", "order_type")


def instance_from_table(sheet: Sheet, name: str, options: TableOptions) -> Instance:
    notes, fleet = options.notes, options.fleet
    if options.fleet_columns and not isinstance(fleet, FleetTable):
        raise InputError("fleet_columns (--fleet-columns) applies only to a fleet table")
    options, depots = _with_side_tables(options)
    table, numerals = _table_of(sheet, options)
    stops = _stops_of(table, depots, numerals, options)
    find_needs(table, fleet is not None, notes)
    find_release(table, options.minutes_a_unit is not None, notes)
    find_setup(table, notes)
    prices = PriceReader(table, numerals, options)
    pairs = read_pairs(table, stops, notes)
    cargo = read_cargo(table, numerals, pairs, options)
    priority = read_priorities(table, numerals, notes)
    places, known_places = _places(table, stops, numerals, options)
    reader, timing = _timing(table, numerals, places, prices.has_units, options)
    timeline = timing.timeline
    check_spare_columns(table, notes)
    _ask_for_what_is_missing(options, table, places, timeline.in_minutes)
    distance, duration = given_matrices(table, stops, known_places, timeline.in_minutes, options)
    if timing.doubt and timeline.is_real:
        raise InputError(timing.doubt)
    capacity, vehicles = _vehicles(stops.ids[: table.depots], reader, timing, cargo, options)
    terms = prices.read(timeline)
    if places.coords is not None:
        if timeline.in_minutes and options.speed is None and duration is None:
            notes.append(
                "one unit of x and y takes one minute to drive; speed (--speed) changes that"
            )
        if options.speed is not None and distance is None:
            notes.append("x and y are read as kilometres; columns of degrees must be lat and lon")
    if places.positions is None and distance is None:
        check_without_distances(vehicles or ())
    needs = Needs(table, vehicles or (), stops.ids[: table.depots], notes)
    needs.read(fleet)
    check_unused_rules(table, notes)
    details = read_details(table, notes)
    for title in filter(is_done_title, details):
        notes.append(
            f"the column {title} tells replan which stops are done, and is no rule for solve"
        )
    if unused := [title for title in details if not is_done_title(title)]:
        notes.append(f"columns not used: {', '.join(unused)}")
        notes.append("they are only copied to the schedule; leave one out with ignore (--ignore)")
    vehicles = vehicles and needs.vehicles
    travel: dict[str, Any] = {"distance": distance, "duration": duration}
    roads = None
    if options.roads is not None:  # last, because it is slow
        travel, vehicles, roads = on_roads(
            options.roads, stops.ids, places, table.depots, vehicles, notes
        )
    elif vehicles and isinstance(fleet, FleetTable):
        vehicles = without_profiles(vehicles, fleet)
    with pointing_at(table.place, timing.hint):
        return Instance(
            demand=cargo.demand,
            capacity=capacity,
            time_windows=timing.windows,
            service_time=timing.service,
            setup_time=timing.setup,
            coords=places.coords,
            latlon=places.latlon,
            speed=options.speed,
            **travel,
            rounding=options.rounding or "exact",
            ids=stops.ids,
            name=name,
            clock=timeline.clock,
            notes=notes,
            fleet=vehicles,
            depots=table.depots,
            measures=cargo.measures,
            needs=needs.by_node or None,
            assigned=needs.assigned or None,
            objective=options.objective,
            other_windows=timing.other_windows,
            collect=cargo.collect,
            release=timing.release,
            priority=priority,
            pairs=pairs,
            **terms,
            details=details,
        )._with(
            _roads=roads,
            _provenance=Provenance(
                has_inferred_ids="id" in table.header.inferred,
                has_uncounted_kinds=any(note.endswith(NO_COUNT) for note in notes),
            ),
        )


def _with_side_tables(options: TableOptions) -> tuple[TableOptions, list[Depot]]:
    """With what the fleet and the table of depots add to the options, and those depots."""
    depots: list[Depot] = []
    if options.depots is not None:
        from .fleet.bases import possible_starts
        from .stops.depot_tables import read_depots

        depots = read_depots(options.depots, possible_starts(options.fleet), options)
    if isinstance(options.fleet, FleetTable):
        from .fleet.speeds import usual_speed

        has_durations = options.matrices.duration is not None or options.roads is not None
        options = replace(options, speed=usual_speed(options.fleet, options.speed, has_durations))
    ignored = (table.header.name(i) for _, table in options.seen for i in table.header.ignored)
    return replace(options, ignored_elsewhere=(*options.ignored_elsewhere, *ignored)), depots


def _stops_of(
    table: Table, depots: list[Depot], numerals: Numerals, options: TableOptions
) -> Stops:
    fleet, notes, names = options.fleet, options.notes, read_ids(table, options.notes)
    if fleet is None and not depots:
        return arrange_stops(table, names, options.depot, None, (), notes)
    from .fleet.bases import bases_of, find_start, places_of
    from .stops.added_depots import add_depots

    if fleet is None and options.depot is not None:
        depots = [d for d in depots if folded(d.name) == folded(str(options.depot))] or depots
    own = [depot.name for depot in depots]
    if isinstance(fleet, FleetTable):
        unloaded = (name for node, name in enumerate(names) if not load_in(table, node))
        find_start(
            fleet, [*own, *(n for n in unloaded if table.has("demand") or is_depot(n))], notes
        )
        depots = depots + places_of(fleet, [*own, *names])
    ids = add_depots(table, names, depots, numerals) if depots else {}
    bases = None if fleet is None else bases_of(fleet, ids)
    return arrange_stops(table, names, options.depot, bases, [ids[name] for name in own], notes)


def _table_of(sheet: Sheet, options: TableOptions) -> tuple[Table, Numerals]:
    header = find_header(sheet.rows, options.columns, options.measures)
    table = Table(header, sheet.rows[header.position + 1 :])
    options.seen.append(("", table))
    row = sheet.rows[header.position]
    name_columns(header, row, options.columns, options.ignore, options.ignored_elsewhere)
    infer_columns(
        table, options.has_capacity or options.fleet_has_capacity, options.fleet is not None
    )
    numeric = [field for field in header.index_of if field not in _TEXT_FIELDS]
    numerals = Numerals(table.cells(*numeric), sheet.delimiter, options.decimal)
    drop_other_rows(table, numerals, options.notes)
    if not table.rows:
        raise InputError("there are no rows under the header")
    check_size(len(table.rows))
    table.check_widths(sheet.delimiter)
    return table, numerals


def _timing(
    table: Table, numerals: Numerals, places: Places, has_units: bool, options: TableOptions
) -> tuple[VehicleReader | None, Timing]:
    """With the reader of a fleet table, whose times are on the same clock."""
    reader, hours = None, FleetHours()
    if isinstance(options.fleet, FleetTable):
        from .fleet.vehicles import VehicleReader

        has_unit = options.minutes_a_unit is not None
        reader = VehicleReader(options.fleet, dates_in(table), has_unit, options.notes)
        hours = reader.hours
    in_minutes = options.speed is not None or places.is_global or has_units
    timing = TimingReader(table, numerals, options.minutes_a_unit, options.notes).read(
        options.shift,
        hours,
        in_minutes=in_minutes or isinstance(options.max_duration, timedelta),
        is_real=places.is_global or has_real_driving(options),
    )
    return reader, timing


def _vehicles(
    depot_ids: list[str],
    reader: VehicleReader | None,
    timing: Timing,
    cargo: Cargo,
    options: TableOptions,
) -> tuple[float | tuple[float, ...] | None, Sequence[Vehicle] | None]:
    """A capacity where that says it all, and else a fleet."""
    capacity = tuple(options.capacities.values()) or options.capacity
    fleet: Sequence[Vehicle]
    if reader is not None:
        windows = timing.windows[: len(depot_ids)]
        fleet = reader.read(depot_ids, windows, timing.timeline, cargo.readers, options.speed)
    elif isinstance(options.fleet, tuple):
        fleet = options.fleet
    elif len(depot_ids) > 1:
        fleet = [Vehicle(name=name, start=node) for node, name in enumerate(depot_ids)]
    elif options.max_duration is not None:
        fleet = [Vehicle()]
    else:
        return capacity, None
    if capacity is not None:
        fleet = [replace(vehicle, capacity=capacity) for vehicle in fleet]
    if options.max_duration is not None:
        with located(MAX_DURATION):
            limit = timing.timeline.length(options.max_duration, None, USUAL_DAY)
        fleet = within_duration(fleet, limit, options.notes)
    return None, fleet


def _places(
    table: Table, stops: Stops, numerals: Numerals, options: TableOptions
) -> tuple[Places, Places]:
    """The places that the instance gets, and those that a matrix may be matched with."""
    header = table.header
    inferred = header.inferred.intersection(PLACE_FIELDS)
    is_complete = options.has_matrix and header.is_standard("demand")
    if not (inferred and is_complete and stops.depot_position is None):
        places = read_places(table, stops, numerals, options.has_matrix, options.notes)
        return places, places
    # An inferred column must not change the distances of a table that is complete without it.
    known = Places()
    with suppress(InputError):
        known = read_places(table, stops, numerals, True, [])
    header.drop(*inferred)
    return Places(), known


def _ask_for_what_is_missing(
    options: TableOptions, table: Table, places: Places, in_minutes: bool
) -> None:
    matrices, missing = options.matrices, []
    if options.roads is not None and places.latlon is None:
        missing.append(
            "roads (--roads) need each stop's latitude and longitude; name their columns with "
            "columns (--columns lat=TITLE,lon=TITLE)"
        )
    elif places.positions is None and not options.has_matrix:
        missing.append(
            "travel is unknown: there are no columns for lat and lon or for x and y; name them "
            "with columns (--columns lat=TITLE,lon=TITLE), or give a matrix (--duration)"
        )
    if table.has("demand") and not (options.has_capacity or options.fleet_has_capacity):
        missing.append(
            "a table does not say what a vehicle carries: give capacity (--capacity)"
            + ", or give the fleet a capacity" * (options.fleet is not None)
        )
    has_kilometres = places.is_global or (in_minutes and matrices.distance is not None)
    if has_kilometres and options.speed is matrices.duration is options.roads is None:
        missing.append(
            "driving times are unknown: give a map (--roads), speed in km/h (--speed), or a matrix "
            "(--duration)"
        )
    if missing:
        raise InputError("\n".join(missing))
