"""The plan that a workbook holds, among its summary and its drivers' sheets."""

from __future__ import annotations

from contextlib import nullcontext

from ...errors import InputError
from ...instance import Instance
from ...solution import Solution
from ..decoding import located
from ..tables.sources.sheets import Sheet
from ..tables.sources.workbook import Book
from .driver_edits import check_driver_sheets
from .schedule_reading import schedule_header, solution_from_schedule


def solution_from_workbook(
    data: bytes, instance: Instance, notes: list[str] | None
) -> tuple[Solution, list[str], Sheet]:
    """As `solution_from_schedule`, and with the schedule's sheet."""
    book = Book(data)
    sheets = {title: book.sheet(title) for title in book.titles}
    found = [title for title, sheet in sheets.items() if schedule_header(sheet.rows)]
    found = [title for title in found if title in book.visible] or found
    if not found:
        raise InputError("a schedule needs the columns vehicle and stop, and no sheet has them")
    if len(found) > 1:
        raise InputError(f"the sheets {', '.join(found)} all hold a schedule; keep only one")
    schedule = sheets.pop(found[0])
    with located(f"sheet {found[0]}") if sheets else nullcontext():
        plan, labels = solution_from_schedule(schedule, instance, notes)
    check_driver_sheets(sheets, plan, found[0])
    return plan, labels, schedule
