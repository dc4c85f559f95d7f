"""Where the stops are, and whether that can be so."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...._model.display.words import listed, stop_name
from ...._model.travel import EARTH_RADIUS_KM, Floats
from ....errors import InputError
from ...rows import shown
from ..cells import Table
from ..columns.titles import has_role
from ..columns.vocabulary import ROLES, words_of
from ..numerals import Numerals
from ..positions import Position, read_degrees, read_position
from .rows import Stops

# A stop is far if it is this many km from the middle, and this many times as far as is typical.
_FAR_KM, _FAR_FACTOR = 100, 10
_MOST_LISTED = 10


class Places(NamedTuple):
    is_global: bool = False
    positions: list[Position] | None = None

    @property
    def coords(self) -> list[Position] | None:
        return None if self.is_global else self.positions

    @property
    def latlon(self) -> list[Position] | None:
        return self.positions if self.is_global else None


def read_places(
    table: Table, stops: Stops, numerals: Numerals, has_matrix: bool, notes: list[str]
) -> Places:
    fields = place_fields(table)
    if not fields:
        if stops.depot_position is not None:
            raise InputError("depot (--depot) is a position, but the table's stops have none")
        return Places()
    is_global = are_global(table, fields)
    given = [] if stops.depot_position is None else [stops.depot_position]
    rest = Table(table.header, table.rows[len(given) :])
    if has_matrix and None in rest.cells(*fields):
        notes.append("positions are missing, so none is used; travel is from the matrix alone")
        return Places(is_global)
    positions = given + positions_in(rest, fields, is_global, numerals, notes)
    if not is_global:
        _check_degrees(positions, bool(given), notes)
    elif has_matrix and set(positions) == {(0, 0)}:
        notes.append("all positions are 0, 0, so none is used; travel is from the matrix alone")
        return Places(is_global)
    else:
        _check_on_earth(table, stops.ids, positions, notes)
    return Places(is_global, positions)


def place_fields(table: Table) -> tuple[str, ...]:
    for pair in (("lat", "lon"), ("x", "y")):
        for present, absent in (pair, pair[::-1]):
            if table.has(present) and not table.has(absent):
                raise InputError(
                    f"the column {shown(table.header.title(present))} has no partner; "
                    f"name it with columns (--columns {absent}=TITLE)"
                )
        if table.has(pair[0]):
            table.header.drop(*{"x", "y"}.difference(pair))
            return pair
    return ("position",) if table.has("position") else ()


def are_global(table: Table, fields: tuple[str, ...]) -> bool:
    is_planar = fields == ("position",) and has_role(table.header.title("position"), "x", "xy")
    return fields != ("x", "y") and not is_planar


def order_in(title: str, is_global: bool) -> tuple[bool, bool]:
    """Whether a position's title puts the latitude or x second, and whether it names it at all."""
    squashed = "".join(words_of(title))
    first, second = (
        min((squashed.find(word) for word in ROLES[role] if word in squashed), default=-1)
        for role in (("lat", "lon") if is_global else ("x", "y"))
    )
    return 0 <= second < first, first >= 0


def positions_in(
    table: Table, fields: tuple[str, ...], is_global: bool, numerals: Numerals, notes: list[str]
) -> list[Position]:
    if fields == ("position",):
        title = table.header.title("position")
        is_reversed, is_stated = order_in(title, is_global)
        positions = table.column("position", lambda c: read_position(c, numerals, is_reversed))
        if is_global and not is_stated and positions:
            notes.append(
                f"in {shown(title)}, {table.place(0)} is read as latitude {positions[0][0]:g} and "
                f"longitude {positions[0][1]:g}"
            )
        return positions
    if not is_global:
        return list(zip(*(table.column(field, numerals.read) for field in fields), strict=True))
    latitudes = table.column("lat", lambda cell: read_degrees(cell, numerals, "NS"))
    longitudes = table.column("lon", lambda cell: read_degrees(cell, numerals, "EW"))
    return list(zip(latitudes, longitudes, strict=True))


def _check_degrees(positions: list[Position], has_given_depot: bool, notes: list[str]) -> None:
    """Degrees are small fractions, bunched together and away from the origin."""
    points = np.array(positions[has_given_depot:] or positions)
    sizes, spread = np.abs(points).max(axis=0), np.ptp(points, axis=0).max()
    if not (sizes.max() <= 180 and sizes.min() <= 90 and (points % 1).any()):
        return
    if spread > 5 or sizes.max() <= 4 * spread:
        return
    cause = "x and y look like degrees, but are read as a plane"
    advice = "if they are degrees, name them with columns (--columns lat=TITLE,lon=TITLE)"
    as_given, turned = (math.dist(points[0], positions[0][::step]) for step in (1, -1))
    if has_given_depot and turned < as_given / 2:
        raise InputError(f"{cause}, so depot (--depot) would be x, y and not lat, lon; {advice}")
    notes.append(f"{cause}; {advice}")


def _check_on_earth(
    table: Table, ids: list[str], positions: list[Position], notes: list[str]
) -> None:
    def who(node: int) -> str:
        return f"{table.place(node)}: {stop_name(ids, node, table.depots)}"

    degrees = np.array(positions)
    if lost := np.flatnonzero(~degrees.any(axis=1)).tolist():
        cause = "is at latitude and longitude 0, 0, in the ocean; its address was likely not found"
        raise InputError("\n".join(f"{who(node)} {cause}" for node in lost[:_MOST_LISTED]))
    if len(positions) < 3 or not (np.abs(degrees) <= 180).all():
        return
    middle = np.median(_on_sphere(degrees), axis=0)
    away, if_swapped = (_kilometres(middle, pairs) for pairs in (degrees, degrees[:, ::-1]))
    limit = max(_FAR_KM, _FAR_FACTOR * float(np.median(away)))
    far, comes_back = away > limit, if_swapped <= limit
    for node in np.flatnonzero(far & comes_back & (np.abs(degrees[:, 0]) > 90))[:1].tolist():
        raise InputError(
            f"{who(node)}: latitude is {degrees[node, 0]:g}, outside -90 to 90; "
            "its latitude and longitude may be swapped"
        )
    # Many far stops are another town, and no mistake.
    if (far & ~comes_back).sum() > max(2, len(positions) // 20):
        far &= comes_back
    nodes = np.flatnonzero(far).tolist()
    for node in nodes[:_MOST_LISTED]:
        hint = "; its latitude and longitude may be swapped" if comes_back[node] else ""
        notes.append(f"{who(node)} is far from the others, at {away[node]:,.0f} km{hint}")
    if others := [ids[node] for node in nodes[_MOST_LISTED:]]:
        notes.append(f"also far from the others: {listed(others)}")


def _on_sphere(degrees: Floats) -> Floats:
    latitude, longitude = np.radians(degrees).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)])


def _kilometres(middle: Floats, degrees: Floats) -> Floats:
    points = _on_sphere(degrees)
    angles: Floats = np.arctan2(np.linalg.norm(np.cross(points, middle), axis=1), points @ middle)
    return EARTH_RADIUS_KM * angles
