"""A link that opens a stop in a map. Nothing is sent until someone follows it."""

from __future__ import annotations

from urllib.parse import quote

from ...instance import Instance
from ..tables.columns.vocabulary import words_of

# Google's "Maps URLs" need no key, and open the app on a phone that has it.
_SEARCH = "https://www.google.com/maps/search/?api=1&query="
_LONGEST_URL = 2048
_STREETS = (
    "address addr street adresse anschrift strasse rue direccion domicilio calle adres ulica "
    "lieferadresse lieferanschrift streetaddress deliveryaddress addressline"
)
_HOUSES = "house housenumber hausnummer hausnr domu"
_TOWNS = (
    "postcode postal postalcode zip zipcode plz postleitzahl pocztowy city town ort stadt ville "
    "ciudad localidad miasto miejscowosc county state province country land pays pais kraj"
)
_ELSEWHERE = (
    "email mail ip web billing invoice facturation facturacion id note notes order payment "
    "phone tel type"
)


def address_titles(instance: Instance) -> list[str]:
    """The details that make up an address, from the street to the country."""
    words = {title: {w.rstrip("0123456789") for w in words_of(title)} for title in instance.details}
    words = {title: own for title, own in words.items() if own.isdisjoint(_ELSEWHERE.split())}
    streets, houses, towns = (
        [title for title, own in words.items() if own.intersection(known.split())]
        for known in (_STREETS, _HOUSES, _TOWNS)
    )
    return list(dict.fromkeys([*streets, *houses, *towns])) if streets else []


def map_links(instance: Instance) -> list[str]:
    """By node, and empty where there is none. A position, which was planned for, beats words."""
    if instance.latlon is not None:
        return [f"{_SEARCH}{lat:.6f}%2C{lon:.6f}" for lat, lon in instance.latlon.tolist()]
    columns = [instance.details[title] for title in address_titles(instance)]
    links = []
    for node in range(len(instance.ids)):
        parts = [" ".join(texts[node].split()) for texts in columns]
        link = _SEARCH + quote(", ".join(filter(None, parts)), safe="", errors="replace")
        links.append(link if parts and parts[0] and len(link) <= _LONGEST_URL else "")
    return links
