"""What a day that was planned again says of each line, for its drivers and for the next round."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, Literal

from ..check.routes import Route
from ..rules import Rules
from .lines import Line

Status = Literal["", "done", "next", "on board", "partly on board", "new", "moved", "withdrawn"]
TITLES = ("status", "fixed to", "as of")


class Statuses:
    """Each is a row's cells, by their titles. The rules must have a progress."""

    def __init__(self, rules: Rules) -> None:
        assert rules.progress is not None
        self._rules, self._progress, self._tied = rules, rules.progress, rules.progress.tied()
        self._now = None if rules.progress.now == -math.inf else rules.progress.now

    def of_day(self, route: Route, lines: Sequence[Line]) -> Iterator[dict[str, Any]]:
        fixed = route.past.lines if route.past else ()
        is_homeward = route.past is not None and route.past.is_homeward
        for index, line in enumerate(lines):
            cells: dict[str, Any] = {"status": None, "fixed to": route.number}
            if index < len(fixed):
                cells["status"] = "done" if fixed[index].is_done else "next"
            elif line.kind == "end" and route.past and route.past.is_withdrawn:
                cells["status"] = "withdrawn"
            elif is_homeward and line.kind in ("reload", "end"):
                cells["status"], is_homeward = "next", False
            else:
                cells = self.of_stop(line.node, route.number)
            yield cells | {"as of": self._now if line.kind == "start" else None}

    def of_stop(self, node: int, number: int | None) -> dict[str, Any]:
        """One that is still to come, on this vehicle or on none."""
        status: Status = ""
        if (owner := self._tied.get(node)) is not None:
            is_part = node in self._progress.vehicles[owner].partly_on_board
            status = "partly on board" if is_part else "on board"
        elif node >= self._rules.depots and number is not None:
            old = self._progress.old.get(self._rules.ids[node])
            status = "new" if old is None else "moved" if old.vehicle != number else ""
        return {"status": status or None, "fixed to": owner}

    def without_routes(self, numbers: Sequence[int]) -> Iterator[tuple[int, dict[str, Any]]]:
        """The kind and the row of each withdrawn vehicle that has done nothing."""
        for number, past in self._progress.vehicles.items():
            if past.is_withdrawn and number not in numbers:
                row = {"vehicle": number, "stop": "anywhere", "activity": "end"}
                yield (
                    past.kind,
                    row | {"status": "withdrawn", "fixed to": number, "as of": self._now},
                )
