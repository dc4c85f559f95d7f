"""A kind of vehicle in plain numbers. Times count from the origin of its rules."""

from __future__ import annotations

import math
from typing import NamedTuple

from .traffic import Traffic
from .travel import Floats


class Rest(NamedTuple):
    """A break that comes after so much driving or work."""

    duration: float
    driving: float
    work: float
    index: int  # type: ignore[assignment]  # among its vehicle's breaks; it hides tuple.index


class OnTheWay(NamedTuple):
    """How long the loads of a vehicle that is under way have been on board."""

    deliveries: float = 0.0
    pickups: tuple[tuple[int, float], ...] = ()  # by node, for those with a `max_ride`
    collections: tuple[tuple[int, float], ...] = ()  # likewise


class Kind(NamedTuple):
    """A `Vehicle` in plain numbers. No limit is infinity, and anywhere is node -1."""

    count: float  # type: ignore[assignment]  # it hides tuple.count
    capacity: Floats
    start: int
    end: int
    earliest: float
    latest: float
    max_duration: float
    max_driving: float
    max_distance: float
    max_stops: float
    reloads: float
    speed_factor: float
    breaks: tuple[tuple[float, float, float], ...]  # duration, earliest start, latest start
    fixed_cost: float
    distance_cost: float
    driving_cost: float
    duration_cost: float
    overtime_after: float
    overtime_cost: float
    profile: str | None
    bases: tuple[int, ...]  # the depots where it reloads
    must_tip: bool  # what it has collected cannot be unloaded at its end
    rests: tuple[Rest, ...]  # shortest first
    traffic: Traffic | None
    #: Of a vehicle that is under way, whose `start` is where it stands: its day's length so far.
    spent: float | None = None
    ready: float = 0.0  # no loading begins earlier
    upheaval: int = 0  # of using it at all, in a day that is planned again
    #: Of a vehicle that is under way, for each of `rests`: the driving and the work since the last.
    since_rest: tuple[tuple[float, float], ...] = ()
    driven: float = 0.0  # so far
    on_the_way: OnTheWay = OnTheWay()
    has_collected: bool = False  # since it last unloaded

    @property
    def is_under_way(self) -> bool:
        return self.spent is not None

    @property
    def loading_places(self) -> set[int]:
        return {self.start, *(self.bases if self.reloads else ())}

    @property
    def has_wages(self) -> bool:
        return bool(self.duration_cost or self.overtime_cost)

    @property
    def is_timed(self) -> bool:
        """Whether the length of its day matters, to a limit or to a price."""
        return self.has_wages or self.max_duration < math.inf

    @property
    def minds_the_rush(self) -> bool:
        """Whether its driving time depends on when it drives, and matters."""
        return self.traffic is not None and (self.driving_cost > 0 or self.max_driving < math.inf)

    @property
    def top_speed(self) -> float:
        """Its `speed_factor` in the quickest period of the day."""
        return self.speed_factor * (max(self.traffic.shares) if self.traffic else 1.0)
