"""What a reader knew about an instance's file, and the rules have no place for."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

TASK_TYPES = ("job", "pickup", "delivery")


# Pickles name these classes, so they stay in this module.
class TaskLabel(NamedTuple):
    """Its text is the stop's id, such as ``job 12 at 7, setup 60: Bakery``."""

    type: str
    id: int
    location_index: int | None
    setup: int
    description: str

    def __str__(self) -> str:
        place = "" if self.location_index is None else f" at {self.location_index}"
        setup = f", setup {self.setup}" if self.setup else ""
        return _described(f"{self.type} {self.id}{place}{setup}", self.description)


class BreakLabel(NamedTuple):
    id: int
    description: str

    def __str__(self) -> str:
        import json  # a solve needs none

        quoted = json.dumps(self.description, ensure_ascii=False)
        return f"break {self.id} {quoted}" if self.description else f"break {self.id}"


class VehicleLabel(NamedTuple):
    """Its text is the vehicle's name, such as ``id 3, break 7 "lunch": Early shift``."""

    id: int
    breaks: list[BreakLabel]
    description: str

    def __str__(self) -> str:
        breaks = [] if self.breaks == plain_breaks(len(self.breaks)) else self.breaks
        return _described(", ".join([f"id {self.id}", *map(str, breaks)]), self.description)


class VroomFile(NamedTuple):
    """What VROOM's answer needs. It goes by our ids and names, and so outlives `replace`."""

    depots: Mapping[str, int | None]  # the location index of each
    tasks: Mapping[str, TaskLabel]
    vehicles: Mapping[str, VehicleLabel]
    has_costs_for_distances: bool = False
    has_steps: bool = False


class Provenance(NamedTuple):
    vroom: VroomFile | None = None
    #: Release 1.0.0 numbered the rows of such a table, and its plans call the stops so.
    has_inferred_ids: bool = False
    #: The fleet table had no counts, and its rows were taken for kinds.
    has_uncounted_kinds: bool = False
    #: How many a table had, if their numbers are the ids. Those shift when a row is deleted.
    numbered_rows: int = 0


def plain_breaks(count: int) -> list[BreakLabel]:
    """Those that a name need not list."""
    return [BreakLabel(number + 1, "") for number in range(count)]


def _described(label: str, description: str) -> str:
    # A schedule that is read back has lost the spaces around its cells.
    return f"{label}: {description.strip()}" if description.strip() else label
