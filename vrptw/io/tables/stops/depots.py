"""Which rows of a table are depots."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ...._model.display.words import listed
from ....errors import InputError
from ...rows import shown
from ..cells import ADDED_ROW, Table
from ..columns.vocabulary import DEPOTS, words_of
from ..numerals import Numerals, rough_number
from ..positions import Position, read_position
from ..sources.sheets import IdLookup, Row, id_text
from .depot_marks import is_depot, load_in, remark_in, several_marked

_LONGEST_WORD = max(map(len, DEPOTS)) + 2


class Bases(NamedTuple):
    """What a fleet says about the depots."""

    # Each id that a fleet table has as a start or an end, after the place of its cell.
    named: Sequence[tuple[str, str]] = ()
    needs_default: bool = True  # for a vehicle that names no start
    numbered: int = 1  # how many there must be for the node numbers of `Vehicle` objects


def find_depots(
    table: Table,
    names: list[str],
    depot: Any,
    bases: Bases | None,
    listed_ids: Collection[str],
    notes: list[str],
) -> tuple[list[int], Position | None]:
    """Their rows, and the position that the user gave. That may add a first row, and its name.

    `listed_ids` are those of a table of depots.
    """
    main = None if depot is None else _row_called(depot, names)
    position = None if depot is None or main is not None else _given_position(depot, names)
    hints: list[str] = []  # about rows that a fleet table may yet name
    marked = several_marked(table, names, hints) if depot is None or bases else []
    if listed_ids and position is not None:
        raise InputError("give depot (--depot) as a position, or a table of depots, but not both")
    if listed_ids and (depot is None or bases):
        called = [i for i, name in enumerate(names) if is_depot(name) or is_depot(remark_in(name))]
        rows = _named_rows(table, names, [("the table of depots", name) for name in listed_ids])
        marked = list(dict.fromkeys([*marked, *called, *rows]))
    is_named = bases is not None and not bases.needs_default
    if main is None and marked and position is None:
        main = marked[0]
    elif main is None and is_named and position is None:
        with suppress(InputError):
            main = _marked_depot(table, names, False, hints)
        main = None if main is None or load_in(table, main) else main
    elif main is None:
        main = _marked_depot(table, names, position is not None, hints)
        if main is not None and position is not None:
            notes.append(f"the given depot replaces the position in {table.place(main)}")
    if main is None and position is not None:
        table.rows, names[:], main = (
            [Row(ADDED_ROW, [], "the given depot"), *table.rows],
            ["depot", *names],
            0,
        )
        marked = [row + 1 for row in marked]
    named = _named_rows(table, names, bases.named if bases else ())
    notes += [] if named else hints
    if main is None and not is_named and not (named and load_in(table, 0)):
        main = _first_as_depot(table, names, notes)
    depots = list(dict.fromkeys([*([] if main is None else [main]), *sorted({*marked, *named})]))
    if bases and depots == [0]:
        rows = list(range(min(bases.numbered, len(names))))
        depots = depots if any(load_in(table, row) for row in rows) else rows
    _refuse_a_second(table, names, depots)
    _note_choice(table, names, depots, bases, notes)
    return depots, position


def _named_rows(table: Table, names: list[str], named: Sequence[tuple[str, str]]) -> list[int]:
    lookup, rows = IdLookup(names if named else ()), []
    for place, name in named:
        if (row := lookup.find(name)) is None:
            raise InputError(
                f"{place}: {shown(name)} is neither anywhere nor the id of a stop: {listed(names)}"
                + "; depots may also stand on a sheet called Depots, or in depots (--depots FILE)"
                + "; write a time as 7:00" * name.isdecimal()
            )
        if load_in(table, row):
            raise InputError(
                f"{place}: {shown(name)} cannot be a depot, because it has a demand of "
                f"{_load_cell(table, row)} in {table.place(row)} of the stops"
            )
        rows.append(row)
    return rows


def _note_choice(
    table: Table, names: list[str], depots: list[int], bases: Bases | None, notes: list[str]
) -> None:
    chosen = listed([names[row] for row in depots])
    if bases is None and len(depots) > 1:
        notes.append(
            f"the depots are {chosen}, each with vehicles of its own; "
            "depot (--depot) chooses just one"
        )
    elif len(depots) > 1:
        notes.append(f"the depots are {chosen}")
    elif others := [name for name in names if is_depot(name) and name != names[depots[0]]]:
        notes.append(f"{chosen} is the depot, so {others[0]} is a customer")
    if bases and bases.named and 0 not in depots and table.has("demand") and not load_in(table, 0):
        notes.append(f"no vehicle starts or ends at {names[0]}, so it is a customer")


def _refuse_a_second(table: Table, names: list[str], depots: list[int]) -> None:
    """A customer may have two rows, but a depot may not."""
    keys = ["depot" if is_depot(name) else name for name in names]
    first = {keys[row]: row for row in reversed(depots)}
    for index, key in enumerate(keys):
        if first.get(key, index) != index:
            raise InputError(
                f"{table.place(index, 'id')}: duplicate id {shown(names[index])}, which is already "
                f"the depot's, in {table.place(first[key])}"
            )


def _load_cell(table: Table, index: int) -> Any:
    cells = (table.cell(table.rows[index], field) for field in table.header.per_measure("demand"))
    return next(filter(rough_number, cells))


def _row_called(depot: Any, names: list[str]) -> int | None:
    if isinstance(depot, tuple | list):
        return None
    return IdLookup(names).find(id_text(depot).strip())


def is_position(depot: Any) -> bool:
    with suppress(InputError):
        return depot is not None and bool(_given_position(depot, []))
    return False


def _given_position(depot: Any, names: list[str]) -> Position:
    try:
        pair = depot.tolist() if hasattr(depot, "tolist") else depot
        return read_position(pair, Numerals((), None, None))
    except InputError:
        raise InputError(
            f"depot (--depot) is {shown(depot)}, which is neither a position, such as 52.52,13.40, "
            f"nor one of the ids: {listed(names)}"
        ) from None


def _marked_depot(table: Table, names: list[str], is_given: bool, notes: list[str]) -> int | None:
    """The row that says that it is the depot. The plainest way of saying so wins."""
    rows = range(len(names))
    called = [i for i in rows if names[i].casefold() == "depot"][:1]
    remarked = [i for i in rows if remark_in(names[i]).casefold() == "depot"]
    if called or remarked:
        rivals = [i for i in remarked if not called or not load_in(table, i)]
        return _only(table, names, called + rivals)
    tagged = [i for i in rows if any(is_depot(cell) for cell in table.rows[i].cells)]
    if len(tagged) == 1 and not (is_given and load_in(table, tagged[0])):
        return tagged[0]
    # Any other word could be a customer's name, so it needs a row without a demand.
    idle = [i for i in rows if not load_in(table, i)]
    worded = [i for i in idle if means_depot(names[i]) or means_depot(remark_in(names[i]))]
    if not worded and load_in(table, 0):
        worded = [i for i in idle if any(map(means_depot, table.rows[i].cells))]
    if worded and not is_given and table.header.is_standard("demand") and idle[0] == 0:
        if worded[0] == 0:
            return 0
        notes.append(f"{names[worded[0]]} is read as a customer; --depot makes it the depot")
        return None
    return _only(table, names, worded) if worded else None


def _only(table: Table, names: list[str], depots: list[int]) -> int:
    if len(depots) > 1:
        first, second = (f"{shown(names[i])} in {table.place(i)}" for i in sorted(depots)[:2])
        raise InputError(
            f"both {first} and {second} could be the depot; choose with depot (--depot), "
            "or end the id of each depot with (depot)"
        )
    return depots[0]


def _first_as_depot(table: Table, names: list[str], notes: list[str]) -> int:
    if load_in(table, 0):
        raise InputError(
            f"{table.place(0)}: no row is called depot, so this first one is the depot, but its "
            f"demand is {_load_cell(table, 0)}; add a row called depot, or give its "
            "id or position with depot (--depot)"
        )
    notes.append(f"no row is called depot, so the first one ({names[0]}) is the depot")
    return 0


def means_depot(cell: Any) -> bool:
    return (
        isinstance(cell, str) and len(cell) <= _LONGEST_WORD and " ".join(words_of(cell)) in DEPOTS
    )
