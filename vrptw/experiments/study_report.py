"""A study's means with their confidence intervals, as a table and as the paper's figures."""

from __future__ import annotations

import io
import math
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._model.extras import require_extra
from ..errors import InputError
from ..io.atomic import check_writable, replace_file
from ..io.decoding import PathLike, located
from ..io.writing import PICTURES
from ..plotting import _drawable
from .journal import Row

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MEASURES = {
    "distance": "mean distance T",
    "seconds": "mean time t (s)",
    "critical_work": "critical-path work",
}
# For each of those: of its mean, and of the half width.
_FORMATS = ((".1f", ".1f"), (".3f", ".3f"), (".3g", ".2g"))


class Estimate(NamedTuple):
    mean: float
    half_width: float  # of the 95% interval


class Point(NamedTuple):
    instance: str
    scheme: str
    threads: int
    runs: int
    misses: int
    is_oversubscribed: bool
    estimates: dict[str, Estimate]  # over the runs that reached the target


def estimate(values: list[float]) -> Estimate:
    from scipy import stats

    if len(values) < 2:
        return Estimate(values[0] if values else math.nan, math.nan)
    return Estimate(
        float(np.mean(values)), float(stats.t.ppf(0.975, len(values) - 1) * stats.sem(values))
    )


def points_of(rows: list[Row]) -> list[Point]:
    groups = defaultdict(list)
    for row in rows:
        groups[row["instance"], row["scheme"], row["threads"]].append(row)
    points = []
    for (instance, scheme, threads), runs in groups.items():
        reached = [run for run in runs if run["reached"]]
        estimates = {name: estimate([run[name] for run in reached]) for name in _MEASURES}
        is_oversubscribed = any(threads > run["cores"] for run in runs)
        points.append(
            Point(
                instance,
                scheme,
                threads,
                len(runs),
                len(runs) - len(reached),
                is_oversubscribed,
                estimates,
            )
        )
    return points


def tabulate(rows: list[Row]) -> str:
    layout = "{:16} {:14}{:>4}{:>9}{:>22}{:>20}{:>22}"
    lines = [layout.format("instance", "scheme", "p ", "missed", "T", "t (s)", "critical work")]
    for point in points_of(rows):
        missed = f"{point.misses}/{point.runs}"
        threads = f"{point.threads}{'*' if point.is_oversubscribed else ' '}"
        line = layout.format(point.instance, point.scheme, threads, missed, *_means(point))
        if point.misses == point.runs:
            line = f"{line.rstrip()}   no run reached the target"
        lines.append(line)
    lines.append("Means with 95% intervals, over the runs that reached the target.")
    lines.append("* More threads than cores: compare the critical work, not the time.")
    return "\n".join(lines)


def _means(point: Point) -> Iterator[str]:
    for name, specs in zip(_MEASURES, _FORMATS, strict=True):
        mean, half_width = map(format, point.estimates[name], specs)
        match point.runs - point.misses:
            case 0:
                yield ""
            case 1:
                yield f"{mean} (one run)"
            case _:
                yield f"{mean} +- {half_width}"


def check_figure(path: PathLike) -> None:
    with located(path):
        if Path(path).suffix.lower() not in PICTURES:
            raise InputError(f"a figure's suffix must be one of {', '.join(PICTURES)}")
        check_writable(path)
    require_extra("plot", "A study's figure")


def draw_figure(rows: list[Row], path: PathLike) -> None:
    from matplotlib.figure import Figure

    points = points_of(rows)
    instances = list(dict.fromkeys(point.instance for point in points))
    figure = Figure(figsize=(12, 0.8 + 2.6 * len(instances)), layout="constrained")
    grid = figure.subplots(len(instances), len(_MEASURES), squeeze=False)
    for instance, panels in zip(instances, grid, strict=True):
        own = [point for point in points if point.instance == instance]
        for measure, ax in zip(_MEASURES, panels, strict=True):
            _draw_panel(ax, own, measure)
        missed = f"{sum(point.misses for point in own)} of {sum(point.runs for point in own)}"
        panels[0].set_title(
            f"{_drawable(instance)}: {missed} runs missed the target", size=10, parse_math=False
        )
    handles, labels = grid[0, 0].get_legend_handles_labels()
    legend = figure.legend(
        handles,
        [_drawable(label) for label in labels],
        loc="outside upper center",
        ncols=6,
        title="95% intervals. Hollow: more threads than cores. "
        "A number: runs that missed, and are left out.",
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    file = io.BytesIO()
    figure.savefig(file, format=Path(path).suffix.lower()[1:], dpi=90)
    replace_file(path, file.getvalue())


def _draw_panel(ax: Axes, points: list[Point], measure: str) -> None:
    schemes = list(dict.fromkeys(point.scheme for point in points))
    for index, scheme in enumerate(schemes):
        line = sorted(
            (point for point in points if point.scheme == scheme), key=lambda p: p.threads
        )
        colour, shift = f"C{index % 10}", 0.04 * (index - (len(schemes) - 1) / 2)
        places = [math.log2(point.threads) + shift for point in line]
        means, widths = zip(*(point.estimates[measure] for point in line), strict=True)
        ax.errorbar(places, means, widths, color=colour, label=scheme, lw=1.2, capsize=2)
        for place, mean, point in zip(places, means, line, strict=True):
            ax.plot(
                place,
                mean,
                "o",
                color=colour,
                ms=5,
                mfc="white" if point.is_oversubscribed else colour,
            )
            if point.misses:
                spot = (place, 0.02 + 0.07 * index)
                ax.annotate(
                    str(point.misses), spot, xycoords=ax.get_xaxis_transform(), color=colour, size=8
                )
    counts = sorted({point.threads for point in points})
    ax.set_xticks(np.log2(counts), [str(count) for count in counts])
    ax.set(xlabel="threads p", ylabel=_MEASURES[measure])
