"""When workers exchange plans, and who gets whose."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, runtime_checkable

from ._model.validation.checks import one_of, whole_number
from .errors import InputError

SCHEME_NAMES = ("eager", "frequent", "rare", "adaptive", "time-adaptive", "none")
_SHORTEST_ADAPTIVE_PERIOD = 20
_LONGEST_PERIOD = 2**40

# Lost priority, unserved customers, vehicles, upheaval, lateness and cost: less is better.
Score = tuple[float, ...]


@dataclass(frozen=True)
class SchemeState:
    """What a scheme knows when it sets the next period.

    Attributes
    ----------
    customers
        N.
    exchanges
        How many there have been.
    period
        The steps of the period that just ended; None before the first.
    seconds, previous_seconds
        The workers' mean time in that period and in the one before; None where there was none.
    """

    customers: int
    exchanges: int = 0
    period: int | None = None
    seconds: float | None = None
    previous_seconds: float | None = None


@runtime_checkable
class Scheme(Protocol):
    """A co-operation scheme of your own. A study labels it by its `name`, or else its class."""

    def next_period(self, state: SchemeState) -> int:
        """The number of steps, at least 1, that each worker takes before the next exchange."""


def _adaptive(state: SchemeState) -> int:
    return _divided(state, 2)


def _time_adaptive(state: SchemeState) -> int:
    if state.seconds and state.previous_seconds:
        return _divided(state, state.seconds / state.previous_seconds)
    return _divided(state, 1)


def _divided(state: SchemeState, divisor: float) -> int:
    first = state.customers // 4
    if state.period is None or first < _SHORTEST_ADAPTIVE_PERIOD:
        return first
    return max(_SHORTEST_ADAPTIVE_PERIOD, int(min(state.period / divisor, _LONGEST_PERIOD)))


_PAPER_PERIODS: dict[str, Callable[[SchemeState], int]] = {
    "frequent": lambda state: state.customers // 10,
    "rare": lambda state: state.customers // 4,
    "adaptive": _adaptive,
    "time-adaptive": _time_adaptive,
}


def checked_scheme(scheme: str | Scheme) -> str | Scheme:
    if isinstance(scheme, str):
        return one_of("scheme", scheme, SCHEME_NAMES)
    if isinstance(scheme, type) or not isinstance(scheme, Scheme):
        raise InputError(f"scheme must be a name or an object with next_period, not {scheme!r}")
    return scheme


def scheme_name(scheme: str | Scheme) -> str:
    if isinstance(scheme, str):
        return scheme
    return str(getattr(scheme, "name", type(scheme).__name__))


def next_period(scheme: str | Scheme, state: SchemeState) -> int | None:
    """None under the schemes that do not count steps."""
    if not isinstance(scheme, str):
        label = f"the period from {scheme_name(scheme)}.next_period"
        return whole_number(label, scheme.next_period(state), 1)
    return max(1, _PAPER_PERIODS[scheme](state)) if scheme in _PAPER_PERIODS else None


def chain(scores: Sequence[Score]) -> list[int]:
    """Whose plan each worker ends with: the best of its own and all before it."""
    sources: list[int] = []
    for worker, score in enumerate(scores):
        sources.append(sources[-1] if worker and scores[sources[-1]] < score else worker)
    return sources


def eager_chain(scores: Sequence[Score]) -> list[int]:
    """The chain with the leader as P0, where only a smaller fleet replaces a plan."""
    leader = scores.index(min(scores))
    return [
        leader if scores[leader][:-1] < score[:-1] else worker
        for worker, score in enumerate(scores)
    ]
