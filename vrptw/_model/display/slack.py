"""How much later each line of a schedule could begin.

Each due time is carried back through the day. A limit on a length, that of a ride or of the work
between two rests, becomes a due time too, which holds only for a delay within that length.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from ..check.routes import Route
from ..kinds import Rest
from ..rules import Rules
from .lines import Line, inner_breaks, on_duty
from .rides import rides_of
from .rush import Rush

# The difference of two times may fall short of a rest's length by this share.
_ROUNDING = 1e-6


class _Step(NamedTuple):
    """A line that keeps its place on the road, or the part of a service that follows a break."""

    line: int | None
    arrival: float
    start: float
    busy: float
    due: float = math.inf
    driving: float = 0.0  # since the step before
    usual: float = 0.0  # the same at the usual speed
    breaks: tuple[tuple[float, float], ...] = ()  # that may move along the leg: length, due time
    rest: float = 0.0  # how long a rest it is


class _Limit(NamedTuple):
    """A "ride" or a "stint" binds a delay after the step `first`, and "traffic" any other."""

    first: int
    reason: Literal["ride", "stint", "traffic"]


def slacks(
    rules: Rules, route: Route, lines: Sequence[Line], dues: Sequence[float]
) -> dict[int, float]:
    """By line, without the breaks: with none later than its due time.

    Each ride and each time between rests keeps its limit too. Under those it is a lower bound.
    """
    dues = [*dues[:-1], min(dues[-1], _last_end(rules, route, lines))]
    duty = on_duty(lines)
    found = _Day(rules, route, lines[duty], dues[duty]).slacks()
    return {duty.start + place: slack for place, slack in found.items()}


def _last_end(rules: Rules, route: Route, lines: Sequence[Line]) -> float:
    """For the breaks that the day ends before to follow it still."""
    end, taken = rules.hours[route.kind][1], {line._break for line in lines}
    for index, pause in reversed(rules.single_breaks(route.kind).items()):
        if index not in taken and pause.latest >= lines[-1].start:
            end = min(pause.latest, end - pause.duration)
    return end


class _Day:
    def __init__(
        self, rules: Rules, route: Route, lines: Sequence[Line], dues: Sequence[float]
    ) -> None:
        self._rush, self._rests = Rush(rules, route.kind), rules.kinds(0.0)[route.kind].rests
        self._steps = steps = list(
            self._with_rests(lines, dues) if self._rests else _between_places(route, lines, dues)
        )
        self._driven = [*accumulate(step.driving for step in steps)]
        self._usual = [*accumulate(step.usual for step in steps)]
        #: For each step, the times by which the vehicle must be there.
        self._limits: dict[int, list[tuple[_Limit, float]]] = defaultdict(list)
        #: The steps at which a further rest may not be enough to make up for a delay.
        self._unmended: set[int] = set()
        places = {step.line: at for at, step in enumerate(steps)}
        for _, first, last, begin, end, limit in rides_of(rules, lines):
            self._keep(_Limit(places[first], "ride"), places[last], end, limit - (end - begin))
        for rest in self._rests:
            ends = (at for at, step in enumerate(steps) if step.rest >= rest.duration)
            for first, last in pairwise((0, *ends, len(steps) - 1)):
                self._keep_stint(rest, first, last)

    def slacks(self) -> dict[int, float]:
        found, latest, pending = {}, math.inf, dict[_Limit, float]()
        for at, step in reversed(list(enumerate(self._steps))):
            for limit, time in self._limits[at]:
                pending[limit] = min(pending.get(limit, math.inf), time)
            latest = min(step.due, latest, pending.get(_Limit(at, "traffic"), math.inf))
            pending = {limit: time for limit, time in pending.items() if limit.first < at}
            own = min([latest, *(t for limit, t in pending.items() if limit.reason == "ride")])
            if stints := [t for limit, t in pending.items() if limit.reason == "stint"]:
                # The delay either fits in before the next rest, or is followed by one more.
                mended = -math.inf if at in self._unmended else own - self._rests[-1].duration
                own = max(min(own, *stints), mended)
            if step.line is not None:
                found[step.line] = own - step.start if own > step.start else 0.0
            if at:
                latest = self._before(at, latest)
                pending = {limit: self._before(at, time) for limit, time in pending.items()}
        return found

    def _before(self, at: int, time: float) -> float:
        """When the step before must begin, to reach this one by then. Breaks come last."""
        left = self._steps[at].usual
        for length, due in reversed(self._steps[at].breaks):
            if due + length < time:
                left = max(0.0, left - self._rush.covered(due + length, time))
            time = min(due, time - length)
        return self._rush.departure(time, left) - self._steps[at - 1].busy

    def _keep(self, limit: _Limit, last: int, end: float, room: float) -> None:
        """For a length that ends at this step and time, and may grow by `room`."""
        time = end + max(0.0, room)
        self._limits[last].append((limit, time))
        # An earlier delay moves the whole of it, which lengthens it only where traffic slows.
        if self._most_lost(limit.first, last) > room:
            time = max(time, self._rush.next_slowing(self._steps[limit.first].start))
            self._limits[last].append((_Limit(limit.first, "traffic"), time))

    def _keep_stint(self, rest: Rest, first: int, last: int) -> None:
        steps, end = self._steps, self._steps[last].arrival
        begin, after = steps[first].start, steps[first + 1]
        if first:  # a wait that follows a rest is part of it
            begin = after.arrival - after.driving if after.driving or after.rest else after.start
        if rest.work < math.inf:
            self._keep(_Limit(first, "stint"), last, end, rest.work - (end - begin))

        def may_drive_too_long(at: int) -> bool:
            lost = self._most_lost(at, last)
            return lost > 0 and self._driven[last] - self._driven[at] + lost > rest.driving

        for at in range(first + 1, last + 1):
            step = steps[at]
            if may_drive_too_long(first):  # so no leg may become longer
                time = max(step.arrival, self._rush.next_slowing(step.arrival - step.driving))
                self._limits[at] += [(_Limit(first, why), time) for why in ("stint", "traffic")]
            if may_drive_too_long(at) or end - step.start + self._most_lost(at, last) > rest.work:
                self._unmended.add(at)

    def _most_lost(self, first: int, last: int) -> float:
        """By how much the driving between these steps could grow, if it came later."""
        slowest = self._rush.slowest(self._steps[first].start)
        usual = self._usual[last] - self._usual[first]
        longest, driven = usual / slowest, self._driven[last] - self._driven[first]
        return 0.0 if math.isclose(longest, driven) else longest - driven

    def _with_rests(self, lines: Sequence[Line], dues: Sequence[float]) -> Iterator[_Step]:
        """Each break keeps its place, since it may be a rest, and divides a service there."""
        inner, done = inner_breaks(lines), 0.0
        for at, (line, due) in enumerate(zip(lines, dues, strict=True)):
            busy, rest = _length(line), 0.0
            if line.kind == "break":
                # A wait before it may be what makes it long enough.
                stood = (line.departure - line.arrival) * (1 + _ROUNDING)
                rest = max((r.duration for r in self._rests if r.duration <= stood), default=0.0)
                busy, due = max(busy, rest), due - max(0.0, rest - busy)
            elif at + 1 in inner:
                busy, done = lines[at + 1].arrival - line.start, line.departure
            own = None if line.kind == "break" else at
            usual = line.driving - self._rush.lost(line)
            yield _Step(own, line.arrival, line.start, busy, due, line.driving, usual, rest=rest)
            if at in inner:
                until = lines[at + 1].arrival if at + 1 in inner else done
                yield _Step(None, line.departure, line.departure, until - line.departure)


def _between_places(route: Route, lines: Sequence[Line], dues: Sequence[float]) -> Iterator[_Step]:
    """A break keeps its leg, but may move along it."""
    legs, breaks, driving = iter([0.0, *route.durations]), list[tuple[float, float]](), 0.0
    for at, (line, due) in enumerate(zip(lines, dues, strict=True)):
        driving += line.driving
        if line.kind == "break":
            breaks.append((_length(line), due))
        else:
            times = line.arrival, line.start, _length(line), due
            yield _Step(at, *times, driving, next(legs), tuple(breaks))
            breaks, driving = [], 0.0


def _length(line: Line) -> float:
    return line.departure - line.start if line.start < math.inf else 0.0
