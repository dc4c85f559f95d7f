"""The columns that no standard title names: which to use, and which must not be left out.

A title made of known words counts only for a field that is still free, and only if its cells are
of that field's kind. So a larger vocabulary takes no column's meaning away.
"""

from __future__ import annotations

import shlex
from collections.abc import Callable
from itertools import chain, permutations
from typing import Any

from ...._model.display.words import listed
from ....errors import InputError
from ...rows import shown
from ..cells import Table
from ..times.numbered_windows import adopt_numbered_windows, further_windows
from .contents import Contents, share_in_order
from .measures import PLAIN, may_measure_the_same, unit_of
from .titles import WINDOW_FIELDS, ambiguity, has_role, possible_fields, standard_field, title_words
from .vocabulary import DEPOTS, QUANTITIES, WINDOW_ENDS, words_of

_ENDS = ("ready", "due")
_FITS: dict[str, Callable[[Contents], object]] = {
    "id": lambda column: column.cells,
    "lat": lambda column: column.angles,
    "lon": lambda column: column.angles,
    "x": lambda column: column.numbers,
    "y": lambda column: column.numbers,
    "position": lambda column: column.positions,
    "demand": lambda column: column.numbers,
    "ready": lambda column: column.times or column.is_mostly(column.numbers),
    "due": lambda column: column.times or column.is_mostly(column.numbers),
    "window": lambda column: column.has_clock_ranges or column.is_mostly(column.ranges),
    "service": lambda column: column.is_mostly(column.lengths),
}
# A few rows with a slip do not stop two columns from being a window.
_NEARLY_ALL = 0.65
_MOST_COLUMNS_PAIRED = 40


def infer_columns(table: Table, has_capacity: bool = False, has_fleet: bool = False) -> None:
    header = table.header
    candidates: dict[str, list[int]] = {field: [] for field in _FITS}
    for index in header.spare:
        column = Contents(table, index)
        fields = possible_fields(header.titles[index])
        if field := next((name for name in fields if _FITS[name](column)), None):
            candidates[field].append(index)
    if len(header.measures) == 1 and has_capacity and not table.has("demand"):
        candidates["demand"] = _loads_for(table, candidates["demand"], has_fleet)
    elif PLAIN not in header.measures:
        candidates["demand"] = []
    _infer_places(table, candidates)
    _infer_window(table, candidates)
    adopt_numbered_windows(table)
    if not table.has("demand") and len(candidates["demand"]) > 1:
        raise InputError(ambiguity(header, "demand", candidates["demand"]))
    candidates["id"] = candidates["id"] or [i for i in header.spare if _names_orders(table, i)]
    if candidates["id"]:
        candidates["id"] = [max(candidates["id"], key=lambda index: _merit_as_id(table, index))]
    for field in ("id", "demand", "service"):
        _adopt(table, field, candidates[field])


def check_spare_columns(table: Table, notes: list[str]) -> None:
    """Refuse to plan without windows while the table seems to have some."""
    header = table.header
    columns = {index: Contents(table, index) for index in header.spare}
    timed = [index for index, column in columns.items() if column.is_mostly(column.times)]
    ranged = [
        index for index, column in columns.items() if _has_windows(header.name(index), column)
    ]
    customers = Table(header, table.rows[table.depots :])
    fields = [*WINDOW_FIELDS, *chain(*further_windows(header))]
    bare = [row for row in customers.rows if all(table.cell(row, f) is None for f in fields)]
    if len(bare) == len(customers.rows):
        if ranged:
            raise _unread_window(table, {"window": ranged[0]}, ranged)
        if pair := _window_pair(table, columns, timed):
            raise _unread_window(table, dict(zip(_ENDS, pair, strict=True)), list(pair))
    elif ends := _other_half(table, columns, timed):
        raise _unread_window(table, ends, [i for i in ends.values() if i in columns])
    for index in (index for index in ranged if "window" in possible_fields(header.titles[index])):
        if row := next((row for row in bare if row.number in columns[index].ranges), None):
            title = header.name(index)
            raise InputError(
                f"row {row.number} has its only window in {shown(title)}, which is not used; move "
                f"it to the others, or leave it out with ignore (--ignore {shlex.quote(title)})"
            )
    for index in sorted({*timed, *ranged}):
        field = "window" if index in ranged else "due"
        notes.append(
            f"the column {shown(header.name(index))} holds times, but is not used; if they bind, "
            f"name it with columns (--columns {field}=TITLE)"
        )


def _loads_for(table: Table, inferred: list[int], has_fleet: bool) -> list[int]:
    """One capacity and one load belong together, whatever their titles, unless units differ."""
    titles, spare, measure = table.header.titles, table.header.spare, table.header.measures[0]
    standard = [index for index in spare if standard_field(titles[index]) == "demand"]
    units = [i for i in spare if unit_of(titles[i]) and Contents(table, i).numbers]
    # Beside a bare number, a count such as Trays is too weak a sign.
    units = [index for index in units if has_fleet or unit_of(titles[index]) in QUANTITIES]
    for columns in (standard, inferred, units):
        if fitting := [index for index in columns if may_measure_the_same(titles[index], measure)]:
            return fitting
    return []


def _adopt(table: Table, field: str, columns: list[int]) -> None:
    if not table.has(field) and len(columns) == 1:
        table.header.index_of[field] = columns[0]
        table.header.inferred.add(field)


def _names_orders(table: Table, index: int) -> bool:
    """Numbers under Order may be a sequence."""
    title, column = table.header.titles[index], Contents(table, index)
    is_titled = len(title_words(title)) == 1 and has_role(title, "order")
    is_distinct = len(set(map(str, column.cells.values()))) == len(column.cells) > 1
    return is_titled and is_distinct and not column.numbers


