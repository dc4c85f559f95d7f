"""Even days: the same search again and again, under a limit on each day that keeps tightening."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from .._matching import moved
from .._model.display.figures import day_lengths, length_text
from .._model.display.words import listed
from .._variants import edited
from ..errors import Unservable
from ..instance import Instance, rules_of
from ..result import Event, Improvement, Interrupted, Result, StopReason
from ..solution import Solution
from .budget import Budget, Meter
from .options import RunOptions
from .proofs.unservable import find_unservable

Measure: TypeAlias = Literal["duration", "stops"]
Search: TypeAlias = Callable[[Instance, RunOptions], Result]

# Of the limit: for the plan that sets the vehicles and the cost, for one probe at most, and for all
# that comes before the last shortening.
_FIRST_SHARE, _PROBE_SHARE, _UNTIL_POLISH = 0.45, 0.07, 0.9
# A probe's first work for each stop. A probe that fails proves nothing, so each round of them gets
# several times the work of the last.
_FIRST_EFFORT, _GROWTH = 15_000, 4
# A round of halving ends once it is this close, as a share of the longest day.
_CLOSE_ENOUGH = 0.005


class Balancing:
    """`share` is the most by which the cost may rise."""

    def __init__(
        self, instance: Instance, options: RunOptions, measure: Measure, share: float, threads: int
    ) -> None:
        self._instance, self._options, self._measure = instance, options, measure
        self._share, self._meter = share, Meter()
        self._budget = Budget(self._meter, options, 1.0)
        self._effort = float(_FIRST_EFFORT * len(instance.ids) * threads)
        self._history: list[Event] = []
        self._is_called_off = False

    def run(self, first: Search, probe: Search) -> Result:
        """`first` makes the plan to start from, and `probe` all the later ones."""
        try:
            base = first(self._instance, self._limited(self._options, _FIRST_SHARE, math.inf))
        except Interrupted as interruption:
            raise Interrupted(_unbalanced(interruption.result)) from None
        if base.stop_reason is StopReason.CANCELLED:
            return _unbalanced(base)
        self._charge(base)
        self._base, self._best, self._search = base, base.solution, probe
        try:
            while self._may_gain() and self._has_time():
                if not self._tighten() and self._options.ends_on_convergence:
                    break
                self._effort *= _GROWTH
            if self._best is not base.solution and not self._stop_reason():
                self._effort = self._effort if self._options.ends_on_convergence else math.inf
                self._try(self._longest(self._best) * (1 + 1e-12), 1.0)
        except KeyboardInterrupt:
            raise Interrupted(self._result(StopReason.INTERRUPTED)) from None
        return self._result(self._stop_reason() or StopReason.NO_IMPROVEMENT)

    def _tighten(self) -> bool:
        """Halve the gap to the highest limit that failed. True if that gained anything."""
        before = longest = self._longest(self._best)
        failed = self._out_of_reach()
        while self._may_gain() and self._has_time():
            just_below, middle = longest * (1 - 1e-6), (failed + longest) / 2
            is_last = longest - failed <= _CLOSE_ENOUGH * longest
            if self._measure == "stops":
                just_below, middle, is_last = (
                    longest - 1,
                    max(1, middle // 1),
                    longest - failed <= 2,
                )
            if self._try(limit := just_below if is_last else middle):
                longest = self._longest(self._best)
            elif is_last:
                break
            else:
                failed = limit
        return longest < before

    def _may_gain(self) -> bool:
        """With equal numbers of stops, only leaving out one with a prize can lower the most."""
        longest = self._longest(self._best)
        if self._measure == "duration" or not longest:
            return longest > 0
        has_prizes = "prize" in rules_of(self._instance).in_use
        return longest > (1 if has_prizes else self._out_of_reach() + 1)

    def _out_of_reach(self) -> float:
        """A guess: even with all days equal, and without a wait, they would be longer than this."""
        plan = self._best
        if self._measure == "stops":
            return math.ceil(sum(self._loads(plan)) / plan.num_routes) - 1
        waits = sum(line.wait for lines in plan.schedule for line in lines)
        return 0.9 * max(0.0, sum(self._loads(plan)) - waits) / plan.num_routes

    def _try(self, limit: float, share: float = _PROBE_SHARE) -> bool:
        """Whether there is a better plan under this limit, which is then the best."""
        tight = self._tightened(limit)
        if any(one.node not in self._best.unserved for one in _required_but_unservable(tight)):
            self._meter.work += 1_000 * len(tight.ids)
            return False
        options = RunOptions(
            time_limit=self._options.time_limit,
            work_limit=self._options.work_limit,
            min_vehicles=self._options.min_vehicles and self._base.solution.num_routes,
            allow_unserved=True,
            initial=moved(self._best, tight),
            cancel=self._options.cancel,
            patience=self._options.patience,
        )
        result = self._search(tight, self._limited(options, share, self._effort))
        self._charge(result)
        plan = moved(result.solution, self._instance)
        is_better = (self._longest(plan), plan.cost) < (self._longest(self._best), self._best.cost)
        if is_better := is_better and self._is_allowed(plan):
            self._record(plan)
        return is_better

    def _tightened(self, limit: float) -> Instance:
        """With the vehicles that the first plan uses, and no others."""
        used, fleet = Counter(self._base.solution.kinds), []
        if progress := rules_of(self._instance).progress:  # the old plan's vehicles all count
            idle = progress.vehicles.keys() - self._base.solution.numbers
            used.update(progress.vehicles[number].kind for number in idle)
        for kind, vehicle in enumerate(rules_of(self._instance).fleet):
            if self._measure == "stops":
                vehicle = replace(vehicle, max_stops=min(int(limit), vehicle.max_stops or 2**31))
            else:
                vehicle = replace(vehicle, max_duration=min(limit, vehicle.max_duration or limit))
            fleet.append(replace(vehicle, count=used[kind]))
        return edited(self._instance, fleet=fleet, objective="cost", vehicles=None)

    def _is_allowed(self, plan: Solution) -> bool:
        """It may cost somewhat more than the first plan, but be no worse in what ranks higher."""
        base, priority = self._base.solution, rules_of(self._instance).priority

        def missing(one: Solution) -> tuple[float, int]:
            return math.fsum(priority[list(one._missing)].tolist()), len(one._missing)

        return (
            missing(plan) <= missing(base)
            and plan.num_routes >= min(base.num_routes, self._options.min_vehicles or 0)
            and plan._upheaval <= base._upheaval
            and plan._unpriced_lateness <= base._unpriced_lateness * (1 + 1e-9)
            and plan.cost <= base.cost * (1 + self._share) * (1 + 1e-12)
        )

    def _loads(self, plan: Solution) -> list[float]:
        if self._measure == "duration":
            return day_lengths(plan.schedule)
        return [sum(node >= self._instance.depots for node in route) for route in plan.routes]

    def _longest(self, plan: Solution) -> float:
        return max(self._loads(plan), default=0)

    def _limited(self, options: RunOptions, share: float, effort: float) -> RunOptions:
        seconds = min(self._budget.seconds_left, share * (options.time_limit or math.inf))
        work = min(self._budget.work_left, share * (options.work_limit or math.inf), effort)
        return replace(
            options,
            time_limit=max(seconds, 1e-6) if seconds < math.inf else None,
            work_limit=max(1, int(min(work, 1e18))) if work < math.inf else None,
        )

    def _charge(self, result: Result) -> None:
        self._meter.work += result.work
        self._meter.critical_work += result.critical_work

    def _record(self, plan: Solution) -> None:
        self._best, meter = plan, self._meter
        figures = plan.num_routes, plan.distance, len(plan.unserved), plan.cost
        event = Event("improvement", "distance", meter.seconds, meter.work, 0, *figures)
        self._history.append(event)
        if (callback := self._options.callback) is not None:
            answer = callback(Improvement(**vars(event), _build_solution=lambda: plan))
            self._is_called_off |= isinstance(answer, bool | np.bool_) and bool(answer)

    def _has_time(self) -> bool:
        return not self._stop_reason() and self._budget.used < _UNTIL_POLISH

    def _stop_reason(self) -> StopReason | None:
        cancel = self._options.cancel
        if self._is_called_off or (cancel is not None and cancel.is_set()):
            return StopReason.CANCELLED
        return self._budget.stop_reason()

    def _result(self, reason: StopReason) -> Result:
        base, meter = self._base, self._meter
        return replace(
            base,
            solution=self._best,
            stop_reason=reason,
            history=(*base.history, *self._history),
            seconds=meter.seconds,
            work=meter.work,
            critical_work=meter.critical_work,
            notes=(*base.notes, self._note()),
        )

    def _note(self) -> str:
        plans = self._base.solution, self._best
        subject, (old, new) = "the most stops", (f"{self._longest(plan):,}" for plan in plans)
        if self._measure == "duration":
            rules = rules_of(self._instance)
            subject, (old, new) = (
                "the longest day",
                (length_text(rules, self._longest(p)) for p in plans),
            )
        if self._best is plans[0]:
            return (
                f"balance left {subject} at {old}: it found no better plan for these vehicles "
                f"that costs at most {self._share * 100:g}% more (balance_cost, --balance-cost)"
            )
        costs = f"the cost from {plans[0].cost:.2f} to {plans[1].cost:.2f}"
        note = f"balance took {subject} from {old} to {new}, and {costs}"
        if dropped := sorted({*plans[1].unserved} - {*plans[0].unserved} - {*plans[1]._missing}):
            names = listed([self._instance.ids[node] for node in dropped])
            note += f"; for that it left out these stops, which have a prize: {names}"
        return note


def _required_but_unservable(instance: Instance) -> list[Unservable]:
    if rules_of(instance).progress is not None:
        return []  # what is done may break the limit, and is never at fault
    return [
        one for one in find_unservable(instance) if not rules_of(instance).is_optional[one.node]
    ]


def _unbalanced(result: Result) -> Result:
    return replace(result, notes=(*result.notes, "the run ended before it began to balance"))
