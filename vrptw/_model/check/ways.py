"""The check's one model of time. Each leg and break passes `drive`, and each service `serve`.

Once the windows and the places of the breaks are chosen, a day that starts at s has reached
``max(s + busy, time)``, for each s up to some last start. A `Way` holds these numbers, so it
stands for all those starts at once. Where steps are pinned, it stands for one start alone.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ..rules import Window
from .steps import Steps

# In one leg or service. After the first few there is no choice: each is the longest.
_MOST_HALTS, _MOST_HALTS_CHOSEN = 100, 4


class Mark(NamedTuple):
    """A line of the soonest timetable. A service with breaks inside is a "step" and a "done"."""

    what: Literal["step", "done", "single", "rest"]
    position: int  # a break's is that of the step which it comes before, or interrupts
    choice: int  # among the step's windows, or the kind's `breaks` or `rests`
    arrival: float
    start: float
    departure: float
    driving: float  # so far
    idle: float  # it grows by each wait, up to the start
    before: Mark | None


class Stint(NamedTuple):
    """Since the last rest that is long enough for one of the kind's `rests`."""

    driven: float
    worked: float  # at least
    began: float  # at the latest, for that rest can be stretched to spare a later wait


_RESTED = Stint(0.0, 0.0, math.inf)


class Way(NamedTuple):
    """To have come this far."""

    time: float  # the soonest
    busy: float
    last_start: float  # with nobody later
    driving: float
    taken: int  # of the breaks that come once
    late: tuple[float, float, float]  # without a price, by its price, and free
    stints: tuple[Stint, ...]
    mark: Mark | None

    @property
    def duration(self) -> float:
        return max(self.busy, self.time - self.last_start)

    @property
    def marks(self) -> list[Mark]:
        marks, mark = [], self.mark
        while mark is not None:
            marks.append(mark)
            mark = mark.before
        return marks[::-1]

    @property
    def steps(self) -> list[Mark]:
        return [mark for mark in self.marks if mark.what == "step"]


def begin(steps: Steps, start: float) -> Iterator[Way]:
    """After the first loading: with no break before it, with one, and so on."""
    kind, free, mark = steps.kind, steps.kind.earliest, None
    stints = () if kind.is_under_way else (_RESTED,) * len(kind.rests)
    for taken in range(len(kind.breaks) + 1):
        way = Way(max(free, start), 0.0, math.inf, 0.0, taken, (0.0, 0.0, 0.0), stints, mark)
        for way in serve(way, steps, 0, 0, (way.time, steps.due[0])):  # noqa: B020
            if kind.is_under_way and kind.rests:
                since = (Stint(one, other, way.time - other) for one, other in kind.since_rest)
                way = way._replace(stints=tuple(since))
            yield way
        if taken == len(kind.breaks) or steps.tolerance.is_past(free, kind.breaks[taken][2]):
            return
        duration, earliest, _ = kind.breaks[taken]
        first = max(free, earliest)
        mark = Mark("single", 0, taken, free, first, first + duration, 0.0, 0.0, mark)
        free = mark.departure


def drive(way: Way, steps: Steps, position: int, taken: int) -> list[Way]:
    """The leg into a step, with the breaks up to this number and any rests that fall due."""
    if way.stints or way.taken < taken:
        return list(_with_halts(way, steps, position, steps.travel[position], True, taken, 0))
    return [_after(way, steps, _time_for(way, steps, steps.travel[position], True), True)]


def serve(way: Way, steps: Steps, position: int, choice: int, window: Window) -> list[Way]:
    """In this window. A rest may come first, if there is a wait or the service needs one."""
    service = steps.service[position]
    if not way.stints:
        return _begun(way, steps, position, choice, window, service)
    noise = steps.tolerance.of_lengths(max(way.time, window[0]) + service)
    is_divided = any(service > rest.work + noise for rest in steps.kind.rests)
    whole, arrivals, found = 0.0 if is_divided else service, [way], list[Way]()
    if position and (window[0] > way.time + noise or _room(way, steps, False) < whole - noise):
        arrivals += _halts(way, steps, position, False, 0)
    for arrived in arrivals:
        for begun in _begun(arrived, steps, position, choice, window, whole):
            if _room(begun, steps, False) >= -noise:
                found += _divided(begun, steps, position) if is_divided else [begun]
    return found


def _begun(
    way: Way, steps: Steps, position: int, choice: int, window: Window, service: float
) -> list[Way]:
    arrival, busy, last_start, driving, taken, late, stints, mark = way
    ready, due = window
    start = arrival if arrival > ready else ready
    if start > due and steps.tolerance.is_past(start, due):
        return []
    if steps.promises and (promise := steps.promises.get(position)):
        due = min(due, promise.time)
        if steps.tolerance.is_past(start, promise.time):
            late = _with_lateness(late, start - promise.time, promise.price)
    if due < start or steps.is_pinned:
        due = start
    if due - busy < last_start:
        last_start = due - busy
    if stints:
        stints = tuple(
            Stint(
                one.driven,
                max(one.worked, start - one.began) + service,
                min(one.began, due - one.worked),
            )
            for one in stints
        )
    end = start + service
    mark = Mark("step", position, choice, arrival, start, end, driving, start - busy, mark)
    return [Way(end, busy + service, last_start, driving, taken, late, stints, mark)]


