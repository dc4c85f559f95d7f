import numpy as np
from numpy.typing import NDArray

class Problem:
    size: int
    width: int
    equal_demands: int
    typical_cost: float
    is_metric: bool
    has_choices: bool
    def __init__(
        self,
        sites: NDArray[np.float64],
        capacity: float,
        width: int,
        *,
        ruled: object | None,
        metric: bool,
        distances: NDArray[np.float64] | None,
        durations: NDArray[np.float64] | None,
        radius: float,
        pace: float,
        grid: float,
        grid_offset: float,
        timeless: bool,
        rounds_durations: bool,
        symmetric: bool,
    ) -> None: ...
    def tabulate_distances(self) -> None: ...
    def measure_scales(self) -> None: ...
    def neighbours(self, customer: int) -> list[int]: ...
