"""The rows of a fleet table as vehicles, or as kinds of vehicle."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...._model.display.words import listed
from ...._model.fleets import checked_fleet
from ...._model.validation.checks import real_number
from ....errors import InputError
from ....vehicle import Vehicle
from ...questions import Answer
from ..cells import Body, Table, is_blank, is_no_limit, names_in, yes_or_no
from ..columns.account import DETAIL, IGNORED, NAMED, QUESTION, TITLED, Column
from ..columns.crew import skill_of
from ..columns.fields import Around
from ..columns.kinds import speed_in
from ..columns.measures import PLAIN
from ..columns.of_fleet import FLEET, LABEL_FIELDS
from ..columns.resolver import Said
from ..options import TableOptions
from ..side_tables import side_table
from ..sources.sheets import IdLookup, folded, id_text
from ..stops.rows import distinct
from ..times.timeline import Timeline
from ..values import LoadReader, plain_rules, read_details
from .bases import ANYWHERE, Calls, Ends
from .hours import HoursReader
from .singles import why_single


class FleetReader:
    """Names, skills and details are read at once, since the stops' columns may speak of them."""

    def __init__(self, body: Body, said: Said, around: Around, options: TableOptions) -> None:
        self.table, self._out = side_table(body, FLEET, said, around, options)
        self._log, table = options.log, self.table
        self._capacities = sorted(table.account.every("capacity"), key=lambda c: c.part != PLAIN)
        self.measures = tuple(column.part for column in self._capacities)
        self.are_kinds = False  # without counts
        name = _best_label(table)
        _refuse_bare_names(table, name)
        names = table.read_filled(name or "name", id_text)
        if any(names):
            own = [name or f"row {row.number}" for name, row in zip(names, table.rows, strict=True)]
            names = [*distinct(table, own, "name are separate kinds", options.notes)]
        labels = [c for c in table.account.every(*LABEL_FIELDS) if c != name or c.field == "driver"]
        others = (c for c in table.account.columns if c.field == "only" or c.title.has("remark"))
        details = read_details(
            table, [*labels, *(c for c in others if c.field != IGNORED)], options.notes
        )
        self.crew = [
            Vehicle(
                name=names[kind] or "",
                skills=skills,
                details={title: texts[kind] for title, texts in details.items() if texts[kind]},
            )
            for kind, skills in enumerate(_skills(table))
        ]
        speed = table.column("speed")
        self._speeds = table.read_filled(
            "speed", lambda cell: speed_in(cell, table.numerals, speed.unit if speed else "")
        )
        self._ask_about_empty_capacities()

    def hours(self, dates: Iterable[Any], has_unit: bool) -> HoursReader:
        return HoursReader(self.table, dates, has_unit)

    def usual_speed(self, given: float | None, has_durations: bool) -> float | None:
        """The instance's: the given one, or else that of the fastest vehicle."""
        table, speeds = self.table, self._speeds
        if any(speeds) and has_durations:
            raise InputError(
                f"{table.place(None, 'speed')}: driving times are given, so a speed cannot set "
                "them; give a speed factor in its place or, if the times hold for every vehicle, "
                "name it with fleet_columns (--fleet-columns details=TITLE)"
            )
        if any(speeds) and given is None and None in speeds:
            raise InputError(
                f"{table.place(speeds.index(None), 'speed')}: the cell is empty; fill it, or give "
                "speed (--speed) for the vehicles that have none"
            )
        return given if given is not None else max(filter(None, speeds), default=None)

    def vehicles(
        self,
        hours: HoursReader,
        places: dict[str, list[Any]],
        depot_windows: list[list[float]],
        opening: float,
        timeline: Timeline,
        loads: Sequence[LoadReader],
        speed: float | None,
    ) -> list[Vehicle]:
        table = self.table
        columns = plain_rules(table, FLEET, timeline, self._log.notes) | places
        columns |= hours.columns(timeline, opening, self._log)
        if table.has("trips"):
            columns["reloads"] = table.read("trips", _reloads_for, columns.pop("trips"))
        reloads = zip(
            columns.get("reloads", table.cells("reloads")), places["reload_at"], strict=True
        )
        columns["reloads"] = [math.inf if own is None and at else own for own, at in reloads]
        if speed and any(self._speeds):
            columns["speed_factor"] = [own and own / speed for own in self._speeds]
        if capacities := list(map(self._capacity, self._capacities, loads)):
            columns["capacity"] = (
                [*zip(*capacities, strict=True)] if any(self.measures) else capacities[0]
            )
        if table.has("overtime_after") and not table.has("overtime_cost"):
            self._note("overtime costs nothing, because there is no column overtime cost")
        at = {"shift": hours.shift_field, "breaks": hours.break_field}
        windows, vehicles = np.array(depot_windows), list[Vehicle]()
        for kind in range(len(table.rows)):
            given = {name: own[kind] for name, own in columns.items() if own[kind] is not None}
            vehicles.append(self._vehicle(kind, given, at, windows, timeline))
        if idle := [f"row {table.rows[k].number}" for k in _without_overtime(vehicles, opening)]:
            self._note(f"no day can be longer than overtime after in {listed(idle)}")
        return self._counted(vehicles)

    def places(self, ends: Ends, calls: Calls, depot_ids: Sequence[str]) -> dict[str, list[Any]]:
        """The start, the end and the depots to reload at of each, as node numbers."""
        lookup = IdLookup(depot_ids)
        columns: dict[str, list[Any]] = {
            end: [name if name in (None, ANYWHERE) else lookup.find(str(name)) for name in names]
            for end, names in ends.items()
        }
        columns["reload_at"] = [[*map(lookup.find, names)] for names in calls]
        returns = self.table.read_filled("returns", yes_or_no)
        for kind, flag in enumerate(returns):
            # An empty cell is no, unless the column marks only those that are no.
            if columns["end"][kind] is None and (flag is False or (not flag and any(returns))):
                columns["end"][kind] = ANYWHERE
        if len(depot_ids) > 1:
            called = {node for nodes in columns["reload_at"] for node in nodes}
            if None in columns["start"] and not called.issuperset(range(1, len(depot_ids))):
                self._note(f"a vehicle that names no start starts at {depot_ids[0]}")
            used = {start or 0 for start in columns["start"]} | set(columns["end"]) | called
            if idle := [name for node, name in enumerate(depot_ids) if node not in used]:
                self._note(f"no vehicle uses these depots: {listed(idle)}")
        return columns

    def _note(self, text: str) -> None:
        self._log.notes.append(self.table.body.about(text))

    def _ask_about_empty_capacities(self) -> None:
        table = self.table
        counts = (str(cell).removesuffix(".0") for cell in table.cells("count"))
        used = [kind for kind, count in enumerate(counts) if count != "0" and kind not in self._out]
        for column in self._capacities:
            cells = table.cells(column)
            if not table.filled(column):
                self._note(f"{column.name!r} is empty, and so sets no limit")
            elif empty := [kind for kind in used if is_blank(cells[kind])]:
                self._log.ask(
                    f"{table.place(empty[0], column)}: the cell is empty, though others are filled"
                    + f", and so are {len(empty) - 1} more" * (len(empty) > 1),
                    Answer("write what the vehicle carries, 0 for none of this, or unlimited"),
                )

    def _capacity(self, column: Column, reader: LoadReader) -> list[float]:
        def read(cell: Any) -> float:
            load = math.inf if is_no_limit(cell) else reader.read(cell, self.table.numerals)
            return real_number("capacity", load, zero_allowed=True)

        unit, capacities = reader.unit, self.table.read_filled(column, read)
        if reader.unit != unit:
            self._note(f"the capacity is in {reader.unit}, so the loads are taken to be too")
        return [math.inf if load is None else load for load in capacities]

    def _vehicle(
        self, kind: int, given: dict[str, Any], at: dict[str, str], windows: Any, timeline: Timeline
    ) -> Vehicle:
        """`at` has the fields of the arguments that are called otherwise."""

        def with_rules(rules: dict[str, Any]) -> Vehicle:
            vehicle = replace(self.crew[kind], **rules)
            if (windows[:, 0] <= windows[:, 1]).all():  # a depot's own faults come with its row
                bare = replace(vehicle, name="", count=None, capacity=None)
                checked_fleet([bare], (), windows, timeline.clock)
            return vehicle

        with suppress(InputError):
            return with_rules(given)
        # Again, a rule at a time, so that a clash is laid at the column that brings it.
        last = ("end", "shift", "reloads", "breaks", "overtime_cost")
        names = [name for name in given if name not in last] + [n for n in last if n in given]
        for count, name in enumerate(names, 1):
            try:
                with_rules({own: given[own] for own in names[:count]})
            except InputError as error:
                cause = str(error).removeprefix("vehicle fleet[0]: ")
                raise InputError(f"{self.table.place(kind, at.get(name, name))}: {cause}") from None
        raise AssertionError("the whole of the rules failed, and so must the last")

    def _counted(self, vehicles: list[Vehicle]) -> list[Vehicle]:
        table = self.table
        if table.has("count"):
            cells = zip(table.rows, table.cells("count"), strict=True)
            if empty := [f"row {row.number}" for row, cell in cells if is_blank(cell)]:
                self._note(
                    f"{table.title('count')} is empty, and so sets no limit, in {listed(empty)}"
                )
        elif reason := why_single(table, vehicles):
            self._note(f"each row is one vehicle, because {reason}; a count column changes that")
            vehicles = [replace(vehicle, count=1) for vehicle in vehicles]
        else:
            self._note("there is no count column, so there may be any number of each vehicle")
            self.are_kinds = True
        if out := sorted(self._out):
            names = [vehicles[kind].name or f"row {table.rows[kind].number}" for kind in out]
            self._note(f"not available, and so left out of the day: {listed(names)}")
            vehicles = [
                replace(v, count=0) if k in self._out else v for k, v in enumerate(vehicles)
            ]
        if all(vehicle.count == 0 for vehicle in vehicles):
            cause = "none is available" if out else "every count is 0"
            raise InputError(table.body.about(f"the fleet has no vehicle: {cause}"))
        return vehicles


