"""The text of each driver's page, from the plan's own columns."""

from __future__ import annotations

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ...._model.details import titles_beside
from ...._model.display.columns import Columns, per_measure
from ...._model.display.lines import on_duty
from ...._model.display.words import counted, number_text
from ....changes import sheet_news
from ....instance import Instance, rules_of
from ....solution import Solution, Stop
from ..addressees import Addressees, driver_in
from ..days import (
    AT_CUSTOMERS,
    is_in_km,
    kind_of,
    needs_text,
    shows_cost,
    status_for_driver,
    vehicle_details,
    vehicle_label,
)
from ..loading_lists import Loading, loadings_of
from ..map_links import map_links
from ..minutes import Minutes
from ..pictures import colour_of
from ..timings import Timing, timings_of

_Line = dict[str, Any]
_AMOUNTS = {"Drop": "dropped", "Pick up": "picked up", "On board": "load"}


class Row(NamedTuple):
    number: int  # 0 unless it is a customer's
    kind: str
    name: str
    remark: str
    about: str
    link: str
    details: dict[str, str]
    cells: dict[str, str]
    status: str  # after `replan`
    reference: str  # its id, if `name` is the customer's
    time: str  # at which the driver must be there


class Sheet(NamedTuple):
    title: str
    kind: str
    colour: str
    caption: list[str]
    totals: dict[str, str]
    details: Mapping[str, str]  # of the vehicle
    broken: list[str]
    titles: list[str]  # of the cells that some row fills
    rows: list[Row]
    number: int
    news: str  # after `replan`, whether it has changed
    driver: str
    loadings: list[Loading]

    @property
    def digest(self) -> str:
        """Under which a phone keeps its ticks. Another day's page must not find them."""
        return hashlib.sha256(ascii((self.title, self.totals, self.rows)).encode()).hexdigest()[:16]


