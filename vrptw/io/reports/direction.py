"""What the static map has beside its routes: streets, arrows and the order of the stops."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._model.fleets import ANYWHERE
from ..._model.travel import Floats
from ...solution import Solution
from .days import ends_of_route
from .pictures import colour_of, far_unserved
from .road_lines import CREDIT

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..._roads.streets import Streets


def draw_streets(ax: Axes, streets: Streets) -> None:
    """Lightly, and without widening the view."""
    from matplotlib.collections import LineCollection

    for lines, colour, width in ((streets.small, "0.88", 0.5), (streets.main, "0.8", 1.0)):
        ax.add_collection(
            LineCollection(lines, colors=colour, linewidths=width, zorder=0), autolim=False
        )


def draw_credit(ax: Axes) -> None:
    ax.text(0.995, 0.005, CREDIT, transform=ax.transAxes, ha="right", va="bottom", size=6)


def _middle(line: Floats) -> Floats:
    """The piece of a line that lies halfway along it."""
    covered = np.hypot(*np.diff(line, axis=0).T).cumsum()
    piece = int(np.searchsorted(covered, covered[-1] / 2))
    return line[piece : piece + 2]


def number_stops(ax: Axes, solution: Solution, places: Floats) -> None:
    for index, route in enumerate(solution.routes):
        style: dict[str, Any] = {
            "textcoords": "offset points",
            "color": colour_of(solution.numbers[index] - 1),
        }
        customers = (node for node in route if node >= solution.instance.depots)
        for number, node in enumerate(customers, 1):
            ax.annotate(str(number), tuple(places[node]), (3, 3), size=7, **style)


def draw_arrows(
    ax: Axes, solution: Solution, places: Floats, roads: list[list[Floats]] | None, is_small: bool
) -> None:
    """A head in the middle of each route's longest leg, and of any other that has room for one."""
    legs, colours = [], []
    served = places[~far_unserved(solution, places)]
    least = 0.04 * np.ptp(served, axis=0).max()
    for index, route in enumerate(solution.routes):
        start, end = ends_of_route(solution, index)
        # In a large plan the legs at the depot are faint.
        nodes = [start, *route, end] if is_small or len(route) == 1 else list(route)
        points = places[[node for node in nodes if node != ANYWHERE]]
        lengths = np.hypot(*np.diff(points, axis=0).T)
        skipped = not (is_small or len(route) == 1) and start != ANYWHERE
        for leg in np.flatnonzero((lengths > 0) & (lengths >= min(least, lengths.max(initial=0)))):
            legs.append(_middle(roads[index][leg + skipped]) if roads else points[leg : leg + 2])
            colours.append(colour_of(solution.numbers[index] - 1))
    if legs:
        tails, tips = np.transpose(legs, (1, 0, 2))
        directions = (tips - tails) / np.hypot(*(tips - tails).T)[:, None]
        size = 0.12 if is_small else 0.08  # in inches
        head: dict[str, Any] = {"headwidth": 4, "headlength": 5, "headaxislength": 4, "minshaft": 1}
        head |= {"units": "inches", "width": size / 5, "scale_units": "inches", "scale": 1 / size}
        middles = tails + 0.55 * (tips - tails)
        ax.quiver(*middles.T, *directions.T, color=colours, angles="xy", pivot="mid", **head)
