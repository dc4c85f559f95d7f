"""Whether nothing has happened since the old plan was made, so that it stands as it is."""

from __future__ import annotations

import math

from ..changes import changes_of
from ..instance import rules_of
from ..solution import Solution
from .old_plan import OldLine, OldPlan


def still_stands(old: OldPlan, continued: Solution) -> bool:
    """`continued` is the old plan on the day as it is known now."""
    instance, rules = continued.instance, rules_of(continued.instance)
    progress = rules.progress
    assert progress is not None
    were_out = {own.number for own in old.vehicles if own.is_withdrawn}
    if were_out != {number for number, past in progress.vehicles.items() if past.is_withdrawn}:
        return False
    if any(fault.kind != "unserved" for fault in continued.violations):
        return False

    def has_its_window(line: OldLine) -> bool:
        """A customer who could not be served may have been given another."""
        if line.window is None or line.node is None or line.node < instance.depots:
            return True
        ends = zip(line.window, rules.stated_windows(line.node)[0], strict=True)
        return all(
            math.isinf(new) if was is None else abs(new - was) <= progress.noise
            for was, new in ends
        )

    left_out = {line.id for line in old.unserved if has_its_window(line)}
    return all(
        change.id in left_out
        if change.kind == "unserved"
        else change.kind == "shifted" and abs(change.shift or 0) <= progress.noise
        for change in changes_of(continued, ())
    )