class Sheets:
    """Times and links are the workbook's, so that a driver who has both sees one plan."""

    def __init__(self, solution: Solution, minutes: Minutes, addressees: Addressees) -> None:
        self._addressees = addressees
        self._solution, self._instance, self._minutes = solution, solution.instance, minutes
        self._links = map_links(solution.instance)
        self._may_be_late = rules_of(solution.instance).may_be_late
        self._news = sheet_news(solution)

    def __iter__(self) -> Iterator[Sheet]:
        solution = self._solution
        lines, broken = _records(solution.schedule_columns()), defaultdict(list)
        for violation in solution.violations:
            broken[violation.route].append(violation.message)
        for index, totals in enumerate(_records(solution.summary_columns())):
            kind, day = kind_of(solution, index), self._minutes.day(totals["start"])
            numbers = [number for _, number in numbered(solution.schedule[index])]
            rows = [
                self._row(next(lines), timing, number, totals["stops"], day)
                for timing, number in zip(
                    timings_of(solution, index, self._minutes), numbers, strict=True
                )
            ]
            rows = rows[on_duty(solution.schedule[index])]
            texts = self._totals(totals, day)
            driver = driver_in(vehicle_details(solution, index))
            caption = [
                driver,
                kind * (kind != driver),
                counted(totals["stops"], "stop"),
                f"{texts['Start']} to {texts['End']}",
            ]
            caption.append("distance " * (not is_in_km(self._instance)) + texts["Distance"])
            caption.append(f"{texts['Fill']} full" if totals["fill"] else "")
            yield Sheet(
                title=f"Vehicle {vehicle_label(solution, index)}",
                kind=kind,
                colour=colour_of(solution.numbers[index] - 1),
                caption=[part for part in caption if part],
                totals=texts,
                details={**vehicle_details(solution, index), **self._addressees.dates},
                broken=broken[index],
                titles=[title for title in rows[0].cells if any(r.cells[title] for r in rows)],
                rows=rows,
                number=solution.numbers[index],
                news=self._news[index] if self._news else "",
                driver=driver * (driver != kind),
                loadings=list(loadings_of(solution, index, self._addressees)),
            )

    def _row(self, line: _Line, timing: Timing, number: int, stops: int, day: str) -> Row:
        kind, node = timing.activity, line["node"]
        remark = timing.remark if kind in ("stop", "break") else kind
        if kind in ("pickup", "delivery"):
            remark = f"{kind} {'for' if kind == 'pickup' else 'from'} {line['pair']}"
        about = f"stop {number} of {stops}" if number else kind
        leg, times = line["leg distance"], self._times(line, day)
        name = "" if node is None else self._addressees.name(node)
        return Row(
            number=number,
            kind=kind,
            name=name or line["stop"],
            remark=remark,
            about=f"{about}, {remark}" if number and remark else about,
            link="" if node is None else self._links[node],
            details={} if node is None else self._details(node),
            cells={
                **times,
                **{title: self._amounts(line, column) for title, column in _AMOUNTS.items()},
                "Leg": self._distance(leg) if leg else "",
                **timing.cells,
            },
            status=status_for_driver(line) if self._news else "",
            reference=line["stop"] * bool(name and name != line["stop"]),
            time=times["Begin"] or times["Arrive"] or times["Leave"],
        )

    def _details(self, node: int) -> dict[str, str]:
        """The address comes first, in one piece, and then the phones."""
        whom, texts = self._addressees, details_of(self._instance, node)
        first = {title: whom.address(node) for title in whom.address_titles[:1]}
        first |= {title: texts[title] for title in whom.phone_titles if title in texts}
        elsewhere = {*whom.name_titles, *whom.address_titles, *whom.dates}
        rest = {title: text for title, text in texts.items() if title not in elsewhere}
        return {title: text for title, text in (first | rest).items() if text}

    def _times(self, line: _Line, day: str) -> dict[str, str]:
        kind, windows = line["activity"], []
        if kind == "break":
            windows = [(line["ready"], line["due"])]
        elif kind in AT_CUSTOMERS:
            windows = list(rules_of(self._instance).stated_windows(line["node"]))
        arrive, begin, leave = (self._time(line[t], day) for t in ("arrival", "start", "departure"))
        if kind in ("start", "break"):
            arrive = ""
        is_plain = begin == (leave if kind == "start" else arrive)
        return {
            "Arrive": arrive,
            "Begin": "" if is_plain or kind == "end" else begin,
            "Leave": "" if kind == "end" else leave,
            "Window": "\n".join(
                self._minutes.window(ready, due, day)
                for ready, due in windows
                if (ready, due) != (0, math.inf)
            ),
            "Late": self._minutes.lateness(line["late"]) if self._may_be_late else "",
        }

    def _totals(self, totals: _Line, day: str) -> dict[str, str]:
        instance = self._instance
        texts = {
            "Stops": f"{totals['stops']:,}",
            **({"Date": day + self._minutes.zone} if day else {}),
            "Start": self._time(totals["start"], day),
            "End": self._time(totals["end"], day),
            "Duration": self._minutes.length(totals["duration"]),
            "Driving": self._minutes.length(totals["driving"]),
            "Distance": self._distance(totals["distance"]),
        }
        if instance.demand.any() or instance.collect is not None:
            texts["Most on board"] = self._amounts(totals, "load").replace("\n", ", ") or "0"
            texts["Fill"] = "no limit" if totals["fill"] is None else f"{totals['fill']:.0%}"
        return texts | ({"Cost": f"{totals['cost']:,.2f}"} if shows_cost(instance) else {})

    def _amounts(self, line: _Line, column: str) -> str:
        values = (
            round(line[title] or 0, 9) for title in per_measure(rules_of(self._instance), column)
        )
        units = [f" {measure}" for measure in self._instance.measures] or [""]
        return "\n".join(number_text(v) + unit for v, unit in zip(values, units, strict=True) if v)

    def _time(self, time: float, day: str) -> str:
        moment = self._minutes.moment(time, day)
        return moment if isinstance(moment, str) else number_text(moment)

    def _distance(self, value: float) -> str:
        if not math.isfinite(value):
            return "no road"
        return f"{value:,.1f} km" if is_in_km(self._instance) else f"{value:,.2f}"


def numbered(day: Iterable[Stop]) -> list[tuple[Stop, int]]:
    """Customers count from 1, and any other line has 0."""
    count = 0
    return [(stop, (count := count + 1) if stop.kind in AT_CUSTOMERS else 0) for stop in day]


def details_of(instance: Instance, node: int) -> dict[str, str]:
    """With what it needs of its vehicle, first."""
    texts = {"Needs": needs_text(instance, node)}
    for title, shown in titles_beside(instance.details, ["Needs"] * bool(texts["Needs"])).items():
        texts[shown] = instance.details[title][node]
    return {title: text for title, text in texts.items() if text}


def _records(columns: Columns) -> Iterator[_Line]:
    return (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
