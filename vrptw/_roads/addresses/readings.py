"""The ways in which a typed text may be an address of the map.

Each word must be accounted for. One that was passed over might name another town, or another door.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from .book import AddressBook
from .spelling import Words, number_key, plain, postcode_key, short, town_key, words_in

_LONGEST_TEXT, _MOST_WORDS, _MOST_MEANINGS, _MOST_READINGS = 300, 40, 4, 64
_WORDS_OF_A_STREET, _WORDS_OF_A_NUMBER, _WORDS_OF_A_TOWN = 10, 5, 8
_BETWEEN_PARTS = re.compile(r"[,;|\n\t()\u00b7]|(?<!\d)\s[-\u2013/]\s|\s[-\u2013/]\s(?=\d{4})")
_AROUND_A_POSTCODE = re.compile(
    r"\b(?:[abdfil]|at|be|ch|de|fl|fr|li|nl|pl) ?- ?(?=\d{4,5}\b)|(?<=\b\d{5})-\d{4}\b"
    r"|\bcedex\b(?: \d\d?\b)?"
)
# These say where to go inside the house.
_INDOORS = re.compile(
    r"\b(?:flat|app?art[e]?ment|appt?|apt|unit|suite|floor|room|wohnung|whg|top|stiege|etage|bus"
    r"|batiment|bat|escalier|esc|porte|piso|lok)\W*(?:\d+[a-z]?|[a-z])\b"
    r"|\b(?:\d\d?(?:\.|st|nd|rd|th|e|er|eme)|ground|first|second|third|top) ?"
    r"(?:og|stock|etage|floor|verdieping)\b"
    r"|\b(?:eg|erdgeschoss|hinterhaus|vorderhaus|links|rechts|rdc)\b"
)
_POSTCODE = re.compile(
    r"\d{4,5}|\d\d \d{3}|\d{4} [a-z]{2}|[a-z]{1,2} \d\d?(?: [a-z])? \d [a-z]{2}"
    r"|[a-z] \d [a-z] \d [a-z] \d"
)
_RANGE = re.compile(r"(\d+[a-z]?)(?:-|(?<=[a-z]))(\d+[a-z]?)")
_LIKE_A_DOOR = re.compile(r".*\d.*|[a-z]|bis|ter|quater|hs|huis|i+v?")
_COUNTRY_NAMES = (
    "de deutschland germany allemagne at oesterreich osterreich austria ch schweiz suisse "
    "svizzera switzerland li fl liechtenstein fuerstentumliechtenstein fr france nl nederland "
    "netherlands thenetherlands be belgie belgique belgium lu luxembourg uk gb unitedkingdom "
    "greatbritain england scotland wales northernireland ie ireland us usa unitedstates es "
    "espana spain pl polska poland it italia italy"
)
_COUNTRIES = frozenset(_COUNTRY_NAMES.split())


class Locality(NamedTuple):
    towns: Words = ()
    postcodes: Words = ()


class Reading(NamedTuple):
    street: str  # its key, or empty where a postcode stands for it
    number: str
    towns: Words
    postcodes: Words
    #: How many of the town and the postcode must hold, to make up for parts that are unknown.
    proofs_needed: int


class Typed(NamedTuple):
    words: Words
    parts: tuple[int, ...]  # by word: between which commas it stands

    def pieces(self, start: int, stop: int) -> list[Words]:
        own: dict[int, list[str]] = {}
        for at in range(start, stop):
            own.setdefault(self.parts[at], []).append(self.words[at])
        return list(map(tuple, own.values()))


def forms_of(text: str, spells_umlauts: bool) -> Iterator[Typed]:
    """As it is, and then without a flat or a floor, whose words may also be a street's."""
    whole = _AROUND_A_POSTCODE.sub("", plain(text[:_LONGEST_TEXT], spells_umlauts))
    for own in dict.fromkeys([whole, _INDOORS.sub(",", whole)]):
        parts = enumerate(map(words_in, _BETWEEN_PARTS.split(own)))
        pairs = [(word, part) for part, words in parts for word in words]
        if 0 < len(pairs) <= _MOST_WORDS and len(text) <= _LONGEST_TEXT:
            yield Typed(*zip(*pairs, strict=True))


