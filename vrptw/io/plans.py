"""Opening a plan, whose format is told by its content."""

from __future__ import annotations

import re

from ..instance import Instance, require_instance
from ..solution import Solution
from .decoding import PathLike, decode, located, read_bytes
from .formats import json_files
from .formats.route_lists import parse_routes
from .formats.vroom import is_vroom
from .formats.vroom_plans import solution_from_vroom
from .reports.schedule_reading import schedule_header, solution_from_schedule
from .reports.workbook_reading import solution_from_workbook
from .tables import sheets, workbook


def read_solution(path: PathLike, instance: Instance) -> Solution:
    """Read a plan, which may be infeasible.

    It may be in VRPLIB's format or SINTEF's, our JSON, a schedule, or VROOM's answer
    (``.vroom.json``).

    Raises
    ------
    InputError
        If the file cannot be read, or names a customer that the instance does not have.
    """
    return read_plan(path, require_instance(instance), None)


def read_plan(path: PathLike, instance: Instance, notes: list[str] | None) -> Solution:
    """With `notes` it is a plan to start from: ids that are gone are left out, and noted there."""
    with located(path):
        if workbook.is_workbook(data := read_bytes(path)):
            return solution_from_workbook(data, instance, notes)
        text = decode(data, None, [])
        if json_files.is_json(text):
            if is_vroom(content := json_files.parse_json(text)):
                return solution_from_vroom(content, instance, notes)
            return json_files.solution_from_json(content, instance, notes)
        if re.search(
            r"\bvehicle[\"\s]*[,;\t|]|[,;\t|][\" ]*vehicle[\" ]*$", text[:5000], re.I | re.M
        ):
            sheet = sheets.from_text(text, lambda rows: schedule_header(rows) is not None)
            if schedule_header(sheet.rows) is not None:
                return solution_from_schedule(sheet, instance, notes)
        return parse_routes(text, instance)
