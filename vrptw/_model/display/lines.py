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
    @property
    def late(self) -> float: ...
    @property
    def driving(self) -> float: ...
    @property
    def ride(self) -> float | None: ...
    @property
    def _break(self) -> int: ...


Schedule = Sequence[Sequence[Line]]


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


def on_duty(lines: Sequence[Line]) -> slice:
    """From the start on. A break may stand before it."""
    return slice(next(place for place, line in enumerate(lines) if line.kind == "start"), None)


def inner_breaks(lines: Sequence[Line]) -> set[int]:
    """The places of the breaks that interrupt the service or loading which they follow."""
    found, done = set(), None
    for place, line in enumerate(lines):
        if line.kind != "break":
            done = line.departure
        elif done is not None and (line.start + line.departure) / 2 < done:
            found.add(place)
    return found
