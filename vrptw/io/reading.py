"""Opening an instance, whose format is told by its content."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Mapping
from datetime import timedelta
from functools import cache
from pathlib import Path
from typing import Any, Literal

from .. import io
from ..errors import InputError
from ..instance import Instance
from . import formats
from .decoding import decode, located, read_bytes, read_open_file
from .instance_files import parse_instance, with_own_travel
from .parsed_json import as_json, is_parsed_json
from .questions import Log
from .read_options import ReadOptions

_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TRAFFIC = "traffic (--traffic)"


def read(
    source: Any,
    *,
    capacity: float | Mapping[str, float] | None = None,
    speed: float | None = None,
    rounding: str | None = None,
    columns: Mapping[str, str | Iterable[str]] | None = None,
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
    details: str | Iterable[str] | None = None,
    only: Mapping[str, Any] | None = None,
    date: Any = None,
    hidden_rows: Literal["read", "skip"] | None = None,
    delivered: Literal["skip", "done"] | None = None,
    config: str | os.PathLike[str] | None = None,
    traffic: str | Iterable[str | tuple[Any, Any, float | str]] | None = None,
    split: bool | None = None,
) -> Instance:
    """Read an instance. Its `notes` say what was assumed or left unused.

    Parameters
    ----------
    source
        A Solomon, Li and Lim, VRPLIB, JSON (ours or VROOM's), CSV, TSV or ``.xlsx`` file, as a
        path or open; either JSON as a dict; a data frame; a dict of columns; records; or PyVRP's
        ``Model`` or ``ProblemData``.
    capacity, speed, rounding
        As for `Instance`. They replace what a file says. A table with demands needs
        `capacity` or `fleet`. A capacity in several measures is a mapping, such as
        ``{"kg": 800, "m3": 6}``, whose keys name the table's columns.
    columns
        For a table: from our fields, such as id, lat, demand, window, service or needs, to your
        titles, where those are not recognised.
    distance, duration
        For a table: a matrix, as an array or as the path of a CSV, ``.npy`` or OSRM JSON file.
    duration_unit
        ``"seconds"``, ``"minutes"`` or ``"hours"``: the unit of a CSV or ``.npy`` matrix.
    sheet
        The sheet of a workbook, where several hold stops.
    decimal
        ``"."`` or ``","``, where a table's numbers leave it open.
    encoding
        Of a text file, where it is not to be detected.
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
        For a table, or VROOM's JSON: an OpenStreetMap file, or the
        URL of an OSRM server, which then gives the distances and the driving times. A dict gives
        a source for each profile, which may also be an OSRM ``.lua`` file:
        ``{"car": "region.osm.pbf", "moped": "moped.lua"}``. A map also gives addresses their
        positions.
    max_late, late_cost
        As for `Instance`, for all stops at once. The first may be a timedelta or a text such as
        ``"10 min"``. They replace what a file says, but in a table they only fill the empty cells.
    details
        For a table: the titles of columns that are no rule, and are only copied to the plan.
        ``"rest"`` stands for all the columns that would be asked about.
    only
        For a table: the rows to keep, such as ``{"Status": ["Open", "Late"]}``.
    date
        For a table: the day whose rows are kept, as a date or a weekday.
    hidden_rows
        ``"read"`` or ``"skip"``, for the rows that a workbook hides or strikes through.
    delivered
        ``"skip"`` leaves out the delivered rows, and ``"done"`` keeps them as done, for `replan`.
        By default they are left out, unless their column is called done.
    config
        A TOML file of options, such as the command's ``vrptw.toml``. The arguments win over it.
    traffic
        As for `Instance`, in place of what a file says: ``"07:00-09:00=0.7,16:00-18:00=70%"``, or
        a list of ``(start, end, share)``. Clock times hold on every day, and may cross midnight.
        Date-times, and plain numbers in the unit of the file's times, hold once.
    split
        An order that no vehicle can carry becomes full loads and a remainder, with ids such as
        ``Big (1/2)``. A table's column of yes and no decides for the rows in which it is filled.

    Raises
    ------
    InputError
        If the file cannot be read, or leaves questions. Each is listed with its answers.
    ImportError
        For a workbook without the ``excel`` extra, or a map file without the ``roads`` extra.
    """
    given = {name: value for name, value in locals().items() if name != "source"}
    return read_logged(source, given, Log())


def read_logged(source: Any, given: dict[str, Any], log: Log) -> Instance:
    """As `read`. What it has told and asked is in the `log` even if it fails."""
    given = dict(given)
    if (config := given.pop("config")) is not None:
        is_read = isinstance(config, io.config.Config)
        given = (config if is_read else io.config.Config(config)).under(given)
    options = ReadOptions(log, **given)
    if options.traffic is None:
        instance = _read(source, options)
    else:
        with located(_TRAFFIC):  # first, because roads may take long
            periods = io.traffic_texts.typed_periods(options.traffic)
        instance = _read(source, options)
        # A saved unit is passed over where the file is no table.
        time_unit = options.time_unit if log.tables else None
        with located(_TRAFFIC):
            instance = io.traffic_option.with_traffic(instance, periods, time_unit)
    if options.split and not log.tables:  # a table has done it, row by row
        instance = io.splitting.with_split_orders(instance, [True] * len(instance.ids))
    margin = options.margin
    return instance if margin is None else io.margin_option.with_margin(instance, margin)


def _read(source: Any, options: ReadOptions) -> Instance:
    for_tables = cache(lambda: io.table_files.table_options(options))
    if not options.are_plain:
        for_tables()  # before the source is opened, so that a message does not blame that
    is_path = isinstance(source, str | os.PathLike)
    if isinstance(source, str) and re.match(r'\s*\{\s*"', source):
        raise InputError("this is JSON's text and no path; pass json.loads(text), or an open file")
    if _is_of_pyvrp(source):
        with located("the PyVRP model"):
            model = formats.pyvrp.problems.instance_from_pyvrp(source)
            return with_own_travel(model, options, for_tables)
    if is_parsed_json(source):
        with located("the dict"):
            instance = parse_instance(as_json(source), "", options, for_tables)
        assert instance is not None
        return instance
    if not is_path and not callable(getattr(source, "read", None)):
        return io.table_files.from_frame(source, for_tables())

    path = source if is_path else getattr(source, "name", None)
    path = path if isinstance(path, str | os.PathLike) else None
    others = [own for own in (options.fleet, options.depots) if isinstance(own, str | os.PathLike)]
    with located("the open file" if path is None else path, tuple(map(str, others))):
        data = read_bytes(source) if is_path else read_open_file(source)
        name = Path(path or "").stem
        if isinstance(data, bytes) and data.startswith(_WORKBOOK):
            return io.table_files.from_workbook(data, name, for_tables())
        if isinstance(data, bytes) and data.startswith(_OLD_WORKBOOK):
            raise InputError("this is an old or a locked workbook; save it as .xlsx or CSV")
        if options.sheet is not None and "sheet" not in options.remembered.options:
            raise InputError("sheet applies only to a workbook")
        text = decode(data, options.encoding, doubts := list[str]())
        options.log.notes += doubts
        try:
            instance = parse_instance(text, name, options, for_tables)
            return instance or io.table_files.from_text(text, name, for_tables())
        except InputError as error:
            if not doubts:
                raise
            raise InputError("\n".join([str(error), *doubts])) from None  # it may be the cause


def _is_of_pyvrp(source: object) -> bool:
    """Whoever holds one of its objects has imported it."""
    classes = (getattr(sys.modules.get("pyvrp"), name, ()) for name in ("Model", "ProblemData"))
    return isinstance(source, tuple(classes))
