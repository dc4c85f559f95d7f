"""How good a plan is."""

from __future__ import annotations

from typing import NamedTuple


class Score(NamedTuple):
    """Less is better, in this order."""

    lost_priority: float
    unserved: int
    vehicles: int
    cost: float

    @property
    def without_cost(self) -> tuple[float, int, int]:
        return self[:3]
