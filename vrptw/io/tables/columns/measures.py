"""The measures of load, such as kg, and the titles of the columns that hold them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ...._model.validation.checks import real_number
from ....errors import InputError
from .roles import STOP_ROLES
from .vocabulary import LOAD_UNITS, QUANTITIES, spelling, words_of

# The measure of a capacity without a name, which goes with the demand column. It comes first.
PLAIN = ""
_LOAD_ROLES = ("load", "whole", "order", "visit", "filler")
_LOAD_WORDS = frozenset().union(*(STOP_ROLES[role] for role in _LOAD_ROLES))


def checked_capacities(capacity: Mapping[Any, Any]) -> dict[str, float]:
    if not capacity or not all(isinstance(name, str) and words_of(name) for name in capacity):
        raise InputError("capacity must be a number, or name its measures, as in {'kg': 800}")
    if len({spelling(name) for name in capacity}) < len(capacity):
        raise InputError(f"capacity names a measure twice: {', '.join(capacity)}")
    return {
        name.strip(): real_number(f"the capacity in {name}", value, zero_allowed=True)
        for name, value in capacity.items()
    }


def unit_of(measure: str) -> str | None:
    return LOAD_UNITS.get(spelling(measure))


def may_measure_the_same(one: str, other: str) -> bool:
    """Of two titles or measures: unless their units differ, or one is a weight and one is not."""
    units = [{*map(LOAD_UNITS.get, words_of(text))} - {None, "pc"} for text in (one, other)]
    if all(units):
        return units[0] == units[1]
    first, second = quantities_in(one), quantities_in(other)
    return not (first and second) or first == second


def quantities_in(text: str) -> set[str]:
    """Each counted unit, such as pallets, is a quantity of its own. Pieces may be anything."""
    words = {LOAD_UNITS.get(word, word) for word in words_of(text)} - {"pc"}
    return {QUANTITIES.get(w, w) for w in words if w in QUANTITIES or w in LOAD_UNITS}


def fit_with(title: str, measure: str) -> int:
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
