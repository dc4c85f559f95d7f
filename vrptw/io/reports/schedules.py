"""A driver's schedule, as CSV or as a workbook."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, time
from typing import Any

import numpy as np

from ..._model.lines import handled
from ..._model.words import time_text
from ...instance import Instance
from ...solution import Solution
from ..tables.xlsx_package import escaped
from .labels import kind_names, labels_of

_TIMES = ("arrival", "wait", "start", "departure")
# The user's own text stands in these.
_NAMES = ("stop", "kind", "pair")
_WIDTHS = {"stop": 28, "pair": 28} | dict.fromkeys(("arrival", "start", "departure", "kind"), 19)


def _titles(instance: Instance) -> list[str]:
    """Those of a plain instance come first, and each other is there only if it says something."""
    rules = instance._rules
    titles = ["vehicle", "stop", *_TIMES, *_per_measure(instance, "load")]
    if not rules.is_plain:
        titles += ["kind"] * (len(rules.fleet) > 1 or bool(rules.fleet[0].name))
        titles += ["activity", *_per_measure(instance, "picked up")]
        titles += [*_per_measure(instance, "dropped"), *["pair"] * bool(instance.pairs)]
    return titles


def _per_measure(instance: Instance, title: str) -> list[str]:
    return [f"{title} {measure}" for measure in labels_of(instance.measures)] or [title]


def _rows(solution: Solution, as_time: Callable[[float], object]) -> Iterator[dict[str, Any]]:
    """The unserved come last, so that no reader of a schedule takes it for complete."""
    instance, rules = solution.instance, solution.instance._rules
    labels, kinds = labels_of(instance.ids), labels_of(kind_names(instance))
    titles = {title: _per_measure(instance, title) for title in ("load", "picked up", "dropped")}

    def amounts(title: str, values: Iterable[float]) -> dict[str, float]:
        return {key: _rounded(value, 9) for key, value in zip(titles[title], values, strict=True)}

    for index, stops in enumerate(solution.schedule):
        changes = None if rules.is_plain else list(handled(rules, stops))
        for position, stop in enumerate(stops):
            row = {
                "vehicle": index + 1,
                "stop": labels[stop.node] if stop.node >= 0 else stop.id,
                **{name: as_time(getattr(stop, name)) for name in _TIMES if name != "wait"},
                "wait": _rounded(stop.wait, 2),
                **amounts("load", np.ravel(stop.load).tolist()),
                "kind": kinds[solution.kinds[index]],
                "activity": stop.kind,
            }
            if changes and stop.kind != "break":
                row |= amounts("picked up", changes[position][0].tolist())
                row |= amounts("dropped", changes[position][1].tolist())
            if stop.kind in ("pickup", "delivery"):
                row["pair"] = labels[rules.partner[stop.node]]
            yield row
    for node in solution.unserved:
        yield {"vehicle": "unserved", "stop": labels[node]}


def _rounded(value: float, decimals: int) -> float:
    value = round(value, decimals)
    return int(value) if value.is_integer() else value


def schedule_as_csv(solution: Solution) -> bytes:
    instance, text = solution.instance, io.StringIO()
    writer = csv.DictWriter(text, _titles(instance), extrasaction="ignore")
    writer.writeheader()
    for row in _rows(solution, lambda value: time_text(instance.clock, value)):
        for title in row.keys() & _NAMES:
            # A spreadsheet would run these as formulas; after an apostrophe they are text.
            if re.match(r"\s*[=+\-@]", row[title]) and not re.fullmatch(r"-\d+", row[title]):
                row[title] = "'" + row[title]
        writer.writerow(row)
    # Excel needs the byte-order mark to see UTF-8, but other readers do better without it.
    content = text.getvalue()
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", "replace")


def schedule_as_workbook(solution: Solution) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    instance, book = solution.instance, Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "Schedule", "A2"
    titles = _titles(instance)
    sheet.append([escaped(title) for title in titles])
    for column, title in enumerate(titles, 1):
        sheet.cell(1, column).font = Font(bold=True)
        if width := _WIDTHS.get(title, len(title) + 3 if len(title) > 7 else 0):
            sheet.column_dimensions[get_column_letter(column)].width = width
    for number, row in enumerate(_rows(solution, lambda value: _time_cell(instance, value)), 2):
        for column, title in enumerate(titles, 1):
            if title in row and title in _NAMES:
                sheet.cell(number, column, escaped(row[title])).data_type = "s"
            elif title in row:
                sheet.cell(number, column, row[title])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _time_cell(instance: Instance, value: float) -> object:
    clock = instance.clock
    if not math.isfinite(value):
        return "never"
    if clock is None:
        return _rounded(value, 6)
    text = time_text(clock, value)
    if isinstance(clock, datetime):
        # A spreadsheet has no time zones.
        return text if clock.tzinfo or not text[0].isdigit() else datetime.fromisoformat(text)
    return text if "day" in text else time.fromisoformat(text)
