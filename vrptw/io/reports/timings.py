"""What both kinds of driver's sheet say of traffic, breaks and rides."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..._model.display.lines import inner_breaks
from ..._model.display.rush import Rush
from ..._model.rules import Rules
from ...instance import rules_of
from ...solution import Solution
from .days import activities_of
from .minutes import Minutes


class Timing(NamedTuple):
    """Of one line."""

    activity: str  # as `activities_of` has it
    remark: str
    cells: dict[str, str]  # by `timing_titles`


def timing_titles(rules: Rules) -> list[str]:
    """Driving times are shown where a rule turns on them."""
    kinds = rules.kinds(0.0)
    counts_driving = any(rest.driving < math.inf for kind in kinds for rest in kind.rests)
    titles = ["Drive"] * (rules.has_traffic or counts_driving) + ["Traffic"] * rules.has_traffic
    return titles + ["Ride"] * ("max_ride" in rules.in_use)


def timings_of(solution: Solution, route: int, minutes: Minutes) -> list[Timing]:
    """One for each line of its schedule."""
    rules, stops = rules_of(solution.instance), solution.schedule[route]
    rush, inner = Rush(rules, solution.kinds[route]), inner_breaks(stops)
    titles, nothing, timings = timing_titles(rules), minutes.length(0.0), []
    for place, (stop, activity) in enumerate(
        zip(stops, activities_of(solution, route), strict=True)
    ):
        cells = dict.fromkeys(titles, "")
        if "Drive" in cells and (text := minutes.length(stop.driving)) != nothing:
            cells["Drive"] = text
        if (lost := rush.lost(stop)) and (text := minutes.length(abs(lost))) != nothing:
            cells["Traffic"] = ("+" if lost > 0 else "\N{MINUS SIGN}") + text
        if stop.ride is not None:
            limit = float(rules.max_ride[stop.node])
            cells["Ride"] = f"{minutes.length(stop.ride)}\nof {minutes.length(limit)}"
        timings.append(Timing(activity, "during the stop above" * (place in inner), cells))
    return timings
