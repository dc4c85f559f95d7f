"""The options of `read`, in a form that needs none of the readers of tables."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from .._model.travel import ROUNDING_GRIDS
from .._model.validation.checks import one_of
from ..errors import InputError
from .questions import Log

_CHOICES = {
    "decimal": (".", ","),
    "rounding": tuple(ROUNDING_GRIDS),
    "objective": ("fleet", "cost"),
    "hidden_rows": ("read", "skip"),
    "delivered": ("skip", "done"),
}


class Remembered(NamedTuple):
    """What came from a file of options, which is for other days and files too."""

    options: frozenset[str] = frozenset()
    titles: frozenset[str] = frozenset()  # which today's table need not have


@dataclass(frozen=True)
class ReadOptions:
    """As the user gave them."""

    log: Log
    remembered: Remembered = Remembered()  # noqa: RUF009
    speed: float | None = None
    rounding: str | None = None
    objective: Any = None
    encoding: str | None = None
    sheet: str | None = None
    margin: Any = None
    traffic: Any = None
    delivered: str | None = None
    split: bool | None = None
    # From here on they need the readers of tables.
    capacity: Any = None
    distance: Any = None
    duration: Any = None
    duration_unit: str | None = None
    roads: Any = None
    fleet: Any = None
    max_duration: Any = None
    max_late: Any = None
    late_cost: float | None = None
    # And these apply to tables alone.
    columns: Any = None
    fleet_columns: Any = None
    ignore: Any = None
    details: Any = None
    only: Any = None
    date: Any = None
    hidden_rows: str | None = None
    decimal: str | None = None
    time_unit: str | None = None
    depot: Any = None
    depots: Any = None
    shift: Any = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) is not None:
                one_of(name, value, choices)
        if self.split not in (None, True, False):
            raise InputError(f"split must be True or False, not {self.split!r}")

    @property
    def are_plain(self) -> bool:
        """Whether a file that is no table can be read without the readers of tables."""
        return not self._given_from("capacity")

    @property
    def given_for_tables(self) -> list[str]:
        return [name for name in self._given_from("columns") if name not in self.remembered.options]

    def _given_from(self, first: str) -> list[str]:
        names = [own.name for own in fields(self)]
        return [name for name in names[names.index(first) :] if getattr(self, name) is not None]
