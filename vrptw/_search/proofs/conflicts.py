"""Bounds from the pairs of customers that cannot follow each other."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .pieces import Bound, Piece, Pieces, Standing
from .precedence import Precedence

if TYPE_CHECKING:
    from numpy.typing import NDArray

_CLIQUE_RESTARTS, _CLIQUE_MOVES = 12, 250
_PATH_COVER_TRIES = 4


def by_clique(standing: Standing, precedence: Precedence, rng: np.random.Generator) -> Pieces:
    """Tabu search for customers of which no two fit one route."""
    compatible = (precedence.can_follow | precedence.can_follow.T).astype(np.int16)
    size = len(compatible)
    if compatible.sum() == size * (size - 1):
        return
    preference = compatible.sum(axis=1) / size
    moves = min(_CLIQUE_MOVES, 3 * size)
    for _ in range(_CLIQUE_RESTARTS):
        yield Piece(moves * (600 + size / 3))
        is_member, obstacles = np.zeros(size, bool), np.zeros(size, np.int16)
        barred_until = np.zeros(size, int)
        noise = 0.45 * (preference + rng.random((16, size)))
        for move in range(moves):
            cost = obstacles + noise[move % 16]
            cost[barred_until > move] = np.inf
            newcomer = int(cost.argmin())
            if cost[newcomer] == np.inf:
                break
            for member in np.flatnonzero(is_member & (compatible[newcomer] > 0)):
                is_member[member], barred_until[member] = False, move + 7 + move % 5
                obstacles -= compatible[member]
            is_member[newcomer], barred_until[newcomer] = True, moves
            obstacles += compatible[newcomer]
            if (count := int(np.count_nonzero(is_member))) > standing.best.vehicles:
                names = standing.names(sorted(precedence.nodes[is_member].tolist()))
                reason = f"these {count} customers cannot share a vehicle: {names}"
                standing.offer(Bound(count, reason))


def by_path_cover(standing: Standing, precedence: Precedence, rng: np.random.Generator) -> Pieces:
    """Routes cut any set of customers into paths, and each link of a path is a matched pair.

    Pairs that fit in either order would match in circles, so the set leaves them out.
    """
    either_way, size = precedence.can_follow & precedence.can_follow.T, len(precedence.nodes)
    for attempt in range(_PATH_COVER_TRIES):
        yield Piece(size * (2 * size + 300), "scipy.sparse.csgraph")
        width = precedence.latest - precedence.earliest
        if attempt:
            width = width * rng.uniform(0.5, 1.5, size)
        is_free, chosen = np.ones(size, bool), []
        for index in np.argsort(width, kind="stable").tolist():
            if is_free[index]:
                chosen.append(index)
                is_free &= ~either_way[index]
        pairs = _largest_matching(precedence.can_follow[np.ix_(chosen, chosen)])
        reason = (
            f"among {len(chosen):,} customers with tight windows, at most {pairs:,} can come "
            "after another of them in a route"
        )
        standing.offer(Bound(len(chosen) - pairs, reason))


def _largest_matching(links: NDArray[np.bool_]) -> int:
    """As a flow: SciPy's own matching routine can take many seconds on these dense graphs."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    size = len(links)
    source, sink, nodes = 2 * size, 2 * size + 1, np.arange(size)
    before, after = np.nonzero(links)
    tails = np.concatenate([before, np.full(size, source), size + nodes], dtype=np.int32)
    heads = np.concatenate([size + after, nodes, np.full(size, sink)], dtype=np.int32)
    graph = csr_array((np.ones(len(tails), np.int32), (tails, heads)), shape=(sink + 1, sink + 1))
    return int(maximum_flow(graph, source, sink).flow_value)
