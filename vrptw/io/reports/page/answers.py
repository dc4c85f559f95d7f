"""What the page shows of an explanation: the variables of `assets/answers.html`."""

from __future__ import annotations

from typing import Any

from ...._model.display.words import counted
from ....answers import Explanation
from ....solution import Solution
from ..days import vehicle_label
from ..trade_off import Curve, curves_of

_MOST_NAMES_IN_A_ROW = 40
# Of a chart's points, in the 420 by 190 of its picture.
_LEFT, _RIGHT, _TOP, _BOTTOM = 45, 375, 28, 130


def answers_of(explanation: Explanation) -> dict[str, Any]:
    titles, *rows = explanation._trade_off_rows(_MOST_NAMES_IN_A_ROW)
    savings = zip(explanation._saving_rows(), explanation._all_savings(), strict=True)
    return {
        "heading": explanation._heading(),
        "vehicles": explanation.vehicles,
        "fleet": f"{counted(explanation.vehicles, 'vehicle')} ({explanation._fleet_in_words()})",
        "savings": [(*words, _routes(saving.solution)) for words, saving in savings],
        "titles": titles,
        "rows": dict(zip(explanation.trade_off, rows, strict=True)),
        "charts": {c.title: _points(c) for c in curves_of(explanation) if len(c.values) > 1},
    }


def _routes(plan: Solution | None) -> list[tuple[str, list[str]]]:
    if plan is None:
        return []
    ids = plan.instance.ids
    return [(vehicle_label(plan, i), [ids[n] for n in r]) for i, r in enumerate(plan.routes)]


def _points(curve: Curve) -> list[tuple[float, float, int, str]]:
    """Each one's place, its vehicles and its label. They are evenly spaced, whatever the fleets."""
    least, most = min(curve.values.values()), max(curve.values.values())
    step = (_RIGHT - _LEFT) / (len(curve.values) - 1)
    points = []
    for index, (size, value) in enumerate(curve.values.items()):
        height = (value - least) / (most - least) if most - least > 1e-9 * most else 0.5
        x, y = _LEFT + index * step, _BOTTOM + height * (_TOP - _BOTTOM)
        points.append((round(x, 1), round(y, 1), size, f"{value:,.{curve.decimals}f}"))
    return points
