"""A vehicle whose route has not changed keeps the times that it was given, if they still hold."""

from __future__ import annotations

import math

from ..progress import Past, Progress
from .days import holds
from .shown_day import shown_day
from .steps import Steps
from .ways import Mark


def as_planned(
    steps: Steps, marks: list[Mark], past: Past, progress: Progress, has_all_breaks: bool
) -> list[Mark]:
    """`marks` are those of its day if it were timed afresh."""
    first, noise = int(past.is_under_way), progress.noise
    if tuple(node for node, _ in past.planned) != steps.nodes[first:-1]:
        return marks
    old = {at: time - steps.tolerance.origin for at, (_, time) in enumerate(past.planned, first)}
    starts = {mark.position: mark.start for mark in marks if mark.what == "step"}
    if all(abs(starts[at] - time) <= progress.rounding + 1e-9 for at, time in old.items()):
        return marks
    ready, due = list(steps.ready), list(steps.due)
    for at, time in old.items():
        fitting = (own for own in steps.windows(at) if own[0] - noise <= time <= own[1] + noise)
        if (window := next(fitting, None)) is None:
            return marks
        promise = steps.promises[at].time if at in steps.promises else math.inf
        if time > max(promise, starts[at]) + noise:  # it need not be so late any more
            return marks
        ready[at] = min(max(window[0], time), window[1])
        due[at] = min(window[1], ready[at] + noise * (at > 0))
    kept = steps._replace(ready=ready, due=due, several={}, promises={})
    return shown_day(kept, 0.0, has_all_breaks) if holds(kept) else marks
