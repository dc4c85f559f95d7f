"""A plan as a table in a notebook."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from .columns import Columns
from .words import Clock, counted, listed, time_text, whole_minutes

# A notebook keeps what it has shown, so a large plan is cut.
MOST_ROUTES = 30
_MOST_STOPS, _MOST_FAULTS = 20, 5


def plan_as_html(
    heading: str,
    clock: Clock,
    summary: Columns,
    routes: Sequence[Sequence[str]],
    unserved: Sequence[str],
    faults: Sequence[str],
) -> str:
    """`summary` has the first of the `routes`."""
    columns = {
        title: [_text(clock, title, value) for value in values] for title, values in summary.items()
    }
    columns["route"] = [listed(route, _MOST_STOPS) for route in routes[:MOST_ROUTES]]
    remarks = []
    if len(routes) > MOST_ROUTES:
        more = counted(len(routes) - MOST_ROUTES, "more vehicle")
        remarks.append(f"Not shown: {more}. summary_columns() has them all.")
    if unserved:
        remarks.append(f"Unserved: {listed(unserved, _MOST_STOPS)}")
    if faults:
        remarks.append(f"Not feasible, with {counted(len(faults), 'broken rule')}:")
    rows = "".join(_row("td", cells) for cells in zip(*columns.values(), strict=True))
    # The classes keep MathJax from setting what stands between two dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{escape(heading)}</strong></p>'
        f"<table><thead>{_row('th', columns)}</thead><tbody>{rows}</tbody></table>"
        + "".join(f"<p>{escape(text)}</p>" for text in (*remarks, *faults[:_MOST_FAULTS]))
        + "</div>"
    )


def _row(tag: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def _text(clock: Clock, title: str, value: Any) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if title in ("start", "end") and clock is not None and math.isfinite(value):
        return time_text(clock, whole_minutes(value))
    return f"{value:.0%}" if title == "fill" else f"{value:,.2f}".removesuffix(".00")
