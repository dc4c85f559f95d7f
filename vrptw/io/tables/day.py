"""The sheets of one day, each with its account and its rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

from ..._model.validation.checks import check_size
from ...errors import InputError
from ...vehicle import Vehicle
from .cells import Body, Table
from .columns.contents import Contents
from .columns.crew import Crew, skill_key
from .columns.fields import Around
from .columns.headers import body_of
from .columns.leftovers import settle
from .columns.measures import PLAIN
from .columns.of_stops import DEPOTS, STOPS
from .columns.resolver import Said, resolve
from .columns.trip_ends import account_of_trips
from .columns.vocabulary import spelling
from .numerals import Numerals
from .options import SideTable, TableOptions, said_of
from .sources.sheets import IdLookup, Row, Sheet, folded
from .stops.depots import Bases
from .stops.other_rows import without_other_rows
from .stops.places import with_room_for_positions
from .stops.rows import Stops, arrange_stops, names_of
from .stops.trips import with_both_ends

if TYPE_CHECKING:
    from .fleet.bases import Calls, Ends
    from .fleet.vehicles import FleetReader
    from .stops.added_depots import Depot


class Day:
    """The stops with their depots, and the fleet. Each sheet's account needs the others'."""

    def __init__(self, sheet: Sheet, options: TableOptions) -> None:
        if (body := body_of("", sheet, STOPS, options.said, least_merit=2)) is None:
            raise InputError(
                "this is not a Solomon, VRPLIB or vrptw JSON file, and no row looks like the "
                "header of a table of stops, such as id, lat, lon, demand, window"
            )
        self.options = options
        self.fleet: FleetReader | None = None
        self.ends: Ends = {}
        self.calls: Calls = []
        said, depots = self._read_side_tables(body)
        given = options.fleet if isinstance(options.fleet, tuple) else ()
        crew = self.fleet.crew if self.fleet else given
        measures = self.fleet.measures if self.fleet else ()
        has_own = bool(measures) or any(v.capacity is not None for v in crew)
        if has_own and options.has_capacity:
            raise InputError("give capacity (--capacity) or a fleet with capacities, not both")
        self.around = around = Around(
            measures or tuple(options.capacities) or (PLAIN,),
            has_own or options.has_capacity,
            Crew(crew) if crew else None,
            has_date=options.given.date is not None,
        )
        table = self._table_of(body, said)
        try:
            stops = self._arranged(table, depots, said)
        except InputError:  # an unknown column may be the cause, as of a total that was not seen
            settle(table, STOPS, said, around, options.log)
            raise
        ids = {*map(folded, (*stops.ids, *stops.left_out))}
        crew_now = self.crew(stops)
        around = around._replace(
            crew=crew_now,
            is_id=lambda text: folded(text) in ids or bool(crew_now and crew_now.kinds_in(text)),
        )
        self.stops = stops._replace(
            table=settle(stops.table, STOPS, said, around, self.options.log)
        )

    def _read_side_tables(self, stops: Body) -> tuple[Said, list[Depot]]:
        """With what the user says about the stops."""
        options = self.options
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
        asked = {*map(skill_key, (*(c.typed for c in stops.columns), *(n.part for n in needs)))}
        has_unpaired = any(not naming.part for naming in needs)

        def is_needed(title: str) -> bool:
            return has_unpaired or skill_key(title) in asked or skill_key(title) in texts_in(0)

        if vans is not None:
            around = Around(
                has_map=options.finder is not None,
                is_needed=is_needed,
                is_id=lambda text: spelling(text) in texts_in(0, 2),
            )
            self.fleet = vehicles.FleetReader(vans, of_fleet, around, options)
            has_durations = options.matrices.duration is not None or options.roads is not None
            speed = self.fleet.usual_speed(options.speed, has_durations)
            self.options = replace(options, speed=speed)
        if not yards:
            return said, []
        around = Around(is_id=lambda text: spelling(text) in texts_in(1))
        table, closed = side_table(yards, DEPOTS, of_depots, around, options)
        return said, depots_in(table, closed, options.notes, options.finder)

    def _table_of(self, body: Body, said: Said) -> Table:
        def resolved(rows: Sequence[Row]) -> Table:
            account = account_of_trips(body, rows, said, self.around)
            account = account or resolve(body, rows, STOPS, said, self.around)
            places = [c.place for c in account.columns if c.field and STOPS.is_numeric(c.field)]
            cells = (row.cells[place] for row in rows for place in places if place < len(row.cells))
            numerals = Numerals(cells, body.sheet.delimiter, self.options.given.decimal)
            self.options.log.tables[""] = (table := Table(body, account, rows, numerals)), STOPS
            return table

        has_map = self.options.finder is not None
        table = without_other_rows(resolved(body.sheet.rows), self.options.notes, has_map)
        if not table.rows:
            raise InputError("there are no rows under the header")
        check_size(len(table.rows))
        # A total or a footer may have kept a column from its field.
        table = table if len(table.rows) == len(body.sheet.rows) else resolved(table.rows)
        table = with_both_ends(table, has_map) if table.account.has_trips else table
        return with_room_for_positions(table) if has_map else table

    def _arranged(self, table: Table, depots: list[Depot], said: Said) -> Stops:
        options, fleet, names = self.options, self.fleet, names_of(table)
        chosen = options.given.depot
        if options.fleet is None and chosen is not None:
            depots = [d for d in depots if folded(d.name) == folded(str(chosen))] or depots
        listed, bases, ids = [depot.name for depot in depots], None, dict[str, str]()
        if fleet is not None:
            from .fleet.bases import bases_of, calls_of, ends_of

            crew = [vehicle.name for vehicle in fleet.crew]
            ends, own = ends_of(fleet.table, crew, [*listed, *names], options.finder)
            depots = depots + own
        if depots:
            from .stops.added_depots import with_depots

            table, names, ids = with_depots(table, names, depots, options.finder)
        if fleet is not None:
            calls = calls_of(fleet.table, [*listed, *names])
            bases, self.ends, self.calls = bases_of(fleet.table, ends, calls, ids)
        elif isinstance(options.fleet, tuple):
            places = (own for v in options.fleet for own in (v.start, v.end, *v.reload_at))
            nodes = [own for own in places if isinstance(own, int)]
            bases = Bases(numbered=max(nodes, default=0) + 1)
        return arrange_stops(table, names, bases, [ids[name] for name in listed], said, options)

    @property
    def bases(self) -> int:
        """How many depots come before those where vehicles only reload or tip."""
        lookup = IdLookup(self.stops.ids[: (count := self.stops.table.depots)])
        ends = {lookup.find(name) for names in self.ends.values() for name in names if name}
        tips = {lookup.find(name) for names in self.calls for name in names} - ends
        return max(node for node in range(count) if node == 0 or node not in tips) + 1

    def crew(self, stops: Stops, vehicles: Sequence[Vehicle] | None = None) -> Crew | None:
        """Without a fleet, each of several depots has vehicles of its own."""
        depots = stops.ids[: stops.table.depots]
        if self.fleet is not None:
            starts = [name or depots[0] for name in self.ends["start"]]
            return Crew(vehicles or self.fleet.crew, starts)
        own = self.around.crew.vehicles if self.around.crew else vehicles
        if own is None and len(depots) > 1:
            own = [Vehicle(name=name, start=node) for node, name in enumerate(depots)]
        names = dict[Any, str](enumerate(depots))
        return (own and Crew(vehicles or own, [names.get(v.start, "") for v in own])) or None
