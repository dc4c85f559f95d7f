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
SIZE_FIELDS = ("gross_weight", "height", "width", "length")
#: A trip has these at one of its ends, and the next not at all.
OF_ONE_END = (*PLACE_FIELDS, *WINDOW_FIELDS, "appointment")
NOT_OF_A_TRIP = ("collect", "release", "order_type", "deliver_to")
#: In a table of trips, the two ends' columns of such a field are read as one.
OF_BOTH_ENDS = (*PLACE_FIELDS, "service", "setup", "max_late", "late_cost", DETAIL)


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
    end: str = ""  # in a table of trips, if it is only of the pickup or the dropoff


class Account(NamedTuple):
    """A column that holds two fields is in it twice."""

    columns: tuple[Column, ...]

    def every(self, *fields: str) -> list[Column]:
        return [column for column in self.columns if column.field in fields]

    def get(self, field: str, part: str | None = None) -> Column | None:
        return next((own for own in self.every(field) if part in (None, own.part)), None)

    @property
    def has_trips(self) -> bool:
        return any(column.end for column in self.columns)

    def twin_of(self, column: Column) -> Column | None:
        """The column that holds the same for the other end of a trip."""
        for own in self.every(column.field) if column.end and column.field in OF_BOTH_ENDS else ():
            is_alike = column.field != DETAIL or own.title.words == column.title.words
            if own.end not in ("", column.end) and is_alike:
                return own
        return None
