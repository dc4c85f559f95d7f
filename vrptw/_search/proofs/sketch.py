"""A day with one kind of vehicle, one window a customer and one limit, for the bound by weights.

Whatever is left of a true route, once any of its stops are skipped, is a route of the sketch.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._core.proof import sketch as core
from ..._model.rules import Rules
from ..._model.travel import Floats
from .precedence import Precedence

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Of the longest time, and of the room: far above the rounding errors of a sum over a route.
_MARGIN = 1e-9


class _Limit(NamedTuple):
    """A route's first burden, those of its legs and its last add up to no more than the room."""

    burdens: Floats
    first_burdens: Floats
    last_burdens: Floats
    room: float


class Sketch(NamedTuple):
    """By position among the precedence's nodes."""

    earliest: Floats
    latest: Floats
    gaps: Floats  # [i, j]: the least time between their starts of service, or infinite
    limit: _Limit

    def mirrored(self) -> Sketch:
        """With time running backwards."""
        burdens, first, last, room = self.limit
        limit = _Limit(burdens.T.copy(), last, first, room)
        return Sketch(-self.latest, -self.earliest, self.gaps.T.copy(), limit)

    def for_the_core(self) -> core.Sketch:
        return core.Sketch(self.earliest, self.latest, self.gaps, *self.limit)

    def successors(self) -> NDArray[np.intc]:
        """For each customer, first those that it can leave for latest."""
        return np.argsort(self.gaps - self.latest, axis=1, kind="stable").astype(np.intc)


def sketch_of(rules: Rules, precedence: Precedence) -> Sketch:
    service, earliest = rules.least_service[precedence.nodes], precedence.earliest
    gaps = np.where(precedence.can_follow, service[:, None] + precedence.least, np.inf)
    horizon = earliest.max() + gaps.max(axis=1, where=precedence.can_follow, initial=0).sum()
    latest = np.minimum(precedence.latest, horizon)
    _, limit = max(_limits(rules, precedence), key=lambda found: found[0])
    limit = limit._replace(room=limit.room * (1 + _MARGIN))
    return Sketch(earliest, latest + _MARGIN * max(1.0, latest.max()), gaps, limit)


def _limits(rules: Rules, precedence: Precedence) -> Iterator[tuple[float, _Limit]]:
    """Each comes after the number of vehicles that it would fill."""
    nodes, kinds = precedence.nodes, [kind for kind in rules.kinds(2.0) if kind.count]

    def on_stops(amounts: Floats, room: float) -> Iterator[tuple[float, _Limit]]:
        if 0 < room < math.inf:
            half = amounts / 2
            yield amounts.sum() / room, _Limit(half[:, None] + half, half, half, room)

    yield from on_stops(np.ones(len(nodes)), min(len(nodes), max(k.max_stops for k in kinds)))
    for measure in range(rules.demand.shape[1]):
        room = max((one := k.capacity[measure]) and one * (k.reloads + 1) for k in kinds)
        for table in (rules.demand, rules.collect):
            yield from on_stops(table[nodes, measure], room)
    if 0 < (room := max(kind.max_duration for kind in kinds)) < math.inf:
        service = rules.least_service[nodes]
        legs = service[:, None] + np.minimum(precedence.least, room)
        limit = _Limit(legs, precedence.out, service + precedence.home, room)
        yield float((precedence.approach + service).sum()) / room, limit
