"""How a run lives with a user's `route_rule` and `route_cost`, which may be slow."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from .._core.routes.route_functions import RouteFunctions
from .._model.kinds import Kind
from .._model.rules import Rules
from .._model.travel import Integers
from ..result import StopReason
from .budget import Meter
from .options import RunOptions

# In seconds. Under a time limit, a round pauses after this long.
_LONGEST_ROUND = 0.1
# Past the limit, the iteration in hand has this long to end.
_GRACE = 0.25
# A first plan has this much more time, in all and for each customer, before it is given up.
_GRACE_OF_A_FIRST_PLAN, _GRACE_A_CUSTOMER = 1.0, 0.002


class CutShort(BaseException):
    """Ends a search in the middle of an iteration. No handler of the user's may swallow it."""

    def __init__(self, reason: StopReason) -> None:
        self.reason = reason


def takes_turns(rules: Rules) -> bool:
    """Whether threads would only wait for each other, to get at a Python function."""
    has_gil: bool = getattr(sys, "_is_gil_enabled", lambda: True)()
    return has_gil and not all(function.address for function in rules.functions)


def functions_for_core(
    rules: Rules,
    nodes: Integers,
    kinds: Sequence[Kind],
    indices: Sequence[int],
    done: Sequence[Sequence[int]],
) -> RouteFunctions:
    """Each of the core's kinds has an index in the fleet, and the first few have done stops."""
    users = np.array(rules.functions[0].nodes, np.intc)
    bases = np.zeros((len(kinds), max(len(kind.bases) for kind in kinds)), np.intc)
    so_far = np.zeros((len(kinds), 1 + max(map(len, done), default=0)), np.intc)
    for index, kind in enumerate(kinds):
        bases[index, : len(kind.bases)] = users[list(kind.bases)]
    for index, stops in enumerate(done):
        so_far[index, : 1 + len(stops)] = len(stops), *users[list(stops)]
    return RouteFunctions(
        rules.route_rule, rules.route_cost, users[nodes], np.array(indices, np.intc), bases, so_far
    )


@contextmanager
def remembering(rules: Rules) -> Iterator[None]:
    """Only for one run, since the user may change what a function reads before the next."""
    for function in rules.functions:
        function.known = {}
    try:
        yield
    finally:
        for function in rules.functions:
            function.known = None


class Watch:
    """Called between two questions to a function. True asks the workers to end their round."""

    def __init__(self, meter: Meter, options: RunOptions, customers: int) -> None:
        self._meter, self._cancel = meter, options.cancel
        self._limit = math.inf if options.time_limit is None else options.time_limit
        self._extra = _GRACE_A_CUSTOMER * customers
        self._end_of_round = math.inf
        self.has_plan = False
        self.is_over = False  # the search, so that the result can still be worked out

    def __call__(self) -> bool:
        if self.is_over:
            return False
        if self._cancel is not None and self._cancel.is_set():
            raise CutShort(StopReason.CANCELLED)
        grace = _GRACE if self.has_plan else _GRACE_OF_A_FIRST_PLAN + self._extra
        if self._meter.seconds > self._limit + grace:
            raise CutShort(StopReason.TIME_LIMIT)
        return self._meter.seconds > self._end_of_round

    def begin_round(self) -> None:
        """Without a time limit no round reads the clock, so that a run can be repeated."""
        if self._limit < math.inf:
            self._end_of_round = self._meter.seconds + _LONGEST_ROUND

    @property
    def is_first_plan_overdue(self) -> bool:
        return not self.has_plan and self._meter.seconds > self._limit + self._extra / 2
