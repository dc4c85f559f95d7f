"""Which columns make up an address, and its text in each row."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..cells import Table, is_blank, text_of
from .account import DETAIL, Column
from .address_titles import LINE, NUMBER, PARTS, REGION, STREET, is_bare_number, part_in, title_of
from .contents import Contents

_SPARE = ("", "id", DETAIL)
_OF_THE_DELIVERY = {"ship", "shipping", "shipto", "delivery", "liefer", "livraison", "entrega"}


def address_columns(table: Table, among: Iterable[Column] | None = None) -> list[Column]:
    """Each has its `part`. There are none unless one of them can hold a street."""
    spare = [c for c in (table.account.columns if among is None else among) if c.field in _SPARE]
    spare = [own for own in spare if own <= (table.account.twin_of(own) or own)]
    named = [own for own in spare if own.field == DETAIL and own.part in PARTS]
    said = {own.part for own in named}
    said |= {STREET, LINE} if said & {STREET, LINE} else set()
    titled = (own._replace(part=part_in(own.title.text)) for own in spare if own not in named)
    found = [own for own in titled if own.part not in ("", REGION, *said)]
    # Beside the address of the delivery, a bare one is the customer's own.
    own = [column for column in found if _OF_THE_DELIVERY & {*title_of(column.title.text).words}]
    is_whole = any(column.part in (STREET, LINE) for column in own)
    parts = {column.part for column in own} | ({STREET, LINE} if is_whole else set())
    found = [*named, *(column for column in found if column in own or column.part not in parts)]
    for column in sorted(spare):
        if _holds_house_numbers(table, column, found):
            found.append(column._replace(part=NUMBER))
    return sorted(found) if any(own.part in (STREET, LINE, NUMBER) for own in found) else []


def _holds_house_numbers(table: Table, column: Column, found: list[Column]) -> bool:
    """A column called No must stand beside the street, and must not only count the rows."""
    beside = [own for own in found if abs(own.place - column.place) == 1]
    if (
        not column.place
        or not is_bare_number(column.title.text)
        or column.place in (c.place for c in found)
    ):
        return False
    streets = (cell for own in beside if own.part in (STREET, LINE) for cell in table.filled(own))
    lacks = [not any(map(str.isdigit, str(cell))) for cell in streets]
    is_addition = any(own.part == NUMBER and own.place < column.place for own in beside)
    is_number = 2 * sum(lacks) > len(lacks) and not Contents(table.rows, column).is_an_index
    return is_number or (is_addition and not column.title.has("key"))


def address_texts(table: Table, columns: Sequence[Column]) -> list[str]:
    """A street and its number stand together, and commas stand between the other parts."""
    cells = [["" if is_blank(c) else text_of(c) for c in table.cells(own)] for own in columns]
    parts = [column.part for column in columns]
    rows = zip(*cells, strict=True) if columns else [()] * len(table.rows)
    return [
        _text_of([(p, text) for p, text in zip(parts, row, strict=True) if text]) for row in rows
    ]


def _text_of(cells: list[tuple[str, str]]) -> str:
    lines = [text for wanted in (STREET, LINE) for part, text in cells if part == wanted]
    # An export may have the street both whole and in lines.
    lines = [own for own in dict.fromkeys(lines) if not any(own in x != own for x in lines)]
    main = lines[0] if lines else ""
    ends = (*main.split()[:1], *main.split()[-1:])
    door = (text for part, text in cells if text == main or (part == NUMBER and text not in ends))
    first = " ".join(dict.fromkeys(door))
    others = (text for part, text in cells if part not in (STREET, LINE, NUMBER))
    return ", ".join([first, *lines[1:], *others]) if first else ""
