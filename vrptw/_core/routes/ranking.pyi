from typing import NamedTuple

class Score(NamedTuple):
    lost_priority: float
    unserved: int
    vehicles: int
    upheaval: int
    lateness: float
    cost: float
    @property
    def without_cost(self) -> tuple[float, int, int]: ...
    def with_lateness(self, lateness: float) -> Score: ...
    def outranks(self, other: Score, by_fleet: bool) -> bool: ...
