"""Pictures of a plan and of a run. Needs the ``plot`` extra."""

from __future__ import annotations

import io
import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from ._model.display.lines import inner_breaks, on_duty
from ._model.display.rush import Rush
from ._model.display.words import counted
from ._model.extras import require_extra
from ._model.fleets import ANYWHERE, kind_name
from ._model.travel import Floats
from .errors import InputError
from .instance import Instance, rules_of
from .io.reports.days import (
    AT_CUSTOMERS,
    activities_of,
    broken_rules,
    ends_of_route,
    totals,
    vehicle_label,
)
from .io.reports.direction import draw_arrows, draw_credit, draw_streets, number_stops
from .io.reports.pictures import COLOURS, beside, clock_ticks, colour_of, far_unserved, places_of
from .io.reports.road_lines import road_lines, streets_around
from .io.reports.timeline_marks import KEYS, draw_rides, draw_traffic
from .result import Result
from .solution import Solution, Stop

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["plot_history", "plot_routes", "plot_timeline"]

_MOST_LABELS = 40
_MOST_NUMBERS = 150
_MOST_LANES = 120
# A shape for each kind in use. The square is a depot's.
_LEGEND_LETTERS = 36
_SHAPES = "o^DvP*<>Xphd"
_PAUSES: dict[str, dict[str, Any]] = {
    "break": {"facecolor": "white", "edgecolor": "0.25", "hatch": "//////", "linewidth": 0.6},
    "reload": {"facecolor": "black", "edgecolor": "black", "linewidth": 1.0},
    "unload": {"facecolor": "0.55", "edgecolor": "black", "linewidth": 1.0},
}
_KEYS = {"break": "breaks (hatched)", "reload": "reloads (black)", "unload": "unloading (grey)"}


