import numpy as np
from numpy.typing import NDArray

from ..routes.problem import Problem
from ..worker import Worker

class RegionWorker(Worker):
    def __init__(self, problem: Problem, seed: int, strategy: object, by_cost: bool) -> None: ...
    @property
    def is_feasible(self) -> bool: ...
    def take(
        self,
        tour: NDArray[np.intc],
        absent: NDArray[np.intc],
        idle: NDArray[np.intc],
        least_routes: int,
        most_routes: int,
        is_lenient: bool,
    ) -> None: ...
    def stand_at(self, hot: float, progress: float, length: float) -> None: ...
    def settle(self) -> None: ...
