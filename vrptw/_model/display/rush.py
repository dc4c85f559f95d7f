"""The traffic that one kind of vehicle meets, in the times of its schedule."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..rules import Rules, Window
from .lines import Line


class Rush:
    """It serves for a kind without traffic too."""

    def __init__(self, rules: Rules, kind: int) -> None:
        self._traffic, self._origin = rules.kinds(0.0)[kind].traffic, rules.origin
        edges, shares = (self._traffic.edges, self._traffic.shares) if self._traffic else ((), ())
        times = [*(edge + rules.origin for edge in edges), math.inf]
        self._periods = list(zip(times, times[1:], shares, strict=False))
        #: The periods in which it is slower than usual.
        self.hours: list[Window] = [(a, b) for a, b, share in self._periods if share < 1]

    def covered(self, departure: float, arrival: float) -> float:
        """How long the drive between these times would take at the usual speed."""
        if self._traffic is None or not math.isfinite(arrival - departure):
            return arrival - departure
        return self._traffic.covered(departure - self._origin, arrival - self._origin)

    def departure(self, arrival: float, usual: float) -> float:
        """For a drive that takes so long at the usual speed."""
        if self._traffic is None or not math.isfinite(arrival - usual):
            return arrival - usual
        return self._traffic.arrival(arrival - self._origin, -usual) + self._origin

    def lost(self, line: Line) -> float:
        """How much longer than usual the drive to this line is. It may be shorter."""
        if self._traffic is None or not math.isfinite(line.arrival):
            return 0.0
        return line.driving - self.covered(line.arrival - line.driving, line.arrival)

    def slow_parts(self, lines: Sequence[Line]) -> list[Window]:
        """Of the drives to these lines."""
        parts = (
            (max(first, line.arrival - line.driving), min(last, line.arrival))
            for line in lines
            if math.isfinite(line.arrival)
            for first, last in self.hours
        )
        return [(a, b) for a, b in parts if a < b and not math.isclose(a, b, rel_tol=1e-13)]

    def slowest(self, time: float) -> float:
        """The least share of the usual speed from then on."""
        return min((share for _, end, share in self._periods if end > time), default=1.0)

    def next_slowing(self, time: float) -> float:
        """The first moment after this one at which the speed falls."""
        pairs = zip(self._periods, self._periods[1:], strict=False)
        return next((b[0] for a, b in pairs if b[0] > time and b[2] < a[2]), math.inf)
