"""How late a route is at the stops that may be late.

A timetable first has the least lateness without a price, then the least price of lateness, and
then the least lateness that is free. Closing each window at that lateness leaves a route with
hard windows, whose shortest day is found like any other.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from ..rules import Rules
from .shortest_day import Partial, duration_of, extended, fits_other_breaks, starts_of
from .steps import Steps

# Sums of lateness that are this close, as a share of the time of day, differ only by rounding.
_NOISE = 1e-10


class _Way(NamedTuple):
    """To have come this far. Its day may start up to `last_start` without being any later."""

    day: Partial
    sums: tuple[float, float, float]  # of lateness: unpriced, in money, and free
    late_starts: tuple[tuple[int, float], ...]  # by position


class Lateness:
    def __init__(self, rules: Rules) -> None:
        # The extra last entry is that of node -1, which is anywhere.
        self._exact, self._tolerant = ([*rules.promises(s).tolist(), math.inf] for s in (0.0, 1.0))
        self._prices: list[float] = rules.late_cost.tolist()
        self._dearest = max((price for price in self._prices if price > 0), default=1.0)

    def at(self, node: int, start: float) -> float:
        return start - self._exact[node] if start > self._tolerant[node] else 0.0

    def closed(self, exact: Steps, tolerant: Steps) -> tuple[Steps, Steps]:
        """Both, with each window that may be missed closing when its stop is served at best."""
        unlimited = tolerant._replace(kind=tolerant.kind._replace(max_duration=math.inf))
        best = self._least_late(tolerant) or self._least_late(unlimited)
        starts = dict(best.late_starts if best else ())
        return _closed(exact, self._exact, starts), _closed(tolerant, self._tolerant, starts)

    def _least_late(self, steps: Steps) -> _Way | None:
        """A day that is too long must start later, which may make it later too."""
        best, limit, start = None, steps.kind.max_duration, steps.ready[0]
        while start < math.inf:
            ways = self._ways(steps._replace(ready=[start, *steps.ready[1:]]))
            for way in ways:
                if duration_of(way.day) <= limit and (best is None or _beats(way, best)):
                    best = way
            too_long = (way.day for way in ways if way.day.busy <= limit < duration_of(way.day))
            # With a little to spare, so that rounding cannot make the same day too long again.
            starts = (day.earliest - limit + 8 * math.ulp(day.earliest) for day in too_long)
            start = min((later for later in starts if later > start), default=math.inf)
        return best

    def _ways(self, steps: Steps) -> list[_Way]:
        ways = [_Way(day, (0.0, 0.0, 0.0), ()) for day in starts_of(steps)]
        for position in range(1, len(steps.nodes)):
            found = [new for old in ways for new in self._extended(old, steps, position)]
            ways = []
            for new in sorted(found, key=lambda w: (w.day.earliest, w.sums, -w.day.last_start)):
                if not any(_dominates(old, new) for old in ways):
                    ways.append(new)
        return [way for way in ways if fits_other_breaks(way.day, steps)]

    def _extended(self, old: _Way, steps: Steps, position: int) -> Iterator[_Way]:
        node, service = steps.nodes[position], steps.service[position]
        for day in extended(old.day, steps, position):
            start = day.earliest - service
            if (deadline := max(start, self._tolerant[node])) < math.inf:
                day = day._replace(last_start=min(day.last_start, deadline - day.busy + service))
            if not (late := self.at(node, start)):
                yield old._replace(day=day)
                continue
            (unpriced, paid, free), price = old.sums, self._prices[node]
            if math.isnan(price):
                unpriced += late
            else:
                paid, free = paid + late * price / self._dearest, free + late * (price == 0)
            start += 4 * math.ulp(day.earliest)
            yield _Way(day, (unpriced, paid, free), (*old.late_starts, (position, start)))


def _beats(one: _Way, other: _Way) -> bool:
    return (_order(one, other) or duration_of(one.day) - duration_of(other.day)) < 0


def _dominates(earlier: _Way, other: _Way) -> bool:
    return (
        earlier.day.breaks_taken == other.day.breaks_taken
        and earlier.day.last_start >= other.day.last_start
        and earlier.day.busy <= other.day.busy
        and _order(earlier, other) <= 0
    )


def _order(one: _Way, other: _Way) -> float:
    """Below 0 if the first is less late, and 0 if they are equally late."""
    gaps = (mine - theirs for mine, theirs in zip(one.sums, other.sums, strict=True))
    return next((gap for gap in gaps if abs(gap) > _NOISE * one.day.earliest), 0.0)


def _closed(steps: Steps, promises: list[float], starts: dict[int, float]) -> Steps:
    due = [
        min(limit, starts.get(position, promises[node])) if position else limit
        for position, (node, limit) in enumerate(zip(steps.nodes, steps.due, strict=True))
    ]
    several = {
        position: (*windows[:-1], (windows[-1][0], due[position]))
        for position, windows in steps.several.items()
    }
    return steps._replace(due=due, several=several)
