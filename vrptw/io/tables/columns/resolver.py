"""The one place where columns get their fields, from a sheet and its table of columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ....errors import InputError
from ...rows import shown
from ..cells import Body
from ..sources.sheets import Row
from .account import BY_CELLS, DETAIL, NAMED, TITLED, WORDED, Account, Column
from .contents import Contents
from .fields import Around, Field, Layout
from .measures import may_measure_the_same
from .titles import is_same
from .vocabulary import spelling


class Naming(NamedTuple):
    field: Field
    part: str
    title: str
    end: str = ""  # of a trip


class Said(NamedTuple):
    """What the user says about the columns of one sheet."""

    named: Sequence[Naming] = ()
    #: Titles, each with `DETAIL` or `IGNORED`. The second kind only hold for what is no field.
    set_aside: Sequence[tuple[str, str]] = ()
    if_spare: Sequence[tuple[str, str]] = ()
    only: Sequence[tuple[str, str]] = ()  # titles and values
    rest_are_details: bool = False


NOTHING_SAID = Said()


class _Claim(NamedTuple):
    rank: float
    field: Field
    part: str
    unit: str
    contents: Contents


def is_called(column: Column, title: str) -> bool:
    return is_same(column.name, title) or is_same(column.typed, title)


def resolve(body: Body, rows: Sequence[Row], layout: Layout, said: Said, around: Around) -> Account:
    """The columns that it leaves without a field are for `settle`."""
    claims, spare = list[_Claim](), dict[int, Column]()
    # The stops and the depots share an option, but not all their fields.
    known = (own for own in said.named if own.field.name in layout.by_name)
    namings = [own._replace(field=layout.by_name[own.field.name]) for own in known]
    for column in body.columns:
        contents = Contents(rows, column)
        if named := [naming for naming in namings if is_same(column.name, naming.title)]:
            contents.is_titled = True
            claims += [_named(body, contents, naming, layout, around) for naming in named]
        elif ends := [end for title, end in said.set_aside if is_called(column, title)]:
            spare[column.place] = column._replace(field=ends[0])
        else:
            own, spare[column.place] = _claims(contents, layout, around)
            claims += own
    claims.sort(key=lambda claim: (claim.rank, layout.order[id(claim.field)]))
    while lost := _not_agreeing(won := _assigned(claims, around)):
        for claim, cause in lost:
            claims.remove(claim)
            place = claim.contents.column.place
            spare[place] = spare[place]._replace(cause=cause)
    columns = [
        contents.column._replace(
            field=field.name, part=part, unit=unit, rank=rank, is_shown=field.is_shown
        )
        for rank, field, part, unit, contents in won
    ]
    for claim in (claim for claim in claims if claim not in won):
        column, field = claim.contents.column, claim.field
        rivals = [c for c in claims if c is not claim and (c in won or c.rank == claim.rank)]
        rival = next((c.contents.column for c in rivals if _clash(c, claim)), column)
        cause = f"both {shown(rival.name)} and {shown(column.name)} could be {field}"
        if claim.rank == NAMED:
            raise InputError(f"{layout.option} names too much: {cause}")
        if field.name != "id":
            spare[column.place] = spare[column.place]._replace(cause=cause)
    taken = {column.place for column in columns if column.field != DETAIL}
    columns = [column for column in columns if column.field != DETAIL or column.place not in taken]
    taken = {column.place for column in columns}
    columns += [column for place, column in spare.items() if place not in taken]
    return Account(tuple(sorted(columns, key=lambda column: column.place)))


def _named(body: Body, column: Contents, naming: Naming, layout: Layout, around: Around) -> _Claim:
    (field, part, title, _), unit = naming, naming.field.kind.unit(column.title)
    place = body.place(body.header_row, column.column)
    if field.kind.units is None:  # its unit is its measure
        is_same_unit = may_measure_the_same(unit or column.title.full, part)
        unit, part = (part or unit if is_same_unit else None), part or unit or ""
    elif field.several == "measured":
        measures = [m for m in around.measures if not part or spelling(m) == spelling(part)]
        if len(measures) != 1 or (field.name != "demand" and not around.has_capacity):
            known = ", ".join(filter(None, around.measures))
            advice = f"name one of the measures {known}, as in {field.name} MEASURE={title}"
            raise InputError(f"{place}: {advice if known else 'give one capacity (--capacity)'}")
        part = measures[0]
    elif spelling(part) in field.kind.units:
        unit, part = spelling(part), ""
    if unit is None and column.numbers:
        is_time = "min" in (field.kind.units or ())
        way = f"say its unit, as in '{field.name} min={title}'" if is_time else "convert its cells"
        raise InputError(f"{place}: {_foreign_unit(column)}; {way}")
    return _Claim(NAMED, field, part, unit or "", column)


def _foreign_unit(column: Contents) -> str:
    stated = column.title.remark or column.title.text
    return f"the unit {shown(stated)} is unknown or missing, and units are not converted"


def _claims(column: Contents, layout: Layout, around: Around) -> tuple[list[_Claim], Column]:
    """Its best one, and one as the id. With the column as it is if it gets no field."""
    matches = {id(match.field): match for match in layout.matches(column.title)}
    column.is_titled = any(match.rank == TITLED for match in matches.values())
    claims, admitted, doubts = list[_Claim](), list[_Claim](), list[tuple[float, str, str]]()
    for field in layout.fields:
        _, rank, part = matches.get(id(field), (field, None, ""))
        best = min(
            (claim.rank for claim in claims if claim.field.name != "id"), default=BY_CELLS + 1
        )
        # Looking at all the cells is slow, and could not beat a title.
        is_settled = best <= WORDED and field.several != "measured"
        if (rank is None and (is_settled or not field.claims)) or (rank and rank > best):
            continue
        parts = [*field.claims(column, around, rank)] if field.claims else [(rank or 0, part)]
        unit, cause = field.kind.unit(column.title), ""
        parts = [(own, unit or "" if field.kind.units is None else part) for own, part in parts]
        if unit is None and column.numbers and not column.times:
            cause = _foreign_unit(column)
        elif not column.cells:
            own = (_Claim(BY_CELLS, field, p, unit or "", column) for r, p in parts if r <= TITLED)
            admitted += own
        elif parts and field.kind.fits(column):
            claims += [_Claim(own, field, part, unit or "", column) for own, part in parts]
        elif parts and field.kind.admits(column) and min(parts)[0] <= TITLED:
            own = (_Claim(r, field, part, unit or "", column) for r, part in parts)
            (claims if field.name == "id" else admitted).extend(own)
        elif parts:
            cause = f"{shown(next(reversed(column.cells.values())))} is not {field.kind.name}"
        if rank and rank <= WORDED and field.name not in ("id", DETAIL):
            doubts.append((rank, field.name, cause))
    ids = [claim for claim in claims if claim.field.name == "id"]
    rules = [claim for claim in claims if claim not in ids and claim.field.name != DETAIL]
    others = [claim for claim in claims if claim not in ids]
    others = others if rules and min(c.rank for c in rules) <= WORDED else admitted or others
    winner = min(others, key=lambda claim: claim.rank, default=None)
    _, doubt, cause = min(doubts, key=lambda own: own[0], default=(0, "", ""))
    if winner is not None and winner.field.name != DETAIL:
        doubt, cause = winner.field.name, ""
    return [*ids, *filter(None, [winner])], column.column._replace(doubt=doubt, cause=cause)


def _clash(one: _Claim, other: _Claim) -> bool:
    first, second = one.field, other.field
    are_rivals = first.name in second.rivals.split() or second.name in first.rivals.split()
    is_one_field = first.name == second.name and first.several != "any"
    return (are_rivals or is_one_field) and spelling(one.part) == spelling(other.part)


def _assigned(claims: list[_Claim], around: Around) -> list[_Claim]:
    """In the order of their ranks. Where two are equal, neither gets the field, nor a later one."""
    won, tied = list[_Claim](), list[_Claim]()
    for _, group in groupby(claims, lambda claim: (claim.rank, id(claim.field))):
        ids = [claim.contents for claim in won if claim.field.name == "id"]
        used = [claim.contents for claim in won]
        free = [
            claim
            for claim in group
            # A position, or an order's number, may also serve as the id.
            if claim.rank == NAMED
            or claim.contents not in used
            or (claim.contents in ids and claim.field.name in ("position", "order"))
            if not any(_clash(claim, other) for other in (*won, *tied))
        ]
        if free and (prefer := free[0].field.prefer) and free[0].rank != NAMED:
            free = (
                [max(free, key=lambda claim: prefer(claim.contents, around))] if free[1:] else free
            )
        for claim in free:
            is_tied = any(_clash(claim, other) for other in free if other is not claim)
            (tied if is_tied else won).append(claim)
    return won


def _not_agreeing(won: list[_Claim]) -> list[tuple[_Claim, str]]:
    taken = {(claim.field.name, claim.part): claim.contents for claim in won}

    def faults() -> Iterator[tuple[_Claim, str]]:
        for claim in (claim for claim in won if claim.rank != NAMED):
            field = claim.field
            if field.partner and (field.partner, "") not in taken:
                yield claim, f"it has no partner for {field.partner.replace('_', ' ')}"
            elif field.agrees and not field.agrees(claim.contents, taken, claim.part):
                yield claim, f"as {field}, it would not go with the other columns"

    return list(faults())
