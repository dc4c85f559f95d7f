"""The measures of load, such as kg, and the titles of the columns that hold them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ...._model.validation.checks import real_number
from ....errors import InputError
from .vocabulary import LOAD_UNITS, QUANTITIES, ROLES, words_of

# The measure of a capacity without a name, which goes with the demand column. It comes first.
PLAIN = ""
_LOAD_WORDS = frozenset().union(*(ROLES[r] for r in ("load", "whole", "order", "visit", "filler")))


def checked_capacities(capacity: Mapping[Any, Any]) -> dict[str, float]:
    if not capacity or not all(isinstance(name, str) and words_of(name) for name in capacity):
        raise InputError("capacity must be a number, or name its measures, as in {'kg': 800}")
    if len({spelling(name) for name in capacity}) < len(capacity):
        raise InputError(f"capacity names a measure twice: {', '.join(capacity)}")
    return {
        name.strip(): real_number(f"the capacity in {name}", value, zero_allowed=True)
        for name, value in capacity.items()
    }


def measure_field(field: str, position: int) -> str:
    """The first measure has the bare field, so what tells stops from totals needs no other."""
    return f"{field} {position + 1}" if position else field


def spelling(name: str) -> str:
    return "".join(words_of(name))


def unit_of(measure: str) -> str | None:
    return LOAD_UNITS.get(spelling(measure))


def may_measure_the_same(one: str, other: str) -> bool:
    """Of two titles or measures: unless their units differ, or one is a weight and one is not."""
    units = [{*map(LOAD_UNITS.get, words_of(text))} - {None, "pc"} for text in (one, other)]
    if all(units):
        return units[0] == units[1]
    first, second = _quantities(one), _quantities(other)
    return not (first and second) or first == second


def _quantities(text: str) -> set[str]:
    """Each counted unit, such as pallets, is a quantity of its own. Pieces may be anything."""
    words = {LOAD_UNITS.get(word, word) for word in words_of(text)} - {"pc"}
    return {QUANTITIES.get(w, w) for w in words if w in QUANTITIES or w in LOAD_UNITS}


def best_columns(titles: Mapping[int, str], measure: str) -> list[int]:
    """Those whose title names the measure most plainly."""
    fits = {index: _fit(title, measure) for index, title in titles.items()}
    best = max([1, *fits.values()])
    return [index for index, fit in fits.items() if fit == best]


def _fit(title: str, measure: str) -> int:
    """For kg: "KG" beats "kilos", which beats "Weight (kg)". For weight, all three fit."""
    if spelling(title) == spelling(measure):
        return 3
    unit = unit_of(measure)
    if unit is not None and unit_of(title) == unit:
        return 2
    *lead, last = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title)) or [""]
    ends_with_it = last == spelling(measure) or (unit is not None and unit_of(last) == unit)
    has_unit_after = last in LOAD_UNITS and "".join(lead) == spelling(measure)
    if unit is None and QUANTITIES.get(unit_of(title) or "") == spelling(measure):
        return 1
    return int(has_unit_after or (ends_with_it and _LOAD_WORDS.issuperset(lead)))
