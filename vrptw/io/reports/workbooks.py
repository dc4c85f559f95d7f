"""A plan as a workbook: the schedule, a summary, and a sheet for each driver."""

from __future__ import annotations

import math
import re
from datetime import datetime, time
from functools import cache, partial
from typing import Any

from ..._model.display.columns import Columns
from ..._model.display.figures import figures_of, prize_text
from ..._model.display.status import report
from ..._model.display.words import Clock, counted, time_text
from ...changes import SHIFTED, changes_in_words, shifts_table
from ...instance import rules_of
from ...solution import Solution
from .days import broken_rules, kind_of
from .driver_sheets import DriverSheets
from .minutes import Minutes
from .schedules import columns_to_write, rounded
from .xlsx_sheets import Book, Cell, width_for

_LONGEST_TITLE = 31
_LENGTHS = {"duration": "hours", "driving": "hours driving", "wait": "hours waiting"}
_SUMMED = ("stops", *_LENGTHS, "distance", "cost")


def schedule_as_workbook(solution: Solution) -> bytes:
    book, minutes = Book(), Minutes(solution)
    titles = [_sheet_title(solution, route) for route in range(solution.num_routes)]
    summary = solution.summary_columns()
    _add_schedule(book, solution)
    _add_summary(book, solution, summary, titles, minutes)
    drivers = DriverSheets(solution, summary, minutes)
    for route, title in enumerate(titles):
        report(f"writing the sheet of vehicle {route + 1:,} of {len(titles):,}")
        drivers.add(book, route, title)
    report("packing the workbook")
    return book.saved()


def _sheet_title(solution: Solution, route: int) -> str:
    """The number makes it unique. Excel forbids some marks, and counts in UTF-16."""
    kind = re.sub(r"[^\w#.,+&-]|[^\x00-\uffff]|_", " ", kind_of(solution, route))
    return " ".join([f"Vehicle {solution.numbers[route]}", *kind.split()])[:_LONGEST_TITLE].rstrip()


def _add_schedule(book: Book, solution: Solution) -> None:
    clock = solution.instance.clock
    columns = columns_to_write(solution, cache(partial(_time_cell, clock)))
    widths = [width_for([title, *values[:1000]], 8, 40) for title, values in columns.items()]
    header = [Cell(title, "bold") for title in columns]
    book.add_sheet("Schedule", widths, 1, [header, *zip(*columns.values(), strict=True)])


def _time_cell(clock: Clock, value: float) -> object:
    if not math.isfinite(value):
        return "never"
    if clock is None:
        return rounded(value, 6)
    text = time_text(clock, value)
    if isinstance(clock, datetime):
        # A spreadsheet has no time zones.
        return text if clock.tzinfo or not text[0].isdigit() else datetime.fromisoformat(text)
    return text if "day" in text else time.fromisoformat(text)


def _add_summary(
    book: Book, solution: Solution, summary: Columns, titles: list[str], minutes: Minutes
) -> None:
    columns = [_summary_column(title, values, minutes) for title, values in summary.items()]
    links = (
        Cell(number, "link", f"#{title}")
        for number, title in zip(solution.numbers, titles, strict=True)
    )
    columns[0] = [Cell("vehicle", "title"), *links, Cell("total", "name")]
    rows: list[Any] = [*zip(*columns, strict=True), []]
    faults = broken_rules(solution)
    if faults:
        rows.append([Cell(f"Not feasible, with {counted(len(faults), 'broken rule')}:", "warning")])
        rows += [[fault.message] for fault in faults]
    rules = rules_of(solution.instance)
    if figures := [*changes_in_words(solution, (), 200), *figures_of(rules, solution, 200)]:
        for heading, text in figures:
            rows.append([Cell(heading, "bold"), text])
            rows += (
                [[None, *row] for row in shifts_table(solution, 200)] if heading == SHIFTED else []
            )
        rows.append([])
    if solution.unserved:
        rows.append([Cell(f"Not served: {counted(len(solution.unserved), 'stop')}", "warning")])
        for node in solution.unserved:
            rows.append(
                [rules.ids[node], *[prize_text(rules, node)] * int(rules.is_optional[node])]
            )
    book.add_sheet("Summary", [width_for(column, 10, 30) for column in columns], 1, rows)


def _summary_column(title: str, values: list[Any], minutes: Minutes) -> list[Cell]:
    """Its title, its values and their total."""
    values = [*values, sum(values) if title in _SUMMED else None]
    if title == "kind" or any(isinstance(value, str) for value in values):
        return [Cell(title, "title"), *(Cell(value, "text") for value in values)]
    style = "share" if title == "fill" else "decimal" if title in _SUMMED[1:] else "number"
    if title in ("start", "end"):
        values = [*map(minutes.moment, values[:-1]), None]
    elif title in _LENGTHS and minutes.per_unit:
        title, values = _LENGTHS[title], [value * minutes.per_unit / 60 for value in values]
    elif title == "fill":
        values = ["over" if value == math.inf else value for value in values]
    return [Cell(title, "number title"), *(Cell(value, style) for value in values)]
