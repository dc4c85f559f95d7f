"""What it costs to leave a stop out, or to be late there."""

from __future__ import annotations

import math
from typing import Any

from ...._model.stop_rules import RULE_ARRAYS
from ...._model.validation.checks import real_number
from ....errors import InputError
from ...decoding import located
from ...rows import shown
from ..cells import Table
from ..columns.of_stops import STOPS
from ..columns.vocabulary import PRIORITY_RANKS, spelling
from ..options import LATE_COST, MAX_LATE, TableOptions
from ..times.timeline import USUAL_LATENESS, Timeline
from ..values import plain_rules


def read_terms(table: Table, timeline: Timeline, options: TableOptions) -> dict[str, Any]:
    """As arguments of `Instance`, with each other plain rule. An option fills the empty cells."""
    rules, nothing = plain_rules(table, STOPS, timeline, options.notes), [None] * len(table.rows)

    def filled(field: str, option: str, for_all: list[float]) -> list[float]:
        own = rules.pop(field, nothing)
        if getattr(options, field) is not None and own != nothing:
            options.notes.append(
                f"{option} holds only where the column {table.title(field)} is empty"
            )
        return [
            usual if value is None else value for value, usual in zip(own, for_all, strict=True)
        ]

    with located(MAX_LATE):
        late = timeline.length(options.max_late or 0.0, None, USUAL_LATENESS)
    customers = len(table.rows) - table.depots
    max_late = filled("max_late", MAX_LATE, [0.0] * table.depots + [late] * customers)
    if options.late_cost is not None and not any(max_late):
        raise InputError(f"{LATE_COST} needs {MAX_LATE}, since no stop may be late")
    rate = (
        math.nan if options.late_cost is None else options.late_cost / timeline.minutes_a_unit(None)
    )
    rates = filled("late_cost", LATE_COST, [rate if own else math.nan for own in max_late])
    if table.account.has_trips and "prize" in rules:  # a pair's is the sum of its ends'
        rules["prize"] = [own and own / 2 for own in rules["prize"]]
    defaults = {rule.name: rule.default for rule in RULE_ARRAYS}
    return {
        "max_late": max_late if any(max_late) else None,
        "late_cost": None if all(map(math.isnan, rates)) else rates,
        "priority": _priorities(table, options.notes),
    } | {
        name: [defaults[name] if value is None else value for value in values]
        for name, values in rules.items()
        if any(value not in (None, defaults[name]) for value in values)
    }


def _priorities(table: Table, notes: list[str]) -> list[float] | None:
    def number(cell: Any) -> float:
        return real_number("priority", table.numerals.read(cell), zero_allowed=True)

    def rank(cell: Any) -> int:
        if spelling(cell) not in PRIORITY_RANKS:
            raise InputError(f"{shown(cell)} must be low, normal, medium, high, urgent or critical")
        return PRIORITY_RANKS[spelling(cell)]

    if not (cells := table.filled("priority")):
        return None
    if 2 * sum(spelling(cell) in PRIORITY_RANKS for cell in cells[:99]) <= len(cells[:99]):
        notes.append("if not all stops can be served, a larger priority goes before a smaller one")
        return [own or 0.0 for own in table.read_filled("priority", number, table.depots)]
    ranks = table.read_filled("priority", rank, table.depots)[table.depots :]
    ranks = [PRIORITY_RANKS["normal"] if own is None else own for own in ranks]
    # One stop outweighs all those of lower ranks. Among the lowest, their number decides.
    weights: dict[Any, float] = {}
    for own in sorted(filter(ranks.__contains__, set(PRIORITY_RANKS.values()))):
        weights[own] = bool(weights) + sum(w * ranks.count(lower) for lower, w in weights.items())
    return [0.0] * table.depots + [weights[own] for own in ranks]
