"""Finding a sheet's header, and any row of units under it."""

from __future__ import annotations

import re
from collections import Counter

from ..cells import Body, cell_at, is_amount, is_blank
from ..sources.sheets import HEADER_WITHIN, Row, Sheet
from . import vocabulary as known
from .account import DETAIL, PLACE_FIELDS, TITLED, WORDED, Column
from .address_titles import LINE, NUMBER, STREET, part_in, title_of
from .fields import Layout
from .resolver import NOTHING_SAID, Said
from .titles import is_same

_UNITS = frozenset().union(
    *(known.CLOCK_FORMATS, known.DEGREES, known.LOAD_UNITS, known.TIME_UNITS, known.MONEY),
    *(known.KILOMETRES, known.SPEED_UNITS, ("m", "mi", "miles", "in")),
)
_WIDEST = 100


def header_merit(rows: list[Row], layout: Layout, said: Said = NOTHING_SAID) -> int:
    """At least 2 if one of the first rows has the titles of two fields."""
    return _best_row(rows, layout, said)[1]


def delimiter_merit(rows: list[Row], layout: Layout, said: Said) -> int:
    """Where no title is known, the delimiter that gives the most of them is right."""
    position, merit = _best_row(rows, layout, said)
    return _WIDEST * merit + min(len(rows[position].cells), _WIDEST - 1) if rows else 0


def body_of(source: str, sheet: Sheet, layout: Layout, said: Said, least_merit: int) -> Body | None:
    """None if no row looks like a header. One of unknown titles does, above a row of numbers."""
    position, merit = _best_row(sheet.rows, layout, said)
    header, *rows = sheet.rows[position:] or [Row(0, [])]
    titles = [" ".join(str(cell).split()) if cell is not None else "" for cell in header.cells]
    is_plain = sum(map(bool, titles)) > 1 and not any(map(is_amount, header.cells))
    has_address = bool(merit) and any(_is_a_street(title, layout) for title in titles)
    if (
        merit < least_merit
        and not has_address
        and not (is_plain and any(map(is_amount, rows[-1].cells if rows else ())))
    ):
        return None
    if sheet.delimiter is None:  # in text, such a cell is one too many
        titles += [""] * (max((len(row.cells) for row in rows), default=0) - len(titles))
    units, columns, count = _units_in(rows, titles), list[Column](), Counter[str]()
    for place, typed in enumerate(titles):
        name = typed or f"column {place + 1}"
        count[name.casefold()] += 1
        name += f" ({count[name.casefold()]})" * (count[name.casefold()] > 1)
        columns.append(
            Column(place, name, typed, layout.lexicon.title(typed, units.get(place, "")))
        )
    units_row = rows.pop(0).number if units else None
    return Body(source, sheet._replace(rows=rows), header.number, tuple(columns), units_row)


def _best_row(rows: list[Row], layout: Layout, said: Said) -> tuple[int, int]:
    """Its position and merit. A stop's own row may have known words too, but also numbers."""
    filled = [[cell for cell in row.cells if cell is not None] for row in rows[:HEADER_WITHIN]]
    best, found, widest = (False, False, 0, 0, 0), (0, 0), max(map(len, filled), default=0)
    for position, cells in enumerate(filled):
        is_text, is_wide = 3 * sum(map(is_amount, cells)) <= len(cells), 2 * len(cells) >= widest
        if (is_text, is_wide) >= best[:2]:
            fields, whole = _fields_in([c for c in cells if isinstance(c, str)], layout, said)
            merit = fields + whole * (fields > 1)
            own = is_text, is_wide or merit > 3, fields + 2 * whole, merit, len(cells) * (not merit)
            if own > best:
                best, found = own, (position, merit)
    return found


def _fields_in(texts: list[str], layout: Layout, said: Said) -> tuple[int, int]:
    """How many these titles have, and how many of those under a whole title."""
    ranks = {own.field.name: 0.0 for own in said.named if any(is_same(t, own.title) for t in texts)}
    ranks = {name: rank for name, rank in ranks.items() if name in layout.by_name}
    for text in texts[:_WIDEST]:
        for field, rank, _ in layout.matches(layout.lexicon.title(text))[:1]:
            if rank <= WORDED and field.name != DETAIL:
                ranks[field.name] = min(rank, ranks.get(field.name, rank))
    own = [r for name, r in ranks.items() if layout.by_name[name].partner in ("", *ranks)]
    if not ranks.keys() & PLACE_FIELDS and any(_is_a_street(t, layout) for t in texts[:_WIDEST]):
        own.append(WORDED)
    return len(own), sum(rank <= TITLED for rank in own)


def _is_a_street(text: str, layout: Layout) -> bool:
    """A title of that kind, and not a street itself."""
    is_own = "lat" in layout.by_name and part_in(text) in (STREET, LINE, NUMBER)
    return is_own and any(
        field.name == DETAIL and rank <= WORDED for field, rank, _ in layout.matches(title_of(text))
    )


def _units_in(rows: list[Row], titles: list[str]) -> dict[int, str]:
    """By column, if the first row holds little else. A unit that we do not know counts too."""
    first, *rest = rows[:HEADER_WITHIN] or [Row(0, [])]
    cells = {
        place: cell
        for place, cell in enumerate(first.cells)
        if not is_blank(cell) and [cell] != titles[place : place + 1]
    }
    if not all(isinstance(c, str) and not known.FAILED_CELL.search(c) for c in cells.values()):
        return {}
    units = [place for place, cell in cells.items() if _UNITS.issuperset(known.words_of(cell))]
    has_digits = any(re.search(r"\d", cells[place]) for place in cells.keys() - units)
    over_amounts = any(is_amount(cell_at(row, place)) for place in units for row in rest)
    return cells if over_amounts and not has_digits and 2 * len(units) >= len(cells) else {}
