"""What every summary says of a plan's cost, its late stops, its days, its traffic and its rides."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Protocol

from ..rules import Rules
from .lines import Line, Schedule, on_duty
from .rush import Rush
from .words import counted, listed, number_text


class Plan(Protocol):
    """A `Solution`."""

    @property
    def costs(self) -> dict[str, float]: ...
    @property
    def kinds(self) -> tuple[int, ...]: ...
    @property
    def numbers(self) -> tuple[int, ...]: ...
    @property
    def schedule(self) -> Schedule: ...


def figures_of(rules: Rules, plan: Plan, most_names: int = 20) -> Iterator[tuple[str, str]]:
    """Each under a heading. A textbook plan has none, and so needs no timetable."""
    if rules.has_costs and len(parts := {n: c for n, c in plan.costs.items() if c}) > 1:
        yield "Costs", ", ".join(f"{name} {cost:.2f}" for name, cost in parts.items())
    if "max_late" in rules.in_use or (rules.may_be_late and late_stops(plan.schedule)):
        yield "Late", _lateness(rules, plan.schedule, most_names)
    if (rules.has_wages or rules.has_real_times) and len(days := day_lengths(plan.schedule)) > 1:
        longest, shortest = (
            f"{length_text(rules, day)} (vehicle {plan.numbers[days.index(day)]})"
            for day in (max(days), min(days))
        )
        yield "Days", f"the longest {longest}, the shortest {shortest}"
    if rules.has_traffic and plan.schedule:
        yield "Traffic", _traffic(rules, plan)
    if "max_ride" in rules.in_use and (rides := _rides(rules, plan)):
        yield "Rides", rides


def day_lengths(schedule: Schedule) -> list[float]:
    days = (lines[on_duty(lines)] for lines in schedule)
    return [day[-1].start - day[0].start for day in days]


def late_stops(schedule: Schedule) -> list[Line]:
    """The latest first."""
    return sorted((line for day in schedule for line in day if line.late), key=lambda s: -s.late)


def length_text(rules: Rules, length: float) -> str:
    """A length above 0 never reads as none."""
    if not rules.has_real_times or length == float("inf"):
        return number_text(round(length, 2) or float(f"{length:.1g}"))
    if length < 59.95:
        return f"{number_text(round(length, 1) or float(f'{length:.1g}'))} min"
    return "{} h {:02} min".format(*divmod(round(length), 60))


def prize_text(rules: Rules, node: int) -> str:
    return f"left out for its prize of {number_text(float(rules.prize[node]))}"


def ride_text(rules: Rules, line: Line) -> str:
    """Against its limit. Empty for a line that has none."""
    if line.ride is None:
        return ""
    return f"{length_text(rules, line.ride)} of {length_text(rules, rules.max_ride[line.node])}"


def _traffic(rules: Rules, plan: Plan) -> str:
    rushes = {kind: Rush(rules, kind) for kind in set(plan.kinds)}
    days = zip(plan.kinds, plan.schedule, strict=True)
    lost = round(math.fsum(rushes[kind].lost(line) for kind, day in days for line in day), 6)
    if not lost:
        return "adds nothing to the driving"
    return f"{'adds' if lost > 0 else 'saves'} {length_text(rules, abs(lost))} of driving"


def _rides(rules: Rules, plan: Plan) -> str:
    rides = (
        (rules.max_ride[line.node] - line.ride, number, line)
        for number, day in zip(plan.numbers, plan.schedule, strict=True)
        for line in day
        if line.ride is not None
    )
    if (tightest := min(rides, key=lambda entry: entry[0], default=None)) is None:
        return ""
    _, number, line = tightest
    return f"the tightest is that of {line.id}, on vehicle {number}, with {ride_text(rules, line)}"


def _lateness(rules: Rules, schedule: Schedule, most_names: int) -> str:
    if not (late := late_stops(schedule)):
        return "no stop"
    names = listed([f"{line.id} by {length_text(rules, line.late)}" for line in late], most_names)
    total = length_text(rules, sum(line.late for line in late))
    return f"{counted(len(late), 'stop')}, by {total} in all: {names}"
