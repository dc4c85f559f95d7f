"""A plan as columns. Each holds one type, and None where it has nothing to say."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..check.costs import costs_of, driving_of
from ..check.routes import Legs, Route
from ..details import titles_beside
from ..fleets import kind_name
from ..rules import Rules, Window
from .lines import Line, Schedule, handled, on_duty
from .slack import slacks
from .statuses import TITLES as STATUS_TITLES
from .statuses import Statuses
from .words import time_text

Columns = dict[str, list[Any]]
_Row = dict[str, Any]

TIMES = ("arrival", "wait", "start", "departure")
# A reader of schedules gives these a meaning even where ours has no such column.
_RESERVED = ("id", "kind", "pair", "windows", "slack")


def per_measure(rules: Rules, title: str) -> list[str]:
    return [f"{title} {measure}" for measure in rules.measures] or [title]


def _own_titles(rules: Rules) -> list[str]:
    """Programs count on their order, so a new one comes last."""
    titles = ["vehicle", "stop", *TIMES, *per_measure(rules, "load"), *_kind_title(rules)]
    titles += ["activity", *per_measure(rules, "picked up"), *per_measure(rules, "dropped")]
    titles += [*["pair"] * bool(rules.pairs), "ready", "due"]
    return [*titles, *["windows"] * bool(rules.other_windows), "leg distance", "node"]


def _last_titles(rules: Rules) -> list[str]:
    """They follow the details."""
    titles = ["slack", *["late"] * rules.may_be_late, *["prize"] * ("prize" in rules.in_use)]
    titles += STATUS_TITLES if rules.progress else ()
    return [*titles, *["driving"] * rules.has_traffic, *["ride"] * ("max_ride" in rules.in_use)]


def _kind_title(rules: Rules) -> list[str]:
    return ["kind"] * (len(rules.fleet) > 1 or bool(rules.fleet[0].name))


def detail_titles(rules: Rules, details: Iterable[str]) -> dict[str, str]:
    """Each detail's title in a schedule."""
    return titles_beside(details, (*_own_titles(rules), *_last_titles(rules), *_RESERVED))


def schedule_columns(
    rules: Rules,
    details: Mapping[str, Sequence[str]],
    legs: Legs,
    schedule: Schedule,
    unserved: Iterable[int],
) -> Columns:
    rows = [
        row | {"vehicle": route.number}
        for route, lines in zip(legs, schedule, strict=True)
        for row in _day(rules, route, lines)
    ]
    kind_of = dict(zip(legs.numbers, legs.kinds, strict=True))
    if statuses := Statuses(rules) if rules.progress else None:
        marks = (
            cells for day in zip(legs, schedule, strict=True) for cells in statuses.of_day(*day)
        )
        rows = [row | cells for row, cells in zip(rows, marks, strict=True)]
        for kind, row in statuses.without_routes(legs.numbers):
            kind_of[row["vehicle"]] = kind
            rows.append(row | {"kind": kind_name(rules.fleet, kind)})
    for node in unserved:
        about = {"stop": rules.ids[node], "node": node, "activity": "unserved"}
        about["prize"] = float(rules.prize[node]) or None
        about |= statuses.of_stop(node, None) if statuses else {}
        rows.append(about | _windows(rules, rules.stated_windows(node), -math.inf))
    columns = _as_columns(_own_titles(rules), rows)
    kinds = [kind_of.get(number) for number in columns["vehicle"]]
    for title, shown in detail_titles(rules, details).items():
        texts = details[title]
        columns[shown] = ["" if node is None else texts[node] for node in columns["node"]]
    last = _as_columns(_last_titles(rules), rows)
    return columns | _vehicle_columns(rules, kinds, [*columns, *last]) | last


def _vehicle_columns(rules: Rules, kinds: Sequence[int | None], others: Iterable[str]) -> Columns:
    """The details of each row's vehicle."""
    titles = dict.fromkeys(title for vehicle in rules.fleet for title in vehicle.details)
    return {
        shown: ["" if kind is None else rules.fleet[kind].details.get(title, "") for kind in kinds]
        for title, shown in titles_beside(titles, (*others, *_RESERVED, "stop"), "vehicle").items()
    }


def _day(rules: Rules, route: Route, lines: Sequence[Line]) -> list[_Row]:
    rows = list(_rows(rules, route, lines))
    for place, slack in slacks(rules, route, lines, [row["due"] for row in rows]).items():
        rows[place]["slack"] = float(slack)
    return rows


