"""Opening a plan, whose format is told by its content."""

from __future__ import annotations

import os
import re
from typing import Any

from ..errors import InputError
from ..instance import Instance, require_instance
from ..solution import Solution
from . import formats, reports
from .decoding import decode, is_json, located, read_bytes
from .tables.sources import sheets, workbook


def read_solution(path: Any, instance: Instance) -> Solution:
    """Read a plan, which may be infeasible.

    It may be in VRPLIB's format or SINTEF's, our JSON, a schedule, or VROOM's answer
    (``.vroom.json``). In place of a path it takes a schedule as a data frame or a dict of
    columns, such as `Solution.schedule_columns` gives.

    Raises
    ------
    InputError
        If the file cannot be read, or names a customer that the instance does not have.
    """
    return read_labelled_plan(path, require_instance(instance))[0]


def read_plan(path: Any, instance: Instance, notes: list[str] | None) -> Solution:
    """With `notes` it is a plan to start from: ids that are gone are left out, and noted there."""
    return read_labelled_plan(path, instance, notes)[0]


def read_labelled_plan(
    path: Any, instance: Instance, notes: list[str] | None = None
) -> tuple[Solution, list[str]]:
    """With what the file calls each route's vehicle, if it is a schedule or a list of routes."""
    if not isinstance(path, str | os.PathLike):
        from .tables.sources.frames import from_frame, is_frame

        if not is_frame(path):
            raise InputError(f"expected a path or a schedule as a frame, not {type(path).__name__}")
        with located("the schedule"):
            sheet = from_frame(path, {})
            return reports.schedule_reading.solution_from_schedule(sheet, instance, notes)
    with located(path):
        if workbook.is_workbook(data := read_bytes(path)):
            return reports.workbook_reading.solution_from_workbook(data, instance, notes)
        text = decode(data, None, [])
        if text[:15].casefold() == "<!doctype html>":
            raise InputError(
                "a page cannot be read as a plan; write one as .json, .csv or .xlsx too"
            )
        if is_json(text):
            if formats.vroom.problems.is_vroom(content := formats.json_files.parse_json(text)):
                return formats.vroom.plans.solution_from_vroom(content, instance, notes), []
            return formats.json_files.solution_from_json(content, instance, notes), []
        if re.search(
            r"\bvehicle[\"\s]*[,;\t|]|[,;\t|][\" ]*vehicle[\" ]*$", text[:5000], re.I | re.M
        ):
            header_of = reports.schedule_reading.schedule_header
            sheet = sheets.from_text(text, lambda rows: header_of(rows) is not None)
            if header_of(sheet.rows) is not None:
                return reports.schedule_reading.solution_from_schedule(sheet, instance, notes)
        return formats.route_lists.parse_routes(text, instance)
