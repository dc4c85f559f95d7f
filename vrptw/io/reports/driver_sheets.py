"""A sheet for each driver to print: where to go, when, and with what."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

from ..._model.details import titles_beside
from ..._model.display.columns import Columns, detail_titles, per_measure
from ..._model.display.lines import on_duty
from ..._model.display.words import counted, number_text
from ...changes import sheet_news
from ...instance import rules_of
from ...solution import Solution
from ..rows import one_line
from .addressees import Addressees
from .days import (
    AT_CUSTOMERS,
    is_in_km,
    needs_text,
    status_for_driver,
    vehicle_details,
    vehicle_label,
)
from .driver_edits import NUMBER, STOP, seals_for
from .labels import labels_of
from .loading_lists import loadings_of
from .map_links import map_links
from .minutes import Minutes
from .timings import Timing, timing_titles, timings_of
from .xlsx_sheets import Book, Cell, width_for

_Line = dict[str, Any]

_TITLES = (
    NUMBER,
    STOP,
    "Arrive",
    "Begin",
    "Leave",
    "Window",
    "Task",
    "Needs",
    "Distance",
    "km",
    "Map",
)
_OTHERS = "Other details"
# With more, a page that fits them all is too small to read.
_MOST_DETAIL_COLUMNS = 3
_MOST_FAULTS = 5
_ADVICE = "To change the plan, edit the sheet Schedule. This sheet does not follow such edits."


class DriverSheets:
    def __init__(self, solution: Solution, summary: Columns, minutes: Minutes) -> None:
        self._solution, self._summary, self._minutes = solution, summary, minutes
        self._instance = instance = solution.instance
        self._columns, self._firsts = solution.schedule_columns(), [0]
        for stops in solution.schedule:
            self._firsts.append(self._firsts[-1] + len(stops))
        self._labels, self._links = labels_of(instance.ids), map_links(instance)
        self._addressees = Addressees(instance)
        titles = detail_titles(rules_of(instance), instance.details)
        self._may_be_late = rules_of(instance).may_be_late
        self._news = sheet_news(solution)
        optional = ["Late"] * self._may_be_late + ["Status"] * bool(self._news)
        beside = titles_beside(
            titles.values(), (*_TITLES, *optional, *timing_titles(rules_of(instance)), _OTHERS)
        )
        self._titles = {title: beside[shown] for title, shown in titles.items()}
        self._is_in_km = is_in_km(instance)
        self._has_distances = self._is_in_km or not (
            instance.coords is None and instance.distance is None
        )
        self._faults: dict[int | None, list[str]] = {}
        for fault in solution.violations:
            self._faults.setdefault(fault.route, []).append(fault.message)

    def add(self, book: Book, route: int, title: str) -> None:
        duty = on_duty(self._solution.schedule[route])
        lines = [
            {name: values[row] for name, values in self._columns.items()}
            for row in range(*self._firsts[route : route + 2])
        ][duty]
        day = self._minutes.day(self._summary["start"][route])
        columns = self._table(lines, timings_of(self._solution, route, self._minutes)[duty], day)
        header = [
            Cell(name, "title" if cells[0].style in ("text", "name", "link") else "number title")
            for name, cells in columns.items()
        ]
        rows = list(zip(*columns.values(), strict=True))
        seals = seals_for(
            self._solution.numbers[route], [[cell.value for cell in row] for row in rows]
        )
        widths = [width_for([name[:14], *cells], 5, 28) for name, cells in columns.items()]
        above = [[cell] for cell in self._headings(route, day)]
        sealed = ([*row, seal] for row, seal in zip(rows, seals, strict=True))
        page: list[Sequence[object]] = [*above, [], header, *sealed, []]
        for heading, items in loadings_of(self._solution, route, self._addressees):
            page += [[Cell(heading, "bold")], *([one_line(item)] for item in items), []]
        page.append([Cell(_ADVICE, "remark")])
        book.add_sheet(title, [*widths, 0], len(above) + 2, page)

    def _headings(self, route: int, day: str) -> list[Cell]:
        minutes, own = self._minutes, {name: v[route] for name, v in self._summary.items()}
        span = f"{minutes.moment(own['start'], day)} to {minutes.moment(own['end'], day)}"
        span += f"{minutes.zone} ({minutes.length(own['duration'])})"
        parts = [day, counted(own["stops"], "stop"), span]
        if self._has_distances and math.isfinite(distance := own["distance"]):
            parts.append(f"{distance:,.1f} km" if self._is_in_km else f"distance {distance:,.1f}")
        name = f"Vehicle {vehicle_label(self._solution, route)}"
        details = [*vehicle_details(self._solution, route).items(), *self._addressees.dates.items()]
        about = " \u00b7 ".join(f"{title}: {one_line(text)}" for title, text in details)
        faults = self._faults.get(route, [])
        if len(faults) > _MOST_FAULTS:
            faults = [*faults[: _MOST_FAULTS - 1], "the sheet Summary has more"]
        return [
            Cell(" \u00b7 ".join(filter(None, [name, self._instance.name])), "heading"),
            Cell(", ".join(filter(None, parts)), "bold"),
            *[Cell(about, "bold")] * bool(about),
            *(Cell(text, "bold") for text in self._news[route : route + 1]),
            *(Cell(f"Not feasible: {fault}", "warning") for fault in faults),
        ]

    def _table(
        self, lines: Sequence[_Line], timings: Sequence[Timing], day: str
    ) -> dict[str, list[Cell]]:
        """Without the columns that say nothing on this route."""
        nodes = [line["node"] for line in lines]
        numbers = iter(range(1, len(lines)))
        arrive, begin, leave = zip(*(self._times(line, day) for line in lines), strict=True)
        links = ["" if node is None else self._links[node] for node in nodes]
        stops = [
            line["stop"] if line["node"] is None else self._labels[line["node"]] for line in lines
        ]
        legs = [
            round(leg, 3) if self._has_distances and 0 < leg < math.inf else None
            for leg in (line["leg distance"] or 0 for line in lines)
        ]
        needs = ["" if node is None else needs_text(self._instance, node) for node in nodes]
        columns = {
            NUMBER: _cells(
                (next(numbers) if line["activity"] in AT_CUSTOMERS else None for line in lines),
                "number",
            ),
            STOP: _cells(stops, "name"),
            **self._leading(nodes),
            **({"Status": _cells(map(status_for_driver, lines), "text")} if self._news else {}),
            "Arrive": _cells(arrive, "number"),
            "Begin": _cells(begin, "number"),
            "Leave": _cells(leave, "number"),
            "Window": _cells((self._window(line, day) for line in lines), "text"),
            **({"Late": _cells(self._lateness(lines), "text")} if self._may_be_late else {}),
            "Task": _cells(map(self._task, lines, timings), "text"),
            **{t: _cells((own.cells[t] for own in timings), "text") for t in timings[0].cells},
            "Needs": _cells(needs, "text"),
            **{title: _cells(texts, "text") for title, texts in self._details(nodes).items()},
            "km" if self._is_in_km else "Distance": _cells(legs, "tenths"),
            "Map": [Cell("map", "link", link) if link else Cell(None, "text") for link in links],
        }
        return {
            title: cells
            for title, cells in columns.items()
            if title in (NUMBER, STOP) or any(cell.value not in (None, "") for cell in cells)
        }

    def _times(self, line: _Line, day: str) -> tuple[object, object, object]:
        """Begin is there only where it differs from the time beside it."""
        arrive, begin, leave = (
            self._minutes.moment(line[name], day) for name in ("arrival", "start", "departure")
        )
        if line["activity"] == "end":
            return arrive, None, None
        if line["activity"] == "break" or (line["activity"] == "start" and begin != leave):
            return None, begin, leave
        if line["activity"] == "start":
            return None, None, leave
        return arrive, None if begin == arrive else begin, leave

    def _window(self, line: _Line, day: str) -> str:
        if line["activity"] in AT_CUSTOMERS:
            windows = rules_of(self._instance).stated_windows(line["node"])
        else:
            windows = [(line["ready"], line["due"])] * (line["activity"] == "break")
        origin = rules_of(self._instance).origin
        # To be ready from time 0, before anyone drives, is how files say "any time".
        ends = ((-math.inf if ready == 0 <= origin else ready, due) for ready, due in windows)
        return "\n".join(self._minutes.window(ready, due, day) for ready, due in ends)

    def _lateness(self, lines: Sequence[_Line]) -> list[str]:
        return [self._minutes.lateness(line["late"]) for line in lines]

    def _task(self, line: _Line, timing: Timing) -> str:
        activity = timing.activity
        if activity == "break":
            length = self._minutes.length(line["departure"] - line["start"])
            return ", ".join(filter(None, ["Break", length, timing.remark]))
        up, down = (self._amounts(line, title) for title in ("picked up", "dropped"))
        if activity == "pickup":
            return " ".join(filter(None, ["Pick up", up, "for", line["pair"]]))
        if activity == "delivery":
            return " ".join(filter(None, ["Deliver", down, "from", line["pair"]]))
        if activity == "stop":
            return "\n".join(filter(None, [down and f"Deliver {down}", up and f"Collect {up}"]))
        if activity == "unload":
            return f"Unload {down}".strip()
        work = ", ".join(filter(None, [down and f"unload {down}", up and f"load {up}"]))
        return ": ".join(filter(None, [activity.capitalize(), work]))

    def _amounts(self, line: _Line, title: str) -> str:
        values = (round(line[name], 9) for name in per_measure(rules_of(self._instance), title))
        units = self._instance.measures or ("",)
        return " + ".join(
            f"{number_text(value)} {unit}".strip()
            for value, unit in zip(values, units, strict=True)
            if value
        )

    def _leading(self, nodes: Sequence[int | None]) -> dict[str, list[Cell]]:
        """The customer's name."""
        titles, name = self._addressees.name_titles, self._addressees.name
        names = _cells(("" if node is None else name(node) for node in nodes), "name")
        return {self._titles[title]: names for title in titles[-1:]}

    def _details(self, nodes: Sequence[int | None]) -> dict[str, list[str]]:
        """An address is one column, and comes first. Then come the phones."""
        whom, details = self._addressees, self._instance.details
        elsewhere = {*whom.name_titles, *whom.address_titles, *whom.dates}
        columns = {
            title: ["" if node is None else whom.address(node) for node in nodes]
            for title in whom.address_titles[:1]
        }
        for title in (*whom.phone_titles, *details):
            if title not in elsewhere:
                columns[title] = ["" if node is None else details[title][node] for node in nodes]
        filled = [(self._titles[title], texts) for title, texts in columns.items() if any(texts)]
        if len(filled) <= _MOST_DETAIL_COLUMNS:
            return dict(filled)
        own, others = filled[: _MOST_DETAIL_COLUMNS - 1], filled[_MOST_DETAIL_COLUMNS - 1 :]
        together = [
            "\n".join(f"{title}: {texts[row]}" for title, texts in others if texts[row])
            for row in range(len(nodes))
        ]
        return {**dict(own), _OTHERS: together}


def _cells(values: Iterable[object], style: str) -> list[Cell]:
    return [Cell(value, style) for value in values]
