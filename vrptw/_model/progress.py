"""What is fixed of a day that is planned again. Times are as the user counts them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

#: In upheaval, a vehicle that the old plan did not use counts as so many stops that move.
UPHEAVAL_OF_A_VEHICLE = 10


# Pickles name these classes, so they stay in this module.
class FixedLine(NamedTuple):
    """A line of a timetable that has begun, or to which the vehicle is on its way."""

    node: int
    activity: str  # as `Stop.kind`
    arrival: float
    start: float
    departure: float
    load: tuple[float, ...]  # on leaving, by measure
    is_done: bool = True
    pause: int = -1  # a break's index among its vehicle's


class Past(NamedTuple):
    """Of one vehicle that the old plan used."""

    kind: int
    lines: tuple[FixedLine, ...] = ()
    breaks_taken: int = 0
    #: When it can leave its last place. That lies before `ready` only if it is homeward.
    free: float = -math.inf
    ready: float = -math.inf  # no loading begins earlier
    began: float = math.inf  # its day, for its length
    is_homeward: bool = False  # on its way to a depot, or there: it goes on only by a reload
    is_bound_elsewhere: bool = False  # for an end that is not where it reloads, so its day is over
    is_withdrawn: bool = False
    #: The stops whose loads it carries, and of those the ones that have grown since the loading.
    on_board: frozenset[int] = frozenset()
    partly_on_board: frozenset[int] = frozenset()

    @property
    def places(self) -> list[FixedLine]:
        """Its start, and then its stops and reloads. Empty if it has not set out."""
        return [line for line in self.lines if line.activity != "break"]

    @property
    def is_under_way(self) -> bool:
        return self.began < math.inf

    @property
    def stops(self) -> tuple[int, ...]:
        """With which its route must begin."""
        return tuple(line.node for line in self.places[1:])


class OldVisit(NamedTuple):
    vehicle: int  # its number
    start: float | None


class Progress(NamedTuple):
    now: float  # minus infinity for a plan that has only been handed out
    vehicles: Mapping[int, Past]  # by number
    old: Mapping[str, OldVisit]  # by id and in the old order, also of the stops that are gone
    quarter_hour: float = 15.0  # in the unit of the times
    spare: int | None = None  # the most new vehicles of a kind, under `max_vehicles`

    def tied(self) -> dict[int, int]:
        """The stops that no other vehicle may serve, with the number of theirs."""
        return {
            node: number
            for number, past in self.vehicles.items()
            for node in (*past.on_board, *(line.node for line in past.places if _is_a_stop(line)))
        }

    def fixed(self) -> dict[int, FixedLine]:
        """By node, the stops that are done or next."""
        lines = (line for past in self.vehicles.values() for line in past.lines)
        return {line.node: line for line in lines if _is_a_stop(line)}


def _is_a_stop(line: FixedLine) -> bool:
    return line.activity in ("stop", "pickup", "delivery")
