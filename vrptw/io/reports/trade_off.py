"""The trade-off of an explanation as curves, and as a picture. That needs the ``plot`` extra."""

from __future__ import annotations

import io
import textwrap
from typing import NamedTuple

from ..._model.display.words import counted
from ...answers import Explanation
from ...instance import rules_of

_LONGEST_LINE = 130


class Curve(NamedTuple):
    title: str
    values: dict[int, float]  # by the most vehicles allowed
    decimals: int


def curves_of(explanation: Explanation) -> list[Curve]:
    """Plans that serve different customers are not compared by cost."""
    instance, plans = explanation.solution.instance, explanation.trade_off
    served = {
        size: float(instance.num_customers - len(plan.unserved))
        for size, plan in plans.items()
        if size <= explanation.vehicles
    }
    costs = {size: plan.cost for size, plan in plans.items() if size >= explanation.vehicles}
    aim = "Cost" if rules_of(instance).has_costs else "Distance"
    return [
        Curve("Customers served with fewer vehicles", served, 0),
        Curve(f"{aim} with more vehicles", costs, 2),
    ]


def trade_off_picture(explanation: Explanation, file_format: str) -> bytes:
    """The curves, above the savings in words."""
    from matplotlib.figure import Figure

    from ...plotting import _drawable

    lines = [f"{explanation._heading()}:"]
    for label, answer, detail in explanation._saving_rows():
        line = f"{label}: {answer}{f' ({detail})' if detail else ''}"
        lines.append("    " + textwrap.shorten(line, _LONGEST_LINE, placeholder=" ...)"))
    figure = Figure(figsize=(11, 4.4 + 0.25 * len(lines)), layout="constrained")
    axes = figure.subplot_mosaic("AB;CC", height_ratios=[4, 0.25 * len(lines)])
    for ax, curve in zip((axes["A"], axes["B"]), curves_of(explanation), strict=True):
        ax.plot(list(curve.values), list(curve.values.values()), "o-")
        for size, value in curve.values.items():
            text = f"{value:,.{curve.decimals}f}"
            ax.annotate(text, (size, value), (0, 8), textcoords="offset points", ha="center")
            if size == explanation.vehicles:
                ax.plot(size, value, "o", color="C1", ms=9, label="the fewest found")
                ax.legend(fontsize=8)
        ax.set(title=curve.title, xlabel="vehicles, at most", xticks=list(curve.values))
        ax.margins(0.15)
        ax.ticklabel_format(axis="y", useOffset=False)
    axes["A"].locator_params(axis="y", integer=True, min_n_ticks=1)
    axes["C"].set_axis_off()
    words = _drawable("\n".join(lines))
    axes["C"].text(0, 1, words, va="top", linespacing=1.6, parse_math=False, in_layout=False)
    name, fleet = explanation.solution.instance.name, counted(explanation.vehicles, "vehicle")
    title = f"{f'{name[:60]}: ' if name else ''}{fleet}, lower bound {explanation.lower_bound}"
    figure.suptitle(_drawable(title), parse_math=False)
    file = io.BytesIO()
    figure.savefig(file, format=file_format, dpi=110)
    return file.getvalue()
