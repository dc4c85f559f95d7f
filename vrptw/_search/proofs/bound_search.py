"""The costly bounds, in pieces that a run can fit between its rounds."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable, Sequence
from importlib import import_module

import numpy as np

from ..._model.travel import Integers
from ...instance import Instance
from ..budget import SECONDS_A_UNIT
from .pieces import Bound, Piece, Pieces, Standing

_SECONDS_TO_LOAD = 0.3
_WORK_BEFORE_A_PAUSE = 2e6
# The most customers for the bound by weights: as a rule, and if the user asks for a proof.
_MOST_WEIGHED, _MOST_WEIGHED_ON_REQUEST = 250, 1_000


class BoundSearch:
    def __init__(
        self, instance: Instance, customers: Integers, known: Bound, is_requested: bool = False
    ) -> None:
        self._standing = Standing(instance, known, len(customers))
        self._pieces = _bounds_in_turn(self._standing, customers, is_requested)
        self._next: Piece | None = Piece(0)
        #: Spent so far.
        self.work = self.seconds = 0.0

    def start_from(self, routes: Callable[[], Sequence[Sequence[int]]]) -> None:
        """`routes` gives those of the best plan so far, from which the weights start."""
        self._standing.routes = routes

    def advance(
        self, work: float = math.inf, seconds: float = math.inf, goal: float = math.inf
    ) -> Bound:
        """Go on for a moment, while the totals stay within these. It seeks none above `goal`."""
        standing, pause_at = self._standing, self.work + _WORK_BEFORE_A_PAUSE
        standing.goal = int(min(standing.goal, goal))
        while self._next is not None and self.work < pause_at and standing.is_open:
            expected = self._next.work * SECONDS_A_UNIT
            must_load = self._next.needs and self._next.needs not in sys.modules
            if must_load:
                expected += _SECONDS_TO_LOAD
            if self.work + self._next.work > work or self.seconds + expected > seconds:
                break
            if must_load:  # off the clock, or a process's first run would have no time to use it
                import_module(self._next.needs)
            started = time.perf_counter()
            self.work += 1 + self._next.work
            self._next = next(self._pieces, None)
            self.seconds += time.perf_counter() - started
        return standing.best

    def finish(
        self,
        work: float = math.inf,
        seconds: float = math.inf,
        goal: float = math.inf,
        is_called_off: Callable[[], object] = bool,
    ) -> Bound:
        """As `advance`, but for as long as anything can be done."""
        before = -1.0
        while self.work > before and not is_called_off():
            before = self.work
            self.advance(work, seconds, goal)
        return self.best

    @property
    def best(self) -> Bound:
        return self._standing.best

    @property
    def is_cut_short(self) -> bool:
        """Whether it has neither met its goal nor given up."""
        return self._next is not None and self._standing.is_open


def _bounds_in_turn(standing: Standing, customers: Integers, is_requested: bool) -> Pieces:
    # A run that ends on the capacity bound never gets here, and need not load these.
    from .conflicts import by_clique, by_path_cover
    from .precedence import MOST_CUSTOMERS, find_precedence
    from .working_time import by_assignment, by_intervals

    if standing.best.vehicles >= MOST_CUSTOMERS:
        return  # the customers that they look at could have a vehicle each
    rng = np.random.default_rng(0)
    precedence = yield from find_precedence(standing.instance, customers)
    if (size := len(precedence.nodes)) == 0:
        return
    # A tie goes to the earlier bound, so the easiest to explain comes first.
    yield from by_clique(standing, precedence, rng)
    yield from by_intervals(standing, precedence)
    yield from by_path_cover(standing, precedence, rng)
    yield from by_assignment(standing, precedence)
    if size <= (_MOST_WEIGHED_ON_REQUEST if is_requested else _MOST_WEIGHED):
        yield Piece(20 * size * size, "scipy.optimize")
        from .weights import by_weights

        yield from by_weights(standing, precedence)
