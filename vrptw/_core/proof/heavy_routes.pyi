from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from .sketch import Sketch

class HeavyRoutes:
    def __init__(self, day: Sketch, mirror: Sketch) -> None: ...
    @property
    def work(self) -> int: ...
    def improved(
        self, weights: NDArray[np.intc], start: Iterable[int], trials: int
    ) -> tuple[int, ...]: ...
