"""The plan that a workbook holds, among its summary and its drivers' sheets."""

from __future__ import annotations

from contextlib import nullcontext

from ...errors import InputError
from ...instance import Instance
from ...solution import Solution
from ..decoding import located
from ..tables.sources.workbook import Book
from ..written_plans import WrittenPlan, schedule_header, written_schedule
from .driver_edits import check_driver_sheets
from .schedule_reading import solution_from_schedule


def solution_from_workbook(
    data: bytes, instance: Instance, notes: list[str] | None
) -> tuple[Solution, list[str], WrittenPlan]:
    """As `solution_from_schedule`, and with the schedule's lines."""
    book = Book(data)
    sheets = {title: book.sheet(title) for title in book.titles}
    found = [title for title, sheet in sheets.items() if schedule_header(sheet.rows) is not None]
    found = [title for title in found if title in book.visible] or found
    if not found:
        raise InputError("a schedule needs the columns vehicle and stop, and no sheet has them")
    if len(found) > 1:
        raise InputError(f"the sheets {', '.join(found)} all hold a schedule; keep only one")
    schedule = sheets.pop(found[0])
    with located(f"sheet {found[0]}") if sheets else nullcontext():
        written = written_schedule(schedule, instance)
        plan, labels = solution_from_schedule(written, instance, notes)
    check_driver_sheets(sheets, plan, found[0])
    return plan, labels, written
