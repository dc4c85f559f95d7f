"""Positions from the map, for whatever has only an address."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...errors import InputError
from ..questions import Answer, Log
from ..rows import one_line
from .numerals import Numerals
from .positions import Position, read_position
from .sources.sheets import Row

if TYPE_CHECKING:
    from ..._roads.addresses.finding import Addresses, Outcome

# Beyond this many, with none found, the map is more likely wrong than the addresses.
_MOST_LISTED_OF_ALL = 10
_LONGEST_SHOWN = 120


class Lookup(NamedTuple):
    text: str
    outcome: Outcome
    row: Row | None  # if it is one of the stops

    def __str__(self) -> str:
        text, (house, cause, candidates) = one_line(self.text)[:_LONGEST_SHOWN], self.outcome
        if house is not None:
            return f"{text!r} is {house}"
        if not text:
            return "it has neither a position nor an address"
        nearest = "; or ".join(one_line(str(own)) for own in candidates)
        return f"{text!r} {cause}" + f"; it may be {nearest}" * bool(candidates)


class Finder:
    """It notes what it does not find, so that one question can list it all."""

    def __init__(self, path: Path, log: Log) -> None:
        self._path, self._log = path, log
        self._find = cache(lambda text: self._addresses.find(text))

    @cached_property
    def _addresses(self) -> Addresses:
        from ..._roads.network import require_map_tools

        require_map_tools(self._path)
        from ..._roads.addresses.finding import Addresses

        return Addresses(self._path)

    def position(self, text: str, place: str, row: Row | None = None) -> Position:
        """A placeholder if it is not found. A position may stand in place of an address."""
        if re.match(r"[(\[ ]*-?\d+\.\d{3}", text):
            with suppress(InputError):
                return read_position(", ".join(text.split(",")[:2]), Numerals((), None, None))
        whole = re.sub(r"(?<=\d)\.0(?![.\d])", "", text)  # a frame's numbers, saved as text
        self._log.addresses[place] = lookup = Lookup(text, self._find(whole), row)
        return (0.0, 0.0) if lookup.outcome.house is None else lookup.outcome.house.position

    def ask_about_the_missing(self) -> bool:
        """Whether there are any."""
        every = self._log.addresses
        lines = [f"  {place}: {own}" for place, own in every.items() if own.outcome.house is None]
        if not lines:
            return False
        count = f"{len(lines):,} of {len(every):,} addresses" if len(every) > 1 else "an address"
        heading = f"{count} {'was' if len(lines) == 1 else 'were'} not found in {self._path}:"
        if not len(self._addresses):
            heading, lines = f"the map {self._path} holds no addresses", []
        elif len(lines) == len(every) > _MOST_LISTED_OF_ALL:
            heading = f"no address was found in {self._path}, which may be of another region:"
            lines[_MOST_LISTED_OF_ALL:] = [f"  and {len(lines) - _MOST_LISTED_OF_ALL:,} more"]
        self._log.ask(
            "\n".join([heading, *lines]),
            Answer("correct the address, or add its town or postcode"),
            Answer(
                "give just these rows a position, in columns lat and lon; "
                "vrptw inspect with -o FILE writes the table with the others filled in"
            ),
        )
        return True


def positions_found(log: Log) -> dict[tuple[int, str], Position]:
    """By the number of each row of the stops, and the end of its trip."""
    found = (own for own in log.addresses.values() if own.row and own.outcome.house)
    return {(own.row.number, own.row.end): own.outcome.house.position for own in found}


def may_be_an_address(text: object) -> bool:
    return isinstance(text, str) and re.search(r"\d", text) is not None and len(text.split()) > 1