def _with_lateness(
    sums: tuple[float, float, float], late: float, price: float
) -> tuple[float, float, float]:
    unpriced, paid, free = sums
    if math.isnan(price):
        return unpriced + late, paid, free
    return unpriced, paid + late * price, free + late * (price == 0)


def _divided(way: Way, steps: Steps, position: int) -> Iterator[Way]:
    """A service that alone is more than a driver may work."""
    for done in _with_halts(way, steps, position, steps.service[position], False, way.taken, 0):
        yield done._replace(mark=_mark_at(done, "done", position, 0, done.time, done.time))


def _with_halts(
    way: Way, steps: Steps, position: int, left: float, drives: bool, taken: int, halts: int
) -> Iterator[Way]:
    """Work until the rest of it is done, a rest is due, or the next break's time has come."""
    need, room, until = _time_for(way, steps, left, drives), _room(way, steps, drives), math.inf
    noise, is_pending = steps.tolerance.of_lengths(way.time + need), way.taken < taken
    if way.time + need == math.inf:  # a missing road has no rests
        way, room = way._replace(stints=()), math.inf
    if is_pending:
        _, earliest, latest = steps.kind.breaks[way.taken]
        if steps.tolerance.is_past(way.time, latest):
            return
        # Among all starts, a break is early on its leg, and slides back as the start is put off.
        until = (_last_moment(steps, way.taken) if steps.is_pinned else earliest) - way.time
        slid = way.busy - (steps.travel[position] - left if halts else 0.0)
        if latest < math.inf and not steps.is_pinned:
            way = way._replace(last_start=min(way.last_start, max(latest, way.time) - slid))
    is_done = need <= min(room + noise, until + noise * steps.is_pinned)
    length = need if is_done else max(0.0, min(room, until))
    traffic = steps.kind.traffic if drives else None
    left -= left if is_done else traffic.covered(way.time, way.time + length) if traffic else length
    way, left = _after(way, steps, length, drives), 0.0 if is_done else max(0.0, left)
    if is_done and not is_pending:
        yield way
    elif halts < _MOST_HALTS:
        is_forced = not is_done and room < until - noise
        options = [*_halts(way, steps, position, False, halts)] if is_forced else []
        if is_pending and not (is_forced and halts >= _MOST_HALTS_CHOSEN):
            options = [*_halts(way, steps, position, True, halts), *options]
        for rested in options:
            if _room(rested, steps, drives) > (-2 * noise if is_done else noise):
                yield from _with_halts(rested, steps, position, left, drives, taken, halts + 1)


def _last_moment(steps: Steps, index: int) -> float:
    """For a break to start, so that the later ones can."""
    moment = math.inf
    for duration, _, latest in reversed(steps.kind.breaks[index:]):
        moment = min(latest, moment - duration)
    return moment


def _halts(way: Way, steps: Steps, position: int, is_single: bool, halts: int) -> Iterator[Way]:
    """The next break that comes once, or none, and either stretched to each longer rest."""
    rests, start, least = steps.kind.rests, way.time, 0.0
    lengths = dict(enumerate(rest.duration for rest in rests))
    if is_single:
        duration, earliest, _ = steps.kind.breaks[way.taken]
        start = max(start, earliest)
        least = start - way.time + duration if start > way.time else duration
    noise = steps.tolerance.of_lengths(way.time + least)
    ends = [
        (i, length, way.time + length)
        for i, length in lengths.items()
        if length > least + noise * is_single
    ]
    ends = [(way.taken, least, start + duration), *ends] if is_single else ends
    for choice, length, end in ends[-1:] if halts >= _MOST_HALTS_CHOSEN else ends:
        stints = tuple(
            _RESTED if rest.duration <= length + noise else one._replace(worked=one.worked + length)
            for rest, one in zip(rests, way.stints, strict=False)
        )
        index = way.taken if is_single else choice
        yield way._replace(
            time=end,
            busy=way.busy + (duration if is_single and length == least else end - start),
            taken=way.taken + is_single,
            stints=stints,
            mark=_mark_at(way, "single" if is_single else "rest", position, index, start, end),
        )


def _mark_at(
    way: Way,
    what: Literal["done", "single", "rest"],
    position: int,
    choice: int,
    start: float,
    end: float,
) -> Mark:
    return Mark(
        what, position, choice, way.time, start, end, way.driving, start - way.busy, way.mark
    )


def _room(way: Way, steps: Steps, drives: bool) -> float:
    """How long it may go on until a rest is due."""
    room = math.inf
    for rest, one in zip(steps.kind.rests, way.stints, strict=False):
        room = min(room, rest.work - one.worked, rest.driving - one.driven if drives else room)
    return room


def _time_for(way: Way, steps: Steps, usual: float, drives: bool) -> float:
    if not (drives and (traffic := steps.kind.traffic)) or way.time + usual in (way.time, math.inf):
        return usual
    return max(0.0, traffic.arrival(way.time, usual) - way.time)


def _after(way: Way, steps: Steps, length: float, drives: bool) -> Way:
    time, busy, last_start, driving, taken, late, stints, mark = way
    driven = length if drives else 0.0
    if stints and length:
        latest = time if steps.is_pinned else math.inf
        stints = tuple(
            Stint(one.driven + driven, one.worked + length, min(one.began, latest - one.worked))
            for one in stints
        )
    return Way(
        time + length, busy + length, last_start, driving + driven, taken, late, stints, mark
    )
