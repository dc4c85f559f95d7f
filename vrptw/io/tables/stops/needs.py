"""The columns that say which vehicles may serve a stop. Most are known by their cells.

Those are yes and no under a title that the fleet has too, the fleet's skills, or something that
tells its vehicles apart: a name, a driver, a type or a depot.
"""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ...._model.display.words import listed
from ....errors import InputError
from ....vehicle import Vehicle
from ...rows import shown
from ..cells import Table, flag_in, is_blank, is_done_title, items_in, names_in
from ..columns.contents import Contents
from ..columns.measures import spelling
from ..columns.titles import possible_fields, rule_field
from ..columns.vocabulary import (
    DESCRIPTIONS,
    DRIVERS,
    EXCLUSIONS,
    NEEDS,
    NOT_BINDING,
    VEHICLES,
    flag_name,
    words_of,
)
from ..numerals import rough_number
from ..options import Fleet, FleetTable
from ..sources.sheets import UNCOMPUTED, IdLookup, folded, id_text
from .rules import adopt

_ANY_VEHICLE = ("any", "all", "none", "unassigned")
# "Needs fridge?" among the stops goes with "Has fridge" in the fleet.
_ASKING = {*NEEDS, "needs", "needed", "require", "required", "has", "is", "with", *VEHICLES}
_NO_FLEET = "needs count only beside a fleet table (--fleet), which says who has the skills"


class _Labels(NamedTuple):
    """One way to tell vehicles apart."""

    title: str
    kinds: dict[str, set[int]]  # by the folded label
    is_telling: bool  # whether its labels show what they are under any title


def find_needs(table: Table, has_fleet: bool, notes: list[str]) -> None:
    """By its title."""
    if adopt(table, "needs", lambda *_: has_fleet, _NO_FLEET, notes) and not has_fleet:
        raise InputError(f"columns names the needs, but {_NO_FLEET}")
    if has_fleet:
        header = table.header
        others = [index for index in header.spare if spelling(header.titles[index]) in NEEDS]
        adopt(table, "needs", lambda *_: True, _NO_FLEET, notes, others)