def plot_routes(plan: Solution | Result, ax: Axes | None = None) -> Axes:
    """Draw the route map, with arrows, and with ids or the stops' order where there is room.

    Each kind of vehicle has its shape, a pickup is hollow, and the way to a reload is dotted.
    An unserved stop that lies far from the routes is only counted, in the legend.

    Raises
    ------
    InputError
        If the instance has no coordinates.
    """
    solution = _solution_of(plan)
    instance = solution.instance
    places = places_of(instance)
    if places is None:
        raise InputError("a route map needs coordinates, and this instance has only matrices")
    ax = _axes(ax)
    if instance.latlon is None:
        ax.set_aspect("equal", adjustable="datalim")
    else:
        ax.set_aspect(1 / max(0.05, math.cos(math.radians(places[0, 1]))), adjustable="datalim")
        ax.set(xlabel="longitude", ylabel="latitude")
    is_small = instance.num_customers <= _MOST_LABELS
    width, dot = (1.6, 6.0) if is_small else (1.0, min(4.0, 70 / instance.num_customers**0.5))
    used = sorted(Counter(solution.kinds).items())
    shapes = {kind: _SHAPES[i % len(_SHAPES)] for i, (kind, _) in enumerate(used)}
    roads = road_lines(solution)
    if streets := streets_around(solution, roads):
        draw_streets(ax, streets)
    if roads is not None:
        draw_credit(ax)
    roads = roads and [[beside(line, places[0, 0]) for line in legs] for legs in roads]
    vehicles = [
        _draw_route(
            ax,
            solution,
            index,
            places,
            roads[index] if roads else [],
            is_small,
            lw=width,
            ms=dot,
            marker=shapes[kind],
        )
        for index, kind in enumerate(solution.kinds)
    ]
    marks = ax.plot(*places[: instance.depots].T, "ks", ms=9, zorder=3, label="depot")
    trips = (r.stops[: len(r.stops) - r.ends_with_a_call] for r in solution._legs)
    if any(node < instance.depots for stops in trips for node in stops):
        marks += ax.plot([], [], ":", color="0.3", label="to and from a reload")
    if any(route.ends_with_a_call for route in solution._legs):
        marks += ax.plot([], [], ":", color="0.3", label="to unload")
    if instance.pairs:
        marks += ax.plot([], [], "o", color="0.3", mfc="white", label="pickup")
    if solution.unserved:
        is_far = far_unserved(solution, places)
        near = [node for node in solution.unserved if not is_far[node]]
        label = f"unserved ({is_far.sum():,} off the map)" if is_far.any() else "unserved"
        marks += ax.plot(*places[near].T, "rx", ms=dot + 2, label=label)
    if is_small:
        for node, (name, (x, y)) in enumerate(zip(instance.ids, places.tolist(), strict=True)):
            offset = (6, -12) if node < instance.depots else (5, 5)
            ax.annotate(
                _drawable(name),
                (x, y),
                offset,
                textcoords="offset points",
                size=8,
                parse_math=False,
            )
        ax.margins(0.12)
    elif instance.num_customers <= _MOST_NUMBERS:
        number_stops(ax, solution, places)
    draw_arrows(ax, solution, places, roads, is_small)
    if solution.num_routes <= len(COLOURS):
        marks = vehicles + marks
    else:
        marks += ax.plot([], [], "->", color="0.3", ms=4, lw=width, label="a route; colours repeat")
    if solution.num_routes > 8 and len(fleet := rules_of(instance).fleet) > 1:
        for kind, count in used[: len(_SHAPES)]:
            label = _drawable(f"{count} x {kind_name(fleet, kind)}")
            marks += ax.plot([], [], shapes[kind], color="0.3", label=label)
    labels = [_shortened(str(mark.get_label())) for mark in marks]
    # At this size a letter takes about 4.8 points, and a mark with its gaps as much as 8 letters.
    room = ax.get_position().width * ax.figure.bbox.width * 72 / ax.figure.dpi
    fitting = max(1, round(room / (4.8 * (max(map(len, labels), default=0) + 8))))
    where: dict[str, Any] = {"loc": "upper right", "ncols": min(fitting, 1 + len(marks) // 9)}
    if ax.figure.get_layout_engine() is not None:  # which makes room for it outside
        where = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.08), "ncols": min(fitting, 4)}
    for text in ax.legend(marks, labels, fontsize=8, **where).get_texts():
        text.set_parse_math(False)
    summary = totals(solution, ",.2f")
    name = instance.name if len(instance.name) <= 30 else instance.name[:27] + "..."
    title = f"{name}: {summary}" if name else summary
    ax.set_title(_drawable(title), parse_math=False)
    return ax


def _shortened(label: str) -> str:
    """In the middle, because long names often differ only at their end."""
    return (
        label
        if len(label) <= _LEGEND_LETTERS
        else f"{label[: _LEGEND_LETTERS - 11]}...{label[-8:]}"
    )


def _draw_route(
    ax: Axes,
    solution: Solution,
    index: int,
    places: Floats,
    roads: list[Floats],
    is_small: bool,
    **style: Any,
) -> Any:
    """Returns its line, for a legend."""
    rules, route, colour = (
        rules_of(solution.instance),
        solution.routes[index],
        colour_of(solution.numbers[index] - 1),
    )
    label = _drawable(f"vehicle {vehicle_label(solution, index)}")
    points = places[list(route)]
    points[np.less(route, rules.depots)] = np.nan
    [line] = ax.plot(*points.T, ls="" if roads else "-", color=colour, label=label, **style)
    if pickups := [node for node in route if rules.is_pickup[node]]:
        ax.plot(*places[pickups].T, ls="", color=colour, mfc="white", **style)
    start, end = ends_of_route(solution, index)
    for position, leg in enumerate(pairwise([start, *route, end])):
        if ANYWHERE in leg or (min(leg) >= rules.depots and not roads):
            continue
        way = roads[position - (start == ANYWHERE)] if roads else places[list(leg)]
        if min(leg) >= rules.depots:
            ax.plot(*way.T, "-", color=colour, lw=style["lw"])
            continue
        # In a large plan the legs to the depot would hide the rest.
        dashes, alpha = ("--" if position else "-", 1.0) if is_small else ("-", 0.15)
        if 0 < position < len(route):
            dashes, alpha = ":", 1.0 if is_small else 0.5
        ax.plot(*way.T, dashes, color=colour, lw=style["lw"] * 0.7, alpha=alpha)
    return line


