"""A plan's schedule as a file's rows, and as CSV."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from ..._model.details import titles_beside
from ..._model.display.columns import Columns
from ..._model.display.words import time_text
from ...instance import rules_of
from ...solution import Solution, Violation
from .days import broken_rules
from .labels import kind_names, labels_of, storable

MOMENTS = ("arrival", "start", "departure", "ready", "due", "as of")
_BROKEN = "broken rule"
_DECIMALS = {"wait": 2, "slack": 2, "late": 2, "driving": 2, "ride": 2, "leg distance": 3}


def columns_to_write(solution: Solution, as_time: Callable[[float], object]) -> Columns:
    """The unserved come last, so that no reader of a schedule takes it for complete."""
    instance, columns = solution.instance, solution.schedule_columns()
    nodes, vehicles = columns.pop("node"), columns["vehicle"]
    if faults := broken_rules(solution):
        title = titles_beside([_BROKEN], columns, "check")[_BROKEN]
        columns[title] = _marks(faults, solution.numbers, vehicles, nodes)
    labels = dict(zip(instance.ids, labels_of(instance.ids), strict=True))
    kinds, kind_of = (
        labels_of(kind_names(instance)),
        dict(zip(solution.numbers, solution.kinds, strict=True)),
    )
    if (progress := rules_of(instance).progress) is not None:
        kind_of = {n: past.kind for n, past in progress.vehicles.items()} | kind_of

    def cell(title: str, row: int, value: Any) -> object:
        if title == "vehicle":
            return value or "unserved"
        if value is None or (title == "activity" and vehicles[row] is None):
            return None
        if title == "pair" or (title == "stop" and nodes[row] is not None):
            return labels[value]
        if title == "kind":
            return kinds[kind_of[vehicles[row]]]
        if title in MOMENTS and not isinstance(value, str):
            return None if title in ("ready", "due") and math.isinf(value) else as_time(value)
        if title == "fixed to" and isinstance(value, int):
            return value
        if isinstance(value, str):
            return storable(value) or None
        return (
            None
            if title == "slack" and math.isinf(value)
            else rounded(value, _DECIMALS.get(title, 9))
        )

    return {
        label: [cell(title, row, value) for row, value in enumerate(values)]
        for label, (title, values) in zip(labels_of([*columns]), columns.items(), strict=True)
    }


def _marks(
    faults: list[Violation], numbers: Sequence[int], vehicles: list[Any], nodes: list[Any]
) -> list[str]:
    """Each on the row of its stop, or else on the first row of its vehicle or of all."""
    backwards = [*enumerate(zip(vehicles, nodes, strict=True))][::-1]
    rows = {key: row for row, (v, n) in backwards for key in ((v, n), (v, None), (None, n))}
    marks: list[list[str]] = [[] for _ in nodes]
    for fault in faults:
        vehicle = None if fault.route is None else numbers[fault.route]
        first = 0 if vehicle is None else rows[vehicle, None]
        node = fault.node or None  # the depot's first row is not where a late return shows
        marks[rows.get((vehicle, node), first) if node else first].append(fault.message)
    return ["; ".join(own) for own in marks]


def rounded(value: float, decimals: int) -> float:
    value = round(value, decimals)
    return int(value) if value.is_integer() else value


def schedule_as_csv(solution: Solution) -> bytes:
    clock, text = solution.instance.clock, io.StringIO()
    columns = columns_to_write(solution, lambda value: time_text(clock, value))
    cells = (
        values if title in MOMENTS else map(no_formula, values) for title, values in columns.items()
    )
    csv.writer(text).writerows([map(no_formula, columns), *zip(*cells, strict=True)])
    return csv_bytes(text.getvalue())


def csv_bytes(content: str) -> bytes:
    """Excel needs the byte-order mark to see UTF-8, but other readers do better without it.

    It also shows that a file with control characters is text.
    """
    return content.encode(
        "utf-8-sig" if re.search(r"[^ -~\t\r\n]", content) else "utf-8", "replace"
    )


def no_formula(cell: object) -> object:
    """A spreadsheet would run these as formulas; after an apostrophe they are text."""
    if isinstance(cell, str) and re.match(r"\s*[=+\-@]", cell) and not re.fullmatch(r"-\d+", cell):
        return "'" + cell
    return cell
