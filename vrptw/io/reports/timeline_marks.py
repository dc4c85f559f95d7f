"""What the static timeline has beside its bars: rush hours, slower driving and rides."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..._model.display.rides import rides_of
from ..._model.display.rush import Rush
from ..._model.rules import Window
from ..._model.travel import Floats
from ...instance import rules_of
from ...solution import Solution, Stop

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: For the title, by the labels of the marks.
KEYS = {
    "rush": "rush hours (yellow)",
    "slow": "slower driving (thick)",
    "ride": "rides (underlined, to a tick at the limit)",
}
_RUSH = "#fdefd4"


def draw_traffic(
    ax: Axes, rush: Rush, day: Sequence[Stop], view: Window, lane: Window, path: Floats, colour: str
) -> None:
    """`path` has the times and the heights of the vehicle's line, and `lane` its top and foot."""
    hours = np.clip(np.reshape(rush.hours, (-1, 2)), *view).tolist()
    if spans := [(first, last - first) for first, last in hours if first < last]:
        height = lane[0], lane[1] - lane[0]
        ax.broken_barh(spans, height, facecolors=_RUSH, zorder=0, label="rush")
    for part in rush.slow_parts(day):
        heights = np.interp(part, *path)
        ax.plot(part, heights, color=colour, lw=2.2, solid_capstyle="butt", label="slow")


def draw_rides(ax: Axes, solution: Solution, route: int, rows: dict[int, float]) -> None:
    """`rows` has the height of each stop, by its place in the schedule."""
    for ride in rides_of(rules_of(solution.instance), solution.schedule[route]):
        foot, limit = [rows[ride.owner] + 0.4] * 2, ride.begin + ride.limit
        colour = "red" if ride.end - limit > 1e-6 * ride.limit else "0.1"
        ax.plot([ride.begin, limit], foot, "-|", color="0.1", lw=0.5, markevery=[1])
        ax.plot(
            [ride.begin, ride.end], foot, color=colour, lw=1.8, solid_capstyle="butt", label="ride"
        )
