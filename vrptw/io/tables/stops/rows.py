"""Which stops a table has: their ids, which are depots, and which are left out of the day."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...._model.display.words import listed
from ....errors import InputError
from ...rows import shown
from ..cells import ADDED_ROW, Table
from ..columns.account import DETAIL, PLACE_FIELDS, TITLED
from ..columns.resolver import Said
from ..options import TableOptions
from ..positions import Position
from ..sources.sheets import DROPOFF, UNCOMPUTED, Row, id_text
from ..statuses import DELIVERED, can_tell_delivered, statuses_of
from . import selection
from .depot_marks import Marks, is_depot
from .depots import Bases, chosen_depot, find_depots

_Reasons = dict[int, str]  # by node


class Stops(NamedTuple):
    """In the order of the instance, so with the depots first."""

    table: Table
    ids: list[str]
    names: list[str]  # as in the table, where two orders may share one
    file_order: list[int]  # among all the table's rows, which a matrix follows
    rows_in_file: int
    depot_position: Position | None  # if the user gave one
    done: list[bool] | None  # if they are kept, and the table can tell
    left_out: dict[str, tuple[Row, str]]  # by id, with the reason


def names_of(table: Table) -> list[str]:
    """Without a column they are the rows' numbers. A row that is left out need have none."""
    numbers = (count - 1 for count in accumulate(int(row.end != DROPOFF) for row in table.rows))
    cells = table.cells("id") if table.has("id") else numbers
    names = ("" if cell is None or cell is UNCOMPUTED else id_text(cell) for cell in cells)
    return [
        f"{name} {row.end}" if name and row.end else name
        for name, row in zip(names, table.rows, strict=True)
    ]


def arrange_stops(
    table: Table,
    names: list[str],
    bases: Bases | None,
    listed_ids: Collection[str],
    said: Said,
    options: TableOptions,
) -> Stops:
    chosen, rows = chosen_depot(options.given.depot, names, options.finder), list(table.rows)
    found = find_depots(table, Marks(table, names), chosen, bases, listed_ids, options.log)
    if is_added := found[0] is None:
        rows, names = [Row(ADDED_ROW, [], "the given depot"), *rows], ["depot", *names]
    depots = [0 if row is None else row + is_added for row in found]
    order = list(dict.fromkeys([*depots, *range(len(rows))]))
    table, names = table.with_rows([rows[i] for i in order], len(depots)), [names[i] for i in order]
    out, statuses = _rows_out(table, said, options)
    # An order keeps its id when another of the same name is delivered or cancelled.
    of_the_day = [node for node in range(len(rows)) if node not in out or node in statuses]
    day = table.with_rows([table.rows[node] for node in of_the_day], table.depots)
    own = distinct(
        day, [names[node] for node in of_the_day], "id are separate stops", options.notes
    )
    ids, kept = dict(zip(of_the_day, own, strict=True)), [n for n in of_the_day if n not in out]
    done = [statuses.get(node) == DELIVERED for node in kept]
    can_tell = can_tell_delivered(table, {*statuses.values()})
    stops = Stops(
        table.with_rows([table.rows[node] for node in kept], table.depots),
        [ids[node] for node in kept],
        [names[node] for node in kept],
        [order[node] for node in kept],
        len(rows),
        chosen if isinstance(chosen, tuple) else None,
        done if can_tell and options.given.delivered == "done" else None,
        {ids.get(node, names[node]): (table.rows[node], reason) for node, reason in out.items()},
    )
    _check(stops, options.notes)
    return stops


def _rows_out(table: Table, said: Said, options: TableOptions) -> tuple[_Reasons, _Reasons]:
    """With the reason for each, and the statuses that are not open."""
    log, delivered = options.log, options.given.delivered
    customers, unchosen = (
        range(table.depots, len(table.rows)),
        selection.rows_not_chosen(table, said),
    )
    # Where the open rows are chosen by their status, a replan still needs the delivered ones.
    out = {n: f"not chosen by {c.name}" for n, c in unchosen.items() if c.field != "status"}

    def kept() -> list[int]:
        return [node for node in customers if node not in out]

    if options.given.hidden_rows == "skip":
        out |= dict.fromkeys(selection.hidden_rows(table, kept(), options), "hidden")
    known = statuses_of(table, kept(), said, None)
    live = [node for node in kept() if node not in known and node not in unchosen]
    if options.given.date is not None and delivered == "done":
        live = sorted([*live, *(node for node in known if known[node] == DELIVERED)])
    out |= dict.fromkeys(
        selection.rows_of_other_days(table, live, said, options), "for another day"
    )
    statuses = statuses_of(table, kept(), said, log)
    is_called_done = any(own.title.words == ("done",) for own in table.account.every("status"))
    stays = DELIVERED if delivered == "done" or (is_called_done and not delivered) else None
    for node in (node for node in kept() if node in unchosen):
        statuses.setdefault(node, f"not chosen by {unchosen[node].name}")
    out |= {node: status for node, status in statuses.items() if status != stays}
    if options.given.hidden_rows is None:
        selection.hidden_rows(table, kept(), options)
    reasons = {table.rows[node].number: reason for node, reason in out.items()}  # a trip is one row
    log.left_out.update(reasons.values())
    for reason, count in log.left_out.items():
        numbers = listed([str(number) for number in sorted(reasons) if reasons[number] == reason])
        log.notes.append(f"left out, as {reason}: {'rows' if count > 1 else 'row'} {numbers}")
    if out and not kept():
        raise InputError(f"no stop is left to plan, since all are {listed([*log.left_out])}")
    return out, statuses


def _check(stops: Stops, notes: list[str]) -> None:
    """A customer may have two rows, but a depot may not."""
    table, names = stops.table, stops.names
    # An inferred id or position is not missed in silence, so a short row may lack it.
    rules = (own for own in table.account.columns if own.field not in ("", DETAIL, "order"))
    table.check_widths(
        [c for c in rules if c.rank <= TITLED or c.field not in ("id", *PLACE_FIELDS)]
    )
    if "" in names:
        cells = zip(names, table.cells("id"), strict=True)
        table.read("id", id_text, [name or cell for name, cell in cells])
    keys = ["depot" if is_depot(name) else name for name in names]
    for node, key in enumerate(keys):
        if key in keys[: min(node, table.depots)]:
            raise InputError(
                f"{table.place(node, 'id')}: duplicate id {shown(names[node])}, which is already "
                f"the depot's, in {table.place(keys.index(key))}"
            )
    if names[-1].casefold() in ("total", "totals", "sum"):
        notes.append(f"the last row, {names[-1]}, is read as a customer")


def distinct(table: Table, names: Sequence[str], what: str, notes: list[str]) -> list[str]:
    taken, ids, renamed = set(names), [], []
    count: Counter[str] = Counter()
    for node, name in enumerate(names):
        count[name] += 1
        if count[name] > 1 and name:
            while f"{name} ({count[name]})" in taken:
                count[name] += 1
            name = f"{name} ({count[name]})"
            taken.add(name)
            renamed.append(f"{name} in row {table.rows[node].number}")
        ids.append(name)
    if renamed:
        notes.append(
            table.body.about(f"rows with the same {what}, and get a suffix: {listed(renamed)}")
        )
    return ids