def _best_label(table: Table) -> Column | None:
    """That which tells the rows apart best is the name. The others become details."""

    def merit(column: Column) -> tuple[bool, ...]:
        has_counts, field = table.has("count"), column.field
        is_distinct = has_counts or len(set(map(str, table.filled(column)))) == len(table.rows)
        is_plain = column.rank == TITLED and field != "driver" and (has_counts or field != "type")
        is_chosen = field == "name" and column.rank == NAMED
        is_name = column.title.words == ("name",)
        return is_chosen, is_name, is_distinct, is_plain, is_plain or field in ("name", "id")

    return max(table.account.every(*LABEL_FIELDS), key=merit, default=None)


def _refuse_bare_names(table: Table, name: Column | None) -> None:
    """A heading or a footer would be any number of vehicles without any limit."""
    signs = [c for c in table.account.columns if c != name and c.field in FLEET.by_name]
    # Under these, an empty cell is an answer.
    marks = (*LABEL_FIELDS, DETAIL, "available", "unavailable", "skills", "returns")
    if len(table.rows) > 1 and any(c.field not in marks for c in signs) and not table.has(QUESTION):
        columns = [table.cells(column) for column in signs if column.field != DETAIL]
        for kind, cells in enumerate(zip(*columns, strict=True)):
            if all(map(is_blank, cells)):
                raise InputError(
                    f"{table.place(kind)} sets no rule, and would be vehicles without any limit; "
                    "remove it, or fill a cell, if only with unlimited"
                )


def _skills(table: Table) -> list[set[str]]:
    """Fridge and fridge are one skill."""
    skills, spelt = [set[str]() for _ in table.rows], dict[str, str]()
    for column in table.account.every("skills"):
        if skill := skill_of(table, column):
            lists = [[skill] * bool(flag) for flag in table.read_filled(column, yes_or_no)]
        else:
            lists = table.read(column, names_in)
        for own, names in zip(skills, lists, strict=True):
            own.update(spelt.setdefault(folded(name), name) for name in names)
    return skills


def _reloads_for(trips: float | None) -> float | None:
    if trips is not None and (trips < 1 or (trips < math.inf and trips % 1)):
        raise InputError(f"the number of trips must be a whole number from 1, not {trips:g}")
    return None if trips is None else trips - 1


def _without_overtime(vehicles: Sequence[Vehicle], opening: float) -> Iterable[int]:
    for kind, vehicle in enumerate(vehicles):
        start, end = vehicle.shift or (-math.inf, math.inf)
        longest = min(end - max(start, opening), vehicle.max_duration or math.inf)
        if vehicle.overtime_cost and (vehicle.overtime_after or 0) >= longest:
            yield kind
