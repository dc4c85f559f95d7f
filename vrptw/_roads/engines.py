"""What we ask of OSRM, whether it runs in this process or on a server. Points are lon, lat."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from .._model.display.status import report
from .._model.travel import Floats

_POINTS_A_ROUTE = 50


class RoadTable(NamedTuple):
    """Infinity is no road."""

    seconds: Floats
    metres: Floats
    waypoints: list[Any]  # where each point was moved to, as in OSRM's answer


class TooBig(Exception):
    """A request for fewer points may succeed."""


class NoRoadNear(Exception):
    def __init__(self, server: str, point: int) -> None:
        self.server, self.point = server, point


class Engine(ABC):
    #: The most sources and the most targets of one request.
    block: tuple[int, int]

    @abstractmethod
    def ask_table(self, points: Floats, sources: range, targets: range) -> RoadTable:
        """With the waypoints of the sources."""

    @abstractmethod
    def ask_route(self, points: Floats) -> list[Floats] | None:
        """A line for each leg, or None if there is no such route."""

    def table(self, points: Floats) -> RoadTable:
        size = len(points)
        seconds, metres, waypoints = np.empty((size, size)), np.empty((size, size)), list[Any]()
        while len(waypoints) < size:
            if size > self.block[0]:
                report(f"driving times: {len(waypoints):,} of {size:,} places")
            rows = range(len(waypoints), min(size, len(waypoints) + self.block[0]))
            try:
                for first in range(0, size, self.block[1]):
                    columns = range(first, min(size, first + self.block[1]))
                    part = self.ask_table(points, rows, columns)
                    cells = np.s_[rows.start : rows.stop, columns.start : columns.stop]
                    seconds[cells], metres[cells] = part.seconds, part.metres
            except TooBig:
                self.block = self.block[0] // 2, self.block[1] // 2
            else:
                waypoints += part.waypoints
        return RoadTable(seconds, metres, waypoints)

    def lines(self, points: Floats) -> list[Floats]:
        """Along the roads, from each point to the next. A leg without a road has no points."""
        found: list[Floats] = []
        for first in range(0, len(points) - 1, _POINTS_A_ROUTE - 1):
            found += self._lines(points[first : first + _POINTS_A_ROUTE])
        return found

    def _lines(self, points: Floats) -> list[Floats]:
        if (legs := self.ask_route(points)) is None:
            if len(points) == 2:
                return [np.empty((0, 2))]
            middle = len(points) // 2
            return self._lines(points[: middle + 1]) + self._lines(points[middle:])
        return legs


def lines_in(answer: Any) -> list[Floats]:
    """Of the legs of an answer with steps."""
    return [
        without_repeats([list(p) for step in leg["steps"] for p in step["geometry"]["coordinates"]])
        for leg in next(iter(answer["routes"]))["legs"]
    ]


def matrix_from(rows: Iterable[Iterable[float | None]]) -> Floats:
    matrix = np.array([list(row) for row in rows], np.float64)
    matrix[np.isnan(matrix)] = np.inf
    return matrix


def without_repeats(points: Any) -> Floats:
    line = np.reshape(np.asarray(points, np.float64), (-1, 2))
    return np.compress((np.diff(line, axis=0, prepend=np.inf) != 0).any(axis=1), line, axis=0)
