"""The one house that a typed address means. Anything less sure is not found."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._model.travel import Floats, Integers, great_circle_km
from ..cache import digest_of, kept, key_of
from ..maps import run_pass, whole_map
from .book import AddressBook
from .readings import Reader, Reading, ends_of, forms_of, is_fine
from .suggestions import nearest_rows

# In km. Matches at the same place are one.
_SAME_PLACE, _SAME_STREET, _SAME_TOWN = 0.1, 0.5, 5
_MOST_CANDIDATES = 3
# 12/14 is two houses, but 1/12 more likely a flat and a house, in either order.
_WIDEST_WITH_A_SLASH = 2


class House(NamedTuple):
    label: str
    position: tuple[float, float]

    def __str__(self) -> str:
        return f"{self.label} ({self.position[0]:.6f}, {self.position[1]:.6f})"


class Outcome(NamedTuple):
    house: House | None
    cause: str = ""
    candidates: Sequence[House] = ()


class Addresses:
    """Those of a map file, which is indexed once."""

    def __init__(self, path: Path) -> None:
        whole, here = whole_map(path), Path(__file__).parent
        # The keys in an index must be made as they are looked up.
        code = map(digest_of, [*sorted(here.glob("*.py")), here.parent / "passes" / "addresses.py"])

        def build(folder: Path) -> None:
            run_pass(whole, "addresses", f"indexing the addresses of {path}, once", folder)

        self._book = AddressBook(kept(f"addresses-{key_of(whole.key, *code)}", build))
        self._reader = Reader(self._book)

    def __len__(self) -> int:
        return len(self._book)

    def find(self, text: str) -> Outcome:
        forms = list(forms_of(text, True))
        if not text.isascii() and not any(any(self._reader.streets_in(own)) for own in forms):
            forms = list(forms_of(text, False))  # the map may lack the umlauts
        widest = _WIDEST_WITH_A_SLASH if re.search(r"\d ?/ ?\d", text) else math.inf
        for typed in forms:
            readings = dict.fromkeys(self._reader.readings(typed))
            if rows := sorted({row for own in readings for row in self._rows_for(own, widest)}):
                if (row := self._only(rows)) is not None:
                    return Outcome(self._house(row))
                return Outcome(None, "is in the map more than once", self._houses(rows))
        near = nearest_rows(self._book, self._reader, forms[-1]) if forms else []
        return Outcome(None, "is not in the map", self._houses(near))

    def _rows_for(self, reading: Reading, widest: float) -> list[int]:
        rows = self._rows_with(reading, reading.number)
        if rows or not (ends := ends_of(reading.number)):
            return rows
        low, high = (int("".join(filter(str.isdecimal, end)) or 0) for end in ends)
        if not 0 <= high - low <= widest:
            return []
        # It may be a flat and a house instead, so both must be there, and be one place.
        first, last = (self._rows_with(reading, number) for number in ends)
        return first + last if first and last else []

    def _rows_with(self, reading: Reading, number_key: str) -> list[int]:
        book = self._book
        if (number := book.numbers.get(number_key)) is None:
            return []
        if not reading.street:
            return self._holding(reading, book.rows_by_postcode(reading.postcodes[0], number))
        exact = book.streets.get(reading.street)
        rows = [] if exact is None else self._holding(reading, book.rows_at(exact, number))
        for street in book.aliases.get(reading.street, ()):  # Boda is Böda, unless there is a Boda
            others = self._holding(reading, book.rows_at(street, number))
            rows += [row for row in others if exact is None or not self._is_near(row, exact)]
        return rows

    def _holding(self, reading: Reading, rows: Iterable[int]) -> list[int]:
        """A house of that very number beats one that only spans it."""
        rows = [row for row in rows if self._holds(reading, row)]
        is_within = self._book.column("is_within")
        exact = [row for row in rows if not is_within[row]]
        spanning = (row for row in rows if is_within[row])
        return exact + [
            r for r in spanning if self._gaps(r, exact).min(initial=np.inf) > _SAME_STREET
        ]

    def _holds(self, reading: Reading, row: int) -> bool:
        """Nothing that was typed may speak against it, and something must speak for it."""
        book, (_, _, towns, postcodes, needed) = self._book, reading
        own = book.column("postcode").item(row)
        keys = book.postcode_keys[own or book.column("likely_postcode").item(row)]
        has_postcode = bool(postcodes) and all(code in keys for code in postcodes)
        if own and postcodes and not has_postcode:
            return False
        if own and has_postcode and any(map(is_fine, postcodes)):
            return True
        has_town = bool(towns) and book.town_sets[book.column("town_set").item(row)].issuperset(
            towns
        )
        if towns and not has_town:
            return False
        return has_town + has_postcode >= max(needed, bool(postcodes))

    def _is_near(self, row: int, street: int) -> bool:
        rows = self._book.rows_of(street)
        return bool(
            self._gaps(row, np.arange(rows.start, rows.stop)).min(initial=np.inf) < _SAME_TOWN
        )

    def _only(self, rows: list[int]) -> int | None:
        """The middle one, if they are all at one place."""
        if len(rows) == 1:
            return rows[0]
        points = self._book.points(rows)
        middle = rows[int(great_circle_km(points.mean(axis=0), points).argmin())]
        return middle if self._gaps(middle, rows).max() <= _SAME_PLACE else None

    def _gaps(self, row: int, others: Sequence[int] | Integers) -> Floats:
        return great_circle_km(self._book.points([row]), self._book.points(others))

    def _house(self, row: int) -> House:
        return House(self._book.label(row), self._book.position(row))

    def _houses(self, rows: Sequence[int]) -> list[House]:
        """A few, of which no two are the same house."""
        chosen: dict[int, House] = {}
        for row in rows:
            twins = [own for own, house in chosen.items() if house.label == self._book.label(row)]
            if self._gaps(row, twins).min(initial=np.inf) > _SAME_PLACE:
                chosen[row] = self._house(row)
            if len(chosen) == _MOST_CANDIDATES:
                break
        return list(chosen.values())
