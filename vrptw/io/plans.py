"""Opening a plan, whose format is told by its content."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from ..instance import Instance, require_instance
from ..solution import Solution
from . import formats, reports
from .decoding import decode, is_json, located, read_bytes
from .tables.sources import sheets, workbook

if TYPE_CHECKING:
    from .._replan.old_plan import OldPlan
    from .old_plans import Rows


def read_solution(path: Any, instance: Instance) -> Solution:
    """Read a plan, which may be infeasible.

    It may be in VRPLIB's format or SINTEF's, our JSON, a schedule, or VROOM's answer
    (``.vroom.json``). In place of a path it takes a schedule as a data frame or a dict of
    columns, such as `Solution.schedule_columns` gives.

    A day that `replan` wrote comes with what was fixed: the plan's `instance` then holds that.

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
    with _located(path):
        plan, labels, rows = _open(path, instance, notes)
        if notes is not None or not (rows.is_replanned or instance._progress):
            return plan, labels
        from .old_plans import as_replanned

        labels = labels or list(rows.labels) or [str(number) for number in plan.numbers]
        return as_replanned(plan, labels, rows.read() or []), labels


def read_old_plan(path: Any, instance: Instance) -> OldPlan:
    from .old_plans import old_plan_of

    with _located(path):
        plan, labels, rows = _open(path, instance, [])
        days = zip(labels or plan.numbers, plan.route_ids, strict=True)
        bare = [{"vehicle": label, "stop": name} for label, ids in days for name in ids]
        return old_plan_of(rows.read() or bare, plan)


class _Rows(NamedTuple):
    """What a file has beside its routes. Only planning again needs it."""

    read: Callable[[], Rows | None] = lambda: None
    is_replanned: bool = False
    labels: Sequence[str] = ()


def _located(path: Any) -> AbstractContextManager[None]:
    if isinstance(path, str | os.PathLike):
        return located(path)
    from .tables.sources.frames import is_frame

    if not is_frame(path):
        raise InputError(f"expected a path or a schedule as a frame, not {type(path).__name__}")
    return located("the schedule")


def _open(
    path: Any, instance: Instance, notes: list[str] | None
) -> tuple[Solution, list[str], _Rows]:
    if not isinstance(path, str | os.PathLike):
        from .tables.sources.frames import from_frame

        sheet = from_frame(path, {})
        return *reports.schedule_reading.solution_from_schedule(sheet, instance, notes), _rows_in(
            sheet
        )
    if workbook.is_workbook(data := read_bytes(path)):
        plan, labels, sheet = reports.workbook_reading.solution_from_workbook(data, instance, notes)
        return plan, labels, _rows_in(sheet)
    text = decode(data, None, [])
    if text[:15].casefold() == "<!doctype html>":
        raise InputError("a page cannot be read as a plan; write one as .json, .csv or .xlsx too")
    if is_json(text):
        if formats.vroom.problems.is_vroom(content := formats.json_files.parse_json(text)):
            plan = formats.vroom.plans.solution_from_vroom(content, instance, notes)
            return plan, [], _Rows(partial(formats.vroom.plans.rows_of_answer, content, instance))
        plan = formats.json_files.solution_from_json(content, instance, notes)
        own = formats.json_timetable
        return plan, [], _Rows(partial(own.rows_in, content, instance), *own.marks_in(content))
    if re.search(r"\bvehicle[\"\s]*[,;\t|]|[,;\t|][\" ]*vehicle[\" ]*$", text[:5000], re.I | re.M):
        header_of = reports.schedule_reading.schedule_header
        sheet = sheets.from_text(text, lambda rows: header_of(rows) is not None)
        if header_of(sheet.rows) is not None:
            plan, labels = reports.schedule_reading.solution_from_schedule(sheet, instance, notes)
            return plan, labels, _rows_in(sheet)
    return *formats.route_lists.parse_routes(text, instance), _Rows()


def _rows_in(sheet: sheets.Sheet) -> _Rows:
    header = reports.schedule_reading.schedule_header(sheet.rows)
    assert header is not None
    titles = [str(cell).casefold() for cell in sheet.rows[header[0]].cells]
    titles[header[2]] = "stop"

    def read() -> Rows:
        # Of two equal titles the first counts, and a short row has empty cells.
        return [
            dict(reversed([*zip_longest(titles, row.cells)])) | {"row": f"row {row.number}"}
            for row in sheet.rows[header[0] + 1 :]
        ]

    return _Rows(read, {"status", "fixed to", "as of"} <= {*titles})
