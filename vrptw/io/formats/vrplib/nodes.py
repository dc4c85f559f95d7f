"""The nodes of a VRPLIB file: their numbers, their order, and the sections with a row for each."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...._model.travel import Floats
from ...._model.validation.checks import check_size
from ....errors import InputError
from ...rows import node_numbers, numbers_in, to_whole_number
from .syntax import NODE_SECTIONS, VrplibFile


def dimension_of(file: VrplibFile) -> int:
    size = file.whole_number("DIMENSION")
    if size is None:
        raise InputError("DIMENSION is missing")
    if size < 1:
        raise InputError(f"{file.place('DIMENSION')}: must be at least 1, for the depot")
    check_size(size)
    for section in NODE_SECTIONS:
        file.require_rows(section, size, "DIMENSION")
    return size


def mend_depot_number(file: VrplibFile, size: int, notes: list[str]) -> None:
    """Some converted files number their rows 0, 2, 3 and so on, and call the first one 1."""
    depots = [word for line in file.sections.get("DEPOT_SECTION", ()) for word in line.words]
    tables = [file.sections[section] for section in NODE_SECTIONS if section in file.sections]
    if depots not in (["1"], ["1", "-1"]) or not tables or tables[0][0].words[0] != "0":
        return
    expected = ["0", *map(str, range(2, size + 1))]
    if all([line.words[0] for line in lines] == expected for lines in tables):
        for lines in tables:
            lines[0].words[0] = "1"
        notes.append("the first row is numbered 0 and the depot is said to be 1: read as one node")


class Nodes:
    """The depots come first, and the others keep their order."""

    def __init__(self, file: VrplibFile, size: int, own_numbers: list[int] | None) -> None:
        self._file = file
        lines = next(file.sections[name] for name in NODE_SECTIONS if name in file.sections)
        first = 0 if any(line.words[0] == "0" for line in lines) else 1
        self._numbers = own_numbers or list(range(first, first + size))
        self._node_of = {number: index for index, number in enumerate(self._numbers)}
        depots = self._listed_depots()
        self.depots = len(depots)
        #: For each node, its place in the file's own order.
        self.order = np.argsort(~np.isin(np.arange(size), depots), kind="stable")
        self.ids = [self._numbers[index] for index in self.order]
        self._node_of = {number: node for node, number in enumerate(self.ids)}
        self.first_depot = self._node_of[self._numbers[depots[0]]]

    def node(self, word: str, place: str) -> int:
        return self._known(to_whole_number(word, place), place)

    def table(self, section: str, columns: Sequence[str]) -> Floats | None:
        """A row for each node, without its number."""
        if (lines := self._file.sections.get(section)) is None:
            return None
        table = numbers_in(lines, ("node", *columns)).reshape(len(lines), -1)
        numbers = node_numbers(lines, table[:, 0])
        nodes = [
            self._known(number, f"line {line.number}")
            for line, number in zip(lines, numbers, strict=True)
        ]
        return table[np.argsort(nodes), 1:]

    def _known(self, number: int, place: str) -> int:
        if number not in self._node_of:
            raise InputError(f"{place}: node {number} is not in {self._described()}")
        return self._node_of[number]

    def _listed_depots(self) -> list[int]:
        if "DEPOT_SECTION" not in self._file.sections:
            return [0]
        place = self._file.place("DEPOT_SECTION")
        words = (word for line in self._file.sections["DEPOT_SECTION"] for word in line.words)
        numbers = [number for word in words if (number := to_whole_number(word, place)) != -1]
        if len(numbers) < 2 and not set(numbers) & self._node_of.keys():
            raise InputError(f"{place}: needs one node that is in {self._described()}")
        if len(set(numbers)) < len(numbers):
            raise InputError(f"{place}: lists a depot twice")
        return [self._known(number, place) for number in numbers]

    def _described(self) -> str:
        least, most = min(self._numbers), max(self._numbers)
        is_unbroken = most - least < len(self._numbers)
        return f"{least} to {most}" if is_unbroken else "the file's list of nodes"
