"""An instance whose plans must arrive some time before each customer's window closes."""

from __future__ import annotations

import math
from dataclasses import fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ._model.rules import Rules
from ._model.stop_rules import ByNode
from .instance import Instance

if TYPE_CHECKING:
    from ._model.stop_rules import Window
    from ._model.travel import Floats


class InstanceWithMargin(Instance):
    """Its attributes, and so all outputs, have the true windows.

    The search, the check and the schedule's times take theirs from `_rules`, where each closes
    `margin` sooner, but not before it opens.
    """

    margin: float  # in the instance's unit of time

    def __init__(self, instance: Instance, margin: float) -> None:
        vars(self).update(_state_of(instance), margin=margin)

    def replace(self, **changes: Any) -> Instance:
        return InstanceWithMargin(super().replace(**changes), self.margin)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return getattr(other, "margin", 0) == self.margin and super().__eq__(other)

    __hash__ = Instance.__hash__

    def __reduce__(self) -> tuple[Any, ...]:
        return InstanceWithMargin, (self._without_margin(), self.margin)

    def _without_margin(self, **checked_changes: object) -> Instance:
        """It shares the matrices, which take long to copy and check."""
        plain = object.__new__(Instance)
        vars(plain).update(_state_of(self), **checked_changes)
        return plain

    @cached_property
    def _rules(self) -> Rules:
        windows, customers = self.time_windows.copy(), slice(self.depots, None)
        ready, due = windows[customers].T
        windows[customers, 1] = np.maximum(ready, due - self.margin)
        others = {
            node: tuple((opens, max(opens, closes - self.margin)) for opens, closes in own)
            for node, own in self.other_windows.items()
        }
        tight = self._without_margin(time_windows=windows, other_windows=ByNode(others))
        return _RulesWithMargin(self._without_margin()._rules, tight._rules)

    def _with_short_windows(self) -> list[int]:
        """The customers that have a window with no room for the whole margin."""
        lengths = np.diff(self.time_windows).ravel()
        lengths[: self.depots] = math.inf
        for node, own in self.other_windows.items():
            lengths[node] = min(lengths[node], *(due - ready for ready, due in own))
        return np.flatnonzero(lengths < self.margin).tolist()


class _RulesWithMargin(Rules):
    """The true rules, but for the windows that a plan must keep."""

    def __init__(self, true: Rules, tight: Rules) -> None:
        vars(self).update(vars(true))
        self._tight = tight

    def windows(self, share_of_tolerance: float) -> tuple[Floats, Floats]:
        return self._tight.windows(share_of_tolerance)

    def all_windows(self, share_of_tolerance: float) -> dict[int, tuple[Window, ...]]:
        return self._tight.all_windows(share_of_tolerance)

    def due_time(self, node: int) -> float:
        return self._tight.due_time(node)


def _state_of(instance: Instance) -> dict[str, Any]:
    names = [*(field.name for field in fields(Instance)), "_given_objective"]
    return {name: vars(instance)[name] for name in names}
