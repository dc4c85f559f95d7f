import numpy as np
from numpy.typing import NDArray

from ..routes.problem import Problem
from ..worker import Worker

class FleetWorker(Worker):
    goal: int
    greedy: bool
    steps_left: int
    def __init__(
        self, problem: Problem, seed: int, strategy: object, max_vehicles: int, towns: object
    ) -> None: ...
    def begin(self, tour: NDArray[np.intc], order: NDArray[np.intc], greedy: bool) -> None: ...
    def collect_prizes(self) -> None: ...
    def begin_afresh(self) -> None: ...
    @property
    def is_resting(self) -> bool: ...
    @property
    def pooled(self) -> list[int]: ...
