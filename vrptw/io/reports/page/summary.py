"""What the page says of the plan as a whole."""

from __future__ import annotations

from typing import NamedTuple

from ...._model.display.figures import figures_of, late_stops, prize_text
from ...._model.display.lines import on_duty
from ...._model.travel import is_straight
from ....changes import changes_in_words, shifts_table
from ....instance import rules_of
from ....result import Result
from ....solution import Solution
from ..days import activities_of, broken_rules, is_in_km, shows_cost
from .sheets import details_of


class Unserved(NamedTuple):
    node: int
    name: str
    details: dict[str, str]
    reason: str


class Summary(NamedTuple):
    title: str
    figures: list[tuple[str, str]]  # a number, and what it counts
    remarks: list[tuple[str, str]]  # a heading, and a sentence
    broken: list[str]
    unserved: list[Unserved]
    activities: set[str]
    changes: list[tuple[str, str]]  # after `replan`, as the remarks
    shifts: list[tuple[str, ...]]


def summary_of(plan: Result | Solution) -> Summary:
    solution = plan.solution if isinstance(plan, Result) else plan
    instance = solution.instance
    reasons, otherwise = {}, "It is in no route of this plan."
    unservable = plan.unservable if isinstance(plan, Result) else ()
    if isinstance(plan, Result):
        reasons = {customer.node: customer.message for customer in plan.unservable}
        otherwise = "The search found no place for it on the vehicles that it could use."
    rules = rules_of(instance)
    optional = (n for n in solution.unserved if rules.is_optional[n])
    reasons = {n: f"It is {prize_text(rules, n)}." for n in optional} | reasons
    return Summary(
        title=instance.name or "Plan",
        figures=_figures(solution),
        remarks=_remarks(plan),
        broken=[fault.message for fault in broken_rules(solution)],
        unserved=[
            Unserved(n, instance.ids[n], details_of(instance, n), reasons.get(n, otherwise))
            for n in solution.unserved
        ],
        activities={
            kind
            for route, day in enumerate(solution.schedule)
            for kind in activities_of(solution, route)[on_duty(day)]
        },
        changes=changes_in_words(solution, unservable, most_names=100),
        shifts=shifts_table(solution, 100) if rules.progress else [],
    )


def _figures(solution: Solution) -> list[tuple[str, str]]:
    instance = solution.instance
    counts = {"vehicle": solution.num_routes, "stop": instance.num_customers}
    counts["stop"] -= len(solution.unserved)
    figures = [(f"{count:,}", noun + "s" * (count != 1)) for noun, count in counts.items()]
    figures.append((f"{solution.distance:,.2f}", "km" if is_in_km(instance) else "distance"))
    figures += [(f"{solution.cost:,.2f}", "cost")] * shows_cost(instance)
    late = len(late_stops(solution.schedule))
    return figures + [(f"{late:,}", "late")] * bool(late)


def _remarks(plan: Result | Solution) -> list[tuple[str, str]]:
    solution = plan.solution if isinstance(plan, Result) else plan
    instance = solution.instance
    remarks, notes = [], instance.notes
    if isinstance(plan, Result):
        stopped = f"{plan.stop_reason.replace('_', ' ')}, after {plan.seconds:.2f} s"
        remarks.append(("Vehicles", f"{plan.solution.num_routes} ({plan._fleet_in_words()})"))
        remarks.append(("Stopped", stopped))
        remarks += plan._cautions()
        notes += plan.notes
    remarks += figures_of(rules_of(instance), solution, most_names=100)
    if is_straight(instance):
        remarks.append(("Distances", "in straight lines, and not along roads; --roads takes a map"))
    if instance.coords is None and instance.latlon is None:
        remarks.append(("Map", "none, because the stops have no positions"))
    return remarks + [("Note", note) for note in dict.fromkeys(notes)]