def plot_timeline(plan: Solution | Result, ax: Axes | None = None) -> Axes:
    """Draw each vehicle's day: a pale bar for each window, and a solid one for the service.

    A break is hatched, a reload is black, and a last call to unload is grey. Rush hours are shaded,
    and the driving in them is thick. Where each stop has a row, a line under it shows its ride.
    """
    solution, ax = _solution_of(plan), _axes(ax)
    instance, schedule = solution.instance, solution.schedule[:_MOST_LANES]
    first = min((stops[0].start for stops in schedule), default=0.0)
    ends = (stop.departure for stops in schedule for stop in stops if stop.departure < math.inf)
    last = max(ends, default=1.0)
    margin = 0.03 * (last - first) or 1.0
    is_small = instance.num_customers <= _MOST_LABELS
    ticks: dict[float, str] = {}
    pauses: set[str] = set()
    top = 0.0
    for index, stops in enumerate(schedule):
        colour, begin = colour_of(solution.numbers[index] - 1), on_duty(stops).start
        places = [place for place in range(len(stops) - 1) if place != begin]
        visits = [stops[place] for place in places]
        # A row for each stop, or in a large plan for each vehicle.
        rows = top + 0.5 + np.arange(len(visits)) * is_small
        kinds = np.array(activities_of(solution, index))[places]
        owners, windows = _windows(instance, visits)
        opens, closes = np.clip(windows, first - margin, last + margin).T
        starts, leaves = np.minimum([(stop.start, stop.departure) for stop in visits], last).T
        paleness = 0.22 if is_small else min(0.08, 1 / len(visits))
        _bars(ax, rows[owners], opens, closes, facecolors=colour, alpha=paleness, linewidths=0)
        served = np.isin(kinds, AT_CUSTOMERS)
        edge = 0.8 if is_small else 0.2
        _bars(ax, rows[served], starts[served], leaves[served], color=colour, linewidths=edge)
        for pause, style in _PAUSES.items():
            if (own := kinds == pause).any():
                _bars(ax, rows[own], starts[own], leaves[own], zorder=3, label=pause, **style)
                pauses.add(pause)
        on_path = ~np.isin(places, [*range(begin), *inner_breaks(stops)])
        spans, heights = np.column_stack([starts, leaves])[on_path], np.repeat(rows[on_path], 2)
        times = [stops[begin].departure, *spans.flat, stops[-1].arrival]
        path = np.array([times, [heights[0], *heights, heights[-1]]])
        ax.plot(*path, color=colour, lw=0.6)
        rush, view = (
            Rush(rules_of(instance), solution.kinds[index]),
            (first - margin, last + margin),
        )
        draw_traffic(ax, rush, stops, view, (top, rows[-1] + 0.5), path, colour)
        if is_small:
            draw_rides(ax, solution, index, dict(zip(places, rows, strict=True)))
            ticks |= {
                row: f"{solution.numbers[index]}: "
                + (kind if stop.kind == "reload" else _drawable(stop.id))
                for row, stop, kind in zip(rows, visits, kinds, strict=True)
            }
        elif index % math.ceil(len(schedule) / 20) == 0:
            ticks[top + 0.5] = str(solution.numbers[index])
        top += len(visits) + 0.6 if is_small else 1
    ax.set_yticks(list(ticks), list(ticks.values()), parse_math=False, size=8)
    ax.set(xlim=(first - margin, last + margin), ylim=(max(top, 1), -0.3), xlabel="time")
    ax.set_ylabel("vehicle: stop" if is_small else "vehicle")
    if instance.clock is not None:
        times_shown = clock_ticks(instance.clock, first - margin, last + margin)
        ax.set_xticks(list(times_shown), list(times_shown.values()))
    keys = ["Service (solid)", "windows (pale)", *(_KEYS[pause] for pause in sorted(pauses))]
    part = f", first {_MOST_LANES} vehicles" if solution.num_routes > _MOST_LANES else ""
    title = f"{', '.join(keys[:-1])} and {keys[-1]}{part}"
    drawn = {mark.get_label() for mark in (*ax.collections, *ax.lines)}
    more = ", ".join(text for label, text in KEYS.items() if label in drawn)
    font = {"fontsize": "small"} if more or "unload" in pauses else None
    ax.set_title(f"{title};\n{more}" if more else title, font)
    return ax


