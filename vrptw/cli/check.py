"""vrptw check"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import click

from .._matching import moved
from .._model.check.violations import Check
from .._model.display.figures import figures_of
from .._model.display.lines import inner_breaks
from .._model.display.words import counted, listed, time_text
from .._model.travel import ROUNDING_GRIDS
from ..errors import InputError
from ..instance import rules_of
from ..io.plans import day_of_plan, read_labelled_plan
from ..io.reading import read
from ..io.reports.days import activities_of, totals, vehicle_label
from ..io.rows import one_line
from ..solution import Solution, Violation
from .help_groups import GroupedCommand
from .inputs import PIPE, files_read, piped_in, read_instance, source_of
from .options import output_options, reading_options
from .outputs import Outputs

_EVENTS = {"break": "takes a break", "reload": "reloads at {}", "unload": "unloads at {}"}
_OWN_STEPS = {"start": "its start", "reload": "its reload", "unload": "its unloading"}


@click.command(cls=GroupedCommand)
@click.argument("path", metavar="INSTANCE")
@click.argument("plan", metavar="SOLUTION")
@output_options
@reading_options
@click.pass_context
def check(
    ctx: click.Context, /, path: str, plan: str, outputs: tuple[str, ...], **options: Any
) -> None:
    """Check a plan from any solver, or one that was edited by hand.

    With -o it is written as it is, with its times worked out again and what it breaks marked.

    Exits with 0 if it passes, 1 if it fails and 2 for unusable input.
    """
    if path == plan == PIPE:
        raise InputError("standard input can hold the instance or the plan, but not both")
    files, echo = Outputs(outputs, options), partial(click.echo, err=PIPE in outputs)
    instance, given, summary, _ = read_instance(path, dict(options), "done")
    files.check(instance, [*files_read(path, options), plan])
    piped = piped_in(plan)
    instance = day_of_plan(source_of(plan, piped), instance, notes := list[str]())
    try:
        solution, labels = read_labelled_plan(source_of(plan, piped), instance)
    except InputError as error:  # its stop may be among the rows that were left out
        raise InputError("\n".join([str(error), *summary])) from None
    instance = solution.instance  # with what was fixed, if the day was planned again
    labels = list(map(one_line, labels)) if len(set(labels)) == len(labels) else []
    files.write(_with_numbers(solution, labels))
    faults = Check(rules_of(instance), solution._legs, labels).faults()
    violations = [Violation(*fault) for fault in faults]
    verdict = "Infeasible" if violations else "Feasible"
    echo(f"{verdict}: {totals(solution)}")
    for violation in violations:
        echo(f"  {violation}")
    for line in (*summary, *(f"Note: {note}" for note in notes)):
        echo(line)
    rules = rules_of(instance)
    is_priced = rules.has_wages or rules.may_be_late or "prize" in rules.in_use
    is_timed = rules.has_traffic or "max_ride" in rules.in_use
    for heading, text in figures_of(rules, solution) if is_priced or is_timed else ():
        echo(f"{heading}: {text}")
    if left_out := [n for n in solution.unserved if rules.is_optional[n]]:
        echo(f"Left out for their prizes: {listed([instance.ids[n] for n in left_out], 20)}")
    for line in _breaks_and_reloads(solution, labels):
        echo(line)
    if instance._margin and not violations:
        echo(
            "Note: the routes can keep the margin; any times in the file are not read, "
            "and keep it only if it was written with that margin"
        )
    if violations:
        if _passes_without_margin(solution):
            echo("Note: the plan passes without the margin")
        for rounding, other in _with_other_roundings(solution, path, options, given):
            if other.is_feasible:
                echo(
                    f"Note: the plan passes with --rounding {rounding}, "
                    f"at distance {other.distance:.2f}"
                )
    is_numbered = any(name.isdecimal() and name != str(i) for i, name in enumerate(instance.ids))
    if violations and is_numbered:
        echo(
            "Note: these are ids; 'Route' lines count the customers "
            f"from {instance.depots}, in file order"
        )
    is_counted = all(vehicle.count is not None for vehicle in rules_of(instance).fleet)
    if is_counted and not labels and any(violation.route is not None for violation in violations):
        echo("Note: these vehicles are counted in the plan's order, without the idle ones")
    if instance.vehicles is not None and solution.num_routes > instance.vehicles:
        echo(f"Note: the instance allows only {counted(instance.vehicles, 'vehicle')}")
    ctx.exit(2 if files.has_lost_one else int(bool(violations)))


def _with_numbers(plan: Solution, labels: list[str]) -> Solution:
    """Drivers know their vehicles by the numbers in the file, also if one has become idle."""
    given = {x: int(x) for x in labels if re.fullmatch(r"[1-9]\d{0,8}", x, re.A)}
    if not given:
        return plan
    further = count(max(given.values()) + 1)
    numbers = tuple(given.get(label) or next(further) for label in labels)
    is_same = numbers == plan.numbers
    return plan if is_same else Solution(plan.instance, plan.routes, plan.kinds, numbers)


def _breaks_and_reloads(solution: Solution, labels: list[str]) -> Iterator[str]:
    instance = solution.instance
    if not any(vehicle.breaks or vehicle._calls_at_depots for vehicle in rules_of(instance).fleet):
        return
    for index, stops in enumerate(solution.schedule):
        vehicle, inner, step = vehicle_label(solution, index, labels), inner_breaks(stops), None
        for place, (stop, kind) in enumerate(
            zip(stops, activities_of(solution, index), strict=True)
        ):
            if kind in _EVENTS:
                first, last = (time_text(instance.clock, t) for t in (stop.start, stop.departure))
                moment = f"{'during' if place in inner else 'after'} {step}"
                moment = "before its start" if step is None else moment
                event = _EVENTS[kind].format(stop.id)
                yield f"Vehicle {vehicle} {event}, {first} to {last}, {moment}"
            if kind != "break":
                step = _OWN_STEPS.get(kind, stop.id)


def _passes_without_margin(solution: Solution) -> bool:
    instance = solution.instance
    return instance._margin > 0 and moved(solution, instance._with_margin(0.0)).is_feasible


def _with_other_roundings(
    solution: Solution, path: str, options: dict[str, Any], given: dict[str, Any]
) -> Iterator[tuple[str, Solution]]:
    instance = solution.instance
    has_matrix = instance.distance is not None or instance.duration is not None
    files = files_read(path, options)
    # A matrix is kept rounded, so its file is read again, which a pipe does not allow.
    if (
        rules_of(instance).progress
        or options["roads"]
        or instance.rounding not in ROUNDING_GRIDS
        or (has_matrix and not all(Path(file).is_file() for file in files))
    ):
        return
    for rounding in ROUNDING_GRIDS:
        if has_matrix:
            changed: dict[str, Any] = given | {"rounding": rounding}
            other = read(path, **changed)
            if other.ids != instance.ids:  # since stops that were done earlier are left out
                return
        else:
            other = instance.replace(rounding=rounding)
        yield rounding, Solution(other, solution.routes, solution.kinds)