def _rows(rules: Rules, route: Route, lines: Sequence[Line]) -> Iterator[_Row]:
    distances, breaks = iter([0.0, *route.distances]), rules.fleet[route.kind].breaks
    kind = kind_name(rules.fleet, route.kind)
    loads, ups, downs = (per_measure(rules, title) for title in ("load", "picked up", "dropped"))
    for line, (up, down) in zip(lines, handled(rules, lines), strict=True):
        row: _Row = {"stop": line.id, "kind": kind, "activity": line.kind}
        row |= {name: float(getattr(line, name)) for name in TIMES}
        row |= zip(loads, np.ravel(line.load).tolist(), strict=True)
        row |= {"node": line.node if line.node >= 0 else None, "ride": line.ride}
        row["driving"] = line.driving
        if line.kind == "break":
            pause = breaks[line._break]
            yield row | {"ready": pause.earliest, "due": pause.latest}
            continue
        row |= zip([*ups, *downs], [*up.tolist(), *down.tolist()], strict=True)
        if line.node >= rules.depots:
            row |= {"late": float(line.late), "prize": float(rules.prize[line.node]) or None}
        row["leg distance"] = next(distances)
        if line.kind in ("pickup", "delivery"):
            row["pair"] = rules.ids[rules.partner[line.node]]
        is_end = line.kind in ("start", "end")
        windows = [rules.hours[route.kind]] if is_end else rules.stated_windows(line.node)
        yield row | _windows(rules, windows, line.start)


def _windows(rules: Rules, windows: Sequence[Window], start: float) -> _Row:
    """The last that has opened by `start`, and all in words if there are several."""
    opened = [w for w in windows if w[0] <= start or math.isclose(w[0], start, rel_tol=1e-13)]
    row: _Row = dict(zip(("ready", "due"), opened[-1] if opened else windows[0], strict=True))
    if len(windows) > 1:
        row["windows"] = "; ".join(window_text(rules, window) for window in windows)
    return row


def tightest_stop(rules: Rules, schedule: Schedule) -> tuple[int, Line, float] | None:
    """The route and the customer whose service begins nearest to its due time, and how near."""
    fixed = rules.progress.fixed() if rules.progress else {}
    found = (
        (route, line, _windows(rules, rules.stated_windows(line.node), line.start)["due"])
        for route, lines in enumerate(schedule)
        for line in lines
        if line.node >= rules.depots and line.node not in fixed
    )
    spare = ((route, line, due - line.start) for route, line, due in found if due < math.inf)
    return min(spare, key=lambda entry: entry[2], default=None)


def window_text(rules: Rules, window: Window) -> str:
    """Empty if it is open at both ends."""
    ready, due = (time_text(rules.clock, end) if math.isfinite(end) else "" for end in window)
    if ready and due:
        return f"{ready} to {due}"
    return f"from {ready}" if ready else due and f"by {due}"


def summary_columns(rules: Rules, legs: Legs, schedule: Schedule) -> Columns:
    titles = ["vehicle", *_kind_title(rules), "stops", "start", "end", "duration", "driving"]
    titles += ["wait", "distance", *per_measure(rules, "load"), "fill", "cost"]
    rows = [
        _summary(rules, route, lines) | {"vehicle": route.number}
        for route, lines in zip(legs, schedule, strict=True)
    ]
    return _as_columns(titles, rows) | _vehicle_columns(rules, legs.kinds, titles)


def _summary(rules: Rules, route: Route, lines: Sequence[Line]) -> _Row:
    cost = sum(costs_of(rules, route, lines).values())
    lines = lines[on_duty(lines)]
    start, end = float(lines[0].start), float(lines[-1].arrival)
    peaks = np.reshape([line.load for line in lines], (len(lines), -1)).max(axis=0).tolist()
    shares = [
        peak / limit if limit else math.inf if peak else 0.0
        for peak, limit in zip(peaks, rules.kinds(0.0)[route.kind].capacity.tolist(), strict=True)
        if limit < math.inf
    ]
    return {
        "kind": kind_name(rules.fleet, route.kind),
        "stops": sum(node >= rules.depots for node in route.stops),
        "start": start,
        "end": end,
        "duration": end - start,
        "driving": driving_of(rules, route, lines),
        "wait": math.fsum(line.wait for line in lines[1:]),
        "distance": math.fsum(route.distances),
        **dict(zip(per_measure(rules, "load"), peaks, strict=True)),
        "fill": max(shares, default=None),
        "cost": cost,
    }


def _as_columns(titles: Iterable[str], rows: Sequence[_Row]) -> Columns:
    return {title: [row.get(title) for row in rows] for title in titles}
