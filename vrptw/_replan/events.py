"""What the user says has happened, checked against the old plan."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from .._model.display.words import counted, is_a_part, listed, time_text
from .._model.fleets import kind_name
from .._model.progress import Progress
from .._model.validation.checks import is_list
from ..errors import InputError
from ..instance import Instance, rules_of
from .old_plan import OldPlan, OldVehicle

# A plan that has lost this many stops, and keeps less than this share, is for another day.
_MANY_GONE, _LEAST_KEPT = 10, 0.2


def check_is_for(instance: Instance, plan: OldPlan) -> None:
    stops = [line for own in plan.vehicles for line in own.stops]
    gone = [line.id for line in stops if line.node is None]
    kept = len(stops) - len(gone)
    rows = instance._provenance.numbered_rows
    if rows and any(name.isdecimal() and int(name) >= rows for name in gone):
        raise InputError(
            "the table has fewer rows than this plan, and no ids, so its stops may have shifted; "
            "plan with ids (--columns id=TITLE), or keep a row and give it the status cancelled"
        )
    if gone and (not kept or (len(gone) >= _MANY_GONE and kept < _LEAST_KEPT * len(stops))):
        raise InputError(
            f"this plan is for other stops: the instance has {kept or 'none'} of its "
            f"{len(stops):,}, and lacks {listed(gone, 5)}"
        )


def check_vehicles(instance: Instance, plan: OldPlan, now: float, withdrawn: set[int]) -> None:
    """A schedule may have been edited, and a van may have been struck from the fleet."""
    for own in plan.vehicles:
        if line := next((x for x in own.lines if x.fixed_to not in (None, own.number)), None):
            raise InputError(
                f"{line.id} stands under vehicle {own.number}, but is done by vehicle "
                f"{line.fixed_to} or on board it; move its row back"
            )
    driving = (own for own in plan.vehicles if not (own.is_withdrawn or own.number in withdrawn))
    for kind, used in Counter(own.kind for own in driving).items() if now > -math.inf else ():
        if used > (count := rules_of(instance).kinds(0.0)[kind].count):
            raise InputError(
                f"the plan uses {counted(used, 'vehicle')} of the kind "
                f"{kind_name(rules_of(instance).fleet, kind)}, but the fleet has {count:g}; "
                "to take one out of the day, name it with withdraw (--withdraw)"
            )


def doubts_about(
    instance: Instance, plan: OldPlan, progress: Progress, done: set[str] | None
) -> Iterator[str]:
    """What counts as it was given, but may be a slip."""
    rules, fixed, odd = rules_of(instance), progress.fixed(), defaultdict(list)
    for line in (line for own in plan.vehicles for line in own.stops):
        if line.node is None or line.node not in fixed or not fixed[line.node].is_done:
            if line.status == "done":
                odd["were done in the last round, but are not now"].append(line.id)
        elif line.dropped and not np.allclose(line.dropped, rules.demand[line.node]):
            odd["are done, but their rows have another load than was delivered"].append(line.id)
        elif line.times and line.times.start > progress.now + 4 * progress.quarter_hour:
            odd["are done over an hour ahead of their time"].append(line.id)
    yield from (f"these stops {cause}: {listed(names)}" for cause, names in odd.items())
    if done is not None and progress.now > -math.inf:
        yield "the stops that are done are those that were said to be, whatever the timetable"


def checked_done(instance: Instance, plan: OldPlan, done: Iterable[Any]) -> set[str]:
    """Their ids."""
    if not is_list(done):
        raise InputError(f"done must be a list of ids or node numbers, not {done!r:.60}")
    ids, rules = set[str](), rules_of(instance)
    for stop in done:
        if not isinstance(stop, str) and stop not in range(instance.depots, len(instance.ids)):
            raise InputError(f"done names {stop!r:.40}, which is no id and no customer's node")
        ids.add(stop if isinstance(stop, str) else instance.ids[stop])
    planned = {line.id for own in plan.vehicles for line in own.stops}
    if unplanned := sorted(ids - planned):
        raise InputError(
            f"these stops are done, but the old plan does not serve them: {listed(unplanned)}; "
            "put their rows among their vehicle's in the plan's schedule"
        )
    for pickup, delivery in rules.pairs:
        if instance.ids[delivery] in ids and instance.ids[pickup] not in ids:
            raise InputError(
                f"{rules.stop_name(delivery)} is done, but not its pickup {instance.ids[pickup]}"
            )
    return ids


def check_none_done_is_gone(plan: OldPlan, now: float, done: set[str] | None) -> None:
    def is_done(line: Any) -> bool:
        if done is not None:
            return line.id in done or line.status == "done"
        return now > -math.inf and line.times.start <= now

    gone = [
        line.id
        for own in plan.vehicles
        for line in own.stops
        if line.node is None and is_done(line)
    ]
    if parts := [name for name in gone if is_a_part(name)]:
        raise InputError(
            f"these parts of orders are done, but the day no longer has them: {listed(parts)}; "
            "give split (--split) again, and put a change of their load in a row of its own"
        )
    if gone:
        raise InputError(
            f"these stops are done, but gone from the table: {listed(gone)}; keep the row of a "
            "stop that has been served, or say in a column done which stops really are"
        )


def check_is_no_earlier(instance: Instance, plan: OldPlan, now: float) -> None:
    if plan.now is not None and now < plan.now - plan.rounding:
        before, then = (time_text(instance.clock, moment) for moment in (now, plan.now))
        raise InputError(f"now (--now) is {before}, but this plan was made at {then}")


def with_withdrawn(instance: Instance, plan: OldPlan, withdraw: Any) -> tuple[OldPlan, set[int]]:
    """Their numbers. An idle vehicle joins the plan, so that later rounds know it is gone."""
    numbers = set()
    for given in withdraw if is_list(withdraw) else [] if withdraw is None else [withdraw]:
        found = _vehicle_called(instance, plan, str(given).strip())
        if found not in plan.vehicles:
            plan = plan._replace(vehicles=[*plan.vehicles, found])
        numbers.add(found.number)
    return plan, numbers


def _vehicle_called(instance: Instance, plan: OldPlan, text: str) -> OldVehicle:
    fleet, wanted = rules_of(instance).fleet, text.casefold().split()
    kinds = [
        kind
        for kind, vehicle in enumerate(fleet)
        if wanted
        and any(
            own.casefold().split() == wanted for own in (vehicle.name, *vehicle.details.values())
        )
    ]
    numbered = [
        own for own in plan.vehicles if wanted in ([str(own.number)], ["vehicle", str(own.number)])
    ]
    named = [own for own in plan.vehicles if own.kind in kinds]
    if numbered and (text.isdecimal() or not kinds):
        return numbered[0]
    if len(named) == 1 and len(kinds) == 1:
        return named[0]
    if len(kinds) == 1 and not named and fleet[kinds[0]].count == 1:
        return OldVehicle(max((own.number for own in plan.vehicles), default=0) + 1, kinds[0], [])
    known = [
        f"{own.number} ({kind_name(fleet, own.kind)})" if fleet[own.kind].name else str(own.number)
        for own in named or plan.vehicles
    ]
    cause = (
        "is not the name of one vehicle alone"
        if kinds
        else "is no vehicle's number, name or driver"
    )
    raise InputError(
        f"withdraw (--withdraw): {text!r:.60} {cause}; the plan has {listed(known, 30)}"
    )
