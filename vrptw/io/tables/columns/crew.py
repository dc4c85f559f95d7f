"""How the stops speak of vehicles: by a skill, a name, a driver, a type or a depot."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ...._model.display.words import near_skill
from ....vehicle import Vehicle
from ..cells import Table, items_in
from ..sources.sheets import folded
from .account import BY_CELLS, NAMED, Column
from .contents import Contents
from .roles import STOP_ROLES
from .vocabulary import flag_name, spelling, words_of

# "Needs fridge?" among the stops goes with "Has fridge" in the fleet.
_ASKING = STOP_ROLES["skills"] | STOP_ROLES["vehicle"] | {"needed", "require", "has", "is", "with"}


def skill_key(text: str) -> str:
    words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", flag_name(text)))
    return "".join(word for word in words if word not in _ASKING) or "".join(words) or text


def skill_of(table: Table, column: Column) -> str:
    """That which a column of yes and no stands for. Empty for a column that lists skills."""
    is_titled = column.rank not in (NAMED, BY_CELLS)
    if is_titled or not (column.part or Contents(table.rows[table.depots :], column).are_marks):
        return ""
    return column.part or flag_name(column.typed)


def is_anyone(cell: Any) -> bool:
    return str(cell).casefold() in ("any", "all", "none", "unassigned")


class Crew:
    def __init__(self, vehicles: Sequence[Vehicle], starts: Sequence[str] = ()) -> None:
        self.vehicles = vehicles
        skills = sorted({skill for vehicle in vehicles for skill in vehicle.skills})
        self.skills = {folded(skill): skill for skill in reversed(skills)}
        self._by_key = {skill_key(skill): skill for skill in skills}
        #: By the spelling of a title, the kinds that have each text.
        self.labels: dict[str, dict[str, set[int]]] = {"name": {}}
        for kind, vehicle in enumerate(vehicles):
            # A name that several rows share has got a suffix.
            names = [("name", vehicle.name), ("name", re.sub(r" \(\d+\)$", "", vehicle.name))]
            depots = [("depot", start) for start in starts[kind : kind + 1]]
            for title, text in (*names, *vehicle.details.items(), *depots):
                if text and STOP_ROLES["remark"].isdisjoint(words_of(title)):
                    kinds = self.labels.setdefault(spelling(title), {})
                    kinds.setdefault(folded(text), set()).add(kind)

    def skill(self, text: str) -> str | None:
        """In the fleet's spelling."""
        return self.skills.get(folded(text)) or self._by_key.get(skill_key(text))

    def near(self, text: str) -> str:
        """For a message about a skill that no vehicle has."""
        return near_skill([text], self.skills.values())

    def kinds_in(self, cell: Any, title: str = "") -> set[int]:
        """A cell may list several, of which any will do. The labels under its `title` go first."""
        for labels in (self.labels.get(spelling(title), {}), *self.labels.values()):
            for items in ([cell], items_in(cell, ";,/")):
                found = [labels.get(folded(str(item).removesuffix(".0"))) for item in items]
                if found and all(found):
                    return set().union(*filter(None, found))
        return set()