def _merit_as_id(table: Table, index: int) -> tuple[bool, int, int]:
    cells = [str(cell) for cell in Contents(table, index).cells.values()]
    has_depot = any(DEPOTS.intersection(words_of(cell)) for cell in cells)
    return has_depot, len(cells), len(set(cells))


def _infer_places(table: Table, candidates: dict[str, list[int]]) -> None:
    pairs = (("lat", "lon"), ("x", "y"))
    begun = [pair for pair in pairs if any(map(table.has, pair))]
    if table.has("position"):
        return
    for pair in begun[:1] or pairs:
        if all(table.has(field) or len(candidates[field]) == 1 for field in pair):
            for field in pair:
                _adopt(table, field, candidates[field])
            return
    if not begun:
        found = candidates["position"]
        # Location is a standard title for ids, but may well hold positions.
        if not found and table.has("id") and has_role(table.header.title("id"), "position"):
            index = table.header.index_of["id"]
            found = [index] if Contents(table, index).positions else []
        _adopt(table, "position", found)


def _infer_window(table: Table, candidates: dict[str, list[int]]) -> None:
    header = table.header
    named = [field for field in _ENDS if table.has(field)]
    if table.has("window") or len(named) == 2:
        return
    if named:
        column = Contents(table, header.index_of[named[0]])
        if column.is_mostly(column.ranges):  # as under "Opening hours"
            header.index_of["window"] = header.index_of.pop(named[0])
            return
    if any(len(candidates[field]) > 1 for field in _ENDS):
        return
    ends = {field: candidates[field][0] for field in _ENDS if candidates[field]}
    ends |= {field: header.index_of[field] for field in named}
    if not named and len(ends) < 2 and candidates["window"]:
        _adopt(table, "window", candidates["window"])
        return
    columns = {field: Contents(table, index) for field, index in ends.items()}
    share = None
    if len(ends) == 2:
        share = share_in_order(*(columns[end].numbers | columns[end].times for end in _ENDS))
    if named and share is not None and share < 0.5:
        return
    # Plain numbers under "deliver to" could be anything.
    is_pair = not named and (share or 0) >= 0.5 and not _holds_flags(columns["due"])
    is_pair = is_pair and _belong_together(*(header.titles[ends[end]] for end in _ENDS))
    for field, index in ends.items():
        if is_pair or columns[field].times or _speaks_of_time(header.titles[index]):
            _adopt(table, field, [index])


def _belong_together(opening: str, closing: str) -> bool:
    """A short word of one language, such as the Polish "do", is something else in another."""
    if _speaks_of_time(opening) or _speaks_of_time(closing):
        return True
    first, second = title_words(opening), title_words(closing)
    return any(opens & {*first} and closes & {*second} for opens, closes in WINDOW_ENDS)


def _holds_flags(column: Contents) -> bool:
    return set(column.numbers.values()) <= {0, 1} and not column.times


def _speaks_of_time(title: str) -> bool:
    return has_role(title, "time", "window", "earliest", "latest")


def _has_windows(title: str, column: Contents) -> bool:
    if column.has_clock_ranges:
        return True
    is_titled = "window" in possible_fields(title) or has_role(title, "window")
    return is_titled and not column.times and column.is_mostly(column.parts_of_day | column.ranges)


def _window_pair(
    table: Table, columns: dict[int, Contents], timed: list[int]
) -> tuple[int, int] | None:
    """Two columns of times in order. Plain numbers are times only if their titles say so."""

    def numbered(*roles: str) -> dict[int, dict[int, Any]]:
        return {
            index: column.numbers
            for index, column in columns.items()
            if _speaks_of_time(title := table.header.titles[index]) and has_role(title, *roles)
        }

    opening, closing = numbered("opens", "earliest", "lower"), numbered("closes", "latest", "upper")
    pairs = [
        (first, second, columns[first].times, columns[second].times)
        for first, second in permutations(timed[:_MOST_COLUMNS_PAIRED], 2)
    ]
    pairs += [
        (first, second, opening[first], closing[second])
        for first in list(opening)[:_MOST_COLUMNS_PAIRED]
        for second in list(closing)[:_MOST_COLUMNS_PAIRED]
    ]
    for first, second, starts, ends in pairs:
        if _are_a_window(starts, ends):
            return first, second
    return None


def _other_half(table: Table, columns: dict[int, Contents], timed: list[int]) -> dict[str, int]:
    """The window that a spare column makes with an end that was inferred alone, if one does."""
    found = [field for field in _ENDS if table.has(field)]
    if len(found) != 1 or table.header.is_standard(found[0]):
        return {}
    own = table.header.index_of[found[0]]
    times = {index: columns[index].times for index in timed} | {own: Contents(table, own).times}
    for index in timed:
        first, second = (own, index) if found == ["ready"] else (index, own)
        if _are_a_window(times[first], times[second]):
            return {"ready": first, "due": second}
    return {}


def _are_a_window(starts: dict[int, Any], ends: dict[int, Any]) -> bool:
    return starts != ends and (share_in_order(starts, ends) or 0) >= _NEARLY_ALL


def _unread_window(table: Table, fields: dict[str, int], columns: list[int]) -> InputError:
    name = table.header.name
    mapping = ",".join(f"{field}={name(index)}" for field, index in fields.items())
    titles = [name(index) for index in columns]
    return InputError(
        f"a window seems to be in {listed([*map(shown, titles)])}, and would not be kept; "
        f"use it with columns (--columns {shlex.quote(mapping)}), "
        f"or leave it out with ignore (--ignore {shlex.quote(','.join(titles))})"
    )
