"""What follows from the lines of a vehicle's schedule."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol

import numpy as np

from ..rules import Rules
from ..travel import Floats


class Line(Protocol):
    """A `Stop`."""

    @property
    def node(self) -> int: ...
    @property
    def id(self) -> str: ...
    @property
    def arrival(self) -> float: ...
    @property
    def wait(self) -> float: ...
    @property
    def start(self) -> float: ...
    @property
    def departure(self) -> float: ...
    @property
    def load(self) -> float | tuple[float, ...]: ...
    @property
    def kind(self) -> str: ...


def handled(rules: Rules, stops: Sequence[Line]) -> Iterator[tuple[Floats, Floats]]:
    """For each line, what is picked up and what is dropped, in each measure."""
    on_board = nothing = np.zeros(rules.demand.shape[1])
    for position, stop in enumerate(stops):
        load = np.atleast_1d(stop.load)
        if stop.kind == "stop":
            yield rules.collect[stop.node], rules.demand[stop.node]
        elif stop.kind == "reload":
            loaded = nothing
            for later in stops[position + 1 :]:
                if later.kind == "reload":
                    break
                if later.kind == "stop":
                    loaded = loaded + rules.demand[later.node]
            yield loaded, np.maximum(on_board + loaded - load, 0)
        else:
            yield np.maximum(load - on_board, 0), np.maximum(on_board - load, 0)
        on_board = load
