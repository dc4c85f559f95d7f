"""On whom a plan's lateness falls."""

from __future__ import annotations

import math
from functools import cache, partial

import numpy as np

from .._model.check.shortest_day import shortest_day
from .._model.check.steps import Steps, Timing, misses
from .._model.rules import Window
from .._model.travel import due_from
from .._model.validation.stop_checks import _merged
from .._search.ruled_model import TOLERANCE
from ..instance import Instance
from ..solution import Solution
from .amounts import just_above, least


def late_customers(plan: Solution, allowed: float) -> dict[int, float]:
    """By node, the latest first: amounts that suffice together, of which none can be less.

    A schedule would overstate them, since it starts as late as the wider windows allow.
    """
    late: dict[int, float] = {}
    # With the search's share of the tolerance, so that rounding cannot fail the check afterwards.
    for steps in map(Timing(plan.instance._rules, TOLERANCE).steps, plan._legs):
        if not _is_on_time(steps):
            amounts = _LateRoute(plan.instance, steps).amounts(allowed)
            late |= {steps.nodes[at]: amount for at, amount in amounts.items() if amount}
    return dict(sorted(late.items(), key=lambda entry: (-entry[1], entry[0])))


class _LateRoute:
    """Amounts are by position in the steps."""

    def __init__(self, instance: Instance, steps: Steps) -> None:
        self._instance, self._steps = instance, steps
        self._stops = [at for at, node in enumerate(steps.nodes) if node >= instance.depots]
        self._several = {at for at in self._stops if steps.nodes[at] in instance.other_windows}
        self._windows = cache(self._widened_windows)
        # With nothing due, every step is a miss, and so gives its earliest start without a break.
        self._starts = dict(misses(steps._replace(due=[-math.inf] * len(steps.due), several={})))

    def amounts(self, allowed: float) -> dict[int, float]:
        steps, stops = self._steps, self._stops
        if not self._passes(dict.fromkeys(stops, allowed)):
            allowed = just_above(allowed)
        late = {at: self._starts[at] - steps.due[at] for at in stops}
        if not self._several and _is_best_at_once(steps):
            return {at: least(partial(self._covers, at), allowed, [late[at]]) for at in stops}
        # Each test walks the whole day, so the likely answers are tried first.
        pauses, delay = sum(pause[0] for pause in steps.kind.breaks), 0.0
        amounts = {at: allowed for at in stops if late[at] + pauses > 0 or at in self._several}
        if not self._passes(amounts):
            amounts = dict.fromkeys(stops, allowed)
        for at in amounts:
            guesses = [late[at] + delay, late[at], late[at] + pauses]
            amounts[at] = least(partial(self._is_enough, amounts, at), allowed, guesses)
            delay = amounts[at] - late[at] if amounts[at] else delay
        return amounts

    def _covers(self, at: int, amount: float) -> bool:
        return self._starts[at] <= self._windows(at, amount)[0][1]

    def _is_enough(self, amounts: dict[int, float], at: int, amount: float) -> bool:
        return self._passes(amounts | {at: amount})

    def _passes(self, amounts: dict[int, float]) -> bool:
        steps = self._steps
        ready, due, several = list(steps.ready), list(steps.due), dict(steps.several)
        for at, amount in amounts.items():
            windows = self._windows(at, amount)
            ready[at], due[at] = windows[0][0], windows[-1][1]
            if at in self._several:
                several[at] = windows
        return _is_on_time(steps._replace(ready=ready, due=due, several=several))

    def _widened_windows(self, at: int, amount: float) -> tuple[Window, ...]:
        """From the true ones: two may merge, and one shorter than a margin first absorbs it."""
        instance, node = self._instance, self._steps.nodes[at]
        rules = instance._rules

        def kept(ready: float, due: float) -> Window:
            last = due_from(rules.origin, np.array(rules.kept(ready, due)[1]), TOLERANCE)
            return max(ready - rules.origin, 0.0), float(last)

        true = [instance.time_windows[node].tolist(), *instance.other_windows.get(node, ())]
        *earlier, (ready, due) = _merged((ready, due + amount) for ready, due in true)
        return tuple(kept(*both) for both in (*earlier, (ready, due + float(rules.max_late[node]))))


def _is_best_at_once(steps: Steps) -> bool:
    """Whether nothing is gained by starting later or pausing."""
    return not steps.kind.breaks and steps.kind.max_duration == math.inf


def _is_on_time(steps: Steps) -> bool:
    if misses(steps):
        return False
    if _is_best_at_once(steps):
        return True
    day = shortest_day(steps)
    return day is not None and day.duration <= steps.kind.max_duration
