import numpy as np
from numpy.typing import NDArray

from ..problem import Problem

def routes_in_tour(problem: Problem, tour: NDArray[np.intc]) -> list[tuple[float, int | None]]: ...
