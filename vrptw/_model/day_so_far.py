"""How much a vehicle that is under way has driven and worked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Protocol

from .progress import Past
from .traffic import Traffic

# A file has its clock times to the nearest second, so a rest may look shorter by this share.
_ROUNDING = 0.002


class Pause(Protocol):
    @property
    def arrival(self) -> float: ...
    @property
    def departure(self) -> float: ...


def pieces_of(
    usual: float, breaks: Sequence[Pause], arrival: float, traffic: Traffic | None, origin: float
) -> list[float]:
    """The driving time up to each break on a leg, and then to its end.

    The leg is followed back from its arrival, since after a delay a vehicle may first have stood.
    """
    pieces, ends = [], [*(pause.arrival for pause in breaks), arrival]
    for at in range(len(breaks), -1, -1):
        end, own = ends[at] - origin, traffic if usual < math.inf else None
        piece = end - own.arrival(end, -usual) if own else usual
        if at:
            piece = min(piece, max(0.0, ends[at] - breaks[at - 1].departure))
            usual = max(0.0, usual - (own.covered(end - piece, end) if own else piece))
        pieces.append(piece)
    return pieces[::-1]


def drives_into(
    past: Past, legs: Sequence[float], traffic: Traffic | None, origin: float
) -> list[float]:
    """By line. `legs` are the usual driving times from each of its places to the next."""
    drives = [0.0] * len(past.lines)
    places = [at for at, line in enumerate(past.lines) if line.activity != "break"]
    for (first, last), usual in zip(pairwise(places), legs, strict=True):
        left = past.lines[first].departure
        breaks = [line for line in past.lines[first + 1 : last] if line.departure >= left]
        pieces = pieces_of(usual, breaks, past.lines[last].arrival, traffic, origin)
        drives[last + 1 - len(pieces) : last + 1] = pieces
    return drives


def since_rest(past: Past, drives: Sequence[float], length: float) -> tuple[float, float]:
    """The driving and the work from its last rest of this length until it is free.

    A vehicle that is homeward was free before any rest on its way, so these may be below 0.
    """
    driven, began, least = 0.0, past.began, length * (1 - _ROUNDING)
    still_from = past.began
    for line, drive in zip(past.lines, drives, strict=True):
        is_break = line.activity == "break"
        if is_break and line.departure <= still_from:  # before the day, or inside a service
            if line.departure - line.arrival >= least and line.departure > began:
                driven, began = 0.0, line.departure
            continue
        if drive > 0:
            if line.arrival - drive - still_from >= least:
                driven, began = 0.0, line.arrival - drive
            driven, still_from = driven + drive, line.arrival
        elif is_break and line.arrival > still_from + length - least:  # it may have driven
            still_from = line.arrival
        if (end := line.departure if is_break else line.start) - still_from >= least:
            driven, began = 0.0, end
        still_from = still_from if is_break else line.departure
    if began > past.free:
        return past.free - began, past.free - began
    if past.free - still_from >= least and not past.is_homeward:
        return 0.0, 0.0
    return driven, past.free - began
