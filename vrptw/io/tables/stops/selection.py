"""Which rows belong to the day: by the user's choice, and by their date."""

from __future__ import annotations

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import partial
from itertools import chain
from typing import Any

from ...._model.display.words import listed
from ....errors import InputError
from ...decoding import located
from ...questions import Answer
from ...rows import shown
from ..cells import Table, cell_at, cells_at, text_of
from ..columns.account import WINDOW_FIELDS, Column
from ..columns.resolver import Said, is_called
from ..options import TableOptions
from ..sources.sheets import Row, folded
from ..times.days import days_in, is_among
from ..times.moments import Times
from ..times.ranges import Ranges
from ..times.windows import dates_in, day_of_windows

_DATE = "date (--date)"
# Windows that begin this far apart, with a midnight between them, are of two working days.
_A_NIGHT, _A_DAY = timedelta(hours=10), timedelta(hours=20)
_SLASHED = re.compile(r"(?<![\d/-])(\d\d?)[/-](\d\d?)[/-]\d")


def rows_not_chosen(table: Table, said: Said) -> dict[int, Column]:
    """By `only`. Of several values for one title any will do, and every title must hold."""
    out = dict[int, Column]()
    for column in table.account.columns:
        if values := {folded(value) for title, value in said.only if is_called(column, title)}:
            texts = list(
                map(text_of, cells_at(table.rows, column.place))
            )  # for both ends of a trip
            own = [n for n in range(table.depots, len(texts)) if folded(texts[n]) not in values]
            if len(own) == len(texts) - table.depots:
                held = listed([*map(shown, dict.fromkeys(texts[table.depots :]))])
                place = table.place(None, column)
                raise InputError(f"{place}: only (--only) keeps no row, since it holds {held}")
            out |= dict.fromkeys(own, column)
    return out


def hidden_rows(table: Table, kept: Collection[int], options: TableOptions) -> list[int]:
    """Those of the `kept` that a workbook hides, if they are to be skipped."""
    hidden = sorted(node for node in kept if table.rows[node].number in table.body.sheet.hidden)
    if hidden and options.given.hidden_rows is None:
        numbers = listed([*dict.fromkeys(str(table.rows[node].number) for node in hidden)])
        options.log.ask(
            table.body.about(
                f"the workbook hides, filters out or strikes through these rows: {numbers}"
            ),
            Answer("leave them out", "hidden_rows", "skip"),
            Answer("read them like the others", "hidden_rows", "read"),
        )
    return hidden if options.given.hidden_rows == "skip" else []


def rows_of_other_days(
    table: Table, kept: list[int], said: Said, options: TableOptions
) -> set[int]:
    """By a column of dates, or else by those of the windows. Dates that differ are a question."""
    given, rows = options.given.date, table.with_rows([table.rows[node] for node in kept])
    column = table.column("date") or table.account.get(next(filter(table.has, WINDOW_FIELDS), ""))
    if column is not None and column.field == "date":
        readings = [
            rows.read_filled(column, partial(days_in, is_day_first=own)) for own in (True, False)
        ]
    elif column is not None and (days := _days_of_windows(table, rows, options.given.shift)):
        readings = [days]
    elif given is not None:
        options.log.ask(f"{_DATE} needs a column of dates", Answer("name it: --columns date=TITLE"))
        return set()
    else:
        return set()
    out, days = set[int](), readings[0]
    if given is not None:
        out, days = _chosen_day(rows, column, readings, given)
    # A row with a choice of days goes with any of them.
    distinct = {own for node, own in enumerate(days) if own and node not in out}
    dates = {day for own in distinct if len(own) == 1 for day in own if isinstance(day, date)}
    is_column = column.field == "date"
    if len(distinct if given is None else dates) > 1 and not (is_column and said.rest_are_details):
        options.log.ask(
            f"{rows.place(None, column)}: it has several days: {_held(rows, column, out)}",
            Answer("plan one day", "date", "DAY", "DAY"),
            *[Answer("it is no rule, so plan all rows", "details", column.name)] * is_column,
        )
    return {kept[node] for node in out}


def _chosen_day(
    rows: Table, column: Column, readings: list[list[Any]], given: Any
) -> tuple[set[int], list[Any]]:
    """The other rows. Where 03/04 can be read in two ways, only one may have the day."""
    found = []
    for days, is_day_first in zip(readings, (True, False), strict=False):
        with located(_DATE):
            if len(wanted := days_in(given, is_day_first)) != 1:
                raise InputError("give one date or weekday, such as 2027-03-09 or Tue")
        out = {node for node, own in enumerate(days) if own and not is_among(min(wanted), own)}
        if len(out) < sum(map(bool, days)) or not any(days):
            found.append((out, days))
    # One cell such as 13/04 shows the order of all.
    slashed = filter(None, (_SLASHED.search(str(cell)) for cell in rows.filled(column)))
    firsts = [int(own[1]) > 12 for own in slashed if max(map(int, own.groups())) > 12]
    if not found:
        raise InputError(
            f"{rows.place(None, column)}: no row is for {given}; it holds {_held(rows, column, ())}"
        )
    if found[0][0] != found[-1][0] and not firsts:
        raise InputError(
            f"{rows.place(None, column)}: its dates could have the day or the month first; "
            f"write {_DATE} as its cells do"
        )
    return found[0] if all(firsts) else found[-1]


def _held(rows: Table, column: Column, out: Collection[int]) -> str:
    cells = (cell for node, cell in enumerate(rows.cells(column)) if node not in out)
    return listed([*map(shown, dict.fromkeys(filter(None, map(text_of, cells))))], 7)


def _days_of_windows(table: Table, rows: Table, shift: Any) -> list[Any] | None:
    """The working day of each row, if windows have dates. A night belongs to the day before."""
    columns = table.account.every(*WINDOW_FIELDS)
    if day_of_windows(rows) is None:
        return None
    times = Times(dates := dates_in(table), table.numerals)
    ranges = Ranges([shift], table.numerals, dates=dates)

    def moments(row: Row) -> list[datetime]:
        found: list[Any] = []
        for column in columns:
            with suppress(InputError):  # which is raised when the windows are read
                cell = cell_at(row, column.place)
                is_range = column.field == "window"
                found += chain(*ranges.read_all(cell)) if is_range else [times.read(cell)]
        return sorted(own.replace(tzinfo=None) for own in found if isinstance(own, datetime))

    hours = [moments(row) for row in table.rows[: table.depots]]
    with suppress(InputError):
        hours += [[t.replace(tzinfo=None) for t in ranges.read(shift) if isinstance(t, datetime)]]
    # A depot that is open for days on end asks for routes of several days.
    is_one_day = any(own and own[-1] - own[0] >= _A_DAY for own in hours)
    starts, days = [next(iter(moments(row)), None) for row in rows.rows], {}
    first = last = min(filter(None, starts), default=datetime.min)
    for start in sorted(set(filter(None, starts))):
        is_later = start - last >= _A_NIGHT or start - first >= _A_DAY
        first = start if is_later and start.date() > first.date() and not is_one_day else first
        days[start], last = frozenset([first.date()]), start
    return [start and days[start] for start in starts]
