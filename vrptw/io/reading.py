"""Opening an instance, whose format is told by its content."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from datetime import timedelta
from pathlib import Path
from typing import Any, Literal

from .. import io
from ..errors import InputError
from ..instance import Instance
from .decoding import decode, located, read_bytes, read_open_file
from .instance_files import parse_instance
from .read_options import ReadOptions

_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read(
    source: Any,
    *,
    capacity: float | Mapping[str, float] | None = None,
    speed: float | None = None,
    rounding: str | None = None,
    columns: Mapping[str, str] | None = None,
    distance: Any = None,
    duration: Any = None,
    duration_unit: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    ignore: str | Iterable[str] | None = None,
    time_unit: str | None = None,
    depot: str | int | tuple[float, float] | None = None,
    shift: str | tuple[Any, Any] | None = None,
    fleet: Any = None,
    max_duration: float | str | timedelta | None = None,
    objective: Literal["fleet", "cost"] | None = None,
    margin: float | str | timedelta | None = None,
    fleet_columns: Mapping[str, str | Iterable[str]] | None = None,
    depots: Any = None,
    roads: str | os.PathLike[str] | Mapping[str, str | os.PathLike[str]] | None = None,
    max_late: float | str | timedelta | None = None,
    late_cost: float | None = None,
) -> Instance:
    """Read an instance. Its `notes` say what was assumed or left unused.

    Parameters
    ----------
    source
        A Solomon, Li and Lim, VRPLIB, JSON (ours or VROOM's), CSV, TSV or ``.xlsx`` file, as a
        path or open; a data frame; a dict of columns; or records.
    capacity, speed, rounding
        As for `Instance`. They replace what a file says. A table with demands needs
        `capacity` or `fleet`. A capacity in several measures is a mapping, such as
        ``{"kg": 800, "m3": 6}``, whose keys name the table's columns.
    columns
        For a table: from our fields (id, x, y, lat, lon, position, demand, ready, due, window,
        service, needs, collect, release, priority, deliver_to, assigned, order_type, setup,
        max_late, late_cost, prize) to your titles, where those are not recognised.
    distance, duration
        For a table: a matrix, as an array or as the path of a CSV, ``.npy`` or OSRM JSON file.
    duration_unit
        ``"seconds"``, ``"minutes"`` or ``"hours"``: the unit of a CSV or ``.npy`` matrix.
    sheet
        The sheet of a workbook, where several hold stops.
    decimal
        ``"."`` or ``","``, where a table's numbers leave it open.
    encoding
        Of a text file that is neither UTF-8 nor UTF-16.
    ignore
        For a table: the titles of columns to leave out, whatever they hold. They may also be
        unknown columns of the fleet table, or its sheet.
    time_unit
        ``"seconds"``, ``"minutes"`` or ``"hours"``: the unit of the times in a table, in its
        fleet and in `max_duration`, where they are plain numbers and their title names none.
    depot
        For a table: the depot's id, or its position.
    shift
        For a table: the hours of each depot, as ``"07:00-18:00"`` or as a pair of times.
    fleet
        A list of `Vehicle`; or, for a table, a table of vehicles or of their kinds, in any
        form that `source` may have. By default, a workbook's sheet called Vehicles or Fleet,
        unless `capacity` is given.
    max_duration
        The longest day of any vehicle: a number, a timedelta, or a text such as ``"8 h"``.
        A vehicle's own lower limit stands.
    objective
        As for `Instance`.
    margin
        Plans must arrive this many minutes before each customer's window closes; where the times
        have no unit, this many of theirs. A timedelta or a text such as ``"1 h"`` will do too.
        The instance's windows stay the true ones.
    fleet_columns
        As `columns`, for the fleet table: ``{"id": "Unit", "capacity": "Takes"}``. The fields
        ``id`` and ``details`` may have a list of titles.
    depots
        For a table: a table of depots, in any form that `source` may have. By default, a
        workbook's sheet called Depots.
    roads
        For a table with latitudes and longitudes, or VROOM's JSON: an OpenStreetMap file, or the
        URL of an OSRM server, which then gives the distances and the driving times. A dict gives
        a source for each profile, which may also be an OSRM ``.lua`` file:
        ``{"car": "region.osm.pbf", "truck": "truck.lua"}``.
    max_late, late_cost
        As for `Instance`, for all stops at once. The first may be a timedelta or a text such as
        ``"10 min"``. They replace what a file says, but in a table they only fill the empty cells.

    Raises
    ------
    InputError
        If the file cannot be read, is ambiguous, or holds something that is not modelled.
    ImportError
        For a workbook without the ``excel`` extra, or a map file without the ``roads`` extra.
    """
    given = {name: value for name, value in locals().items() if name != "source"}
    return read_noting(source, given, [], [])


def read_noting(source: Any, given: dict[str, Any], notes: list[str], seen: list[Any]) -> Instance:
    """As `read`. The notes, and each table that was begun, are kept even if it fails."""
    given = dict(given)
    sheet, margin = given.pop("sheet"), given.pop("margin")
    options = ReadOptions(**given, notes=notes, seen=seen)
    options.check()
    instance = _read(source, sheet, options)
    return instance if margin is None else io.margin_option.with_margin(instance, margin)


def _read(source: Any, sheet: str | None, options: ReadOptions) -> Instance:
    is_path = isinstance(source, str | os.PathLike)
    if not is_path and not callable(getattr(source, "read", None)):
        return io.table_files.from_frame(source, options.for_tables)

    path = source if is_path else getattr(source, "name", None)
    path = path if isinstance(path, str | os.PathLike) else None
    with located("the open file" if path is None else path):
        data = read_bytes(source) if is_path else read_open_file(source)
        name = Path(path or "").stem
        if isinstance(data, bytes) and data.startswith(_WORKBOOK):
            return io.table_files.from_workbook(data, name, sheet, options.for_tables)
        if isinstance(data, bytes) and data.startswith(_OLD_WORKBOOK):
            raise InputError("this is an old or a locked workbook; save it as .xlsx or CSV")
        if sheet is not None:
            raise InputError("sheet applies only to a workbook")
        text = decode(data, options.encoding, options.notes)
        return parse_instance(text, name, options) or io.table_files.from_text(
            text, name, options.for_tables
        )
