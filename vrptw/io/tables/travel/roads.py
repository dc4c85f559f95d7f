"""Matrices from a map or a server, held against the stops as any engine's answer is."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...._model.display.words import listed
from ...._model.travel import Floats
from ...._model.validation.checks import check_matrix_size
from ...._roads.engines import NoRoadNear, RoadTable
from ...._roads.network import engine_at, engine_for_cars, open_roads
from ...._roads.sources import MapSource, Sources
from ....errors import InputError
from .engine_answers import clear_slips
from .waypoints import WRONG_GAP, check_waypoints, gaps_to

# In metres: how much farther from a stop than a car a large vehicle may have to stay.
_WALK = 50
_ADVICE = (
    "they are off the map, so check that the map covers them, and that latitude and longitude "
    "are not swapped"
)


class RoadTravel(NamedTuple):
    matrices: dict[str, dict[str, Floats]]  # by profile: kilometres and minutes
    roads: dict[str, Any]  # for `Instance._on_roads`


def travel_on_roads(
    sources: Sources,
    profiles: Sequence[str],
    ids: Sequence[str],
    latlon: Floats,
    depots: int,
    notes: list[str],
) -> RoadTravel:
    check_matrix_size(len(ids))
    if wrong := np.flatnonzero(~(np.abs(latlon) <= (90, 180)).all(axis=1)).tolist():
        raise InputError(f"these positions are not on Earth: {listed([ids[n] for n in wrong])}")
    places: dict[tuple[float, ...], int] = {}
    rows = [places.setdefault(tuple(point), len(places)) for point in latlon[:, ::-1].tolist()]
    points = np.array([*places] * (2 if len(places) == 1 else 1))  # OSRM asks for two
    roads = open_roads(sources, profiles, points, notes)
    try:
        tables = {
            name: _by_stop(engine_at(roads["engines"][name]).table(points), rows)
            for name in profiles
        }
    except NoRoadNear as error:
        names = listed([name for name, row in zip(ids, rows, strict=True) if row == error.point])
        raise InputError(
            f"{error.server} has no road near these stops: {names}; {_ADVICE}"
        ) from None
    are_off = {name: gaps_to(own.waypoints, latlon) > WRONG_GAP for name, own in tables.items()}
    is_lost = np.all([*are_off.values()], axis=0)

    @cache
    def gaps_of_cars(path: Path) -> Floats:
        found = engine_for_cars(path, points).ask_table(points, range(len(points)), range(1))
        return gaps_to([found.waypoints[row] for row in rows], latlon)

    matrices = {}
    for name, (seconds, metres, waypoints) in tables.items():
        is_barred, source = np.zeros(len(ids), bool), sources.of(name)
        gaps = gaps_to(waypoints, latlon)
        if isinstance(source, MapSource) and any(source.size) and gaps.max() > _WALK:
            is_barred[depots:] = (gaps > gaps_of_cars(source.path) + _WALK)[depots:]
        # A stop that is far from this profile's roads is left to the others.
        for node in np.flatnonzero((are_off[name] & ~is_lost) | is_barred).tolist():
            seconds[node] = seconds[:, node] = np.inf
            waypoints[node] = None
        own_notes: list[str] = []
        check_waypoints({"sources": waypoints}, ids, latlon, own_notes, _ADVICE)
        seconds /= 60
        metres /= 1000
        matrices[name] = {"duration": seconds, "distance": metres}
        for measure, matrix in matrices[name].items():
            clear_slips(measure, matrix)
        if barred := [ids[node] for node in np.flatnonzero(is_barred).tolist()]:
            notes.append(f"a {name} is too large or heavy for the roads to {listed(barred)}")
        own_notes += _cut_off(seconds, ids, depots, is_barred)
        notes += [f"{name}: {note}" if len(profiles) > 1 else note for note in own_notes]
    return RoadTravel(matrices, roads)


def _by_stop(table: RoadTable, rows: list[int]) -> RoadTable:
    if rows == list(range(len(table.waypoints))):
        return table
    cells = np.ix_(rows, rows)
    return RoadTable(
        table.seconds[cells], table.metres[cells], [table.waypoints[row] for row in rows]
    )


def _cut_off(minutes: Floats, ids: Sequence[str], depots: int, is_noted: Any) -> list[str]:
    ways = {
        "from a depot to": minutes[:depots, depots:],
        "back to a depot from": minutes[depots:, :depots].T,
    }
    lost = {
        way: np.flatnonzero(np.isinf(legs).all(axis=0) & ~is_noted[depots:]) + depots
        for way, legs in ways.items()
    }
    if len(ids) > depots + 1 and any(len(nodes) == len(ids) - depots for nodes in lost.values()):
        return [
            f"the depot is cut off: no road on the map joins {listed(ids[:depots])} to any stop "
            "and back; move it to a through street, or use a larger map"
        ]
    return [
        f"no road on the map leads {way} {listed([ids[node] for node in nodes.tolist()])}; the "
        "cause may be an island, a closed street, or the edge of the map"
        for way, nodes in lost.items()
        if len(nodes)
    ]
