"""The starts that are worth trying for a day without its breaks and its rides.

The length of such a day and its driving are piecewise linear in its start. So the best start puts
some departure or arrival on the edge of a period, or some service on the edge of a window.
"""

from __future__ import annotations

import math

import numpy as np

from ..kinds import Kind
from ..travel import Floats
from .steps import Steps
from .walks import soonest_steps

# With more steps times edges than this, only every second step is tried, and then every third.
_STEPS_AND_EDGES = 256
# Figures that are this close, as a share of their size, differ only by rounding.
_NOISE = 1e-10


class Starts:
    """The day must be on time at its earliest. No start makes a stop later than that one does."""

    def __init__(self, steps: Steps) -> None:
        self._soonest = [mark.start for mark in soonest_steps(steps)]
        self._steps = steps.with_dues(
            {
                at: min(steps.due[at], max(promise.time, self._soonest[at]))
                for at, promise in steps.promises.items()
            }
        )

    def best(self) -> float:
        """The cheapest, then the shortest if that matters, and then the last that ends soonest."""
        kind = self._steps.kind
        if not (kind.minds_the_rush or (kind.is_timed and (kind.traffic or self._steps.several))):
            return self._without_delay()
        starts = self._all(self._soonest[0] if kind.minds_the_rush else self._without_delay())
        times, driving = self._forward(starts)
        return float(starts[best_of(self._steps, starts, times[-1], driving)])

    def last(self) -> float:
        """That is on time."""
        return float(self._backward({len(self._soonest) - 1: np.array([math.inf])})[0])

    def _all(self, first: float) -> Floats:
        """From this one on."""
        steps, size, traffic = self._steps, len(self._soonest), self._steps.kind.traffic
        edges = np.array(traffic.edges[1:] if traffic else ())
        last = self.last()
        bounds, aims = self._forward(np.array([first, last]))[0], {}
        for at in range(0, size, 1 + size * max(2, len(edges)) // _STEPS_AND_EDGES):
            times = np.ravel(steps.windows(at))
            if traffic and at < size - 1:
                leaving = np.append(edges, traffic.arrivals(edges, -steps.travel[at + 1]))
                times = np.append(times, leaving - steps.service[at])
            low, high = bounds[at]
            aims[at] = times[(low <= times) & (times < high)]
        starts = np.array([first, self._without_delay(), last, *self._backward(aims)])
        return np.unique(np.maximum(starts[starts < math.inf], first))

    def _without_delay(self) -> float:
        """The last start that does not delay the return."""
        return float(self._backward({len(self._soonest) - 1: np.array(self._soonest[-1:])})[0])

    def _backward(self, aims: dict[int, Floats]) -> Floats:
        """For each aim, the last start with which the step at its position begins by then."""
        steps, traffic, times = self._steps, self._steps.kind.traffic, np.zeros(0)
        for at in range(max(aims), -1, -1):
            times = np.maximum(
                np.append(times, aims[at]) if at in aims else times, self._soonest[at]
            )
            latest = times
            for ready, due in steps.windows(at):
                latest = np.where(times >= ready, np.minimum(times, due), latest)
            times = np.maximum(latest, self._soonest[at])
            if at:
                travel = steps.travel[at]
                times = traffic.arrivals(times, -travel) if traffic else times - travel
                times = times - steps.service[at - 1]
        return times

    def _forward(self, starts: Floats) -> tuple[list[Floats], Floats]:
        """For each start, when each step begins, and the driving."""
        steps, traffic = self._steps, self._steps.kind.traffic
        times, driving = [starts], np.zeros(len(starts))
        for at in range(1, len(steps.nodes)):
            free, travel = times[-1] + steps.service[at - 1], steps.travel[at]
            arrival = traffic.arrivals(free, travel) if traffic else free + travel
            driving += np.subtract(arrival, free, out=np.zeros(len(free)), where=free < math.inf)
            *earlier, (opens, _) = steps.windows(at)
            begins = np.maximum(arrival, opens)
            for ready, due in reversed(earlier):
                is_open = arrival <= steps.tolerance.after(due)
                begins = np.where(is_open, np.maximum(arrival, ready), begins)
            times.append(begins)
        return times, driving


def excess_of(steps: Steps, start: Floats, end: Floats, driving: Floats) -> Floats:
    """By how much each day is too long, or has too much driving in the traffic."""
    kind, noise = steps.kind, 2 * steps.tolerance.of_lengths(float(end.max()))
    over = (end - start - kind.max_duration, driving - _most_driving(kind))
    return np.asarray(sum(np.where(length > noise, length, 0.0) for length in over))


def best_of(steps: Steps, start: Floats, end: Floats, driving: Floats) -> int:
    """The index of the best of these days, which are equally late."""
    kind, day = steps.kind, end - start
    rates = kind.duration_cost, kind.overtime_cost, kind.driving_cost * kind.minds_the_rush
    lengths = day, np.maximum(day - kind.overtime_after, 0), driving
    price = np.dot(rates, np.array(lengths))
    excess = excess_of(steps, start, end, driving)
    left = np.flatnonzero(excess == 0) if excess.min() == 0 else np.arange(len(start))
    for key in (excess, price / (sum(rates) or 1), day * kind.is_timed, end, -start):
        left = left[key[left] <= key[left].min() + _NOISE * end[left]]
    return int(left[0])


def _most_driving(kind: Kind) -> float:
    return kind.max_driving - kind.driven if kind.traffic else math.inf
