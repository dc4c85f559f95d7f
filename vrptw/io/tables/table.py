"""An instance from a table of stops, and from the tables and matrices beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from ..._model.provenance import Provenance
from ...errors import InputError
from ...instance import Instance
from ...vehicle import Vehicle
from ..decoding import located
from ..done import DONE, is_done_title
from ..questions import Answer
from ..rows import pointing_at
from .addresses import positions_found
from .cells import yes_or_no
from .columns.account import DETAIL, PLACE_FIELDS, SIZE_FIELDS, TITLED
from .columns.address_parts import address_columns
from .columns.of_stops import STOPS
from .day import Day
from .options import MAX_DURATION, TableOptions, within_duration
from .sources.sheets import Sheet
from .stops import travel
from .stops.cargo import ask_for_measures, read_cargo
from .stops.needs import Needs
from .stops.pairs import read_pairs
from .stops.places import Places, read_places
from .stops.priorities import read_terms
from .times.timeline import USUAL_DAY, Timeline
from .times.windows import FleetHours, TimingReader, dates_in
from .values import has_time_units, read_details


def instance_from_table(sheet: Sheet, name: str, options: TableOptions) -> Instance:
    """An error that comes after a question may only follow from it, so the questions go first."""
    try:
        return _instance(Day(sheet, options), name)
    except InputError:
        options.log.raise_questions()
        raise


def _instance(day: Day, name: str) -> Instance:
    options, stops, fleet, notes = day.options, day.stops, day.fleet, day.options.notes
    table, measures = stops.table, day.around.measures
    places = read_places(table, stops.ids, stops.depot_position, options)
    hours = fleet and fleet.hours(dates_in(table), options.minutes_a_unit is not None)
    lengths = (options.max_duration, options.max_late)
    # The hours of a tip are its own, as a customer's are, and say nothing of the working day.
    timed = table.with_rows(table.rows, day.bases)
    timing = TimingReader(timed, options.minutes_a_unit, options.given.shift, options.log).read(
        hours.hours if hours else FleetHours(),
        in_minutes=options.speed is not None
        or places.is_global
        or has_time_units(table, STOPS)
        or any(isinstance(length, timedelta) for length in lengths),
        is_real=places.is_global or travel.has_real_driving(options),
    )
    timeline = timing.timeline
    _ask_for_what_is_missing(day, places, timeline.in_minutes)
    options.log.raise_questions()
    pairs, pickups = read_pairs(stops, notes)
    cargo, loads = read_cargo(table, measures, pairs, pickups, notes)
    distance, duration = travel.given_matrices(stops, places, timeline.in_minutes, options)
    if timing.doubt and timeline.is_real:
        raise InputError(timing.doubt)
    places = Places() if places.is_only_shown else places
    if places.coords is not None and distance is None:
        if options.speed is not None:
            notes.append("x and y are read as kilometres")
        elif timeline.in_minutes and duration is None:
            notes.append(
                "one unit of x and y takes a minute to drive; speed (--speed) changes that"
            )
    vehicles: Sequence[Vehicle] | None = None
    if fleet and hours:
        ends = fleet.places(day.ends, day.calls, stops.ids[: table.depots])
        windows = timing.arguments["time_windows"][: table.depots]
        opening = min(opens for opens, _ in windows[: timed.depots])
        vehicles = fleet.vehicles(hours, ends, windows, opening, timeline, loads, options.speed)
    capacity, vehicles = _with_limits(day, vehicles, timeline)
    if places.positions is None and distance is None:
        travel.check_without_distances(vehicles or ())
    needs = Needs(table, day.crew(stops, vehicles))
    if fleet:
        needs.ask_about_flags(fleet.table, options.log)
    vehicles, roads = vehicles and needs.vehicles, None
    arguments = cargo | timing.arguments | read_terms(table, timeline, options)
    arguments |= {"distance": distance, "duration": duration, "details": _details(day, places)}
    if options.roads is not None:  # last, because it is slow
        capacity, vehicles = _for_roads(day, capacity, vehicles, [own.unit for own in loads])
        own, vehicles, roads = travel.on_roads(options.roads, stops, places, vehicles, notes)
        arguments |= own
    elif vehicles:
        rows = fleet.table if fleet else None
        arguments["profiles"], vehicles = travel.without_roads(vehicles, rows)
        if rows and rows.has(*SIZE_FIELDS):
            notes.append("the vehicles' sizes and gross weights count only on a map (--roads)")
    with pointing_at(table.place, timing.hint):
        instance = Instance(
            **arguments,
            capacity=capacity,
            coords=places.coords,
            latlon=places.latlon,
            speed=options.speed,
            rounding=options.given.rounding or "exact",
            ids=stops.ids,
            name=name,
            clock=timeline.clock,
            notes=notes,
            fleet=vehicles,
            depots=table.depots,
            needs=needs.by_node or None,
            assigned=needs.assigned or None,
            objective=options.given.objective,
            pairs=pairs,
        )
    ids = table.column("id")
    provenance = Provenance(
        None,
        bool(ids and ids.rank > TITLED),
        bool(fleet and fleet.are_kinds),
        0 if ids else len(table.body.sheet.rows),
    )
    instance = instance._with(_roads=roads, _provenance=provenance)
    if not (options.given.split or table.has("split")):
        return instance
    from ..splitting import with_split_orders

    flags = table.read_filled("split", yes_or_no, table.depots)
    return with_split_orders(
        instance, [bool(options.given.split) if f is None else f for f in flags]
    )


def _with_limits(
    day: Day, fleet: Sequence[Vehicle] | None, timeline: Timeline
) -> tuple[Any, Sequence[Vehicle] | None]:
    """A capacity where that says it all, and else a fleet."""
    options, crew = day.options, day.crew(day.stops)
    capacity = tuple(options.capacities.values()) or options.capacity
    if isinstance(options.fleet, tuple) and any(
        np.size(v.capacity or 0) > 1 for v in options.fleet
    ):
        raise InputError(
            "a Vehicle does not name the measures of its capacity; give the fleet as records, "
            "such as {'capacity kg': 800, 'capacity m3': 6}"
        )
    if fleet is None and crew is None and options.max_duration is None:
        return capacity, None
    fleet = fleet or (crew.vehicles if crew else [Vehicle()])
    if capacity is not None:
        fleet = [replace(vehicle, capacity=capacity) for vehicle in fleet]
    if options.max_duration is not None:
        with located(MAX_DURATION):
            limit = timeline.length(options.max_duration, None, USUAL_DAY)
        fleet = within_duration(fleet, limit, options.notes)
    return None, fleet


def _for_roads(
    day: Day, capacity: Any, fleet: Sequence[Vehicle] | None, units: Sequence[str | None]
) -> tuple[Any, Sequence[Vehicle] | None]:
    """A bare capacity becomes a fleet if it makes its vehicles trucks."""
    from .fleet.sizes import with_own_profiles

    assert day.options.roads is not None
    given, table = fleet or [Vehicle(capacity=capacity)], day.fleet.table if day.fleet else None
    own = with_own_profiles(given, table, units, day.options.roads, day.options.notes)
    return (capacity, fleet) if own == list(given) else (None, own)


def _details(day: Day, places: Places) -> dict[str, list[str]]:
    table, done = day.stops.table, day.stops.done
    ids = [column.place for column in table.account.every("id")]
    shown = [c for c in table.account.columns if c.is_shown and c.place not in ids]
    if places.positions is None:
        shown += [own for own in table.account.every(*PLACE_FIELDS) if own.rank > TITLED]
    details = read_details(table, shown, day.options.notes)
    if found := positions_found(day.options.log):
        positions = (found.get((row.number, row.end)) for row in table.rows)
        details.setdefault("found at", [f"{p[0]:.6f}, {p[1]:.6f}" if p else "" for p in positions])
    if done is not None or day.options.given.delivered == "skip":
        details = {title: own for title, own in details.items() if not is_done_title(title)}
    return details | ({} if done is None else {DONE: ["yes" * is_done for is_done in done]})


def _ask_for_what_is_missing(day: Day, places: Places, in_minutes: bool) -> None:
    options, table, ask = day.options, day.stops.table, day.options.log.ask
    has_places = options.roads is None and (places.positions or options.has_matrix)
    if places.latlon is None and not has_places:
        has_addresses = bool(address_columns(table))
        ask(
            f"the stops have {'addresses, but ' * has_addresses}no latitude and longitude"
            + ", which a map (--roads) needs too"
            * (options.roads is not None and not has_addresses),
            *[Answer("give a map file, which has their positions (--roads region.osm.pbf)")]
            * (has_addresses and options.finder is None),
            Answer("add them, or name their columns with --columns lat=TITLE,lon=TITLE"),
            *[Answer("name the column of addresses with --columns address=TITLE")]
            * (not has_addresses and options.finder is not None),
            *[Answer("add x and y, or give a matrix (--duration)")] * (options.roads is None),
        )
    if day.fleet and day.fleet.table.has("gross_weight"):
        from .fleet.sizes import ask_about_a_lone_weight

        ask_about_a_lone_weight(day.fleet.table, table, options.log)
    if day.around.has_capacity:
        fleet = day.fleet.table if day.fleet else None
        ask_for_measures(table, day.around.measures, fleet, options.log)
    elif demand := table.column("demand"):
        ask(
            f"a table does not say what a vehicle carries, so {table.title('demand')} needs a "
            "capacity",
            Answer("that of every vehicle", "capacity", "Q", "Q"),
            Answer("the loads set no limit", DETAIL, demand.name),
            Answer("each vehicle has its own: give the fleet a column of capacities"),
        )
    has_kilometres = places.is_global or (in_minutes and options.matrices.distance is not None)
    if has_kilometres and options.speed is options.matrices.duration is options.roads is None:
        ask(
            "driving times are unknown",
            Answer("straight lines, at this speed", "speed", "KMH", "KMH"),
            Answer("give a map (--roads), or a matrix (--duration)"),
        )
