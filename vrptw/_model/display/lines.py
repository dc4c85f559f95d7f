"""What follows from the lines of a vehicle's schedule."""

from __future__ import annotations

import math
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
    """From the start to the end. A break may stand before the one, or after the other."""
    first, last = (place for place, line in enumerate(lines) if line.kind in ("start", "end"))
    return slice(first, last + 1)


def slacks(lines: Sequence[Line], dues: Sequence[float], drives: Sequence[float]) -> list[float]:
    """How much later each line could begin, with none after it later than its due time.

    `drives` are the driving times into the lines that are no breaks. A break keeps its leg, but
    may move along it.
    """
    found: list[float] = []
    remaining = list(drives)
    # The last moments to leave the line in hand: for the breaks on the next leg, and for its end.
    for_breaks = for_next = math.inf
    for line, due in zip(reversed(lines), reversed(dues), strict=True):
        busy = line.departure - line.start if line.start < math.inf else 0.0
        if line.kind == "break":
            for_breaks, for_next = min(due, for_breaks - busy), for_next - busy
            latest = for_breaks
        else:
            latest = min(due, min(for_breaks, for_next) - busy)
            for_breaks, for_next = math.inf, latest - remaining.pop()
        found.append(latest - line.start if latest > line.start else 0.0)
    return found[::-1]
