"""Keeping rides within their limits, by waiting before a load comes on board."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from .steps import Ride, Steps
from .walks import soonest_steps, walk
from .ways import Mark, Way

# So many placements of the breaks are tried, over the square of the steps, or else a few.
_PLACEMENTS_BY_AREA, _FEWEST_PLACEMENTS = 20_000, 3
# Under traffic, putting a ride off may lengthen it again, round after round.
_MOST_ROUNDS_IN_TRAFFIC = 6


def length_of(ride: Ride, marks: Sequence[Mark]) -> float:
    """`marks` are those of the steps."""
    end = marks[ride.last].arrival if ride.ends_on_arrival else marks[ride.last].start
    return ride.before + end - marks[ride.first].departure


def waiting_in(ride: Ride, marks: Sequence[Mark]) -> float:
    """The part of its length that a later beginning could save."""
    first, last = marks[ride.first], marks[ride.last]
    return last.idle - first.idle - ride.ends_on_arrival * (last.start - last.arrival)


def held(steps: Steps, start: float, taken: Sequence[int]) -> Way | None:
    """The soonest day with these breaks. A ride begins later by as much as it would wait."""
    holds = {0: start}
    rounds = len(steps.rides) + len(steps.several) + 2
    for _ in range(_MOST_ROUNDS_IN_TRAFFIC if steps.kind.traffic else rounds):
        if not (ways := walk(steps, holds[0], taken, holds)):
            return None
        way = min(ways, key=lambda one: one.time)
        marks, is_settled = way.steps if steps.rides else [], True
        for ride in steps.rides:
            first, last = marks[ride.first], marks[ride.last]
            noise = steps.tolerance.of_lengths(last.start)
            if (excess := length_of(ride, marks) - ride.limit) > noise:
                if excess > waiting_in(ride, marks) + noise:
                    return None
                holds[ride.first] = max(holds.get(ride.first, 0.0), first.start + excess)
                is_settled = False
        if is_settled:
            return way
    return None


def placements(steps: Steps, start: float) -> Iterator[list[int]]:
    """For each way to put the breaks on legs, latest first: how many are over at each step."""
    size, breaks = len(steps.nodes), steps.kind.breaks
    left = [0.0, *(mark.departure for mark in soonest_steps(steps, start))] if breaks else []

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
        for place in reversed(range(places[-1] if places else 0, size + 1)):
            if fits(len(places), place):
                yield from after((*places, place))

    for places in islice(after(()), max(_FEWEST_PLACEMENTS, _PLACEMENTS_BY_AREA // size // size)):
        yield [sum(place <= position for place in places) for position in range(size)]
