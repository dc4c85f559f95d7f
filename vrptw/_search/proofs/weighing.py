"""The heavy routes of a sketch under given weights: quickly, or with proof that there are none."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ..._core.proof.heavy_routes import HeavyRoutes
from ..._core.proof.labelling import Labelling
from .pieces import Piece
from .sketch import Sketch

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Weights: TypeAlias = NDArray[np.intc]

Route = tuple[int, ...]

# They take up to 112 bytes each.
_MOST_LABELS = 1_000_000
_WORK_A_PIECE = 500_000
# Of each walk that reaches the goal, the shortest so many are forbidden from then on.
_CYCLES_FORBIDDEN = 2
_TRIALS_ON_A_WALK = 3


class Scales:
    def __init__(self, sketch: Sketch) -> None:
        mirror = sketch.mirrored()
        day, back = sketch.for_the_core(), mirror.for_the_core()
        self._search = HeavyRoutes(day, back)
        orders = sketch.successors(), mirror.successors()
        self._labelling = Labelling(day, back, *orders, _MOST_LABELS)

    def improved(
        self, weights: Weights, starts: Iterable[Iterable[int]], trials: int
    ) -> Generator[Piece, None, list[Route]]:
        """From each start, the heaviest route that a few trials find."""
        routes, paid = [], self._search.work
        for start in starts:
            routes.append(self._search.improved(weights, start, trials))
            if self._search.work > paid + _WORK_A_PIECE:
                yield Piece(self._search.work - paid)
                paid = self._search.work
        yield Piece(self._search.work - paid)
        return routes

    def reaching(self, weights: Weights, goal: int) -> Generator[Piece, None, list[Route] | None]:
        """Routes of which at least one weighs this much. If there are none, that is proven.

        None means that the labelling had to give up.
        """
        labelling = self._labelling
        labelling.begin(weights, goal)
        while True:
            is_complete = False
            while not is_complete:
                before, is_complete = labelling.work, labelling.advance(_WORK_A_PIECE)
                if labelling.is_full:
                    return None
                yield Piece(labelling.work - before)
            if not (walks := labelling.heavy_walks()):
                return []
            routes = yield from self.improved(weights, walks, _TRIALS_ON_A_WALK)
            if any(weights[list(route)].sum() >= goal for route in routes):
                return routes
            if not sum(map(self._forbid, walks)):
                return None
            labelling.turn()

    def _forbid(self, walk: list[int]) -> bool:
        """Tighten the next pass against a walk that is no route. False if nothing changes."""
        labelling, last_at, cycles = self._labelling, dict[int, int](), []
        for position, stop in enumerate(walk):
            if stop in last_at:
                cycles.append(walk[last_at[stop] : position])
            last_at[stop] = position
        if not cycles:
            was_counting, labelling.counts_burdens = labelling.counts_burdens, True
            return not was_counting
        shortest = sorted(cycles, key=len)[:_CYCLES_FORBIDDEN]
        news = [labelling.remember(other, stop) for stop, *others in shortest for other in others]
        return any(news)
