"""What the user says about a table, beside the table itself."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._model.display.words import listed
from ..._model.fleets import kind_name
from ..._model.validation.checks import real_number
from ..._roads.sources import Sources
from ...errors import InputError
from ...vehicle import Vehicle
from ..decoding import located
from ..questions import Log
from ..rows import shown
from .addresses import Finder
from .cells import Body
from .columns.account import DETAIL, IGNORED
from .columns.address_titles import PARTS, REGION, TOWN
from .columns.fields import Layout
from .columns.resolver import Naming, Said, is_called
from .columns.titles import is_same
from .columns.trip_ends import end_in
from .columns.vocabulary import spelling
from .numerals import Numerals
from .sources.sheets import DROPOFF, PICKUP, Sheet, folded
from .times.moments import Times, as_number

if TYPE_CHECKING:
    from ..read_options import ReadOptions

MAX_DURATION = "max_duration (--max-duration)"
MAX_LATE, LATE_COST = "max_late (--max-late)", "late_cost (--late-cost)"


class MatrixOptions(NamedTuple):
    distance: Any
    duration: Any
    duration_unit: str | None
    encoding: str | None
    decimal: str | None


@dataclass(frozen=True)
class SideTable:
    """The rows of a table that stands beside the stops."""

    source: str  # as messages name it
    sheet: Sheet


@dataclass(frozen=True)
class TableOptions:
    """Those that need checking or opening. The others are as `given`."""

    given: ReadOptions
    log: Log
    matrices: MatrixOptions
    said: Said  # still for all the sheets at once
    capacity: float | None
    capacities: dict[str, float]  # by measure, in place of `capacity`
    speed: float | None
    minutes_a_unit: float | None
    max_duration: float | timedelta | None
    max_late: float | timedelta | None
    late_cost: float | None
    roads: Sources | None
    finder: Finder | None  # of addresses, if there is a map file
    fleet: SideTable | tuple[Vehicle, ...] | None = None
    fleet_named: Sequence[Naming] = ()
    depots: SideTable | None = None
    sheets: Sequence[str] = ()  # of the workbook, which `ignore` may name too

    def __post_init__(self) -> None:
        if self.roads is not None and (self.speed is not None or self.has_matrix):
            raise InputError(
                "roads (--roads) give the distances and the driving times, so leave out speed, "
                "distance and duration; a fleet's speed factor makes a vehicle slower"
            )

    @property
    def notes(self) -> list[str]:
        return self.log.notes

    @property
    def has_capacity(self) -> bool:
        return self.capacity is not None or bool(self.capacities)

    @property
    def has_matrix(self) -> bool:
        return self.matrices.distance is not None or self.matrices.duration is not None


def texts_in(name: str, given: Any) -> list[str]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        return [] if given is None else [str(given)]
    if isinstance(given, Mapping):
        raise InputError(f"{name} must be a list of titles, such as ['Opened', 'Closed']")
    return list(map(str, given))


def pairs_in(name: str, given: Any, example: str) -> list[tuple[str, str]]:
    """A key may have a list of values."""
    if not isinstance(given, Mapping | None):
        raise InputError(f"{name} must be a mapping, such as {example}")
    return [(str(key), text) for key, own in (given or {}).items() for text in texts_in(name, own)]


def namings(layout: Layout, given: Any) -> list[Naming]:
    """Several titles for a window are numbered in their order."""
    pairs = pairs_in(layout.option, given, "{'id': 'Reference'}")
    own = [_naming(layout, key, title) for key, title in pairs]
    alike = [(*naming[:2], naming.end or end_in(naming.title)[0]) for naming in own]
    for _, group in groupby(range(len(own)), alike.__getitem__):
        if (indices := list(group))[1:] and own[indices[0]].field.several == "numbered":
            for number, index in enumerate(indices, 1):
                own[index] = own[index]._replace(part=own[index].part or str(number))
    return own


def _naming(layout: Layout, key: str, title: str) -> Naming:
    """As in "pickup lat", an end of a trip may stand before a field of the stops."""
    end, _, rest = key.replace("_", " ", 1).partition(" ")
    if not (rest and end.casefold() in (PICKUP, DROPOFF) and layout.option == "columns"):
        end, rest = "", key
    parts = {spelling(part): part for part in PARTS if part != REGION} | {"city": TOWN}
    if layout.option == "columns" and (part := parts.get(spelling(rest))):
        return Naming(layout.by_name[DETAIL], part, title, end.casefold())
    return Naming(*layout.field_called(rest), title, end.casefold())


def said_of(
    stops: Body, fleet: Body | None, depots: Body | None, options: TableOptions
) -> tuple[Said, Said, Said]:
    """For each of the three. A title that the stops have is theirs first."""
    bodies, said = [body for body in (stops, fleet, depots) if body is not None], options.said

    def has(title: str, *among: Body | None) -> bool:
        return any(is_called(own, title) for body in among if body for own in body.columns)

    def require(title: str, purpose: str, *among: Body | None) -> None:
        if not has(title, *among) and folded(title) not in options.given.remembered.titles:
            body = among[0] or stops
            raise InputError(body.about(f"there is no column {shown(title)} {purpose}"))

    aside, has_rest = list[tuple[str, str]](), False
    for entry, end in said.set_aside:  # one title, or else several with commas between them
        for title in [entry] if has(entry, *bodies) else map(str.strip, entry.split(",")):
            if end == DETAIL and title == "rest" and not has(title, *bodies):
                has_rest = True
            elif title and not any(is_same(title, sheet) for sheet in options.sheets):
                require(title, "to ignore" if end == IGNORED else "for details", *bodies)
                aside.append((title, end))
    for naming in said.named:
        require(naming.title, f"for {naming.field.name}", stops, depots)
    for naming in options.fleet_named:
        if fleet is None and folded(naming.title) not in options.given.remembered.titles:
            raise InputError("fleet_columns (--fleet-columns) applies only to a fleet table")
        require(naming.title, f"for {naming.field.name}", fleet)
    only = []
    for title, value in said.only:
        while "=" in value and not has(title, *bodies):  # as in "Chilled (1=yes)=1"
            title, value = f"{title}={value.partition('=')[0]}", value.partition("=")[2]
        if not has(title, *bodies):
            raise InputError(f"there is no column {shown(title)} for only (--only)")
        only.append((title, value))
    beside = Said(
        set_aside=[own for own in aside if not has(own[0], stops)],
        if_spare=aside,
        only=[own for own in only if not has(own[0], stops)],
        rest_are_details=has_rest,
    )
    own = said._replace(set_aside=aside, only=only, rest_are_details=has_rest)
    return own, beside._replace(named=options.fleet_named), beside._replace(named=said.named)


def checked_duration(value: Any, name: str = MAX_DURATION) -> float | timedelta:
    """A number in the unit of the other times, or a length such as 8 h."""
    if isinstance(value, np.timedelta64):
        value = str(value)
    with located(name):
        text = value.strip() if isinstance(value, str) else value
        length = Times((), Numerals((), None, None)).read_length(text)
        real_number("it", as_number(length, None), zero_allowed=True)
    return length


def within_duration(
    fleet: Sequence[Vehicle], limit: float, notes: list[str]
) -> tuple[Vehicle, ...]:
    """A limit for all must not lift a vehicle's own."""
    own = {k for k, v in enumerate(fleet) if v.max_duration is not None and v.max_duration < limit}
    if own:
        names = listed([kind_name(fleet, kind) for kind in sorted(own)])
        notes.append(f"these vehicles keep their own limit, which is below {MAX_DURATION}: {names}")
    return tuple(v if k in own else replace(v, max_duration=limit) for k, v in enumerate(fleet))