class Needs:
    """A label that several vehicles share becomes a skill of theirs, so `vehicles` may change."""

    def __init__(
        self, table: Table, vehicles: Sequence[Vehicle], depot_ids: Sequence[str], notes: list[str]
    ) -> None:
        self._table, self._notes, self.vehicles = table, notes, list(vehicles)
        self._labels = list(_ways_to_tell(vehicles, depot_ids))
        self._skills = sorted({skill for vehicle in vehicles for skill in vehicle.skills})
        self._lookup = IdLookup(self._skills)
        self.by_node: dict[int, list[str]] = {}
        self.assigned: dict[int, str] = {}

    def read(self, fleet: Fleet | None) -> None:
        table, header = self._table, self._table.header
        self._read_flags(fleet if isinstance(fleet, FleetTable) else None)
        if table.has("assigned"):
            if not self._labels:
                raise InputError("columns names who a stop is assigned to, but there is no fleet")
            index = header.index_of["assigned"]
            self._assign("assigned", max(self._labels, key=lambda own: self._share(index, own)))
        for index in header.spare:
            title = header.titles[index]
            if NOT_BINDING.intersection(words_of(title)):
                if any(self._holds(index, own) for own in self._labels):
                    option = shlex.quote(f"assigned={title}")
                    self._notes.append(f"{shown(title)} does not bind; --columns {option} would")
            elif self._holds_skills(index):
                if _excludes(title):
                    raise InputError(
                        f"the column {shown(title)} lists skills that a vehicle must not have; "
                        "give the other vehicles a skill, and let these stops need that"
                    )
                self._add_needs(table.take(index, "needs"))
                self._notes.append(f"{shown(header.name(index))} holds skills that stops need")
            elif labels := next((own for own in self._labels if self._holds(index, own)), None):
                self._assign(table.take(index, "assigned"), labels)
                verb = "must not" if _excludes(title) else "must"
                self._notes.append(
                    f"{shown(header.name(index))} says who {verb} serve each stop; if it does not, "
                    "leave it out with ignore (--ignore)"
                )
            elif rule_field(title) == "assigned" and table.filled(index):
                cause = "its cells are not the names or drivers of a fleet table's vehicles"
                self._notes.append(f"the column {shown(title)} is not used: {cause}")

    def _read_flags(self, fleet: FleetTable | None) -> None:
        table, header = self._table, self._table.header
        offered = {} if fleet is None else fleet.flags
        skills = {_bare(skill): skill for skill in (*self._skills, *offered)}
        named = header.index_of.get("needs")
        columns = [*header.spare, *([] if named is None else [named])]
        filled = {index: table.filled(index) for index in columns} if self.vehicles else {}
        flagged = [i for i, cells in filled.items() if cells and None not in map(flag_in, cells)]
        partners = {i: skills[key] for i in flagged if (key := _bare(header.titles[i])) in skills}
        flagged = [
            i for i in flagged if i in (named, *partners) or not is_done_title(header.titles[i])
        ]
        for index in (index for index in flagged if index not in partners):
            # Chilled may also be a type of vehicle.
            name = folded(flag_name(header.titles[index]))
            if kinds := next((own.kinds[name] for own in self._labels if name in own.kinds), None):
                partners[index] = name
                self._give(kinds, name)
        idle = [skill for skill in offered if skill not in partners.values()]
        alone = [i for i in flagged if i not in partners and Contents(table, i).are_flags]
        if named in flagged and named not in partners and len(idle) == 1:
            partners[named] = idle.pop()  # the user has said that it is a need
        if named is not None and named not in partners:
            self._add_needs("needs")
            alone = [index for index in alone if index != named]
        idle = [s for s in idle if not any(s in names for names in self.by_node.values())]
        if fleet is not None:
            self._refuse_unpartnered(fleet, idle, alone)
        for index, skill in partners.items():
            field = "needs" if index == named else table.take(index, "needs")
            for node, cell in enumerate(table.cells(field)):
                if node >= table.depots and flag_in(cell):
                    self.by_node.setdefault(node, []).append(skill)

    def _refuse_unpartnered(self, fleet: FleetTable, skills: list[str], columns: list[int]) -> None:
        """One of each may be a rule under two names, and a lone 1 may be an amount."""
        own, header = fleet.table, self._table.header
        for field in map(fleet.flags.__getitem__, skills):
            index, title = own.header.index_of[field], own.header.title(field)
            if not columns and Contents(own, index).are_flags:
                continue
            own.header.refused.add(index)
            header.refused.update(columns)
            if not columns:
                raise InputError(
                    f"{fleet.title_place(field)}: a vehicle has no such rule; say what it is with "
                    f"fleet_columns (--fleet-columns {shlex.quote(f'FIELD={title}')}), or write "
                    "yes and no if it is a skill"
                )
            titles = [header.name(column) for column in columns]
            need, detail = shlex.quote(f"needs={titles[0]}"), shlex.quote(f"details={title}")
            raise InputError(
                f"{fleet.title_place(field)} holds yes and no, and so does "
                f"{listed([*map(shown, titles)])} among the stops; if they are one rule, give both "
                f"one title or use columns (--columns {need}); if no stop depends on "
                f"{shown(title)}, say so with fleet_columns (--fleet-columns {detail})"
            )
        if skills:
            self._notes.append(f"{fleet.source}: no stop needs these skills: {listed(skills)}")

    def _holds_skills(self, index: int) -> bool:
        """Most of them, so that a slip is refused as a skill that nobody has."""
        if not self._skills or _describes(self._table.header.titles[index]):
            return False
        cells = [cell for cell in self._table.filled(index) if cell is not UNCOMPUTED]
        names = [name for cell in cells for name in names_in(cell)]
        known = [n for n in names if self._lookup.find(n) is not None and not n.isdecimal()]
        return 2 * len(known) > len(names)

    def _add_needs(self, field: str) -> None:
        """In the fleet's spelling, where only the case differs."""
        for node, names in enumerate(self._table.column(field, names_in)):
            for name in names if node >= self._table.depots or field == "needs" else ():
                found = self._lookup.find(name)
                skill = name if found is None else self._skills[found]
                self.by_node.setdefault(node, []).append(skill)

    def _holds(self, index: int, labels: _Labels) -> bool:
        title = self._table.header.titles[index]
        words = set(words_of(title))
        is_titled = rule_field(title) == "assigned" or spelling(title) == spelling(labels.title)
        is_titled |= bool(words & (VEHICLES | DRIVERS))
        if not is_titled and (_describes(title) or not labels.is_telling):
            return False
        cells = self._asked(index)
        if not is_titled and any(rough_number(cell) is not None for cell in cells):
            return False  # a floor or a count may equal a vehicle's number by chance
        binds = any(0 < len(_kinds_in(cell, labels)) < len(self.vehicles) for cell in cells)
        # Under a telling title one match is enough, so that an unknown name is refused.
        is_certain = is_titled and labels.title and spelling(title) == spelling(labels.title)
        return self._share(index, labels) > (0 if is_certain else 0.5 - 0.01 * is_titled) and binds

    def _share(self, index: int, labels: _Labels) -> float:
        cells = self._asked(index)
        return sum(bool(_kinds_in(cell, labels)) for cell in cells) / max(1, len(cells))

    def _asked(self, index: int) -> list[Any]:
        return [cell for cell in self._table.filled(index) if not _is_anyone(cell)]

    def _assign(self, field: str, labels: _Labels) -> None:
        def read(cell: Any) -> set[int]:
            if _is_anyone(cell):
                return set()
            found = (_kinds_in(cell, own) for own in (labels, *self._labels[:2]))
            if not (kinds := next(filter(None, found), None)):
                raise InputError(
                    f"the fleet has no {shown(cell)}; correct it, or empty the cell if any vehicle "
                    "will do"
                )
            return set(range(len(self.vehicles))) - kinds if excludes else kinds

        excludes = _excludes(self._table.header.title(field))
        depots = self._table.depots
        cells = [None] * depots + self._table.cells(field)[depots:]
        for node, kinds in enumerate(self._table.column(field, read, cells)):
            names = {self.vehicles[kind].name for kind in kinds}
            if len(kinds) == 1 and "" not in names and self.assigned.get(node) in (None, *names):
                self.assigned[node] = names.pop()
            elif not _is_anyone(cells[node]):
                skill = "not " * excludes + folded(id_text(cells[node]))
                self.by_node.setdefault(node, []).append(skill)
                self._give(kinds, skill)

    def _give(self, kinds: set[int], skill: str) -> None:
        for kind in kinds:
            if skill not in (own := self.vehicles[kind]).skills:
                self.vehicles[kind] = replace(own, skills={*own.skills, skill})


