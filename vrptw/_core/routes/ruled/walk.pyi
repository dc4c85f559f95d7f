import numpy as np
from numpy.typing import NDArray

from ..problem import Problem

def tour_length(problem: Problem, tour: NDArray[np.intc]) -> float: ...
