"""An instance from a table of stops, and from the tables and matrices beside it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._model.provenance import Provenance
from ..._model.validation.checks import check_size
from ...errors import InputError
from ...instance import Instance
from ...vehicle import Vehicle
from ..decoding import located
from ..done import DONE, is_done_title
from ..questions import Answer
from ..rows import pointing_at
from .cells import Body, Table
from .columns.account import DETAIL, PLACE_FIELDS, TITLED
from .columns.contents import Contents
from .columns.crew import Crew, skill_key
from .columns.fields import Around
from .columns.headers import body_of
from .columns.leftovers import settle
from .columns.measures import PLAIN
from .columns.of_stops import DEPOTS, STOPS
from .columns.resolver import Said, resolve
from .columns.vocabulary import spelling
from .numerals import Numerals
from .options import MAX_DURATION, SideTable, TableOptions, said_of, within_duration
from .sources.sheets import Sheet, folded
from .stops import travel
from .stops.cargo import ask_for_measures, read_cargo
from .stops.depots import Bases
from .stops.needs import Needs
from .stops.other_rows import without_other_rows
from .stops.pairs import read_pairs
from .stops.places import Places, read_places
from .stops.priorities import read_terms
from .stops.rows import Stops, arrange_stops, names_of
from .times.timeline import USUAL_DAY
from .times.windows import FleetHours, TimingReader, dates_in
from .values import has_time_units, read_details

if TYPE_CHECKING:
    from .fleet.bases import Ends
    from .fleet.vehicles import FleetReader
    from .stops.added_depots import Depot


def instance_from_table(sheet: Sheet, name: str, options: TableOptions) -> Instance:
    """An error that comes after a question may only follow from it, so the questions go first."""
    try:
        return _Day(sheet, options).instance(name)
    except InputError:
        options.log.raise_questions()
        raise


class _Day:
    """First each sheet gets its account, and then the builders read those."""

    def __init__(self, sheet: Sheet, options: TableOptions) -> None:
        if (body := body_of("", sheet, STOPS, options.said, least_merit=2)) is None:
            raise InputError(
                "this is not a Solomon, VRPLIB or vrptw JSON file, and no row looks like the "
                "header of a table of stops, such as id, lat, lon, demand, window"
            )
        self._options, self._log = options, options.log
        self._fleet: FleetReader | None = None
        self._ends: Ends = {}
        said, depots = self._read_side_tables(body)
        crew = self._fleet.crew if self._fleet else options.fleet
        measures = self._fleet.measures if self._fleet else ()
        has_own = bool(measures) or any(v.capacity is not None for v in crew or ())  # type: ignore[union-attr]
        if has_own and options.has_capacity:
            raise InputError("give capacity (--capacity) or a fleet with capacities, not both")
        self._around = around = Around(
            measures or tuple(options.capacities) or (PLAIN,),
            has_own or options.has_capacity,
            Crew(crew) if isinstance(crew, list | tuple) else None,
            has_date=options.given.date is not None,
        )
        stops = self._arranged(self._table_of(body, said), depots, said)
        ids = {*map(folded, (*stops.ids, *stops.left_out))}
        crew_now = self._crew(stops)
        around = around._replace(
            crew=crew_now,
            is_id=lambda text: folded(text) in ids or bool(crew_now and crew_now.kinds_in(text)),
        )
        self._stops = stops._replace(table=settle(stops.table, STOPS, said, around, self._log))

    def _read_side_tables(self, stops: Body) -> tuple[Said, list[Depot]]:
        """With what the user says about the stops."""
        options = self._options
        if not isinstance(options.fleet, SideTable) and options.depots is None:
            return said_of(stops, None, None, options)[0], []
        from .fleet import opening, vehicles
        from .side_tables import side_table
        from .stops.added_depots import depots_in

        fleet = options.fleet if isinstance(options.fleet, SideTable) else None
        vans = opening.fleet_subject(options).body(fleet) if fleet else None
        yards = opening.depots_subject(options).body(options.depots) if options.depots else None
        said, of_fleet, of_depots = said_of(stops, vans, yards, options)

        @cache
        def texts_in(*which: int) -> set[str]:
            own = filter(None, ((stops, vans, yards)[index] for index in which))
            return {t for b in own for c in b.columns for t in Contents(b.sheet.rows, c).spellings}

        # A flag of the stops that the user only calls a need stands for one of the fleet's.
        needs = [naming for naming in said.named if naming.field.name == "needs"]
        asked = {
            skill_key(text)
            for text in (*(c.typed for c in stops.columns), *(n.part for n in needs))
        }
        has_unpaired = any(not naming.part for naming in needs)

        def is_needed(title: str) -> bool:
            return has_unpaired or skill_key(title) in asked or skill_key(title) in texts_in(0)

        if vans is not None:
            around = Around(
                is_needed=is_needed, is_id=lambda text: spelling(text) in texts_in(0, 2)
            )
            self._fleet = vehicles.FleetReader(vans, of_fleet, around, options)
            has_durations = options.matrices.duration is not None or options.roads is not None
            speed = self._fleet.usual_speed(options.speed, has_durations)
            self._options = replace(options, speed=speed)
        if not yards:
            return said, []
        around = Around(is_id=lambda text: spelling(text) in texts_in(1))
        return said, depots_in(
            *side_table(yards, DEPOTS, of_depots, around, options), options.notes
        )

    def _table_of(self, body: Body, said: Said) -> Table:
        def resolved(rows: Sequence[Any]) -> Table:
            account = resolve(body, rows, STOPS, said, self._around)
            places = [c.place for c in account.columns if c.field and STOPS.is_numeric(c.field)]
            cells = (row.cells[place] for row in rows for place in places if place < len(row.cells))
            numerals = Numerals(cells, body.sheet.delimiter, self._options.given.decimal)
            self._log.tables[""] = (table := Table(body, account, rows, numerals)), STOPS
            return table

        table = without_other_rows(resolved(body.sheet.rows), self._log.notes)
        if not table.rows:
            raise InputError("there are no rows under the header")
        check_size(len(table.rows))
        # A total or a footer may have kept a column from its field.
        return table if len(table.rows) == len(body.sheet.rows) else resolved(table.rows)

    def _arranged(self, table: Table, depots: list[Depot], said: Said) -> Stops:
        options, fleet, names = self._options, self._fleet, names_of(table)
        chosen = options.given.depot
        if options.fleet is None and chosen is not None:
            depots = [d for d in depots if folded(d.name) == folded(str(chosen))] or depots
        listed, bases, ids = [depot.name for depot in depots], None, dict[str, str]()
        if fleet is not None:
            from .fleet.bases import bases_of, ends_of

            ends, own = ends_of(fleet.table, [v.name for v in fleet.crew], [*listed, *names])
            depots = depots + own
        if depots:
            from .stops.added_depots import with_depots

            table, names, ids = with_depots(table, names, depots)
        if fleet is not None:
            bases, self._ends = bases_of(fleet.table, ends, ids)
        elif isinstance(options.fleet, tuple):
            nodes = [end for v in options.fleet for end in (v.start, v.end) if isinstance(end, int)]
            bases = Bases(numbered=max(nodes, default=0) + 1)
        return arrange_stops(table, names, bases, [ids[name] for name in listed], said, options)

    def _crew(self, stops: Stops, vehicles: Sequence[Vehicle] | None = None) -> Crew | None:
        """Without a fleet, each of several depots has vehicles of its own."""
        depots = stops.ids[: stops.table.depots]
        if self._fleet is not None:
            starts = [name or depots[0] for name in self._ends["start"]]
            return Crew(vehicles or self._fleet.crew, starts)
        own = self._around.crew.vehicles if self._around.crew else vehicles
        if own is None and len(depots) > 1:
            own = [Vehicle(name=name, start=node) for node, name in enumerate(depots)]
        names = dict[Any, str](enumerate(depots))
        return (own and Crew(vehicles or own, [names.get(v.start, "") for v in own])) or None

    def instance(self, name: str) -> Instance:
        options, stops, fleet, notes = self._options, self._stops, self._fleet, self._log.notes
        table, measures = stops.table, self._around.measures
        places = read_places(table, stops.ids, stops.depot_position, options)
        hours = fleet and fleet.hours(dates_in(table), options.minutes_a_unit is not None)
        lengths = (options.max_duration, options.max_late)
        timing = TimingReader(table, options.minutes_a_unit, options.given.shift, self._log).read(
            hours.hours if hours else FleetHours(),
            in_minutes=options.speed is not None
            or places.is_global
            or has_time_units(table, STOPS)
            or any(isinstance(length, timedelta) for length in lengths),
            is_real=places.is_global or travel.has_real_driving(options),
        )
        timeline = timing.timeline
        self._ask_for_what_is_missing(places, timeline.in_minutes)
        self._log.raise_questions()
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
            ends = fleet.places(self._ends, stops.ids[: table.depots])
            windows = timing.arguments["time_windows"][: table.depots]
            vehicles = fleet.vehicles(hours, ends, windows, timeline, loads, options.speed)
        capacity, vehicles = self._with_limits(vehicles, timeline)
        if places.positions is None and distance is None:
            travel.check_without_distances(vehicles or ())
        needs = Needs(table, self._crew(stops, vehicles))
        vehicles, roads = vehicles and needs.vehicles, None
        arguments = cargo | timing.arguments | read_terms(table, timeline, options)
        arguments |= {"distance": distance, "duration": duration, "details": self._details(places)}
        if options.roads is not None:  # last, because it is slow
            own, vehicles, roads = travel.on_roads(options.roads, stops, places, vehicles, notes)
            arguments |= own
        elif vehicles and fleet:
            vehicles = travel.without_profiles(vehicles, fleet.table)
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
            None, bool(ids and ids.rank > TITLED), bool(fleet and fleet.are_kinds)
        )
        return instance._with(_roads=roads, _provenance=provenance)

    def _with_limits(self, fleet: Any, timeline: Any) -> tuple[Any, Sequence[Vehicle] | None]:
        """A capacity where that says it all, and else a fleet."""
        options, crew = self._options, self._crew(self._stops)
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

    def _details(self, places: Places) -> dict[str, list[str]]:
        table, done = self._stops.table, self._stops.done
        ids = [column.place for column in table.account.every("id")]
        shown = [c for c in table.account.columns if c.is_shown and c.place not in ids]
        if places.positions is None:
            shown += [own for own in table.account.every(*PLACE_FIELDS) if own.rank > TITLED]
        details = read_details(table, shown, self._log.notes)
        if done is not None or self._options.given.delivered == "skip":
            details = {title: own for title, own in details.items() if not is_done_title(title)}
        return details | ({} if done is None else {DONE: ["yes" * is_done for is_done in done]})

    def _ask_for_what_is_missing(self, places: Places, in_minutes: bool) -> None:
        options, table, ask = self._options, self._stops.table, self._log.ask
        has_places = options.roads is None and (places.positions or options.has_matrix)
        if places.latlon is None and not has_places:
            has_addresses = any(own.title.has("address") for own in table.account.every(DETAIL))
            ask(
                f"the stops have {'addresses, but ' * has_addresses}no latitude and longitude, "
                "which a map (--roads) needs too",
                Answer("add them, or name their columns with --columns lat=TITLE,lon=TITLE"),
                *[Answer("add x and y, or give a matrix (--duration)")] * (options.roads is None),
            )
        if self._around.has_capacity:
            fleet = self._fleet.table if self._fleet else None
            ask_for_measures(table, self._around.measures, fleet, self._log)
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
