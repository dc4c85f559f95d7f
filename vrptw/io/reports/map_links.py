"""A link that opens a stop in a map. Nothing is sent until someone follows it."""

from __future__ import annotations

from urllib.parse import quote

from ...instance import Instance
from ..tables.columns.address_titles import LINE, NUMBER, PARTS, STREET, part_in

# Google's "Maps URLs" need no key, and open the app on a phone that has it.
_SEARCH = "https://www.google.com/maps/search/?api=1&query="
_LONGEST_URL = 2048


def address_titles(instance: Instance) -> list[str]:
    """The details that make up an address, from the street to the country."""
    parts = {title: part_in(title) for title in instance.details}
    titles = sorted(filter(parts.get, parts), key=lambda title: PARTS.index(parts[title]))
    return titles if titles and parts[titles[0]] in (STREET, LINE, NUMBER) else []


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
