"""Speeds that change through the day (Ichoua, Gendreau and Potvin 2003)."""

from __future__ import annotations

import math
from bisect import bisect
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .travel import Floats

#: A start, an end, and the share of the usual speed.
Period = tuple[float, float, float]

#: The names that fleet tables and VROOM's files have for the two profiles that no rush hour slows.
BICYCLES = (
    *("bicycle", "bike", "cycling"),
    *("cycling-regular", "cycling-road", "cycling-mountain", "cycling-electric"),
)
WALKERS = ("foot", "walking", "foot-walking", "foot-hiking", "pedestrian")

# A period without an end lasts until then.
_FOR_EVER = 2.0**70


@dataclass(frozen=True)
class Traffic:
    """From each of the `edges` on, the share at the same index holds. The first edge is time 0."""

    edges: tuple[float, ...]
    shares: tuple[float, ...]

    def arrival(self, departure: float, usual: float) -> float:
        """After a drive that takes so long at the usual speed. A negative one leads back."""
        ahead, (_, progress, leads) = self._lead_at(departure), self._knots
        at = max(0, bisect(progress, covered := departure + usual + ahead) - 1)
        since = covered - progress[at] if 0 < covered < math.inf else 0.0
        return departure + usual + (ahead - leads[at] - (1 - 1 / self.shares[at]) * since)

    def arrivals(self, departures: Floats, usual: Floats | float) -> Floats:
        """The same for many at once."""
        times, progress, leads = self._knots
        last = (self.shares[-1] - 1) * _FOR_EVER + leads[-1]
        ahead = np.interp(departures, (*times, _FOR_EVER), (*leads, last))
        behind = np.interp(
            departures + usual + ahead, (*progress, _FOR_EVER + last), (*leads, last)
        )
        return np.asarray(departures + usual + (ahead - behind))

    def covered(self, departure: float, arrival: float) -> float:
        """How long the drive between these times would take at the usual speed."""
        return arrival - departure + (self._lead_at(arrival) - self._lead_at(departure))

    def _lead_at(self, time: float) -> float:
        edges, _, leads = self._knots
        at = max(0, bisect(edges, time) - 1)
        return leads[at] + (
            (self.shares[at] - 1) * (time - edges[at]) if 0 < time < math.inf else 0.0
        )

    @cached_property
    def _knots(self) -> tuple[tuple[float, ...], list[float], list[float]]:
        """The edges; the usual driving that is done by each; and by how much that is more."""
        leads = np.append(0.0, np.cumsum(np.diff(self.edges) * (np.array(self.shares[:-1]) - 1)))
        return self.edges, (leads + self.edges).tolist(), leads.tolist()


def traffic_from(origin: float, periods: Iterable[Period]) -> Traffic | None:
    """The periods are in order. None if the speed is the usual one from the origin on."""
    shares = {0.0: 1.0}
    for start, end, share in periods:
        if end > origin:
            shares |= {max(0.0, start - origin): share, end - origin: 1.0}
    shares.pop(math.inf, None)
    before = (math.nan, *shares.values())
    changes = [both for both, old in zip(shares.items(), before, strict=False) if both[1] != old]
    return None if changes == [(0.0, 1.0)] else Traffic(*zip(*changes, strict=True))
