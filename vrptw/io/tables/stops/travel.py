"""The travel between the stops of a table: from matrices, or along roads."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from ...._model.fleets import kind_name
from ...._model.traffic import BICYCLES, WALKERS
from ...._model.travel import Floats
from ...._roads.sources import CAR, Sources, is_car
from ....errors import InputError
from ....vehicle import Vehicle
from ...rows import shown
from ..cells import ADDED_ROW, Table, is_blank
from ..columns.account import PLACE_FIELDS, TITLED
from ..options import TableOptions
from .places import Places
from .rows import Stops

_Matrices: TypeAlias = "tuple[Floats | None, Floats | None]"


def on_roads(
    sources: Sources,
    stops: Stops,
    places: Places,
    fleet: Sequence[Vehicle] | None,
    notes: list[str],
) -> tuple[dict[str, Any], Sequence[Vehicle] | None, dict[str, Any]]:
    """The instance's travel, its fleet and its roads. A vehicle without a profile is a car."""
    from ..travel.roads import travel_on_roads

    def is_usual(profile: str | None) -> bool:
        return profile in (None, CAR) or (is_car(profile) and not sources.has_own(str(profile)))

    fleet = fleet and [replace(v, profile=None) if is_usual(v.profile) else v for v in fleet]
    names = sorted({v.profile or CAR for v in fleet or [Vehicle()]}, key=lambda n: (n != CAR, n))
    latlon, depots = np.array(places.latlon), stops.table.depots
    matrices, roads = travel_on_roads(sources, names, stops.ids, latlon, depots, notes)
    profiles = {name: own for name, own in matrices.items() if name != CAR}
    return (
        {**matrices[names[0]], "profiles": profiles},
        fleet,
        roads | {"own": names[0], "in_km": True},
    )


def without_roads(
    fleet: Sequence[Vehicle], table: Table | None
) -> tuple[dict[str, Any], list[Vehicle]]:
    """The profiles and the fleet. A bicycle or a walker keeps its own, which spares it traffic."""
    names = {vehicle.profile or CAR for vehicle in fleet}
    spared = sorted(name for name in names if name.casefold() in (*BICYCLES, *WALKERS))
    profiles = {name: {"traffic": ()} for name in spared}
    if table is None:
        return profiles, list(fleet)
    paces = zip(fleet, table.cells("speed"), table.cells("speed_factor"), strict=True)
    for kind, (vehicle, *cells) in enumerate(paces):
        has_its_speed = not all(map(is_blank, cells))  # else it would be as fast as a car
        if not (is_car(vehicle.profile) or (vehicle.profile in spared and has_its_speed)):
            advice = " in its place" * (vehicle.profile not in spared)
            raise InputError(
                f"{table.place(kind, 'profile')}: a profile needs a map or a server (--roads); "
                f"without one, give that vehicle a speed or a speed factor{advice}"
            )
    return profiles, [v if v.profile in spared else replace(v, profile=None) for v in fleet]


def check_without_distances(fleet: Sequence[Vehicle]) -> None:
    """Driving times then stand in for distances, and a limit in km would be one in minutes."""
    for kind, vehicle in enumerate(fleet):
        if vehicle.max_distance is not None:
            raise InputError(
                f"vehicle {kind_name(fleet, kind)} has a max distance, but only driving times are "
                "known; give positions or a matrix (--distance), or limit max driving instead"
            )


def has_real_driving(options: TableOptions) -> bool:
    """Whether driving times have a unit: by a speed, as given, or as a routing engine's."""
    source = options.matrices.duration
    is_answer = isinstance(source, dict) or (
        isinstance(source, str | os.PathLike) and os.fspath(source).lower().endswith(".json")
    )
    return options.speed is not None or options.matrices.duration_unit is not None or is_answer


def given_matrices(
    stops: Stops, places: Places, in_minutes: bool, options: TableOptions
) -> _Matrices:
    table, numbers = stops.table, {row.number for row in stops.table.rows}
    # Without positions, only its name and its demand showed such a row to be a total.
    dropped = table.with_rows([r for r in table.body.sheet.rows if r.number not in numbers])
    loads = zip(dropped.cells("id"), dropped.cells("demand"), strict=True)
    totals = [str(name) for name, load in loads if name and load and name not in stops.left_out]
    totals *= not table.has(*PLACE_FIELDS)

    def read(nodes: list[int], ids: list[str]) -> _Matrices:
        from ..travel.matrices import read_matrices

        notes: list[str] = []
        order = [stops.file_order[node] for node in nodes]
        file_order = np.argsort(np.argsort(order)).tolist()
        names = [ids[node] for node in nodes]
        latlon = places.latlon and [places.latlon[node] for node in nodes]
        cut = (stops.rows_in_file, sorted(order)) if stops.left_out and nodes is everyone else None
        try:
            matrices = read_matrices(
                options.matrices,
                names,
                file_order,
                in_minutes,
                notes,
                latlon,
                table.depots,
                totals,
                cut,
            )
        except InputError as error:
            if not totals:
                raise
            raise InputError(
                f"{error}\n{shown(totals[0])} was left out, because its demand is the sum of those "
                "above; if it is a customer, give it an id without that word"
            ) from None
        options.notes.extend(notes)
        return matrices

    everyone = list(range(len(stops.ids)))
    if not options.has_matrix:
        # A unit without a matrix is the reader's to refuse.
        return (None, None) if options.matrices.duration_unit is None else read(everyone, stops.ids)
    if table.rows[0].number == ADDED_ROW:
        if options.given.depot is not None and options.depots is None:
            options.notes.append(
                "in a matrix, the given depot is the row called depot, or the first"
            )
        else:
            options.notes.append("in a matrix without labels, depots from other tables come first")
    if table.account.has_trips:
        options.notes.append("in a matrix, each trip has two rows: its pickup, then its dropoff")
    # Two orders at one place may share a row of the matrix.
    sites: dict[object, int] = {}
    keys = zip(stops.names, places.positions or stops.names, strict=True)
    firsts = [sites.setdefault(key, node) for node, key in enumerate(keys)]
    if len(sites) < len(firsts):  # whose size no row that is left out may make up
        with suppress(InputError):
            distance, duration = read(list(sites.values()), stops.ids)
            rows = np.searchsorted(list(sites.values()), firsts)
            cells = np.ix_(rows, rows)
            return (
                None if distance is None else distance[cells],
                None if duration is None else duration[cells],
            )
    try:
        return read(everyone, stops.ids)
    except InputError:
        # Beside ids that we only inferred, the labels may be the numbers of the rows.
        if any(column.rank > TITLED for column in table.account.every("id")):
            with suppress(InputError):
                return read(everyone, [str(row) for row in stops.file_order])
        raise
