import numpy as np
from numpy.typing import NDArray

from .problem import Problem

def towns_of(problem: Problem) -> NDArray[np.intc]: ...