def _windows(instance: Instance, visits: Sequence[Stop]) -> tuple[list[int], Floats]:
    """Every window of the customers, and for each its customer's place among the visits."""
    owners, windows = [], []
    for position, stop in enumerate(visits):
        if stop.kind in AT_CUSTOMERS:
            own = [instance.time_windows[stop.node], *instance.other_windows.get(stop.node, ())]
            owners += [position] * len(own)
            windows += own
    return owners, np.array(windows).reshape(-1, 2)


def plot_history(result: Result, ax: Axes | None = None) -> Axes:
    """Draw the best plan's vehicles, and on a second scale its distance or cost, against time."""
    from_run = [event for event in result.history if event.kind == "improvement"]
    ax = _axes(ax)
    if from_run:
        seconds = [*(event.seconds for event in from_run), result.seconds]
        from_run.append(from_run[-1])
        aim = "cost" if rules_of(result.solution.instance).has_costs else "distance"
        for axes, name, colour in ((ax, "vehicles", "C0"), (ax.twinx(), aim, "C1")):
            axes.step(seconds, [getattr(e, name) for e in from_run], where="post", color=colour)
            axes.set_ylabel(name, color=colour)
        ax.axhline(result.lower_bound, color="C0", ls=":", label="lower bound")
        fleets = [result.lower_bound, *(event.vehicles for event in from_run)]
        ax.set_ylim(min(fleets) - 1, max(fleets) + 1)
        ax.locator_params(axis="y", integer=True)
        ax.set(xscale="log", xlim=(min(seconds[0], seconds[-1] / 100) / 1.3, seconds[-1] * 1.3))
        ax.legend(fontsize=8, loc="upper right")
    ax.set(xlabel="seconds", title="The best plan during the run")
    return ax


def _overview_bytes(plan: Solution | Result, file_format: str) -> bytes:
    """Every picture that applies, drawn without pyplot and so without its global state."""
    from matplotlib.figure import Figure

    instance = _solution_of(plan).instance
    has_map = instance.coords is not None or instance.latlon is not None
    layout: list[Any] = [["map", "timeline"] if has_map else ["timeline"]]
    if isinstance(plan, Result):
        layout.append([*layout[0][:-1], "history"])
    figure = Figure(figsize=(14 if has_map else 8, 7.5), layout="constrained")
    axes = figure.subplot_mosaic(layout, height_ratios=[3, 1][: len(layout)])
    if has_map:
        plot_routes(plan, axes["map"])
    plot_timeline(plan, axes["timeline"])
    if isinstance(plan, Result):
        plot_history(plan, axes["history"])
    if faults := broken_rules(_solution_of(plan)):
        warning = f"Not feasible, with {counted(len(faults), 'broken rule')}: {faults[0]}"
        figure.suptitle(_drawable(warning[:160]), color="#c4271c", parse_math=False)
    file = io.BytesIO()
    figure.savefig(file, format=file_format, dpi=110)
    return file.getvalue()


def _bars(ax: Axes, rows: Any, lefts: Any, rights: Any, **style: Any) -> None:
    from matplotlib.collections import PolyCollection

    corners = [(lefts, rows - 0.4), (rights, rows - 0.4), (rights, rows + 0.4), (lefts, rows + 0.4)]
    ax.add_collection(PolyCollection(list(np.transpose(corners, (2, 0, 1))), **style))


def _solution_of(plan: Solution | Result) -> Solution:
    return plan.solution if isinstance(plan, Result) else plan


def _axes(ax: Axes | None) -> Axes:
    require_extra("plot", "Plotting")
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


def _drawable(text: str) -> str:
    """No font has a control character, and SVG cannot hold one."""
    text = re.sub(r"[\t\r]", " ", text)
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)
