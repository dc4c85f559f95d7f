"""The places in VROOM's JSON, and the seconds and metres between them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...._model import travel
from ...._model.display.words import listed
from ...._model.travel import Floats
from ...._model.validation.checks import MAX_MAGNITUDE, check_matrix_size
from ....errors import InputError
from ....instance import Instance
from ...tables.travel.matrices import read_matrices
from .entries import Entry, as_written

if TYPE_CHECKING:
    from ...tables.options import TableOptions

Location = tuple[float, float]  # longitude first
Matrices = dict[str, Floats]  # by duration, distance and cost
# Up to here, matrices of straight lines are small, and quicker than working out each leg.
_MOST_PLACES_TABULATED = 2_000


class Place(NamedTuple):
    entry: Entry
    key: str  # of its coordinates; that of its index has "_index" too
    row: int | None
    location: Location | None

    @property
    def identity(self) -> int | Location | None:
        return self.location if self.row is None else self.row


def place_in(entry: Entry, key: str) -> Place | None:
    row, location = entry.optional_number(f"{key}_index"), None
    if key in entry:
        values = entry.items(key)  # a third is the height
        if len(values) not in (2, 3) or not all(
            type(value) in (int, float) and abs(value) <= MAX_MAGNITUDE for value in values
        ):
            raise entry.fault(f'"{key}" must be [longitude, latitude], not {as_written(values)}')
        location = float(values[0]), float(values[1])
    return None if row is None and location is None else Place(entry, key, row, location)


def check_size_of_matrix(rows: int) -> None:
    """Without the usual advice to give coordinates: here those may become a matrix too."""
    try:
        check_matrix_size(rows)
    except InputError as error:
        raise InputError(str(error).partition(";")[0]) from None


def travel_between(
    places: list[Place], depots: int, problem: Entry, profiles: list[str], options: TableOptions
) -> tuple[dict[str, Any], dict[str, Matrices], dict[str, Any] | None]:
    """The positions with any speed, each profile's matrices by place, and any roads."""
    if options.matrices.distance is not None:
        raise InputError(
            'distance (--distance) does not apply to VROOM\'s JSON: put "distances" in its '
            '"matrices", or give a routing engine\'s table with both as duration (--duration)'
        )
    if options.matrices.duration is None and options.matrices.duration_unit is not None:
        raise InputError("duration_unit goes with a duration matrix (--duration)")
    own = {profile: _own_matrices(problem, profile) for profile in profiles}
    if others := [
        as_written(name) for name in problem.child("matrices").content if name not in own
    ]:
        options.notes.append(
            f"matrices not used, as no vehicle has their profile: {', '.join(others)}"
        )
    lacking = [profile for profile in profiles if not own[profile]]
    sources = {
        "speed": options.speed,
        "duration": options.matrices.duration,
        "roads": options.roads,
    }
    given = [name for name, source in sources.items() if source is not None]
    if not lacking and (idle := [name for name in given if name != "roads"]):
        raise InputError(f"the file has its own travel times, so {idle[0]} does not apply")
    if lacking and len(given) != 1:
        raise InputError(
            f"the file has no matrices for the profile {as_written(lacking[0])}: give one of "
            "roads (--roads), speed (--speed, in km/h) or duration (--duration)"
        )
    if len(lacking) > 1 and options.roads is None:
        names = listed([*map(as_written, lacking)])
        raise InputError(f"one {given[0]} cannot serve the profiles {names}; use roads (--roads)")
    sizes = [len(matrix) for matrices in own.values() for matrix in matrices.values()]
    if sizes or any(place.row is not None for place in places):
        _require_rows(places, min(sizes, default=None))
    if given != ["speed"] or len(profiles) > 1:
        check_size_of_matrix(len(places))
    positions: dict[str, Any] = _positions(
        places, options.notes, must_be_global=given in (["speed"], ["roads"])
    )
    found = {name: _at([place.row or 0 for place in places], own[name]) for name in profiles}
    roads = None
    if options.roads is not None:
        from ...tables.travel.roads import travel_on_roads

        ids = [place.entry.label for place in places]
        on_roads, roads = travel_on_roads(
            options.roads, lacking or profiles, ids, positions["latlon"], depots, options.notes
        )
        for name, matrices in on_roads.items():
            if not own[name]:
                found[name] = _in_whole_units(matrices)
            elif own[name].keys() == {"duration"}:
                found[name]["distance"] = _metres(matrices["distance"], positions["latlon"])
        roads |= {"own": profiles[0], "in_km": False}
    elif given == ["speed"]:
        options.notes.append(
            "distances are metres, in straight lines and not along roads (--roads)"
        )
        lines: dict[str, Any] = positions | {"speed": options.speed, "rounding": travel.WHOLE_UNITS}
        if len(profiles) == 1 and len(places) > _MOST_PLACES_TABULATED:
            return lines, found, None
        found[lacking[0]] = _tabulated(Instance(**lines))
    elif given:
        found[lacking[0]] = _at(*_given_matrices(places, positions.get("latlon"), options))
    return positions, found, roads


