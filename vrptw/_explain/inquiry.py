"""One call of `explain`: a first fleet, and then turns until a limit or until all is settled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from .._matching import moved
from .._model.display.words import counted
from .._search.options import Initial
from .._search.proofs.pieces import Bound
from .._variants import edited
from ..answers import Explanation
from ..instance import Instance
from ..result import Event, Interrupted, Result, StopReason
from ..solution import Solution
from .findings import Findings
from .probes import Probes
from .questions import questions_about
from .turns import Turns

# Enough for most fleets, since each later fall makes the answers so far useless.
_FIRST_EFFORT_A_STOP = 100_000
# Up to this share of the limit, a fleet that is still falling comes before any question.
_FLEET_FIRST_UNTIL = 0.5
# From this share of the limit on, no new plan is sought while an old one can be improved.
_POLISH_FROM = 0.9


class Inquiry:
    def __init__(
        self,
        instance: Instance,
        probes: Probes,
        callback: Callable[[Explanation], bool | None] | None,
    ) -> None:
        self._probes, self._callback, self._allowed = probes, callback, instance.vehicles
        self._wants_cost = instance.objective == "cost"
        self._instance = edited(instance, objective="fleet") if self._wants_cost else instance
        self._findings = Findings(Solution(self._instance, []))
        self._first: Result | None = None
        self._history: list[Event] = []
        self._reported: object = None

    def run(self, initial: Initial | None, allow_unserved: bool) -> Explanation:
        try:
            self._begin(initial, allow_unserved)
            self._report()
            self._let_the_fleet_fall()
            return self._explanation(self._take_turns())
        except KeyboardInterrupt:
            raise Interrupted(self._explanation(StopReason.INTERRUPTED)) from None

    def _begin(self, initial: Initial | None, allow_unserved: bool) -> None:
        instance = self._instance
        try:
            self._first = self._probes.minimise(
                # The note on the fleet that the source allows must speak of the last plan.
                edited(instance, vehicles=None),
                _first_effort(instance),
                initial=initial,
                allow_unserved=allow_unserved,
            )
        except Interrupted as interruption:
            self._first = interruption.result
            raise
        finally:
            if self._first is not None and self._first.history:
                self._follow(moved(self._first.solution, instance))

    def _let_the_fleet_fall(self) -> None:
        """A probe's share of the limit may end the first search long before its effort is spent."""
        probes, last, effort = self._probes, self._first, _first_effort(self._instance)
        assert last is not None
        while (
            (effort := effort - last.critical_work) > 0
            and _was_still_falling(last)
            and probes.used < _FLEET_FIRST_UNTIL
            and not probes.stop_reason()
        ):
            last = probes.minimise(self._instance, effort, initial=self._findings.base)
            if not self._findings.is_outdated_by(last.solution):
                return
            self._follow(last.solution)
            self._report()

    def _take_turns(self) -> StopReason:
        probes, meter = self._probes, self._probes.meter
        while not (reason := probes.stop_reason()):
            question = self._turns.next(prefers_polish=probes.used >= _POLISH_FROM)
            if question is None:
                return StopReason.NO_IMPROVEMENT
            before = meter.critical_work
            plan = question.ask()
            self._turns.charge(meter.critical_work - before)
            if plan is not None and self._findings.is_outdated_by(plan):
                self._follow(plan)
            elif plan is not None:
                self._findings.offer(plan)
            self._report()
        return reason

    def _follow(self, plan: Solution) -> None:
        """Start over around a better fleet. Only plans for the unchanged instance carry over."""
        assert self._first is not None
        old, new = self._findings, Findings(plan, plan if self._wants_cost else None)
        is_complete = replace(self._first, solution=plan)._is_complete
        if plan._missing == old.base._missing:
            new.bound, new.is_bounded = old.bound, old.is_bounded
        if is_complete and self._first.lower_bound >= new.bound.vehicles:
            new.bound = Bound.of(self._first)
        for known in old.trade_off().values():
            new.offer(known)
        questions = questions_about(new, self._probes, is_complete)
        self._findings, self._turns = new, Turns(questions, self._instance.num_customers)
        self._record()

    def _record(self) -> None:
        plan, meter, history = self._findings.base, self._probes.meter, self._history
        now = plan.num_routes, plan.distance, len(plan.unserved), plan.cost
        last = history[-1] if history else None
        if last is None or now != (last.vehicles, last.distance, last.unserved, last.cost):
            is_same_fleet = last is not None and (last.vehicles, last.unserved) == now[::2]
            stage: Literal["fleet", "distance"] = "distance" if is_same_fleet else "fleet"
            history.append(Event("improvement", stage, meter.seconds, meter.work, 0, *now))

    def _report(self) -> None:
        if not self._history:
            return
        self._record()
        if self._callback is None:
            return
        so_far = self._explanation(StopReason.CANCELLED)
        if (content := (so_far.savings, so_far.trade_off)) != self._reported:
            self._reported, answer = content, self._callback(so_far)
            self._probes.is_called_off |= isinstance(answer, bool | np.bool_) and bool(answer)

    def _explanation(self, reason: StopReason) -> Explanation:
        findings, first, meter = self._findings, self._first, self._probes.meter
        bound = Bound(0, "the run ended before any bound was known")
        if first is not None:
            bound = Bound.of(first)
        # One on some of the customers would fail for all, where a stop can be a shortcut.
        if first is not None and replace(first, solution=findings.base)._is_complete:
            bound = bound.raised_to(findings.bound)
        return Explanation(
            solution=findings.base,
            lower_bound=bound.vehicles,
            bound_reason=bound.reason,
            bound_weights=bound.weights,
            stop_reason=reason,
            history=tuple(self._history),
            seconds=meter.seconds,
            work=meter.work,
            critical_work=meter.critical_work,
            unservable=() if first is None else first.unservable,
            notes=(*(() if first is None else first.notes), *self._notes()),
            savings=findings.savings(),
            trade_off=findings.trade_off(),
        )

    def _notes(self) -> list[str]:
        findings, notes = self._findings, []
        vehicles = counted(findings.vehicles, "vehicle")
        if self._allowed is not None and findings.vehicles > self._allowed:
            notes.append(f"the plan needs {vehicles}, but the instance allows {self._allowed:,}")
        if findings.cheapest is not None:
            notes.append(
                "the objective is the least cost, but this is about the fewest vehicles; the "
                f"cheapest plan found has {counted(findings.cheapest.num_routes, 'vehicle')}, "
                f"and costs {findings.cheapest.cost:.2f}"
            )
        if findings.vehicles and not findings.is_shortened:
            notes.append(
                "the run ended before the routes were short, so distances and costs may be too "
                "high, and say nothing of what more vehicles gain; allow more time, or pass a "
                "solved plan as initial (--initial)"
            )
        if findings.base._missing and findings.vehicles:
            notes.append("each saving is for the customers that this plan serves, and no others")
        return notes


def _first_effort(instance: Instance) -> float:
    stops = len(instance.ids)
    return _FIRST_EFFORT_A_STOP * stops * min(1.0, stops / 100)


def _was_still_falling(result: Result) -> bool:
    """Whether a limit ended it, and its fleet was found in the second half of its work."""
    if result.stop_reason not in (StopReason.TIME_LIMIT, StopReason.WORK_LIMIT):
        return False
    final = result.solution.num_routes, len(result.solution.unserved)
    found_at = (event.work for event in result.history if (event.vehicles, event.unserved) == final)
    return 2 * next(found_at, 0) >= result.work
