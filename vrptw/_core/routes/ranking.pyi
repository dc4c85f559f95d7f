from typing import NamedTuple

class Score(NamedTuple):
    lost_priority: float
    unserved: int
    vehicles: int
    cost: float
    @property
    def without_cost(self) -> tuple[float, int, int]: ...
    def outranks(self, other: Score, by_fleet: bool) -> bool: ...
