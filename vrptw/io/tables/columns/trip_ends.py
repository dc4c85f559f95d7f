"""The account of a table that has one row for a trip, with columns for each of its two ends."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ....errors import InputError
from ...rows import shown
from ..cells import Body
from ..sources.sheets import DROPOFF, PICKUP, Row
from .account import (
    DETAIL,
    IGNORED,
    NAMED,
    NOT_OF_A_TRIP,
    OF_BOTH_ENDS,
    OF_ONE_END,
    PLACE_FIELDS,
    WINDOW_FIELDS,
    Account,
    Column,
)
from .address_titles import is_of_an_address
from .fields import Around
from .of_stops import STOPS
from .resolver import Said, is_called, resolve
from .roles import order_in
from .vocabulary import words_of

_WORDS = {
    PICKUP: "pick[ _-]?up|collection|origin(?!al)|abhol(?:ung)?|enl[eè]vement|ramassage|recogida"
    "|origen|odbi[oó]ru?",
    DROPOFF: "drop(?:[ _-]?off)?|delivery|destination|dest(?![a-z])|liefer(?:ung)?|ziel|livraison"
    "|entrega|destino|dostaw[ay]",
}
# With the word that may join it to the rest, as in "adresse de livraison".
_ENDS = {
    end: re.compile(
        rf"(?:\b(?:de |d['\u2019]|at ))?(?:(?<![^\W\d_])|(?-i:(?=[A-Z])))(?:{own})", re.I
    )
    for end, own in _WORDS.items()
}
_TRIP_ID = re.compile(r"(?:trip|ride|booking|fahrt|trajet|viaje|kurs)(?:id|no|nr|number|nummer)?")
_LABELS = ("id", "order")
_TIMES = (*WINDOW_FIELDS, "appointment")
_OF_AN_END = ("", IGNORED, *OF_BOTH_ENDS, *_TIMES)
_SAY_WHICH = "in a table of trips this is of one end: put pickup or dropoff before it"
_CAUSES = dict.fromkeys(OF_ONE_END, _SAY_WHICH) | dict.fromkeys(
    NOT_OF_A_TRIP,
    "a table of trips cannot have this field, since each load goes from its pickup to its dropoff",
)


def end_in(text: str) -> tuple[str, str]:
    """The end that a title names, if it names just one, and the rest of the title."""
    found = [(end, own) for end, pattern in _ENDS.items() if (own := pattern.search(text[:100]))]
    if len(found) != 1:
        return "", text
    end, word = found[0]
    return end, f"{text[: word.start()].strip()} {text[word.end() :].strip()}".strip(" _.:-")


def account_of_trips(body: Body, rows: Sequence[Row], said: Said, around: Around) -> Account | None:
    """None unless each end has a position or, in a table without any, an address."""
    marked = [_with_its_end(column, said) for column in body.columns]
    if len({column.end for column in marked} - {""}) < 2 and not any(n.end for n in said.named):
        return None

    def resolved(columns: Iterable[Column]) -> tuple[Column, ...]:
        return resolve(body._replace(columns=tuple(columns)), rows, STOPS, said, around).columns

    ends = [own for end in _ENDS for own in resolved(c for c in marked if c.end == end)]
    # The name of one end is no id, and may be its position too.
    others = {own.place for own in ends if own.field not in _LABELS}
    labels = {own.place: own._replace(field=DETAIL) for own in ends if own.place not in others}
    # A status or a load is the whole trip's, whichever end its title names.
    ends = [*labels.values(), *(own for own in ends if own.field in _OF_AN_END)]
    taken = {own.place for own in ends}
    shared = resolved(_with_plain_id(own) for own in body.columns if own.place not in taken)
    placed = [own for own in (*ends, *shared) if own.field in PLACE_FIELDS] or [
        own
        for own in ends
        if is_of_an_address(own) and not any(is_called(own, t) for t, _ in said.set_aside)
    ]
    if not {PICKUP, DROPOFF} <= {own.end for own in placed}:
        for naming in (own for own in said.named if own.end):
            raise InputError(
                f"{shown(naming.title)} is named for the {naming.end}, but a table of trips needs "
                "a position for both ends, as under pickup lat and dropoff lat"
            )
        return None
    _check_are_alike(body, ends)
    # As parts, the windows of the two ends stay apart, and may have different forms.
    ends = [c._replace(part=f"{c.end} {c.part}".strip()) if c.field in _TIMES else c for c in ends]
    columns = [*ends, *(_of_the_trip(own, ends) for own in shared)]
    return Account(tuple(sorted(columns, key=lambda column: column.place)))


def _with_its_end(column: Column, said: Said) -> Column:
    end, rest = end_in(column.title.text)
    named = [own.end for own in said.named if own.end and is_called(column, own.title)]
    if end and rest:
        column = column._replace(title=STOPS.lexicon.title(rest, column.title.remark))
    return column._replace(end=named[0] if named else end)


def _with_plain_id(column: Column) -> Column:
    """In any other table, a trip's number would be that of a route."""
    is_id = _TRIP_ID.fullmatch("".join(words_of(column.typed)))
    return column._replace(title=STOPS.lexicon.title("stop id")) if is_id else column


def _of_the_trip(column: Column, ends: list[Column]) -> Column:
    """One that cannot hold for both ends loses its field, and so is asked about."""
    cause = _CAUSES.get(column.field)
    rivals = [own.name for own in ends if own.field == column.field not in ("", DETAIL, IGNORED)]
    cause = cause or (f"beside {shown(rivals[0])}, {_SAY_WHICH}" if rivals else None)
    if cause is None:
        return column
    if column.rank == NAMED and column.field:
        raise InputError(f"{shown(column.name)} is named as {column.field}, but {cause}")
    return column._replace(field="", part="", doubt=column.field, cause=cause)


def _check_are_alike(body: Body, ends: list[Column]) -> None:
    """Two columns that hold one field are read as one."""

    def form(column: Column) -> tuple[object, ...]:
        is_global = not column.title.has("x", "xy")
        order = (is_global, order_in(column.title, is_global)[0]) * (column.field == "position")
        return column.field, column.unit, *order

    for fields in (PLACE_FIELDS, *((own,) for own in OF_BOTH_ENDS if own != DETAIL)):
        first, second = ([c for c in ends if c.end == end and c.field in fields] for end in _ENDS)
        if first and second and {*map(form, first)} != {*map(form, second)}:
            raise InputError(
                f"{body.place(body.header_row, second[0])}: its form or its unit is not that of "
                f"{shown(first[0].name)}; title, or name, the columns of both ends alike"
            )
