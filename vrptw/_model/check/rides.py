"""Keeping rides within their limits, by waiting before a load comes on board."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from .steps import Ride, Steps
from .walks import soonest_steps, walk
from .ways import Mark, Way

# More than the core tries, which goes through them in the same order.
_MOST_PLACEMENTS = 2_000


def length_of(ride: Ride, marks: Sequence[Mark]) -> float:
    """`marks` are those of the steps."""
    end = marks[ride.last].arrival if ride.ends_on_arrival else marks[ride.last].start
    return ride.before + end - marks[ride.first].departure


def held(steps: Steps, start: float, taken: Sequence[int]) -> Way | None:
    """The soonest day with these breaks. A ride begins later by as much as it would wait."""
    holds = {0: start}
    for _ in range(len(steps.rides) + len(steps.several) + 2):
        if not (ways := walk(steps, holds[0], taken, holds)):
            return None
        way = min(ways, key=lambda one: one.time)
        marks, is_settled = way.steps if steps.rides else [], True
        for ride in steps.rides:
            first, last = marks[ride.first], marks[ride.last]
            noise = steps.tolerance.of_lengths(last.start)
            if (excess := length_of(ride, marks) - ride.limit) > noise:
                waiting = (
                    last.idle - first.idle - ride.ends_on_arrival * (last.start - last.arrival)
                )
                if excess > waiting + noise:
                    return None
                holds[ride.first] = max(holds.get(ride.first, 0.0), first.start + excess)
                is_settled = False
        if is_settled:
            return way
    return None


def placements(steps: Steps) -> Iterator[list[int]]:
    """For each way to put the breaks on legs, how many are over when each step begins."""
    size, breaks = len(steps.nodes), steps.kind.breaks
    left = [0.0, *(mark.departure for mark in soonest_steps(steps))] if breaks else []

    def fits(index: int, place: int) -> bool:
        duration, earliest, latest = breaks[index]
        due = steps.due[place] if place < size else steps.kind.latest
        return (place in (0, size) or steps.is_driven(place)) and not (
            steps.tolerance.is_past(left[place], latest)
            or steps.tolerance.is_past(earliest + duration, due)
        )

    def after(places: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if len(places) == len(breaks):
            yield places
            return
        for place in range(places[-1] if places else 0, size + 1):
            if fits(len(places), place):
                yield from after((*places, place))

    for places in islice(after(()), _MOST_PLACEMENTS):
        yield [sum(place <= position for place in places) for position in range(size)]
