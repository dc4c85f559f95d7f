from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ..._model.route_functions import RouteFunction

class RouteFunctions:
    watch: Callable[[], bool] | None
    is_paused: bool
    @property
    def needs_gil(self) -> bool: ...
    def __init__(
        self,
        rule: RouteFunction | None,
        cost: RouteFunction | None,
        nodes: NDArray[np.intc],
        kinds: NDArray[np.intc],
        bases: NDArray[np.intc],
        done: NDArray[np.intc],
    ) -> None: ...
    def raise_failure(self) -> None: ...
