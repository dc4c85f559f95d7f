import numpy as np
from numpy.typing import NDArray

from ..fleet.worker import FleetWorker
from ..routes.problem import Problem
from ..worker import Worker

class DistanceWorker(Worker):
    def __init__(
        self,
        problem: Problem,
        seed: int,
        strategy: object,
        tour: NDArray[np.intc],
        founder: FleetWorker | None,
        most_routes: int,
        by_cost: bool,
    ) -> None: ...
    def expect(self, work_left: int, longest_pass: int) -> None: ...