def _metres(kilometres: Floats, latlon: Floats) -> Floats:
    """The file says that each leg can be driven, so one that the map lacks is a straight line."""
    origins, targets = np.nonzero(np.isinf(kilometres))
    kilometres[origins, targets] = travel.great_circle_km(latlon[origins], latlon[targets])
    return _in_whole_units({"distance": kilometres})["distance"]


def _at(rows: list[int], matrices: Matrices) -> Matrices:
    return {name: matrix[np.ix_(rows, rows)] for name, matrix in matrices.items()}


def _own_matrices(problem: Entry, profile: str) -> Matrices:
    if "matrix" in problem:
        if "matrices" in problem:
            raise InputError('give "matrices" or the older "matrix", not both')
        if profile != "car":
            raise InputError(f'"matrix" is for the profile "car", not for {as_written(profile)}')
        return {"duration": _matrix(problem, "matrix")}
    own = problem.child("matrices").child(profile)
    own.allow("durations", "distances", "costs")
    if "distances" in own or "costs" in own:
        own.required("durations")
    return {n: _matrix(own, f"{n}s") for n in ("duration", "distance", "cost") if f"{n}s" in own}


def _matrix(entry: Entry, key: str) -> Floats:
    if not (rows := entry.items(key)):
        raise entry.fault(f'"{key}" is empty')
    check_size_of_matrix(len(rows))
    for origin, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != len(rows):
            raise entry.fault(
                f'"{key}" has {len(rows):,} rows, so index {origin} needs a list of as many values'
            )
        for target, value in enumerate(row):
            if type(value) not in (int, float) or not 0 <= value <= MAX_MAGNITUDE:
                raise entry.fault(
                    f'"{key}" from index {origin} to {target} must be a number from 0 to '
                    f"{MAX_MAGNITUDE:g}, not {as_written(value)}"
                )
    return np.array(rows, np.float64)


def _require_rows(places: list[Place], size: int | None) -> None:
    for entry, key, row, _ in places:
        if row is None:
            reason = "others have an index" if size is None else "the file has matrices"
            raise entry.fault(f'"{key}_index" is missing, though {reason}')
        if size is not None and row >= size:
            raise entry.fault(
                f'"{key}_index" is {row}, outside the matrix, whose indices are 0 to {size - 1}'
            )


def _positions(places: list[Place], notes: list[str], must_be_global: bool) -> dict[str, Floats]:
    """Beside a matrix they serve only the answer and the map, so they may be any x and y."""
    known = {place.identity: place.location for place in places if place.location}
    locations = [place.location or known.get(place.identity) for place in places]
    for (entry, key, *_), location in zip(places, locations, strict=True):
        if must_be_global and location is None:
            raise entry.fault(f'"{key}" is missing, and speed and roads need coordinates')
        if must_be_global and location and not _is_global(location):
            raise entry.fault(f'"{key}" must be [longitude, latitude], not {list(location)}')
    if None in locations:
        notes += ["only some places have coordinates, so none are kept"] * bool(known)
        return {}
    if all(map(_is_global, filter(None, locations))):
        return {"latlon": np.array(locations)[:, ::-1]}
    return {"coords": np.array(locations)}


def _is_global(location: Location) -> bool:
    return abs(location[0]) <= 180 and abs(location[1]) <= 90


def _tabulated(globe: Instance) -> Matrices:
    check_size_of_matrix(size := len(globe.ids))
    metres, seconds = np.empty((2, size, size))
    for node in range(size):
        metres[node], seconds[node] = travel.legs(globe, node, np.arange(size))
    return {"distance": metres, "duration": seconds}


def _given_matrices(
    places: list[Place], latlon: Floats | None, options: TableOptions
) -> tuple[list[int], dict[str, Floats]]:
    """Each place's row, and the matrices. Without indices, rows follow the distinct places."""
    seen: dict[object, int] = {}
    rows = [
        seen.setdefault(place.location, len(seen)) if place.row is None else place.row
        for place in places
    ]
    check_size_of_matrix(size := max(rows) + 1)
    node_in = {row: node for node, row in enumerate(rows)}
    waypoints = None
    if latlon is not None and len(node_in) == size:
        waypoints = latlon[[node_in[row] for row in range(size)]].tolist()
    order = "each index" if not seen else "each distinct place: vehicles, jobs, then shipments"
    given = options.matrices._replace(duration_unit=options.matrices.duration_unit or "seconds")
    try:
        kilometres, minutes = read_matrices(
            given, list(map(str, range(size))), list(range(size)), True, options.notes, waypoints
        )
    except InputError as error:
        raise InputError(f"{error}\nthe matrix needs a row for {order}") from None
    if seen:
        options.notes.append(f"the matrix was read with a row for {order}")
    found = {"duration": minutes, "distance": kilometres}
    return rows, _in_whole_units({name: own for name, own in found.items() if own is not None})


def _in_whole_units(matrices: Matrices) -> Matrices:
    """Seconds and metres, from minutes and kilometres."""
    scales = {"duration": 60, "distance": 1000}
    return {name: (matrix * scales[name]).round() for name, matrix in matrices.items()}
