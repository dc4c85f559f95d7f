"""What a pass over a map has seen of its addresses. Points are longitude and latitude, in 1e-7°."""

from __future__ import annotations

from array import array
from typing import NamedTuple

import numpy as np

from ..._model.travel import Floats, Integers


class Place(NamedTuple):
    name: str
    kind: str
    x: int
    y: int


class Border(NamedTuple):
    name: str
    level: int | None  # of administration; None for a postcode's
    edges: Floats  # a row for each: x and y of one end, and of the other


class Numbering(dict[str, int]):
    """Each text gets the next number when it is first looked up. The empty one has 0."""

    def __init__(self) -> None:
        super().__init__({"": 0})

    def __missing__(self, text: str) -> int:
        return self.setdefault(text, len(self))


class Houses(NamedTuple):
    street: Integers
    number: Integers
    postcode: Integers
    town: Integers
    suburb: Integers
    x: Integers
    y: Integers


class Survey:
    def __init__(self) -> None:
        self.streets, self.numbers = Numbering(), Numbering()
        self.postcodes, self.towns = Numbering(), Numbering()
        self.places: list[Place] = []
        self.borders: list[Border] = []
        self.regions: set[str] = set()  # counties, states and countries
        self._houses = array("i")

    def add(
        self, street: str, number: str, postcode: str, town: str, suburb: str, x: int, y: int
    ) -> None:
        where = self.postcodes[postcode], self.towns[town], self.towns[suburb], x, y
        self._houses.extend((self.streets[street], self.numbers[number], *where))

    def houses(self) -> Houses:
        """From south to north."""
        rows = np.reshape(np.asarray(self._houses), (-1, len(Houses._fields)))
        return Houses(*np.ascontiguousarray(rows[np.argsort(rows[:, -1], kind="stable")].T))
