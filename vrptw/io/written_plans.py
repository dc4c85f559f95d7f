"""A plan's rows as lines by vehicle. `check`, `initial` and `replan` all start from these."""

from __future__ import annotations

import math
import re
import shlex
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from .._model.display.words import is_a_part
from .._model.fleets import ANYWHERE, ends_of
from ..errors import InputError
from ..instance import Instance, rules_of
from .decoding import located
from .reports.labels import Finder
from .reports.row_numbers import ids_by_old_name
from .tables.sources.sheets import HEADER_WITHIN, Row, Sheet, id_text

#: By a schedule's titles. "row" says where it stands, if it stood in a sheet.
Rows = Sequence[Mapping[str, Any]]
ENDS = ("start", "end")
_AT_DEPOTS = (*ENDS, "reload")


class WrittenLine(NamedTuple):
    place: str  # for a message
    name: str  # as the instance spells it, if it has it
    node: int | None  # None for a stop that is gone, and ANYWHERE also for a break
    activity: str  # as `Stop.kind`
    kind: str
    cells: Mapping[str, Any]  # with any times, loads and marks

    def text(self, title: str) -> str:
        return _text(self.cells, title)


class WrittenPlan(NamedTuple):
    days: dict[str, list[WrittenLine]]  # by what the file calls the vehicle
    unserved: list[WrittenLine]
    is_from_sheet: bool

    @property
    def lines(self) -> list[WrittenLine]:
        return [line for day in (*self.days.values(), self.unserved) for line in day]

    @property
    def is_replanned(self) -> bool:
        return any({"status", "fixed to", "as of"} <= line.cells.keys() for line in self.lines[:1])


def unserved_rows(ids: Iterable[object]) -> list[dict[str, Any]]:
    return [{"stop": name, "activity": "unserved"} for name in ids]


def schedule_header(rows: list[Row]) -> int | None:
    """Its place among the rows."""
    for position, row in enumerate(rows[:HEADER_WITHIN]):
        titles = {str(cell).casefold() for cell in row.cells}
        if "vehicle" in titles and titles & {"stop", "id"}:
            return position
    return None


def written_schedule(sheet: Sheet, instance: Instance) -> WrittenPlan:
    if (position := schedule_header(sheet.rows)) is None:
        raise InputError("a schedule needs the columns vehicle and stop")
    titles = [str(cell).casefold() for cell in sheet.rows[position].cells]
    if "stop" not in titles:
        titles[titles.index("id")] = "stop"
    if rules_of(instance).is_plain and "leg distance" not in titles:  # another program's, then
        titles = ["" if title in ("activity", "kind") else title for title in titles]
    rows = []
    for row in sheet.rows[position + 1 :]:
        # Of two equal titles the first counts, and a short row has empty cells.
        rows.append(own := dict(reversed([*zip_longest(titles, row.cells)])))
        own["row"] = f"row {row.number}"
        with located(own["row"]):
            is_placed = _text(own, "vehicle") or _text(own, "activity").casefold() == "unserved"
            if not (is_placed and _text(own, "stop")):
                raise InputError("the vehicle or the stop is empty")
    return written_plan(rows, instance)


def written_plan(rows: Rows, instance: Instance) -> WrittenPlan:
    stops, days, unserved = Finder(instance.ids), dict[str, list[tuple[int, WrittenLine]]](), []
    renamed = ids_by_old_name(instance, [_text(row, "stop") for row in rows])
    marks = _marks_of_rows(instance)
    for position, row in enumerate(rows):
        name = _text(row, "stop")
        line = _line(row, renamed.get(name, name), stops, instance)
        _check_has_not_shifted(line, marks, instance)
        if (vehicle := _text(row, "vehicle")).casefold() in ("", "unserved"):
            unserved.append(line._replace(activity=line.activity or "stop"))
        else:
            days.setdefault(vehicle, []).append((position, line))

    def row_of_start(vehicle: str) -> float:
        """A vehicle keeps its place when a stop further up is given to it. A new one is last."""
        return next((row for row, line in days[vehicle] if line.activity == "start"), math.inf)

    fleet = rules_of(instance).fleet
    tips = {node for own in fleet for node in own.reload_at} - {ends_of(own)[1] for own in fleet}
    return WrittenPlan(
        {
            vehicle: _with_ends([line for _, line in days[vehicle]], tips)
            for vehicle in sorted(days, key=row_of_start)
        },
        unserved,
        is_from_sheet=any("row" in row for row in rows[:1]),
    )


