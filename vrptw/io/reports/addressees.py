"""Which details tell a driver whom to visit: the name, the address and the phone."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ...instance import Instance
from ..tables.columns.address_titles import title_of
from ..tables.columns.vocabulary import word_set
from .map_links import address_titles

_NOT_A_CUSTOMER = ("address", "remark", "product", "money", "date", "time", "driver", "vehicle")
_OF_OTHERS = word_set(
    "id no nr num number nummer numero numer code ref reference type kind group sales rep manager "
    "billing bill invoice rechnungs order depot route tour"
)
_GIVEN = word_set("first firstname vorname prenom imie")
_FAMILY = word_set("last lastname surname nachname apellido apellidos nazwisko")
_PHONES = word_set(
    "phone mobile cell tel telephone telefon handy mobil portable telefono movil telefonu"
)
_NUMBER = re.compile(r"\+?[\d(][\d ()./\u00a0-]{4,}\d")
_BETWEEN_NUMBERS = re.compile(r"(\s*[,;\n]\s*|(?<=\d{4}) / (?=[0+])| or )")


class Addressees:
    def __init__(self, instance: Instance) -> None:
        self._instance, details = instance, instance.details
        self.address_titles = address_titles(instance)
        self.name_titles = _name_titles(instance)
        self.phone_titles = [t for t in details if not _PHONES.isdisjoint(title_of(t).words)]
        self._order_titles = order_titles(instance)[:1]
        #: A date that all the stops share says nothing of any one.
        self.dates = {
            title: texts[-1]
            for title, texts in details.items()
            if title_of(title).has("date", "time") and instance.num_customers > 1
            if texts[-1] and len({*texts[instance.depots :]}) == 1
        }

    def name(self, node: int) -> str:
        return self._joined(" ", self.name_titles, node)

    def address(self, node: int) -> str:
        return self._joined(", ", self.address_titles, node)

    def order(self, node: int) -> str:
        return self._joined("", self._order_titles, node)

    def _joined(self, mark: str, titles: list[str], node: int) -> str:
        return mark.join(filter(None, (self._instance.details[title][node] for title in titles)))


def _name_titles(instance: Instance) -> list[str]:
    """One column, or a given name and a family name."""
    merits, parts = {}, {}
    for text, cells in instance.details.items():
        title, names = title_of(text), [cell for cell in cells[instance.depots :] if cell]
        is_contact = title.has("contact")
        if title.has(*_NOT_A_CUSTOMER) or not _OF_OTHERS.isdisjoint(title.words):
            continue
        if 2 * sum(any(map(str.isalpha, name)) and "@" not in name for name in names) <= len(names):
            continue
        if not _GIVEN.isdisjoint(title.words) or not _FAMILY.isdisjoint(title.words):
            parts[text] = _GIVEN.isdisjoint(title.words)
        elif title.has("name") or (title.has("party", "stop") and not is_contact):
            merits[text] = not is_contact, title.has("name"), title.has("party", "stop")
    if merits and (not parts or max(merits.values())[0]):
        return [max(merits, key=merits.__getitem__)]
    return sorted(parts, key=parts.__getitem__)


def order_titles(instance: Instance) -> list[str]:
    """Of the details that hold an order's number."""
    titles = {text: title_of(text) for text in instance.details}
    others = ("date", "time", "money", "status", "remark", "kind", "load", "party", "product")
    return [
        t for t, own in titles.items() if own.has("order", "reference") and not own.has(*others)
    ]


def dialled(text: str) -> list[tuple[str, str]]:
    """The text in pieces, each with the number to dial if it is one."""
    pieces = []
    for piece in filter(None, _BETWEEN_NUMBERS.split(text)):
        found = _NUMBER.match(piece)
        digits = re.sub(r"[^0-9+]", "", found[0].replace("(0)", "") if found else "")
        pieces.append((piece, digits if 6 <= len(digits) <= 16 else ""))
    return pieces


def driver_in(details: Mapping[str, str]) -> str:
    """Among a vehicle's details."""
    titles = ((title_of(title), text) for title, text in details.items())
    return next((text for t, text in titles if t.has("driver") and not t.has("contact")), "")
