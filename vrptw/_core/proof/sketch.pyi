import numpy as np
from numpy.typing import NDArray

class Sketch:
    def __init__(
        self,
        earliest: NDArray[np.float64],
        latest: NDArray[np.float64],
        gaps: NDArray[np.float64],
        burdens: NDArray[np.float64],
        first_burdens: NDArray[np.float64],
        last_burdens: NDArray[np.float64],
        room: float,
    ) -> None: ...
