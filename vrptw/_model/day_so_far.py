"""How much a vehicle that is under way has driven and worked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Protocol

from .progress import Past
from .traffic import Traffic

# A file has its clock times to the nearest second, so a rest may look shorter by this share.
_ROUNDING = 0.002


class Timed(Protocol):
    @property
    def activity(self) -> str: ...
    @property
    def arrival(self) -> float: ...
    @property
    def departure(self) -> float: ...


def drives_into(
    lines: Sequence[Timed], legs: Sequence[float], traffic: Traffic | None, origin: float
) -> list[float]:
    """By line. `legs` are the usual driving times from each line that is no break to the next.

    A leg is followed back from its arrival, since after a delay a vehicle may first have stood.
    """
    drives, remaining, left, has_target = [0.0] * len(lines), list(legs), 0.0, False
    first = next((at for at, line in enumerate(lines) if line.activity != "break"), len(lines))
    for at in range(len(lines) - 1, first, -1):
        line, before = lines[at], lines[at - 1]
        gap, end = max(0.0, line.arrival - before.departure), line.arrival - origin
        if line.activity != "break":
            left, has_target = remaining.pop(), True
        if not has_target:  # a break on the way to a place that is not fixed
            continue
        whole = end - traffic.arrival(end, -left) if traffic and left < math.inf else left
        drives[at] = min(whole, gap) if before.activity == "break" else whole
        if left < math.inf:
            covered = traffic.covered(end - drives[at], end) if traffic else drives[at]
            left = max(0.0, left - covered)
    return drives


def since_rest(past: Past, drives: Sequence[float], length: float) -> tuple[float, float]:
    """The driving and the work from its last rest of this length until it is free."""
    driven, began, least = 0.0, past.began, length * (1 - _ROUNDING)
    still_from = past.began
    for line, drive in zip(past.lines, drives, strict=True):
        if line.activity == "break" and line.departure <= past.began:
            continue
        if drive > 0:
            if line.arrival - drive - still_from >= least:
                driven, began = 0.0, line.arrival - drive
            driven, still_from = driven + drive, line.arrival
        if line.activity == "break":
            still_from = min(still_from, line.arrival)
        if (
            end := line.departure if line.activity == "break" else line.start
        ) - still_from >= least:
            driven, began = 0.0, end
        if line.activity != "break":
            still_from = line.departure
    if past.free - still_from >= least:
        return 0.0, 0.0
    return driven, max(0.0, past.free - began)
