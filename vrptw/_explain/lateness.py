"""On whom a plan's lateness falls."""

from __future__ import annotations

from functools import cache, partial

from .._model.check.days import holds, is_best_at_once
from .._model.check.steps import Steps, Timing
from .._model.check.walks import soonest_steps
from .._model.rules import Window
from .._model.validation.stop_checks import _merged
from .._search.ruled_model import TOLERANCE
from ..instance import Instance, rules_of
from ..solution import Solution
from .amounts import just_above, least


def late_customers(plan: Solution, allowed: float) -> dict[int, float]:
    """By node, the latest first: amounts that suffice together, of which none can be less.

    A schedule would overstate them, since it starts as late as the wider windows allow.
    """
    late: dict[int, float] = {}
    # With the search's share of the tolerance, so that rounding cannot fail the check afterwards.
    for steps in map(Timing(rules_of(plan.instance), TOLERANCE).steps, plan._legs):
        if not holds(steps):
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
        self._starts = [mark.start for mark in soonest_steps(steps._replace(several={}))]

    def amounts(self, allowed: float) -> dict[int, float]:
        steps, stops = self._steps, self._stops
        if not self._passes(dict.fromkeys(stops, allowed)):
            allowed = just_above(allowed)
        late = {at: self._starts[at] - steps.due[at] for at in stops}
        if not self._several and is_best_at_once(steps):
            return {at: least(partial(self._covers, at), allowed, [late[at]]) for at in stops}
        # Each test walks the whole day, so the likely answers are tried first.
        pauses, delay = sum(pause[0] for pause in (*steps.kind.breaks, *steps.kind.rests)), 0.0
        amounts = {at: allowed for at in stops if late[at] + pauses > 0 or at in self._several}
        if not self._passes(amounts):
            amounts = dict.fromkeys(stops, allowed)
        for at in amounts:
            guesses = [late[at] + delay, late[at], late[at] + pauses]
            amounts[at] = least(partial(self._is_enough, amounts, at), allowed, guesses)
            delay = amounts[at] - late[at] if amounts[at] else delay
        return amounts

    def _covers(self, at: int, amount: float) -> bool:
        return not self._steps.tolerance.is_past(self._starts[at], self._windows(at, amount)[0][1])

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
        return holds(steps._replace(ready=ready, due=due, several=several))

    def _widened_windows(self, at: int, amount: float) -> tuple[Window, ...]:
        """From the true ones: two may merge, and one shorter than a margin first absorbs it."""
        instance, node = self._instance, self._steps.nodes[at]
        rules = rules_of(instance)

        def kept(ready: float, due: float) -> Window:
            return max(ready - rules.origin, 0.0), rules.kept(ready, due)[1] - rules.origin

        true = [instance.time_windows[node].tolist(), *instance.other_windows.get(node, ())]
        *earlier, (ready, due) = _merged((ready, due + amount) for ready, due in true)
        return tuple(kept(*both) for both in (*earlier, (ready, due + float(rules.max_late[node]))))