def _marks_of_rows(instance: Instance) -> dict[str, dict[str, int]]:
    """By title, the node of each detail that only one has.

    Any will do where ids only number the rows, and else only an order's number.
    """
    details = instance.details
    if details and not instance._provenance.numbered_rows:
        from .reports.addressees import order_titles

        details = {title: details[title] for title in order_titles(instance)}
    counts = {title: Counter(texts) for title, texts in details.items()}
    return {
        title.casefold(): {t: node for node, t in enumerate(texts) if t and counts[title][t] == 1}
        for title, texts in details.items()
        if 2 * len(counts[title]) > len(texts)
    }


def _check_has_not_shifted(
    line: WrittenLine, marks: dict[str, dict[str, int]], instance: Instance
) -> None:
    nodes = {title: own[text] for title, own in marks.items() if (text := line.text(title)) in own}
    if not nodes or line.activity != "stop" or line.node in nodes.values():
        return
    title, node = next(iter(nodes.items()))
    cause = "the table has no ids and its rows have shifted; plan with ids (--columns id=TITLE)"
    if not instance._provenance.numbered_rows:
        # A customer's second order has a suffix, which moves when an order comes or goes.
        bare = {re.sub(r" \(\d+\)$", "", name) for name in (line.name, instance.ids[node])}
        if is_a_part(line.name) or (line.node is not None and len(bare) > 1):
            return
        column = next(own for own in instance.details if own.casefold() == title)
        cause = (
            f"its row is now called {instance.ids[node]}; give the row its old name and place, "
            f"and plan the next day by order numbers (--columns {shlex.quote(f'id={column}')})"
        )
    raise InputError(
        f"{line.place}: {line.text(title)!r:.60} is no longer stop {line.name}, since {cause}"
    )


def _line(row: Mapping[str, Any], name: str, stops: Finder, instance: Instance) -> WrittenLine:
    """Its activity stays empty where only its place in the day can tell."""
    node, activity, rules = stops.find(name), _text(row, "activity").casefold(), rules_of(instance)
    is_customer = node is not None and node >= instance.depots
    # A stop may have one of these words for its id, and then the activity decides.
    if name.casefold() == "break" and (node is None or activity == "break"):
        node, activity = ANYWHERE, "break"
    elif name.casefold() == "anywhere" and (node is None or (is_customer and activity in ENDS)):
        node, name, activity = ANYWHERE, "anywhere", activity * (activity in _AT_DEPOTS)
    elif node is None:
        activity = activity if activity in (*_AT_DEPOTS, "pickup", "delivery") else "stop"
    elif is_customer:
        name, is_paired = instance.ids[node], rules.partner[node] >= 0
        activity = "pickup" if rules.is_pickup[node] else "delivery" if is_paired else "stop"
    else:
        name, activity = instance.ids[node], activity * (activity in _AT_DEPOTS)
    return WrittenLine(row.get("row", "the plan"), name, node, activity, _text(row, "kind"), row)


def _with_ends(day: list[WrittenLine], tips: set[int]) -> list[WrittenLine]:
    """No vehicle ends at one of the `tips`, so there a last line is the call to unload."""
    places = [index for index, line in enumerate(day) if line.activity != "break"]
    last = "reload" if places and day[places[-1]].node in tips else "end"
    roles = {places[-1]: last, places[0]: "start"} if places else {}
    return [
        line._replace(activity=line.activity or roles.get(index, "reload"))
        for index, line in enumerate(day)
    ]


def _text(row: Mapping[str, Any], title: str) -> str:
    return "" if (cell := row.get(title)) is None else id_text(cell)