def _ways_to_tell(vehicles: Sequence[Vehicle], depot_ids: Sequence[str]) -> Iterator[_Labels]:
    """The names come first, and then the drivers."""
    # A name that several rows share has got a suffix.
    names = [[v.name, re.sub(r" \(\d+\)$", "", v.name)] for v in vehicles]
    columns = [("name", names, True)]
    titles = dict.fromkeys(title for vehicle in vehicles for title in vehicle.details)
    for title in sorted(titles, key=lambda title: DRIVERS.isdisjoint(words_of(title))):
        is_driver = not DRIVERS.isdisjoint(words_of(title))
        if is_driver or not _describes(title):
            columns.append((title, [[v.details.get(title, "")] for v in vehicles], is_driver))
    starts = [[d for node, d in enumerate(depot_ids) if v.start == node] for v in vehicles]
    columns.append(("depot", starts, True))
    for title, texts, is_telling in columns:
        kinds: dict[str, set[int]] = {}
        for kind, own in enumerate(texts):
            for text in filter(None, own):
                kinds.setdefault(folded(text), set()).add(kind)
        if kinds:
            yield _Labels("" if title == "name" else title, kinds, is_telling)


def _kinds_in(cell: Any, labels: _Labels) -> set[int]:
    """A cell may list several, of which any will do."""
    if cell is UNCOMPUTED:
        return set()
    if kinds := labels.kinds.get(folded(id_text(cell))):
        return kinds
    listed_kinds = [
        labels.kinds.get(folded(id_text(item)), set()) for item in items_in(cell, ";,/")
    ]
    return set().union(*listed_kinds) if all(listed_kinds) else set()


def _is_anyone(cell: Any) -> bool:
    return is_blank(cell) or str(cell).casefold() in _ANY_VEHICLE


def _excludes(title: str) -> bool:
    words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title))
    return not EXCLUSIONS.isdisjoint(words) or (len(words) > 1 and words[0] == "no")


def _describes(title: str) -> bool:
    return not DESCRIPTIONS.isdisjoint(words_of(title)) or "id" in possible_fields(title)


def _bare(title: str) -> str:
    words = words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", flag_name(title)))
    return "".join(word for word in words if word not in _ASKING) or "".join(words)
