"""What each column of a sheet is. `inspect` prints this, and the builders read it."""

from __future__ import annotations

from typing import NamedTuple

from .titles import Title

#: The ends of a column that is no field. Until it is settled, it has none.
DETAIL, IGNORED, QUESTION = "details", "ignored", "question"
#: How sure a meaning is, from the surest: by the user, by a whole title, by the title's words, by
#: some of them, or by the cells alone.
NAMED, TITLED, WORDED, PARTLY_WORDED, BY_CELLS = range(5)
PLACE_FIELDS, WINDOW_FIELDS = ("lat", "lon", "x", "y", "position"), ("ready", "due", "window")


class Column(NamedTuple):
    place: int  # among the cells of a row
    name: str  # its title, made distinct
    typed: str
    title: Title
    field: str = ""
    part: str = ""  # of a field that has several: a measure, a skill or a window's number
    unit: str = ""
    rank: float = NAMED
    is_shown: bool = False  # to the driver, whatever else it is
    doubt: str = ""  # the field that its title has, but that it did not get
    cause: str = ""  # why not


class Account(NamedTuple):
    """A column that holds two fields is in it twice."""

    columns: tuple[Column, ...]

    def every(self, *fields: str) -> list[Column]:
        return [column for column in self.columns if column.field in fields]

    def get(self, field: str, part: str | None = None) -> Column | None:
        return next((own for own in self.every(field) if part in (None, own.part)), None)
