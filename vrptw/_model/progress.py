"""What is fixed of a day that is planned again. Times are as the user counts them."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

#: These count as so many stops that move: a new vehicle, and a planned stop that is dropped.
UPHEAVAL_OF_A_VEHICLE = UPHEAVAL_OF_A_LOSS = 10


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
    #: In place of `free` if it gets nothing more to do, since it is then not where that assumes.
    free_if_over: float | None = None
    #: The node and the old start of each place that is still to come, but for its end.
    planned: tuple[tuple[int | None, float], ...] = ()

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
    rounding: float = 0.0  # the most by which a time from the old plan's file is off
    #: The stops whose load, name, address or phone is no longer that of the old plan.
    edited: frozenset[str] = frozenset()

    @property
    def noise(self) -> float:
        return noise_of(self.rounding)

    def old_places(self) -> dict[str, tuple[int, int]]:
        """By id: its place in the old routes laid end to end, and its route's first place."""
        firsts = dict[int, int]()
        visits = enumerate(self.old.items())
        return {name: (at, firsts.setdefault(visit.vehicle, at)) for at, (name, visit) in visits}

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


def noise_of(rounding: float) -> float:
    """Times that are this close are the same."""
    return 6 * rounding + 1e-6


def _is_a_stop(line: FixedLine) -> bool:
    return line.activity in ("stop", "pickup", "delivery")
