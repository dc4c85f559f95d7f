"""The bound by weights: if no route weighs more than W, the fleet is at least the total over W.

The best weights are the duals of the linear programme that covers the customers by routes, and
column generation comes close to them. The bound rests on none of that, but only on a complete pass
of the labelling, under weights that are whole numbers.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..._model.display.words import counted
from ..._model.travel import Floats
from ...instance import rules_of
from .pieces import Bound, Piece, Pieces, Standing
from .precedence import Precedence
from .route_pool import BALANCING_STEPS, Cover, RoutePool
from .sketch import sketch_of
from .weighing import Route, Scales

if TYPE_CHECKING:
    from .weighing import Weights

_ROUTE_WEIGHT = 100_000  # about that of the heaviest, in whole numbers
# In vehicles. A programme that is no more than this above a whole number proves no further one.
_TOO_CLOSE = 0.003
_TRIALS = 20  # from each start
_BALANCINGS, _SHARPNESS, _SMALLEST_GAP = 3, 5, 0.03
_SMOOTHING = 0.7  # the share of the best weights so far, in a mix with the duals
# HiGHS cannot be interrupted, so it gets only programmes that take a fraction of a second.
_MOST_IN_PROGRAMME = 250
# Rounds in which the guess does not rise, after which the search ends.
_PATIENCE = 25
# The labelling waits until the guess exceeds the fleet to refute by this share of what it may still
# gain. If the labelling has to give up, it gets one more chance with weights near their best.
_RIPENESS = (0.5, 10)
_HEAVIEST_NAMED = 5


def by_weights(standing: Standing, precedence: Precedence) -> Pieces:
    return _WeightSearch(standing, precedence).run()


class _WeightSearch:
    def __init__(self, standing: Standing, precedence: Precedence) -> None:
        self._standing, self._nodes = standing, precedence.nodes
        self._size = len(self._nodes)
        self._scales = Scales(sketch_of(rules_of(standing.instance), precedence))
        self._pool = RoutePool(self._size)
        self._weights = np.ones(self._size)  # the best so far, scaled
        self._ripeness = list(_RIPENESS)

    def run(self) -> Pieces:
        yield from self._begin()
        record, idle_rounds = 0.0, 0
        cover: Cover | None = Cover(math.inf, self._weights, [])
        while self._standing.is_open and self._ripeness and idle_rounds < _PATIENCE:
            assert cover is not None
            if self._size > _MOST_IN_PROGRAMME:
                starts = self._pool.heaviest(self._weights, self._size // 2)
                cover = Cover(self._standing.goal, self._weights, starts)
            else:
                yield Piece(2 * self._size * self._pool.stops_in_programme + 100_000)
                cover = self._pool.cover(cover.weights)
            if cover is None or cover.vehicles <= self._standing.best.vehicles + _TOO_CLOSE:
                return
            yield from self._seek_better_weights(cover)
            yield from self._prove_what_is_ripe(cover)
            idle_rounds += 1
            if (guess := self._guess()) > record + _TOO_CLOSE:
                record, idle_rounds = guess, 0
            self._pool.forget_light_routes(self._weights)

    def _begin(self) -> Pieces:
        """The plan's routes are the first, and each weighs the same."""
        position_of = {node: index for index, node in enumerate(self._nodes.tolist())}
        routes = [
            stops
            for route in self._standing.routes()
            if (stops := tuple(position_of[node] for node in route if node in position_of))
        ]
        self._weights *= max(1, len(routes)) / self._size
        for route in routes:
            self._weights[list(route)] = 1 / len(route)
        self._pool.add(routes)
        starts = routes or [(customer,) for customer in range(self._size)]
        yield from self._try(self._weights, starts * (self._size // len(starts)))

    def _guess(self) -> float:
        """At the bound. A route that is not known yet may lower it."""
        self._weights = self._pool.scaled(self._weights)
        return float(self._weights.sum())

    def _seek_better_weights(self, cover: Cover) -> Pieces:
        pool, weights = self._pool, 0.9 * self._weights + 0.1 * cover.weights
        for turn in range(_BALANCINGS):
            yield Piece(BALANCING_STEPS * (pool.stops / 8 + 5_000))
            gap = max(_SMALLEST_GAP, 1 - self._guess() / cover.vehicles)
            weights = pool.balanced(weights, _SHARPNESS / gap)
            starts = pool.heaviest(weights, len(cover.routes))[::2] + cover.routes[turn % 2 :: 2]
            yield from self._try(weights, starts)
        # The duals alone are erratic. They are tried only if the mix leaves the programme as it is.
        for share in (_SMOOTHING, 0) if self._size <= _MOST_IN_PROGRAMME else ():
            mix = share * self._weights + (1 - share) * cover.weights
            new = yield from self._try(mix, cover.routes * 2)
            if any(cover.weights[list(route)].sum() > 1 + 1e-4 for route in new):
                break

    def _try(self, weights: Floats, starts: Sequence[Route]) -> Generator[Piece, None, list[Route]]:
        """Seek heavy routes, and keep the weights if they still look best. Returns the new ones."""
        routes = yield from self._scales.improved(_whole(weights), starts, _TRIALS)
        new = self._pool.add(routes)
        if (weights := self._pool.scaled(weights)).sum() > self._guess():
            self._weights = weights
        return new

    def _prove_what_is_ripe(self, cover: Cover) -> Pieces:
        standing, guess, weights = self._standing, self._guess(), _whole(self._weights)
        margin = max(_TOO_CLOSE, self._ripeness[0] * (min(cover.vehicles, standing.goal) - guess))
        while standing.best.vehicles <= (most := min(standing.goal - 1, int(guess - margin))):
            # The smaller the fleet, the quicker it is refuted, so there is soon something to show.
            too_few = (standing.best.vehicles + most + 1) // 2
            limit = (int(weights.sum()) - 1) // too_few
            routes = yield from self._scales.reaching(weights, limit + 1)
            if routes is None or (routes and not self._pool.add(routes)):
                del self._ripeness[0]
            if routes != []:
                yield from self._try(self._weights, routes or [])
                return
            standing.offer(self._bound(weights, limit, too_few))

    def _bound(self, weights: Weights, limit: int, too_few: int) -> Bound:
        ids, heaviest = self._standing.instance.ids, np.argsort(-weights, kind="stable")
        heaviest = heaviest[: min(_HEAVIEST_NAMED, np.count_nonzero(weights))]
        reason = (
            f"the customers can be given weights that add up to {int(weights.sum()):,} while no "
            f"route can take more than {limit:,}, which rules out {counted(too_few, 'vehicle')}; "
            f"these weigh most: {self._standing.names(self._nodes[heaviest].tolist())}"
        )
        own = zip(self._nodes.tolist(), weights.tolist(), strict=True)
        return Bound(too_few + 1, reason, {ids[node]: weight for node, weight in own if weight})


def _whole(weights: Floats) -> Weights:
    return np.rint(weights * _ROUTE_WEIGHT).astype(np.intc)
