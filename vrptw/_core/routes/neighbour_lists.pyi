import numpy as np
from numpy.typing import NDArray

from .problem import Problem

class NeighbourLists:
    def __init__(self, problem: Problem, curve: NDArray[np.intc] | None) -> None: ...
    def rank(self, first: int, stop: int) -> None: ...
