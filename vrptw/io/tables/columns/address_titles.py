"""Which part of an address a column's title names."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from .account import DETAIL, Column
from .roles import STOP_ROLES
from .titles import Lexicon, Title
from .vocabulary import word_set

#: In the order in which they are written. A line may be a whole address.
PARTS = STREET, LINE, NUMBER, POSTCODE, TOWN, REGION = (
    *("street", "address", "house number"),
    *("postcode", "town", "region"),
)
_WORDS = {
    POSTCODE: word_set("postcode postal post zip plz postleitzahl cp pocztowy"),
    TOWN: word_set(
        "city town suburb ort stadt ville commune ciudad localidad poblacion miasto miejscowosc "
        "plaats woonplaats village locality municipality dorf gemeinde ortschaft pueblo dorp"
    ),
    REGION: word_set("county state province country land pays provincia pais kraj"),
    STREET: word_set("street strasse str rue voie calle ulica straat"),
    NUMBER: word_set("house haus huis domu building toevoeging"),
    LINE: word_set("address addr adresse anschrift direccion domicilio adres"),
}
_NUMBERS = word_set("no nr num number nummer n numero numer")
_ELSEWHERE = word_set(
    "ip web billing bill invoice rechnungs facture facturation factura facturacion faktury sender "
    "absender id type order payment"
)


@cache
def _lexicon() -> Lexicon:
    return Lexicon(STOP_ROLES)


def title_of(text: str) -> Title:
    """Without the number of a line, as in Address2."""
    return _lexicon().title(re.sub(r"\d+", " ", text))


@lru_cache(maxsize=4096)
def part_in(text: str) -> str:
    """Empty for a title that names none, or that of a bill or an email."""
    title = title_of(text)
    words = set(title.words)
    if title.has("contact", "remark", "money", "time") or words & _ELSEWHERE:
        return ""
    parts = [part for part, own in _WORDS.items() if words & own]
    if STREET in parts and (NUMBER in parts or words & _NUMBERS):
        return NUMBER
    if parts == [LINE] and (words & _NUMBERS or "code" in words):
        return ""
    if parts == [NUMBER] and title.has("name"):
        return LINE
    return STREET if STREET in parts else "".join(parts[:1])


def is_of_an_address(column: Column) -> bool:
    """By its title, or as the user says."""
    return (column.field == DETAIL and column.part in PARTS) or bool(part_in(column.title.text))


def is_bare_number(text: str) -> bool:
    """Beside a street such a column holds house numbers, or what is added to them."""
    words = title_of(text).words
    return len(words) == 1 and words[0] in _NUMBERS | {"zusatz", "suffix"}
