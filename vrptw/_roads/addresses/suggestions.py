"""The houses that come nearest to an address that was not found. They are only ever shown."""

from __future__ import annotations

from itertools import groupby

import numpy as np
from rapidfuzz import fuzz, process

from .book import AddressBook
from .readings import Reader, Typed
from .spelling import street_key

_LEAST_LIKENESS, _MOST_STREETS, _ROWS_A_STREET = 75, 3, 6
# In percent of likeness: what it counts to be in the typed place, and to have the number.
_FOR_THE_PLACE, _FOR_THE_NUMBER = 20, 5


def nearest_rows(book: AddressBook, reader: Reader, typed: Typed) -> list[int]:
    words, size = typed.words, len(typed.words)
    places = (reader.localities(words[start:stop]) for start, stop in _spans(size))
    named = {key for own in places for place in own[:1] for key in (*place.towns, *place.postcodes)}
    likeness = dict[int, float]()
    for piece in typed.pieces(0, size):
        for is_number, group in groupby(piece, str.isdecimal):
            if not is_number and not reader.localities(name := tuple(group)):
                key = street_key(name[1:] if len(name) > 1 and len(name[0]) == 1 else name)
                found = process.extract(
                    key,
                    book.street_keys,
                    scorer=fuzz.ratio,
                    limit=_MOST_STREETS,
                    score_cutoff=_LEAST_LIKENESS,
                )
                likeness |= {street: max(own, likeness.get(street, 0)) for _, own, street in found}
    for key, start, stop in reader.streets_in(typed):
        for street in () if reader.localities(words[start:stop]) else book.streets_of(key):
            likeness.setdefault(street, _LEAST_LIKENESS + _FOR_THE_PLACE / 2)
    numbers = [int(word) for word in words if word.isdecimal() and len(word) < 4] or [0]
    ranked: list[tuple[float, int]] = []
    for street, merit in likeness.items():
        span = book.rows_of(street)
        rows = np.arange(span.start, span.stop)
        gaps = np.abs(book.values(rows)[:, None] - numbers).min(axis=1)
        merits = merit + _FOR_THE_NUMBER / (1 + gaps)
        is_there = np.zeros(len(rows), bool)
        for column, keys in (("town_set", book.town_sets), ("likely_postcode", book.postcode_keys)):
            own = book.column(column)[rows]
            is_there |= np.isin(
                own, [n for n in np.unique(own).tolist() if named.intersection(keys[n])]
            )
        merits += _FOR_THE_PLACE * is_there
        best = np.argsort(-merits, kind="stable")[:_ROWS_A_STREET]
        ranked += zip((-merits[best]).tolist(), rows[best].tolist(), strict=True)
    return [row for _, row in sorted(ranked)]


def _spans(size: int) -> list[tuple[int, int]]:
    return [
        (start, stop)
        for start in range(size)
        for stop in range(start + 1, min(size, start + 5) + 1)
    ]
