"""Planning a day again, after it has been handed out or has begun."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime, time, timedelta
from inspect import signature
from typing import Any

from ._model.display.lines import on_duty
from ._model.display.words import listed, time_text
from ._model.progress import Progress
from ._model.stop_rules import ReadOnly
from ._model.validation.checks import whole_number
from ._replan import events
from ._replan.fixing import Fixing
from ._replan.least_shift import with_least_shift
from ._replan.moments import checked_now, day_of
from ._replan.no_event import still_stands
from ._replan.old_plan import OldPlan
from ._search.budget import Meter
from ._search.options import RunOptions
from ._search.scope import scope_of
from ._search.vehicles_left import counts_left
from ._search.warm_start import initial_solution
from .errors import InputError
from .instance import Instance, require_instance, rules_of
from .io.decoding import PathLike, located
from .io.done import done_nodes, is_done_title, without_done_earlier
from .io.old_plans import lines_of, old_plan_of
from .io.plans import day_of_plan, read_old_plan
from .result import Event, Improvement, Interrupted, Result, StopReason
from .solution import Solution
from .solver import solve


def replan(
    instance: Instance,
    plan: Any,
    *,
    now: float | str | time | datetime | timedelta | None = None,
    done: Iterable[int | str] | None = None,
    withdraw: int | str | Iterable[int | str] | None = None,
    **options: Any,
) -> Result:
    """Serve as many stops as can still be served, and change the old plan as little as that allows.

    The result is the whole day, and its `changes` say what became of each stop. Its instance holds
    what was fixed, so that the check and every output agree with it.

    Parameters
    ----------
    instance
        The day as it is known now, with the stops that are done. They are matched by id.
    plan
        The old plan: a `Solution` or a `Result`, or whatever `read_solution` takes.
    now
        The time of day, in the form of the instance's times or as its number. Whatever the old
        timetable had begun by then is done. Without it nothing is, unless the old plan says so.
    done
        The ids or node numbers of exactly the stops that are done, in place of the timetable. By
        default, those with yes in the instance's detail called done, if it has one.
    withdraw
        One or several vehicles that end their day at their last done stop: each by its number in
        the plan, or by a name or a driver that only it has.
    options
        Those of `solve`, except `initial`, `target_vehicles` and `min_vehicles`. A stop that can no
        longer be served is never an error.

    Raises
    ------
    InputError
        If the plan is for other stops, or `now`, `done` or `withdraw` does not fit it.
    Interrupted
        On Ctrl-C. It carries the best result.
    """
    for name in ("initial", "target_vehicles", "min_vehicles"):
        if options.pop(name, None) is not None:
            raise InputError(
                f"replan takes no {name}, since it stays as close to its plan as it can"
            )
    notes = list[str]()
    instance = require_instance(instance)._with(_progress=None)
    instance, reported = _without_done(_day_of(plan, instance, notes) if done is None else instance)
    old = _old_plan(instance, plan)
    source = plan if isinstance(plan, str | os.PathLike) else "the old plan"
    done = reported if done is None else done
    progress, old = _progress_of(instance, old, source, now, done, withdraw, notes)
    day = _within(instance._with(_progress=progress), options.pop("max_vehicles", None))

    continued = old.continued(day)
    options |= {"allow_unserved": True, "initial": continued}

    def with_notes(result: Result) -> Result:
        return replace(result, notes=(*notes, *_overdue(result.solution), *result.notes))

    if _is_for_this_day(plan, instance) and still_stands(old, continued):
        return with_notes(_as_it_is(continued, options))
    try:
        result = solve(day, **options)
    except Interrupted as interruption:
        raise Interrupted(with_notes(interruption.result)) from None
    if options.get("balance") is None:
        result = replace(result, solution=with_least_shift(result.solution))
    return with_notes(result)


def _is_for_this_day(plan: Any, instance: Instance) -> bool:
    """As far as can be told. Any change may have made room for a stop that it leaves out."""
    plan = plan.solution if isinstance(plan, Result) else plan
    if not isinstance(plan, Solution) or not plan.unserved:
        return True
    return plan.instance._with(_progress=None, name=instance.name) == instance


def _as_it_is(plan: Solution, options: dict[str, Any]) -> Result:
    signature(solve).bind(plan.instance, **options)
    callback, meter = RunOptions.among(options).callback, Meter()
    scope = scope_of(plan.instance, True, plan, lambda: None)
    unservable = tuple(one for one in scope.unservable if one.node in plan.unserved)
    figures = plan.num_routes, plan.distance, len(plan.unserved), plan.cost
    event = Event("improvement", "distance", meter.seconds, 0, 0, *figures)
    if callback is not None:
        callback(Improvement(**vars(event), _build_solution=lambda: plan))
    note = "the plan still holds, so it stands; solve (with --initial) seeks a better one"
    if len(unservable) < len(plan.unserved):
        note += "; to try an unserved stop again, delete its row from the plan"
    return Result(
        solution=plan,
        lower_bound=scope.bound.vehicles,
        bound_reason=scope.bound.reason,
        stop_reason=StopReason.NO_IMPROVEMENT,
        history=(event,),
        seconds=meter.seconds,
        work=0,
        critical_work=0,
        unservable=unservable,
        notes=(note,),
    )


def _without_done(instance: Instance) -> tuple[Instance, list[int] | None]:
    """The column is spent, since the result has its own. With the nodes that it calls done."""
    if (nodes := done_nodes(instance)) is None:
        return instance, None
    details = {title: own for title, own in instance.details.items() if not is_done_title(title)}
    return instance._with(details=ReadOnly(details)), nodes


def _day_of(plan: Any, instance: Instance, notes: list[str]) -> Instance:
    if not isinstance(plan, Result | Solution | list | tuple):
        return day_of_plan(plan, instance, notes)
    if not done_nodes(instance):
        return instance
    planned = [line.node for own in _old_plan(instance, plan).vehicles for line in own.stops]
    return without_done_earlier(instance, {*filter(None, planned)}, notes)


def _old_plan(instance: Instance, plan: Any) -> OldPlan:
    if isinstance(plan, Result):
        plan = plan.solution
    if isinstance(plan, list | tuple) and all(isinstance(route, list | tuple) for route in plan):
        # Bare routes cannot tell a stop that was left out from one that is new.
        return _old_plan(instance, initial_solution(instance, plan, []))._replace(unserved=[])
    if isinstance(plan, Solution):
        return old_plan_of(lines_of(plan, instance), initial_solution(instance, plan, []))
    return read_old_plan(plan, instance)


def _progress_of(
    instance: Instance,
    old: OldPlan,
    source: PathLike,
    given: object,
    done: Any,
    withdraw: Any,
    notes: list[str],
) -> tuple[Progress, OldPlan]:
    quarter_hour = 15.0 * (60 if instance._counts_seconds else 1)
    with located(source):
        events.check_is_for(instance, old)
    now = -math.inf if old.now is None else old.now
    if given is not None:
        now = checked_now(instance, given, quarter_hour)
        events.check_is_no_earlier(instance, old, now)
    ids = None if done is None else events.checked_done(instance, old, done)
    if ids and now == -math.inf:
        raise InputError("some stops are done, so give the time of day with now (--now)")
    old, withdrawn = events.with_withdrawn(instance, old, withdraw)
    with located(source):
        events.check_vehicles(instance, old, now, withdrawn)
        old = _with_times(instance, old, now > -math.inf, quarter_hour)
        events.check_none_done_is_gone(old, now, ids)
    fixing = Fixing(instance, old, now)
    progress = fixing.progress(ids, withdrawn)._replace(quarter_hour=quarter_hour)
    notes += events.doubts_about(instance, old, progress, ids)
    for number, names in fixing.riding_back.items():
        notes.append(f"the load of {listed(names)} is on board vehicle {number}, and rides back")
    return progress, old


def _with_times(instance: Instance, old: OldPlan, are_needed: bool, quarter_hour: float) -> OldPlan:
    """Those that the file lacks are worked out anew."""
    first, last = day_of(instance, quarter_hour)
    starts = [
        own.lines[0].times.start for own in old.vehicles if own.has_times and own.lines[0].times
    ]
    if are_needed and starts and not first <= min(starts) <= last:
        raise InputError(
            f"this plan is for another day: it begins at {time_text(instance.clock, min(starts))}"
        )
    untimed = [own for own in old.vehicles if own.stops and not own.has_times]
    if gone := [line.id for own in untimed for line in own.stops if line.node is None]:
        if are_needed:
            raise InputError(
                f"this plan has no times, and they cannot be worked out without {listed(gone)}; "
                "keep those rows, or use a plan with times, such as .xlsx, .csv or today's .json"
            )
        untimed = [own for own in untimed if all(line.node is not None for line in own.lines)]
    if not untimed:
        return old
    if old.is_replanned:
        written = Fixing(instance, old, -math.inf if old.now is None else old.now).as_written()
        instance = instance._with(_progress=written)
    anew = old._replace(vehicles=untimed).as_solution(instance)
    days = old_plan_of(lines_of(anew, instance), anew).vehicles
    timed = {own.number: own for own in days if own.stops}
    if are_needed and not all(own.has_times for own in timed.values()):
        raise InputError("this plan has no times, and drives where there is no road")
    return old._replace(vehicles=[timed.get(own.number, own) for own in old.vehicles])


def _overdue(plan: Solution) -> Iterator[str]:
    """A vehicle that has only its way home left breaks no rule, but its dispatcher must know."""
    rules = rules_of(plan.instance)
    for route, lines in zip(plan._legs, plan.schedule, strict=True):
        end, due = lines[on_duty(lines)][-1].arrival, rules.hours[route.kind][1]
        if route.is_over and end == math.inf:
            yield f"vehicle {route.number} has no road home from where it stands"
        elif route.is_over and end > due + 1e-6:
            back, last = (time_text(rules.clock, moment) for moment in (end, due))
            yield f"vehicle {route.number} should end its day by {last}, but cannot before {back}"


def _within(day: Instance, max_vehicles: object) -> Instance:
    """The old plan's vehicles all count, so the limit falls on the new ones."""
    if max_vehicles is None:
        return day
    progress, most = rules_of(day).progress, whole_number("max_vehicles", max_vehicles, 1)
    assert progress is not None
    used = sum(bool(past.stops) or not past.is_withdrawn for past in progress.vehicles.values())
    if most < used:
        raise InputError(
            f"max_vehicles (--max-vehicles) is {most}, but the old plan has {used}; "
            "take a vehicle out with withdraw (--withdraw)"
        )
    if sum(min(count, most - used) for count in counts_left(day) if count > 0) > most - used:
        raise InputError(
            "in replan, max_vehicles (--max-vehicles) cannot choose among several kinds of idle "
            "vehicle; lower their counts in the fleet instead"
        )
    return day._with(_progress=progress._replace(spare=most - used))
