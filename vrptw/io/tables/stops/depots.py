"""Which rows of a table are depots."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ...._model.display.words import listed
from ....errors import InputError
from ...questions import Answer, Log
from ...rows import shown
from ..addresses import Finder, may_be_an_address
from ..cells import Table
from ..numerals import Numerals
from ..positions import Position, read_position
from ..sources.sheets import IdLookup, id_text
from .depot_marks import Marks, is_depot

_ANOTHER = Answer("give the depot's id or position", "depot", "ID|LAT,LON", "ID|LAT,LON")
_A_ROW = Answer("add a row called depot")


class Bases(NamedTuple):
    """What a fleet says about the depots."""

    # Each id that a fleet table has as a start or an end, after the place of its cell.
    named: Sequence[tuple[str, str]] = ()
    needs_default: bool = True  # for a vehicle that names no start
    numbered: int = 1  # how many there must be for the node numbers of `Vehicle` objects
    called: Sequence[tuple[str, str]] = ()  # as `named`, for where vehicles reload or tip


def position_in(depot: Any) -> Position | None:
    with suppress(InputError):
        pair = depot.tolist() if hasattr(depot, "tolist") else depot
        return read_position(pair, Numerals((), None, None))
    return None


def chosen_depot(depot: Any, names: list[str], finder: Finder | None) -> int | Position | None:
    """The row or the position that the user gave."""
    if depot is None:
        return None
    row = None if isinstance(depot, tuple | list) else IdLookup(names).find(id_text(depot).strip())
    if row is None and position_in(depot) is None:
        if finder is not None and may_be_an_address(depot):
            return finder.position(depot, "depot (--depot)")
        raise InputError(
            f"depot (--depot) is {shown(depot)}, which is neither a position, such as 52.52,13.40, "
            f"nor one of the ids: {listed(names)}"
            + "; an address needs a map file (--roads)"
            * may_be_an_address(depot)
        )
    return position_in(depot) if row is None else row


def find_depots(
    table: Table,
    marks: Marks,
    chosen: int | Position | None,
    bases: Bases | None,
    listed_ids: Collection[str],
    log: Log,
) -> list[int | None]:
    """Their rows. The first is None if the chosen position needs a row of its own.

    `listed_ids` are those of a table of depots.
    """
    names, is_position = marks.names, isinstance(chosen, tuple)
    if listed_ids and is_position:
        raise InputError("give depot (--depot) as a position, or a table of depots, but not both")
    marked, doubtful = marks.several() if chosen is None or bases else ([], [])
    marked, doubtful = (marked, doubtful) if marked[1:] else ([], sorted({*marked, *doubtful}))
    if listed_ids and (chosen is None or bases):
        rows = _named_rows(table, marks, [("the table of depots", name) for name in listed_ids])
        marked = list(dict.fromkeys([*marked, *marks.plainest, *rows]))
    named = _named_rows(table, marks, bases.named if bases else (), is_position)
    # Where vehicles only reload or tip, none starts by default. Such depots come last.
    called = _named_rows(table, marks, bases.called if bases else (), is_position, "not")
    tips = {*called} - {*named, *marks.plainest[:1]}
    marked, doubtful = sorted(marked, key=tips.__contains__), [r for r in doubtful if r not in tips]
    is_named = bases is not None and not bases.needs_default
    main = chosen if isinstance(chosen, int) else None
    if main is None and marked and marked[0] not in tips and not is_position:
        main = marked[0]
    elif main is None:
        rivals = [row for row in marks.one(is_position) if row not in tips]
        main = rivals[0] if len(rivals) == 1 else None
        if is_named and not is_position:
            main = None if main is None or marks.loads[main] else main
        elif rivals[1:] or (doubtful[1:] and chosen is None and not named):
            idle = [0] * (not marks.loads[0])
            main = _ask_which(
                table, names, rivals if rivals[1:] else sorted({*idle, *doubtful}), log
            )
        elif main is not None and is_position:
            log.notes.append(f"the given depot replaces the position in {table.place(main)}")
    if main is None and not (is_position or is_named or (named and marks.loads[0])):
        main = _first_as_depot(table, marks, tips, log)
    first = [main] * (main is not None or is_position)
    rest = sorted({*marked, *named, *called}, key=lambda row: (row in tips, row))
    depots = list(dict.fromkeys([*first, *rest]))
    if bases and depots == [0] and not any(marks.loads[: bases.numbered]):
        depots = [*range(min(bases.numbered, len(names)))]
    own = [names[row] if row is not None else "depot" for row in depots]
    if bases is None and len(depots) > 1:
        log.notes.append(
            f"the depots are {listed(own)}, each with vehicles of its own; "
            "depot (--depot) chooses just one"
        )
    elif others := [name for name in names if is_depot(name) and name not in own]:
        log.notes.append(f"{listed(own)} is the depot, so {others[0]} is a customer")
    if named and 0 not in depots and table.has("demand") and not marks.loads[0]:
        log.notes.append(f"no vehicle starts or ends at {names[0]}, so it is a customer")
    return depots


def _named_rows(
    table: Table,
    marks: Marks,
    named: Sequence[tuple[str, str]],
    may_be_added: bool = False,
    is_not: str = "neither anywhere nor",
) -> list[int]:
    lookup, rows = IdLookup(marks.names if named else ()), []
    for place, name in named:
        if (row := lookup.find(name)) is None and not (may_be_added and is_depot(name)):
            raise InputError(
                f"{place}: {shown(name)} is {is_not} the id of a stop: "
                f"{listed(marks.names)}; depots may also stand on a sheet called Depots, or in "
                "depots (--depots FILE)" + "; write a time as 7:00" * name.isdecimal()
            )
        if row is not None and marks.loads[row]:
            raise InputError(
                f"{place}: {shown(name)} cannot be a depot, because it has a demand of "
                f"{marks.loads[row]} in {table.place(row)} of the stops"
            )
        rows += [] if row is None else [row]
    return rows


def _ask_which(table: Table, names: list[str], rows: list[int], log: Log) -> int:
    first, second = (f"{shown(names[row])} in {table.place(row)}" for row in rows[:2])
    log.ask(
        f"both {first} and {second} could be the depot",
        *(Answer("only this one is", "depot", names[row]) for row in rows[:5]),
        Answer("several are: end the id of each depot with (depot)"),
    )
    return rows[0]


def _first_as_depot(table: Table, marks: Marks, tips: Collection[int], log: Log) -> int:
    name, load = marks.names[0], marks.loads[0]
    if table.rows[0].end:
        log.ask("the rows are trips, and none is called depot", _ANOTHER, _A_ROW)
    elif marks.is_first_apart and 0 not in tips:
        log.notes.append(f"no row is called depot, so the first one ({name}) is the depot")
    else:
        cause = f"its demand is {load}" if load else "it looks like any customer"
        cause = "vehicles reload or tip there" if 0 in tips else cause
        log.ask(
            f"{table.place(0)}: no row is called depot, so this first one would be, but {cause}",
            *[Answer("it is the depot", "depot", name)] * (not load),
            _ANOTHER,
            _A_ROW,
        )
    return 0
