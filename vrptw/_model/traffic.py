"""Speeds that change through the day (Ichoua, Gendreau and Potvin 2003)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from .travel import Floats

#: A start, an end, and the share of the usual speed.
Period = tuple[float, float, float]
_Times = TypeVar("_Times", float, Floats)

#: The names that fleet tables and VROOM's files have for the two profiles that no rush hour slows.
BICYCLES = ("bicycle", "bike", "cycling", "cycling-regular")
WALKERS = ("foot", "walking", "foot-walking", "pedestrian")

# A period without an end lasts until then.
_FOR_EVER = 2.0**70


@dataclass(frozen=True)
class Traffic:
    """From each of the `edges` on, the share at the same index holds. The first edge is time 0."""

    edges: tuple[float, ...]
    shares: tuple[float, ...]

    def arrival(self, departure: _Times, usual: _Times | float) -> _Times:
        """After a drive that takes so long at the usual speed. A negative one leads back."""
        times, progress, lead = self._knots
        ahead = np.interp(departure, times, lead)
        arrival = departure + usual + (ahead - np.interp(departure + usual + ahead, progress, lead))
        return arrival if isinstance(arrival, np.ndarray) else float(arrival)

    def covered(self, departure: float, arrival: float) -> float:
        """How long the drive between these times would take at the usual speed."""
        times, _, lead = self._knots
        before, after = np.interp((departure, arrival), times, lead).tolist()
        return float(arrival - departure + (after - before))

    @cached_property
    def _knots(self) -> tuple[Floats, Floats, Floats]:
        """Times; the usual driving that is done by each; and by how much that is more."""
        times = np.array([*self.edges, _FOR_EVER])
        lead = np.append(0.0, np.cumsum(np.diff(times) * (np.array(self.shares) - 1)))
        return times, times + lead, lead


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
