"""When each load that has a `max_ride` is on board."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..rules import Rules
from .lines import Line


class Ride(NamedTuple):
    owner: int  # the line of the stop whose limit it is; a pair's is its delivery
    first: int  # the line where the load comes on board
    last: int  # and the one where it leaves
    begin: float
    end: float
    limit: float


def rides_of(rules: Rules, lines: Sequence[Line]) -> Iterator[Ride]:
    """A stop that both gets a load and sends one back has two."""
    loading, served, collected = 0, dict[int, int](), list[int]()

    def ride(owner: int, first: int, last: int, end: float) -> Ride:
        limit = float(rules.max_ride[lines[owner].node])
        return Ride(owner, first, last, lines[first].departure, end, limit)

    for at, line in enumerate(lines if "max_ride" in rules.in_use else ()):
        if line.kind in ("start", "reload", "end"):
            yield from (ride(first, first, at, line.arrival) for first in collected)
            loading, collected = at, []
        elif line.kind != "break" and rules.max_ride[line.node] < math.inf:
            served[line.node] = at
            if line.kind == "delivery" and (pickup := int(rules.partner[line.node])) in served:
                yield ride(at, served[pickup], at, line.start)
            if rules.delivers[line.node]:
                yield ride(at, loading, at, line.start)
            if rules.collects[line.node]:
                collected.append(at)
