"""The columns that say which vehicles may serve a stop."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ....errors import InputError
from ...questions import Answer, Log
from ...rows import shown
from ..cells import Table, names_in, text_of, yes_or_no
from ..columns.account import BY_CELLS, NAMED, Column
from ..columns.crew import Crew, is_anyone, skill_of
from ..columns.vocabulary import NO_NEEDS, spelling
from ..sources.sheets import folded


class Needs:
    """A label that several vehicles share becomes a skill of theirs, so `vehicles` may change."""

    def __init__(self, table: Table, crew: Crew | None) -> None:
        self._table, self._crew = table, crew or Crew(())
        self.vehicles = list(self._crew.vehicles)
        self.by_node: dict[int, list[str]] = {}
        self.assigned: dict[int, str] = {}
        columns = [own for own in table.account.every("needs", "assigned") if table.filled(own)]
        # A flag that the user has only called a need gets the skill that no other column asks for.
        for column in sorted(columns, key=lambda own: own.rank == NAMED and not own.part):
            if crew is None and column.rank == NAMED:
                raise InputError(
                    f"{table.place(None, column)}: this counts only beside a fleet table (--fleet)"
                )
            if column.field == "assigned":
                self._assign(column)
            elif skill := skill_of(table, column):
                self._read_flags(column, self._partner(column, skill))
            else:
                self._read_lists(column)

    def ask_about_flags(self, fleet: Table, log: Log) -> None:
        """A flag that the user has only called a skill may be a need in other words."""
        needed = {skill for skills in self.by_node.values() for skill in skills}
        bare = (c for c in fleet.account.every("skills") if c.rank == NAMED and not c.part)
        idle = [own for own in bare if skill_of(fleet, own) not in ("", *needed)]
        for need in sorted(needed.difference(*(v.skills for v in self.vehicles))) if idle else ():
            log.ask(
                f"stops need {shown(need)}, which no vehicle has",
                *(Answer("this flag", "fleet_columns", f"skills {need}={c.name}") for c in idle),
                Answer("none has it: call those flags details"),
            )
        log.raise_questions()

    def _skill(self, name: str) -> str | None:
        """Chilled may also be a type of vehicle."""
        if (skill := self._crew.skill(name)) is None and (kinds := self._crew.kinds_in(name)):
            self._give(kinds, skill := folded(name))
        return skill

    def _partner(self, column: Column, name: str) -> str:
        if skill := self._skill(name):
            return skill
        asked = {skill for skills in self.by_node.values() for skill in skills}
        asked |= {self._crew.skill(own.typed) or "" for own in self._table.account.every("needs")}
        if len(idle := sorted(set(self._crew.skills.values()) - asked)) == 1 and not column.part:
            return idle[0]
        raise InputError(
            f"{self._table.place(None, column)}: the fleet has no skill {shown(name)}"
            f"{self._crew.near(name)}; name one of its own, as in "
            f"--columns 'needs {next(iter(idle), 'SKILL')}={column.name}'"
        )

    def _read_flags(self, column: Column, skill: str) -> None:
        for node, flag in enumerate(self._table.read_filled(column, yes_or_no, self._table.depots)):
            if flag:
                self.by_node.setdefault(node, []).append(skill)

    def _read_lists(self, column: Column) -> None:
        def read(cell: Any) -> list[str]:
            """Under a title that says so, a word that no vehicle has is a need too."""
            own = [(self._crew.skill(name), name) for name in names_in(cell)]
            return [
                skill or self._skill(name) or name
                for skill, name in own
                if skill or (column.rank < BY_CELLS and spelling(name) not in NO_NEEDS)
            ]

        for node, skills in enumerate(self._table.read_filled(column, read, self._table.depots)):
            if skills:
                self.by_node.setdefault(node, []).extend(skills)

    def _assign(self, column: Column) -> None:
        def read(cell: Any) -> set[int] | None:
            if is_anyone(cell):
                return None
            if not (kinds := self._crew.kinds_in(text_of(cell), column.title.text)):
                raise InputError(
                    f"the fleet has no {shown(cell)}; correct it, or empty the cell if any vehicle "
                    "will do"
                )
            return everyone - kinds if excludes else kinds

        words, everyone = column.title.words, set(range(len(self.vehicles)))
        excludes = column.title.has("excluded") or (len(words) > 1 and words[0] == "no")
        cells = self._table.cells(column)
        for node, kinds in enumerate(self._table.read_filled(column, read, self._table.depots)):
            if kinds is None or kinds == everyone:
                continue
            names = {self.vehicles[kind].name for kind in kinds}
            if len(kinds) == 1 and "" not in names and self.assigned.get(node) in (None, *names):
                self.assigned[node] = names.pop()
            else:
                skill = "not " * excludes + folded(text_of(cells[node]))
                self.by_node.setdefault(node, []).append(skill)
                self._give(kinds, skill)

    def _give(self, kinds: set[int], skill: str) -> None:
        for kind in kinds:
            if skill not in (own := self.vehicles[kind]).skills:
                self.vehicles[kind] = replace(own, skills={*own.skills, skill})
