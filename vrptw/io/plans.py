"""Opening a plan, whose format is told by its content."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import InputError
from ..instance import Instance, require_instance, rules_of
from ..solution import Solution
from . import formats, reports
from .decoding import decode, is_json, located, read_bytes, read_open_file
from .done import done_nodes, without_done_earlier
from .parsed_json import as_json, is_parsed_json
from .tables.sources import sheets, workbook
from .written_plans import Rows, WrittenPlan, schedule_header, written_plan, written_schedule

if TYPE_CHECKING:
    from .._replan.old_plan import OldPlan


def read_solution(path: Any, instance: Instance) -> Solution:
    """Read a plan, which may be infeasible.

    It may be in VRPLIB's format or SINTEF's, our JSON, a schedule, or VROOM's answer
    (``.vroom.json``). In place of a path it takes an open file, either JSON as a dict, or a
    schedule as a data frame or a dict of columns, such as `Solution.schedule_columns` gives.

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
        file = _open(path, instance, notes)
        if notes is not None or not (file.is_replanned or rules_of(instance).progress):
            return file.plan, file.labels
        from .old_plans import as_replanned

        labels = file.labels or list(file.numbers) or list(map(str, file.plan.numbers))
        return as_replanned(file.plan, labels, file.lines()), labels


def read_old_plan(path: Any, instance: Instance) -> OldPlan:
    from .old_plans import old_plan_of

    with _located(path):
        file = _open(path, instance, [])
        return old_plan_of(file.lines(), file.plan)


def day_of_plan(path: Any, instance: Instance, notes: list[str]) -> Instance:
    """Without the stops that were done before this plan was made."""
    if not (done := done_nodes(instance)):
        return instance
    with _located(path):
        file = _open(path, instance, [])
    planned = {node for route in file.plan.routes for node in route}
    # Numbers count only the stops that were planned, so then the highest shows which those were.
    if file.is_by_number and max(planned, default=0) < len(instance.ids) - len(done):
        planned.clear()
    return without_done_earlier(instance, planned, notes)


class _PlanFile(NamedTuple):
    plan: Solution
    labels: list[str]
    written: WrittenPlan | None = None  # of a schedule
    # Of another file, where only planning again needs them.
    rows: Callable[[], Rows | None] = lambda: None
    is_replanned: bool = False
    numbers: Sequence[str] = ()
    is_by_number: bool = False

    def lines(self) -> WrittenPlan:
        if self.written is not None:
            return self.written
        days = zip(self.labels or self.plan.numbers, self.plan.route_ids, strict=True)
        bare = [{"vehicle": label, "stop": name} for label, ids in days for name in ids]
        return written_plan(self.rows() or bare, self.plan.instance)


def _located(path: Any) -> AbstractContextManager[None]:
    if isinstance(path, str | os.PathLike):
        return located(path)
    if is_parsed_json(path):
        return located("the dict")
    if _is_open(path):
        return located(getattr(path, "name", "the open file"))
    from .tables.sources.frames import is_frame

    if not is_frame(path):
        raise InputError(f"expected a path or a schedule as a frame, not {type(path).__name__}")
    return located("the schedule")


def _is_open(path: Any) -> bool:
    return callable(getattr(path, "read", None))


def _open(path: Any, instance: Instance, notes: list[str] | None) -> _PlanFile:
    def from_sheet(sheet: sheets.Sheet) -> _PlanFile:
        written = written_schedule(sheet, instance)
        plan, labels = reports.schedule_reading.solution_from_schedule(written, instance, notes)
        return _PlanFile(plan, labels, written, is_replanned=written.is_replanned)

    if isinstance(path, str | os.PathLike):
        data: bytes | str = read_bytes(path)
    elif is_parsed_json(path):
        data = as_json(path)
    elif _is_open(path):
        data = read_open_file(path)
    else:
        from .tables.sources.frames import from_frame

        return from_sheet(from_frame(path))
    if isinstance(data, bytes) and workbook.is_workbook(data):
        plan, labels, written = reports.workbook_reading.solution_from_workbook(
            data, instance, notes
        )
        return _PlanFile(plan, labels, written, is_replanned=written.is_replanned)
    text = decode(data, None, [])
    if text[:15].casefold() == "<!doctype html>":
        raise InputError("a page cannot be read as a plan; write one as .json, .csv or .xlsx too")
    if is_json(text):
        if formats.vroom.problems.is_vroom(content := formats.json_files.parse_json(text)):
            plan = formats.vroom.plans.solution_from_vroom(content, instance, notes)
            rows = partial(formats.vroom.plans.rows_of_answer, content, instance)
            return _PlanFile(plan, [], None, rows)
        plan = formats.json_files.solution_from_json(content, instance, notes)
        own = formats.json_timetable
        return _PlanFile(
            plan, [], None, partial(own.rows_in, content, instance), *own.marks_in(content)
        )
    if re.search(r"\bvehicle[\"\s]*[,;\t|]|[,;\t|][\" ]*vehicle[\" ]*$", text[:5000], re.I | re.M):
        sheet = sheets.from_text(text, lambda rows: schedule_header(rows) is not None)
        if schedule_header(sheet.rows) is not None:
            return from_sheet(sheet)
    return _PlanFile(*formats.route_lists.parse_routes(text, instance), is_by_number=True)
