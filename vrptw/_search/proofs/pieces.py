"""What the costly bounds have in common. Each is a generator, so that a run can pause it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from ..._model.display.words import listed
from ...instance import Instance
from ...result import Result


class Bound(NamedTuple):
    vehicles: int
    reason: str
    weights: Mapping[str, int] | None = None  # by id, if the reason speaks of them

    @classmethod
    def of(cls, result: Result) -> Bound:
        return cls(result.lower_bound, result.bound_reason, result.bound_weights)

    def raised_to(self, other: Bound) -> Bound:
        """The higher of the two. On a tie this one stays, with its reason."""
        return other if other.vehicles > self.vehicles else self


class Piece(NamedTuple):
    """What the next stretch of a search will cost."""

    work: float
    needs: str = ""  # a module that is slow to load


Pieces: TypeAlias = Iterator[Piece]


@dataclass
class Standing:
    """The best bound so far, and the fleet from which on none is of use."""

    instance: Instance
    best: Bound
    goal: int
    #: Of the best plan so far, which may leave customers out.
    routes: Callable[[], Sequence[Sequence[int]]] = tuple

    @property
    def is_open(self) -> bool:
        return self.best.vehicles < self.goal

    def offer(self, bound: Bound) -> None:
        self.best = self.best.raised_to(bound)

    def names(self, nodes: Sequence[int]) -> str:
        return listed([self.instance.ids[node] for node in nodes], most=20)
