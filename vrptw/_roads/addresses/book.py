"""The index of a map's addresses. A row is one number of one house."""

from __future__ import annotations

import json
import re
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ..._model.travel import Floats, Integers

NAMES, ROWS = "names.json", "rows.npz"


class AddressBook:
    def __init__(self, folder: Path) -> None:
        self._names = names = json.loads((folder / NAMES).read_bytes())
        with np.load(folder / ROWS) as file:
            self._columns: dict[str, Any] = dict(file)
        self._keys: Integers = self._columns["key"]  # street and number in one, in rising order
        self.street_keys: list[str] = names["street_keys"]
        #: By their keys.
        self.streets = {key: street for street, key in enumerate(names["street_keys"]) if key}
        self.numbers = {key: number for number, key in enumerate(names["number_keys"]) if key}
        #: The streets that a key stands for if their umlauts are typed as one letter.
        self.aliases: dict[str, list[int]] = names["aliases"]
        self._width = len(names["number_keys"])
        self.town_sets = [frozenset(keys) for keys in names["town_sets"]]
        self.towns = frozenset[str]().union(*self.town_sets)
        self.regions = frozenset(names["regions"])
        self.postcode_keys: list[list[str]] = names["postcode_keys"]
        self.postcodes = {key for keys in self.postcode_keys for key in keys}

    def __len__(self) -> int:
        return len(self._keys)

    def column(self, name: str) -> Integers:
        """By row: postcode, likely_postcode, town_set, or is_within a list or a range."""
        column: Integers = self._columns[name]
        return column

    def streets_of(self, key: str) -> list[int]:
        return [*([self.streets[key]] if key in self.streets else []), *self.aliases.get(key, ())]

    def rows_at(self, street: int, number: int) -> range:
        return self._between(key := street * self._width + number, key + 1)

    def rows_of(self, street: int) -> range:
        return self._between(street * self._width, (street + 1) * self._width)

    def rows_by_postcode(self, key: str, number: int) -> list[int]:
        order, keys = self._by_postcode
        own = (postcode * self._width + number for postcode in self._postcodes_by_key.get(key, ()))
        return [row for k in own for row in order[slice(*keys.searchsorted([k, k + 1]))].tolist()]

    def points(self, rows: Sequence[int] | Integers) -> Floats:
        """Latitudes and longitudes."""
        return np.column_stack([self._columns[axis][rows] / 1e7 for axis in "yx"])

    def position(self, row: int) -> tuple[float, float]:
        return round(self._columns["y"].item(row) / 1e7, 6), round(
            self._columns["x"].item(row) / 1e7, 6
        )

    def values(self, rows: Integers) -> Floats:
        """The house numbers, without their letters."""
        return np.asarray(self._values[self._keys[rows] % self._width])

    def label(self, row: int) -> str:
        names, columns = self._names, self._columns
        street = names["street_names"][self._keys.item(row) // self._width]
        postcode = names["postcodes"][columns["postcode"].item(row)]
        town = f"{postcode} {names['towns'][columns['shown_town'].item(row)]}".strip()
        return f"{street} {names['numbers'][columns['number'].item(row)]}{f', {town}' * bool(town)}"

    def _between(self, key: int, stop: int) -> range:
        keys = self._keys.data
        return range(first := bisect_left(keys, key), bisect_left(keys, stop, first))

    @cached_property
    def _by_postcode(self) -> tuple[Integers, Integers]:
        keys = self._columns["postcode"].astype(np.int64) * self._width + self._keys % self._width
        return (order := np.argsort(keys)), keys[order]

    @cached_property
    def _postcodes_by_key(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for postcode, keys in enumerate(self.postcode_keys[1:], 1):
            found.setdefault("".join(keys[:1]), []).append(postcode)
        return found

    @cached_property
    def _values(self) -> Floats:
        digits = (re.match(r"\d{1,9}", key) for key in self._names["number_keys"])
        return np.array([int(found[0]) if found else 0 for found in digits], np.float64)
