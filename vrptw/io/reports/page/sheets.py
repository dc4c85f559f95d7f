"""The text of each driver's page, from the plan's own columns."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple

from ...._model.columns import Columns, per_measure, window_text
from ...._model.travel import distance_matrix_of
from ...._model.words import counted, number_text, time_text
from ....instance import Instance
from ....solution import Solution, Stop
from ..days import AT_CUSTOMERS, kind_of, shows_cost, vehicle_label
from ..pictures import colour_of

_Line = dict[str, Any]
_AMOUNTS = {"Drop": "dropped", "Pick up": "picked up", "On board": "load"}


class Row(NamedTuple):
    number: int  # 0 unless it is a customer's
    kind: str
    name: str
    remark: str
    about: str
    link: str | None
    details: dict[str, str]
    cells: dict[str, str]


class Sheet(NamedTuple):
    title: str
    kind: str
    colour: str
    caption: list[str]
    totals: dict[str, str]
    broken: list[str]
    titles: list[str]  # of the cells that some row fills
    rows: list[Row]


def sheets_of(solution: Solution) -> list[Sheet]:
    instance, sheets = solution.instance, []
    lines, broken = _records(solution.schedule_columns()), defaultdict(list)
    for violation in solution.violations:
        broken[violation.route].append(violation.message)
    for index, totals in enumerate(_records(solution.summary_columns())):
        day = numbered(solution.schedule[index])
        rows = [_row(instance, next(lines), number, totals) for _, number in day]
        kind, texts = kind_of(solution, index), _totals(instance, totals)
        caption = [kind, counted(totals["stops"], "stop"), f"{texts['Start']} to {texts['End']}"]
        caption.append(
            texts["Distance"] if is_straight(instance) else f"distance {texts['Distance']}"
        )
        caption.append(f"{texts['Fill']} full" if totals["fill"] else "")
        sheets.append(
            Sheet(
                title=f"Vehicle {vehicle_label(solution, index)}",
                kind=kind,
                colour=colour_of(index),
                caption=[part for part in caption if part],
                totals=texts,
                broken=broken[index],
                titles=[title for title in rows[0].cells if any(r.cells[title] for r in rows)],
                rows=rows,
            )
        )
    return sheets


def numbered(day: Iterable[Stop]) -> list[tuple[Stop, int]]:
    """Customers count from 1, and any other line has 0."""
    count = 0
    return [(stop, (count := count + 1) if stop.kind in AT_CUSTOMERS else 0) for stop in day]


def details_of(instance: Instance, node: int | None) -> dict[str, str]:
    if node is None:
        return {}
    return {title: texts[node] for title, texts in instance.details.items() if texts[node]}


def is_straight(instance: Instance) -> bool:
    """Only then is the unit of distance known."""
    return instance.latlon is not None and distance_matrix_of(instance) is None


def _records(columns: Columns) -> Iterator[_Line]:
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))


def _row(instance: Instance, line: _Line, number: int, totals: _Line) -> Row:
    kind, node = line["activity"], line["node"]
    remark = "" if kind in ("stop", "break") else kind
    if kind in ("pickup", "delivery"):
        remark = f"{kind} {'for' if kind == 'pickup' else 'from'} {line['pair']}"
    about = f"stop {number} of {totals['stops']}" if number else kind
    link = None
    if instance.latlon is not None and node is not None:
        link = "https://www.openstreetmap.org/?mlat={:.6f}&mlon={:.6f}".format(
            *instance.latlon[node]
        )
    return Row(
        number=number,
        kind=kind,
        name=line["stop"],
        remark=remark,
        about=f"{about}, {remark}" if number and remark else about,
        link=link,
        details=details_of(instance, node),
        cells=_cells(instance, line, totals["start"]),
    )


def _cells(instance: Instance, line: _Line, day_start: float) -> dict[str, str]:
    kind = line["activity"]
    arrival, start, departure = (
        _time(instance, line[t]) for t in ("arrival", "start", "departure")
    )
    window = line.get("windows") or window_text(instance._rules, (line["ready"], line["due"]))
    cells = {
        "Window": "" if kind in ("start", "end") else window.replace("; ", "\n"),
        "Arrive": "" if kind == "break" else arrival,
        "Wait until": start if start != arrival else "",
        "Leave": "" if kind == "end" else departure,
    }
    if kind == "break":
        cells |= {"Arrive": start, "Wait until": ""}
    if isinstance(instance.clock, datetime):
        # The head of the page gives the date.
        date = f"{_time(instance, day_start)[:10]} "
        cells = {title: text.replace(date, "") for title, text in cells.items()}
    cells |= {title: _amounts(instance, line, column) for title, column in _AMOUNTS.items()}
    return cells | {
        "Leg": _distance(instance, line["leg distance"]) if line["leg distance"] else ""
    }


def _totals(instance: Instance, totals: _Line) -> dict[str, str]:
    texts = {
        "Stops": f"{totals['stops']:,}",
        "Start": _time(instance, totals["start"]),
        "End": _time(instance, totals["end"]),
        "Duration": _duration(instance, totals["duration"]),
        "Driving": _duration(instance, totals["driving"]),
        "Distance": _distance(instance, totals["distance"]),
    }
    if instance.demand.any() or instance.collect is not None:
        texts["Most on board"] = _amounts(instance, totals, "load").replace("\n", ", ") or "0"
        texts["Fill"] = "no limit" if totals["fill"] is None else f"{totals['fill']:.0%}"
    return texts | ({"Cost": f"{totals['cost']:,.2f}"} if shows_cost(instance) else {})


def _amounts(instance: Instance, line: _Line, column: str) -> str:
    values = (line[title] for title in per_measure(instance._rules, column))
    units = [f" {measure}" for measure in instance.measures] or [""]
    return "\n".join(number_text(v) + unit for v, unit in zip(values, units, strict=True) if v)


def _time(instance: Instance, value: float) -> str:
    if not math.isfinite(value):
        return "never"
    return time_text(instance.clock, round(value, 2 if instance.clock is None else 0))


def _duration(instance: Instance, value: float) -> str:
    if instance.clock is None or not math.isfinite(value):
        return _time(instance, value)
    return "{} h {:02} min".format(*divmod(round(value), 60))


def _distance(instance: Instance, value: float) -> str:
    if not math.isfinite(value):
        return "no road"
    return f"{value:,.1f} km" if is_straight(instance) else f"{value:,.2f}"
