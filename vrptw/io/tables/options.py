"""What the user says about a table, beside the table itself."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import timedelta
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from ..._model.display.words import listed
from ..._model.fleets import kind_name
from ..._model.validation.checks import real_number
from ..._roads.sources import Sources
from ...errors import InputError
from ...vehicle import Vehicle
from ..decoding import located
from ..rows import shown
from .cells import Table, is_blank
from .columns.measures import PLAIN
from .columns.vocabulary import TIME_UNITS, flag_name
from .numerals import Numerals
from .sources.sheets import Sheet
from .times.moments import Times, as_number

_Value = TypeVar("_Value")
MAX_DURATION = "max_duration (--max-duration)"
MAX_LATE, LATE_COST = "max_late (--max-late)", "late_cost (--late-cost)"


class MatrixOptions(NamedTuple):
    distance: Any
    duration: Any
    duration_unit: str | None
    encoding: str | None
    decimal: str | None


class SideTable(NamedTuple):
    """The rows of a table that stands beside the stops."""

    source: str  # as messages name it
    sheet: Sheet
    notes: list[str]


@dataclass(frozen=True)
class FleetTable:
    source: str  # as messages name it
    table: Table
    numerals: Numerals
    header_row: int
    # By start and end, for each row: a depot's id, anywhere, or None.
    ends: dict[str, list[str | None]] = field(default_factory=dict)

    @property
    def flags(self) -> dict[str, str]:
        """The field of each column of yes and no, by the skill that it stands for."""
        title = self.table.header.title
        return {flag_name(title(field)): field for field in self.table.taken("flag")}

    def column(
        self, field: str, read: Callable[[Any], _Value], cells: list[Any] | None = None
    ) -> list[_Value | None]:
        """None for an empty cell, and for each row if there is no such column."""
        if not self.table.has(field):
            return [None] * len(self.table.rows)
        return self.table.column(field, lambda c: None if is_blank(c) else read(c), cells)

    def checked(
        self, field: str, read: Callable[[Any], Any], cells: list[Any] | None = None
    ) -> list[Any]:
        """A column whose values `Vehicle` accepts for the argument of that name."""

        def checked(cell: Any) -> Any:
            Vehicle(**{field: (value := read(cell))})
            return value

        return self.column(field, checked, cells)

    def unit(self, field: str) -> float | None:
        """In minutes, from the title."""
        header = self.table.header
        return TIME_UNITS.get(header.units.get(header.index_of.get(field, -1), ""))

    def title_place(self, field: str) -> str:
        row = f"row {self.header_row}, " if self.header_row else ""
        return f"{self.source}: {row}column {shown(self.table.header.title(field))}"


Fleet = FleetTable | tuple[Vehicle, ...]


@dataclass(frozen=True)
class TableOptions:
    capacity: float | None
    speed: float | None
    rounding: str | None
    decimal: str | None
    columns: dict[str, str]
    matrices: MatrixOptions
    notes: list[str]
    ignore: tuple[str, ...] = ()
    minutes_a_unit: float | None = None
    depot: Any = None
    shift: Any = None
    capacities: dict[str, float] = field(default_factory=dict)  # by measure, in place of `capacity`
    fleet: Fleet | None = None
    max_duration: float | timedelta | None = None
    objective: Literal["fleet", "cost"] | None = None
    # The entries of `ignore` that need not be columns of the stops.
    ignored_elsewhere: tuple[str, ...] = ()
    fleet_columns: Any = None
    depots: SideTable | None = None
    roads: Sources | None = None
    max_late: float | timedelta | None = None
    late_cost: float | None = None
    # Each table that was begun, after its source, for `vrptw inspect`.
    seen: list[tuple[str, Table]] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.has_capacity and self.fleet_has_capacity:
            raise InputError("give capacity (--capacity) or a fleet with capacities, not both")
        if self.roads is not None and (self.speed is not None or self.has_matrix):
            raise InputError(
                "roads (--roads) give the distances and the driving times, so leave out speed, "
                "distance and duration; a fleet's speed factor makes a vehicle slower"
            )

    @property
    def has_capacity(self) -> bool:
        return self.capacity is not None or bool(self.capacities)

    @property
    def fleet_has_capacity(self) -> bool:
        if isinstance(self.fleet, FleetTable):
            return bool(self.fleet.table.header.measures)
        return any(vehicle.capacity is not None for vehicle in self.fleet or ())

    @property
    def measures(self) -> tuple[str, ...]:
        """At least one, which may be the plain one."""
        titled = self.fleet.table.header.measures if isinstance(self.fleet, FleetTable) else ()
        return titled or tuple(self.capacities) or (PLAIN,)

    @property
    def has_matrix(self) -> bool:
        return self.matrices.distance is not None or self.matrices.duration is not None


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
