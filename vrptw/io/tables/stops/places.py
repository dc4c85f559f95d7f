"""Where the stops are, and whether that can be so."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from ...._model.display.words import listed, stop_name
from ...._model.travel import great_circle_km
from ....errors import InputError
from ...questions import Answer, Log
from ..addresses import Finder
from ..cells import Table, is_blank
from ..columns.account import NAMED, PLACE_FIELDS, TITLED, Account, Column
from ..columns.address_parts import address_columns, address_texts
from ..columns.of_stops import STOPS
from ..columns.roles import order_in
from ..options import TableOptions
from ..positions import Position, read_degrees, read_position
from ..sources.sheets import DROPOFF, PICKUP

# A stop is far if it is this many km from the middle, and this many times as far as is typical.
_FAR_KM, _FAR_FACTOR = 100, 10
_MOST_LISTED = 10


class Places(NamedTuple):
    is_global: bool = False
    positions: list[Position] | None = None
    is_only_shown: bool = False  # and held against a routing engine's points

    @property
    def coords(self) -> list[Position] | None:
        return None if self.is_global else self.positions

    @property
    def latlon(self) -> list[Position] | None:
        return self.positions if self.is_global else None


def read_places(
    table: Table, ids: list[str], depot: Position | None, options: TableOptions
) -> Places:
    """`depot` is the position that the user gave."""
    columns, notes, is_global = table.account.every(*PLACE_FIELDS), options.notes, are_global(table)
    if not columns:
        if depot is not None:
            raise InputError("depot (--depot) is a position, but the table's stops have none")
        return Places()
    given = [] if depot is None else [depot]
    rest = table.with_rows(table.rows[len(given) :])
    # An inferred column must not change the distances of a table that is complete without it.
    is_complete = options.has_matrix and any(
        c.rank <= TITLED for c in table.account.every("demand")
    )
    if is_complete and not given and any(column.rank > TITLED for column in columns):
        with suppress(InputError):
            return Places(is_global, positions_in(table, []), is_only_shown=True)
        return Places()
    if options.has_matrix and None in rest.cells_of(*PLACE_FIELDS):
        notes.append("positions are missing, so none is used; travel is from the matrix alone")
        return Places(is_global)
    positions = given + (positions_in(rest, notes, options.finder) or [])
    if options.finder is not None and options.finder.ask_about_the_missing():
        return Places(is_global, positions)
    if not is_global:
        _ask_about_degrees(table, positions, bool(given), options.log)
    elif options.has_matrix and set(positions) == {(0, 0)}:
        notes.append("all positions are 0, 0, so none is used; travel is from the matrix alone")
        return Places(is_global)
    else:
        _check_on_earth(table, ids, positions, notes)
    return Places(is_global, positions)


def place_fields(table: Table) -> tuple[str, ...]:
    for pair in (("lat", "lon"), ("x", "y")):
        for present, absent in (pair, pair[::-1]):
            if table.has(present) and not table.has(absent):
                raise InputError(
                    f"the column {table.title(present)} has no partner; "
                    f"name it with columns (--columns {absent}=TITLE)"
                )
    return tuple(filter(table.has, PLACE_FIELDS))


def are_global(table: Table) -> bool:
    column = table.column("position")
    return not (table.has("x") or (column and column.title.has("x", "xy")))


def with_room_for_positions(table: Table) -> Table:
    """A table that has only addresses gets empty columns, and so is like one that lacks some."""
    if table.has(*PLACE_FIELDS) or not address_columns(table):
        return table
    columns = list(table.account.columns)
    for end in (PICKUP, DROPOFF) if table.account.has_trips else ("",):
        for field in ("lat", "lon"):
            place, name = max(own.place for own in columns) + 1, f"{end} {field}".strip()
            columns.append(Column(place, name, name, STOPS.lexicon.title(field), field, end=end))
    return replace(table, account=Account(tuple(columns)))


def positions_in(
    table: Table, notes: list[str], finder: Finder | None = None
) -> list[Position] | None:
    """With a finder, a row that has none gets that of its address."""
    columns = address_columns(table) if finder and are_global(table) else []
    if finder is None or not columns:
        return _stated_positions(table, notes)
    cells = [table.cells(column) for column in table.account.every(*PLACE_FIELDS)]
    has_own = [not all(is_blank(own[node]) for own in cells) for node in range(len(table.rows))]
    stated = iter(_stated_positions(table.with_rows([*compress(table.rows, has_own)]), notes) or ())

    def found(node: int, text: str) -> Position:
        row = table.rows[node]
        place = table.place(node) + f", {row.end}" * bool(row.end)
        return finder.position(text, place, None if table.body.source or row.place else row)

    texts = enumerate(address_texts(table, columns))
    return [next(stated) if has_own[node] else found(node, text) for node, text in texts]


def _stated_positions(table: Table, notes: list[str]) -> list[Position] | None:
    fields, numerals = place_fields(table), table.numerals
    if fields == ("position",):
        is_reversed, is_stated = order_in(
            table.account.every("position")[0].title, are_global(table)
        )
        positions = table.read("position", lambda c: read_position(c, numerals, is_reversed))
        if are_global(table) and not is_stated and positions:
            notes.append(
                f"{table.place(0, 'position')} is read as latitude {positions[0][0]:g} and "
                f"longitude {positions[0][1]:g}"
            )
        return positions
    if fields == ("x", "y"):
        return list(zip(*(table.read(field, numerals.read) for field in fields), strict=True))
    latitudes = fields and table.read("lat", lambda cell: read_degrees(cell, numerals, "NS"))
    longitudes = fields and table.read("lon", lambda cell: read_degrees(cell, numerals, "EW"))
    return list(zip(latitudes, longitudes, strict=True)) if fields else None  # type: ignore[arg-type]


def _ask_about_degrees(table: Table, positions: list[Position], is_given: bool, log: Log) -> None:
    """Degrees are small fractions, bunched together and away from the origin."""
    columns = [table.account.every(field)[0] for field in place_fields(table)]
    points = np.array(positions[is_given:] or positions)
    sizes, spread = np.abs(points).max(axis=0), np.ptp(points, axis=0).max()
    are_degrees = sizes.max() <= 180 and sizes.min() <= 90 and (points % 1).any()
    if not are_degrees or spread > 5 or sizes.max() <= 4 * spread or columns[0].rank == NAMED:
        return
    x, y = columns[0].name, columns[-1].name

    def naming(**fields: str) -> str:
        """A table of trips has each of those columns twice."""
        every = table.account.every
        return ",".join(f"{key}={own.name}" for key in fields for own in every(fields[key]))

    plane = naming(x="x", y="y", position="position")
    answers = [Answer("they are a plane", "columns", plane)]
    if x == y:
        answers.insert(0, Answer("they are degrees: title the column lat, lon or lon, lat"))
    else:
        answers.insert(0, Answer(f"{x} is the latitude", "columns", naming(lat="x", lon="y")))
        answers.insert(0, Answer(f"{y} is the latitude", "columns", naming(lat="y", lon="x")))
    log.ask(
        f"{table.place(int(is_given))}: x and y look like degrees, such as "
        f"{points[0, 0]:g}, {points[0, 1]:g}"
        + ", and depot (--depot) would be x, y and not lat, lon"
        * is_given,
        *answers,
    )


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
    east = np.exp(1j * np.radians(degrees[:, 1]))  # longitudes wrap round
    longitude = np.degrees(np.arctan2(np.median(east.imag), np.median(east.real)))
    middle = np.array([np.median(degrees[:, 0]), longitude])
    away, if_swapped = (great_circle_km(middle, pairs) for pairs in (degrees, degrees[:, ::-1]))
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
