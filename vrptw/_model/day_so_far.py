"""What a vehicle has left, in a day that is planned again: its hours, its rests and its rides."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Protocol

import numpy as np

from .fleets import ANYWHERE
from .kinds import Kind, OnTheWay
from .progress import FixedLine, Past
from .rules import Rules
from .traffic import Traffic
from .travel import legs, of_profile

if TYPE_CHECKING:
    from numpy.typing import NDArray

# A file has its clock times to the nearest second, so a rest may look shorter by this share.
_ROUNDING = 0.002


class Pause(Protocol):
    @property
    def arrival(self) -> float: ...
    @property
    def departure(self) -> float: ...


def kind_from_now(rules: Rules, kind: int, past: Past | None, share_of_tolerance: float) -> Kind:
    """With the hours and the breaks that it has left. Its limits are still the whole day's."""
    whole = rules.kinds(share_of_tolerance)[kind]
    if rules.progress is None:
        return whole
    past = past or idle(rules, kind)
    ready = max(past.ready - rules.origin, 0.0)
    breaks = whole.breaks[past.breaks_taken :] * (not past.is_withdrawn)
    left = whole._replace(
        earliest=max(whole.earliest, ready),
        breaks=tuple(
            (length, max(first, ready), max(last, ready)) for length, first, last in breaks
        ),
        ready=ready,
        end=ANYWHERE if past.is_withdrawn else whole.end,
    )
    if not past.is_under_way:
        return left
    began = max(0.0, past.began - rules.origin)
    spent = max(0.0, past.free - rules.origin - began)
    left = left._replace(start=past.places[-1].node, earliest=began, spent=spent)
    return _with_its_day_so_far(rules, left, past)


def drives_of(rules: Rules, past: Past) -> list[float]:
    """The driving time into each of its lines."""
    vehicle, traffic = rules.fleet[past.kind], rules.kinds(0.0)[past.kind].traffic
    nodes = np.array([line.node for line in past.places], np.intp)
    usual = legs(of_profile(rules.travel, vehicle.profile), nodes[:-1], nodes[1:])[1]
    usual = np.where(np.minimum(nodes[:-1], nodes[1:]) < 0, 0.0, usual / vehicle.speed_factor)
    return _drives_into(past, usual.tolist(), traffic, rules.origin)


def idle(rules: Rules, kind: int) -> Past:
    """Of a vehicle that the old plan did not use. A break whose window has closed is taken."""
    assert rules.progress is not None
    now, breaks = rules.progress.now, rules.single_breaks(kind).values()
    taken = max((i + 1 for i, pause in enumerate(breaks) if pause.latest < now), default=0)
    return Past(kind, breaks_taken=taken, ready=now)


def needs_reload(rules: Rules, past: Past) -> NDArray[np.bool_]:
    """By node: whether a vehicle that is under way must go back for its load first."""
    is_fetched = rules.demand.any(axis=1)
    is_fetched |= rules.release > max(0.0, past.began - rules.origin)
    is_fetched[[*past.on_board - past.partly_on_board]] = False
    return np.asarray(is_fetched | past.is_homeward)


def _with_its_day_so_far(rules: Rules, kind: Kind, past: Past) -> Kind:
    drives = drives_of(rules, past) if kind.rests or kind.traffic else []
    last_loading = [line for line in past.places if line.node < rules.depots][-1]
    trip = past.places[past.places.index(last_loading) + 1 :]

    def limited(lines: Iterable[FixedLine]) -> tuple[tuple[int, float], ...]:
        own = (line for line in lines if rules.max_ride[line.node] < math.inf)
        return tuple((line.node, past.free - line.departure) for line in own)

    collected = [line for line in trip if rules.collects[line.node]]
    return kind._replace(
        since_rest=tuple(_since_rest(past, drives, rest.duration) for rest in kind.rests),
        driven=math.fsum(drives),
        on_the_way=OnTheWay(
            past.free - last_loading.departure,
            limited(line for line in past.places if line.activity == "pickup"),
            _still_in_time(rules, limited(collected), kind, past),
        ),
        has_collected=bool(collected),
        must_tip=kind.must_tip and not past.is_withdrawn,
    )


def _still_in_time(
    rules: Rules, rides: tuple[tuple[int, float], ...], kind: Kind, past: Past
) -> tuple[tuple[int, float], ...]:
    """A collection that is too late even by the direct way must not hold up the other stops."""
    if not rides:
        return ()
    ends, free = np.array(kind.bases if kind.must_tip else (kind.end,)), past.free - rules.origin
    usual = np.where(ends < 0, 0, legs(of_profile(rules.travel, kind.profile), kind.start, ends)[1])
    least = float(usual.min()) / kind.speed_factor
    least = kind.traffic.arrival(free, least) - free if kind.traffic else least
    return tuple((node, time) for node, time in rides if time + least <= rules.max_ride[node])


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


def _drives_into(
    past: Past, usual_times: Sequence[float], traffic: Traffic | None, origin: float
) -> list[float]:
    """By line. The usual driving times are from each of its places to the next."""
    drives = [0.0] * len(past.lines)
    places = [at for at, line in enumerate(past.lines) if line.activity != "break"]
    for (first, last), usual in zip(pairwise(places), usual_times, strict=True):
        left = past.lines[first].departure
        breaks = [line for line in past.lines[first + 1 : last] if line.departure >= left]
        pieces = pieces_of(usual, breaks, past.lines[last].arrival, traffic, origin)
        drives[last + 1 - len(pieces) : last + 1] = pieces
    return drives


def _since_rest(past: Past, drives: Sequence[float], length: float) -> tuple[float, float]:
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
