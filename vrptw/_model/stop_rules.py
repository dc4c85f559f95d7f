"""The table of what an instance holds for each stop. A new rule for stops gets a line here."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import Literal, NamedTuple, TypeVar


class StopRule(NamedTuple):
    """An argument of `Instance`. The last two shapes are no arrays, and name their stops."""

    name: str
    shape: Literal[
        "load", "number", "price", "time", "window", "point", "label", "by node", "pairs"
    ]
    default: float = 0.0  # in an array, for a stop that the rule does not concern


#: Those beyond the textbook problem. `Rules` has an attribute for each.
STOP_RULES = (
    StopRule("needs", "by node"),
    StopRule("other_windows", "by node"),
    StopRule("collect", "load"),
    StopRule("release", "time", -math.inf),
    StopRule("priority", "number"),
    StopRule("pairs", "pairs"),
    StopRule("assigned", "by node"),
    StopRule("setup_time", "time"),
    StopRule("places", "label"),
    StopRule("max_late", "time"),
    StopRule("late_cost", "price", math.nan),
    StopRule("prize", "price"),
    StopRule("max_ride", "time", math.inf),
)
RULE_ARRAYS = tuple(rule for rule in STOP_RULES if rule.shape not in ("by node", "pairs"))
RULES_BY_NODE = tuple(rule.name for rule in STOP_RULES if rule.shape == "by node")
#: All that have a row for each stop.
STOP_ARRAYS = (
    StopRule("demand", "load"),
    StopRule("time_windows", "window"),
    StopRule("service_time", "time"),
    StopRule("coords", "point"),
    StopRule("latlon", "point"),
    *RULE_ARRAYS,
)
#: The arrays of the textbook problem, with its two matrices.
PLAIN_ARRAYS = (*(r.name for r in STOP_ARRAYS if r not in RULE_ARRAYS), "distance", "duration")

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


# Pickles name these two classes, so they stay in this module.
class ReadOnly(Mapping[_Key, _Value]):
    """A read-only dict that, unlike a mapping proxy, can be copied and pickled."""

    def __init__(self, values: Mapping[_Key, _Value]) -> None:
        self._values = dict(values)

    def __getitem__(self, key: _Key) -> _Value:
        return self._values[key]

    def __iter__(self) -> Iterator[_Key]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values))

    def __repr__(self) -> str:
        return repr(self._values)


class ByNode(ReadOnly[int, _Value]):
    def __init__(self, values: Mapping[int, _Value]) -> None:
        super().__init__(dict(sorted(values.items())))