class Reader:
    def __init__(self, book: AddressBook) -> None:
        self._book = book
        self.localities = cache(self._localities)

    def streets_in(self, typed: Typed) -> Iterator[tuple[str, int, int]]:
        """Each key, with where its words start and stop."""
        (words, parts), book = typed, self._book
        shorts = list(map(short, words))
        for start in range(len(words)):
            key = ""
            for at in range(start, min(len(words), start + _WORDS_OF_A_STREET)):
                if parts[at] != parts[start]:
                    break
                if (key := key + shorts[at]) in book.streets or key in book.aliases:
                    yield key, start, at + 1

    def readings(self, typed: Typed) -> Iterator[Reading]:
        words, parts = typed
        for street, start, stop in self.streets_in(typed):
            after = ((stop, stop + size) for size in range(1, _WORDS_OF_A_NUMBER + 1))
            before = ((start - size, start) for size in range(1, _WORDS_OF_A_NUMBER + 1))
            for first, last in (*after, *before):
                if first >= 0 and last <= len(words) and parts[first] == parts[last - 1]:
                    number = number_key(words[first:last])
                    if number in self._book.numbers or ends_of(number):
                        span = min(start, first), max(stop, last)
                        yield from self._around(typed, *span, street, number)
        yield from self._without_a_street(typed)

    def _around(
        self, typed: Typed, start: int, stop: int, street: str, number: str
    ) -> Iterator[Reading]:
        """With each meaning of the words before and after those of the street and the number."""
        parts, size = typed.parts, len(typed.words)
        before, after = typed.pieces(0, start), typed.pieces(stop, size)
        attached = [
            *before[-1:] * (start > 0 and parts[start - 1] == parts[start]),
            *after[:1] * (stop < size and parts[stop] == parts[stop - 1]),
        ]
        meanings, needed, has_town = [], 0, False
        for index, piece in enumerate((*before, *after)):
            is_before = index < len(before)
            if own := self.localities(piece):
                meanings.append(own)
                has_town |= not is_before and bool(own[0].towns)
            elif piece in attached or _LIKE_A_DOOR.fullmatch(" ".join(piece)):
                return
            elif is_before and parts[start] != parts[stop - 1]:
                return  # it may be the number's true street
            else:  # such as a firm before the street, or a county after the town
                needed = max(needed, 1 if is_before or has_town else 2)
        for chosen in islice(product(*meanings), _MOST_READINGS):
            towns, postcodes = (sum((own[at] for own in chosen), ()) for at in (0, 1))
            yield Reading(street, number, towns, postcodes, needed)

    def _without_a_street(self, typed: Typed) -> Iterator[Reading]:
        """In the Netherlands and in Britain, a postcode and a number are an address."""
        words = typed.words
        for cut in range(1, len(words) if len(words) <= _WORDS_OF_A_NUMBER + 2 else 0):
            for code, number in ((words[:cut], words[cut:]), (words[cut:], words[:cut])):
                if is_fine(key := postcode_key(code)) and key in self._book.postcodes:
                    yield Reading("", number_key(number), (), (key,), 1)

    def _localities(self, words: Words) -> tuple[Locality, ...]:
        """The ways in which these are towns, postcodes and countries. Longer names come first."""
        if not words:
            return (Locality(),)
        book, found = self._book, []
        for cut in range(min(len(words), _WORDS_OF_A_TOWN), 0, -1):
            head, heads = words[:cut], []
            if (town := town_key(head)) in book.towns:
                heads.append(Locality(towns=(town,)))
            elif (joined := "".join(head)) in _COUNTRIES or joined in book.regions:
                heads.append(Locality())
            if (code := postcode_key(head)) in book.postcodes or _POSTCODE.fullmatch(
                " ".join(head)
            ):
                heads.append(Locality(postcodes=(code,)))
            for own, rest in product(heads, self.localities(words[cut:]) if heads else ()):
                found.append(Locality(own.towns + rest.towns, own.postcodes + rest.postcodes))
        return tuple(dict.fromkeys(found))[:_MOST_MEANINGS]


def ends_of(number: str) -> Words:
    """Those of a range, such as 12 and 14 for 12-14."""
    return ends.groups() if (ends := _RANGE.fullmatch(number)) else ()


def is_fine(postcode: str) -> bool:
    """Whether it is that of a few houses, as whole ones with letters are."""
    return len(postcode) > 4 and not postcode.isdecimal()
