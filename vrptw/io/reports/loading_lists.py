"""What goes on board at a depot, in the order of loading: the last stop's goods first."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..._model.display.words import number_text
from ...instance import rules_of
from ...solution import Solution
from .addressees import Addressees
from .days import AT_CUSTOMERS


class Loading(NamedTuple):
    heading: str
    items: list[str]


def loadings_of(solution: Solution, route: int, addressees: Addressees) -> Iterator[Loading]:
    """One for each trip that has goods from a depot."""
    instance, demand = solution.instance, rules_of(solution.instance).demand
    trips, number, units = list[tuple[str, list[str]]](), 0, instance.measures or ("",)
    for line in solution.schedule[route]:
        if line.kind in ("start", "reload"):
            trips.append((line.id, []))
        number += line.kind in AT_CUSTOMERS
        if line.kind == "stop" and any(loads := demand[line.node].tolist()):
            amounts = (
                f"{number_text(v)} {u}".strip() for v, u in zip(loads, units, strict=True) if v
            )
            names = addressees.name(line.node), line.id, addressees.order(line.node)
            whom = ", ".join(dict.fromkeys(filter(None, names)))
            trips[-1][1].append(f"Stop {number}, {whom}: {' + '.join(amounts)}")
    for count, (depot, items) in enumerate(trips, 1):
        if items:
            trip = f" for trip {count}, at {depot}" * (len(trips) > 1)
            yield Loading(f"Loading list{trip}: load in this order", items[::-1])
