"""The fleet and the depots as tables, and finding them among the sheets of a workbook."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from difflib import get_close_matches

from ...questions import Answer
from ..columns.account import DETAIL, PLACE_FIELDS, TITLED
from ..columns.headers import body_of, header_merit
from ..columns.of_fleet import FLEET as FLEET
from ..columns.of_fleet import LABEL_FIELDS
from ..columns.of_stops import DEPOTS, STOPS
from ..columns.resolver import Said
from ..columns.titles import is_same
from ..columns.vocabulary import DEPOT_SHEETS, FLEET_SHEETS, spelling
from ..options import TableOptions
from ..side_tables import Subject
from ..sources.sheets import Row, Sheet
from ..sources.workbook import Book
from ..stops.depots import position_in


def fleet_subject(options: TableOptions) -> Subject:
    return Subject("the fleet", FLEET, Said(options.fleet_named), FLEET_SHEETS, "Vehicles or Fleet")


def depots_subject(options: TableOptions) -> Subject:
    return Subject("the depots", DEPOTS, options.said, DEPOT_SHEETS, "Depots")


def with_side_sheets(
    book: Book, options: TableOptions, merit: Callable[[list[Row]], int]
) -> tuple[TableOptions, list[str]]:
    """With the sheets of the fleet and the depots that are to be used."""
    free = [title for title in book.visible if title != options.given.sheet]
    fleets = _fleet_sheets(book, free, options)
    depots = [title for title in free if spelling(title) in DEPOT_SHEETS]
    depots = [title for title in depots if header_merit(book.sheet(title).rows, DEPOTS) > 1]
    # Such a sheet holds the stops, if no other does.
    if not any(merit(book.sheet(t).rows) > 1 for t in book.titles if t not in (*fleets, *depots)):
        fleets, depots = fleets if depots else [], []
    options, notes = replace(options, sheets=[*fleets, *depots]), options.notes
    fleets = _not_set_aside(fleets, options) if options.fleet is None else []
    depots = _not_set_aside(depots, options) if options.depots is None else []
    if fleets and options.has_capacity:
        notes.append(f"a capacity is given, so the sheet {fleets.pop()} is not used")
    elif fleets:
        options = replace(options, fleet=fleet_subject(options).from_book(book, fleets, notes))
    if depots and position_in(options.given.depot):
        notes.append(f"a depot is given, so the sheet {depots.pop()} is not used")
    elif depots:
        options = replace(options, depots=depots_subject(options).from_book(book, depots, notes))
    if options.fleet is None:
        options = _asking_about_fleets(book, [t for t in free if t not in options.sheets], options)
    return options, fleets + depots


def _set_aside(options: TableOptions) -> list[str]:
    return [part for entry, _ in options.said.set_aside for part in (entry, *entry.split(","))]


def _not_set_aside(titles: list[str], options: TableOptions) -> list[str]:
    entries = _set_aside(options)
    return [title for title in titles if not any(is_same(title, entry) for entry in entries)]


def _asking_about_fleets(book: Book, titles: list[str], options: TableOptions) -> TableOptions:
    """Under a name that we do not know, a fleet's sheet would be passed over."""

    def is_like_a_fleet(sheet: Sheet) -> bool:
        body = body_of("", sheet, FLEET, Said(), least_merit=2)
        is_crew = body and any(
            own.title.has("vehicle", "driver", "plate", "shift") for own in body.columns
        )
        return bool(is_crew) and _has_rules(sheet, options, is_sure=False)

    if options.given.sheet is None and titles:  # one of them holds the stops
        titles = sorted(titles, key=lambda title: header_merit(book.sheet(title).rows, STOPS))[:-1]
    found = [title for title in titles if is_like_a_fleet(book.sheet(title))]
    for title in () if "rest" in _set_aside(options) else _not_set_aside(found, options):
        options.log.ask(
            f"the sheet {title} looks like a fleet",
            Answer("it is: call it Vehicles"),
            Answer("it is not to be used", "ignore", title),
        )
    return replace(options, sheets=[*options.sheets, *found])


def _fleet_sheets(book: Book, free: list[str], options: TableOptions) -> list[str]:
    """Those that are called and titled like a fleet's. One called Van 1 may hold its stops."""
    for roles in ((), ("vehicles", "vehicle"), ("driver",)):
        called = [
            title
            for title in free
            if (
                FLEET.lexicon.title(title).has(*roles) if roles else spelling(title) in FLEET_SHEETS
            )
        ]
        if found := [t for t in called if _has_rules(book.sheet(t), options, is_sure=not roles)]:
            return found
    return []


def _has_rules(sheet: Sheet, options: TableOptions, is_sure: bool) -> bool:
    """Or nearly so, or has columns of numbers that could be. Stops have a start and an end too."""
    if (body := body_of("", sheet, FLEET, Said(options.fleet_named), least_merit=1)) is None:
        return False
    of_stops = [STOPS.matches(STOPS.lexicon.title(column.typed))[:1] for column in body.columns]
    has_places = any(
        field.name in PLACE_FIELDS and rank == TITLED for own in of_stops for field, rank, _ in own
    )
    if has_places and not is_sure:
        return False
    titles = [title for field in FLEET.fields for title in field.spellings]
    for column, as_stops in zip(body.columns, of_stops, strict=True):
        fields = {match.field.name for match in FLEET.matches(column.title)}
        is_named = any(is_same(column.name, naming.title) for naming in options.fleet_named)
        is_rule = bool(fields) and fields.isdisjoint((DETAIL, *LABEL_FIELDS))
        is_misspelt = not fields and get_close_matches(spelling(column.typed), titles, 1, 0.8)
        is_unknown = is_sure and column.typed and not (fields or has_places)
        if (is_named or is_rule or is_misspelt or is_unknown) and not (has_places and as_stops):
            return True
    return False
