"""The bound on the fleet by what the vehicles can carry. It takes no time, so every run has it."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from ..._model.display.words import counted, number_text
from ..._model.kinds import Kind
from ..._model.rules import Rules
from ..._model.travel import Integers
from ...instance import Instance, rules_of
from .pieces import Bound

_MOST_SIZES_NAMED = 4


def capacity_bound(instance: Instance, customers: Integers) -> Bound:
    if len(customers) == 0:
        return Bound(0, "there is nobody to serve")
    if len(customers := customers[~rules_of(instance).is_optional[customers]]) == 0:
        return Bound(0, "every stop has a prize, and may be left out")
    rules, best = rules_of(instance), Bound(1, "any customer needs a vehicle")
    kinds = rules.kinds(2.0)
    # A pair's load is not here: a vehicle may fill with those any number of times.
    for name, table in (("demand", rules.demand), ("collection", rules.collect)):
        for measure, column in enumerate(table[customers].T):
            total = math.fsum(column.tolist())
            room = [(one := kind.capacity[measure]) and one * (kind.reloads + 1) for kind in kinds]
            unit = f" {rules.measures[measure]}" if rules.measures else ""
            bound = enough_for(kinds, room, total, f"a total {name} of {number_text(total)}{unit}")
            if bound.vehicles > best.vehicles:
                sizes = _capacity_in_words(rules, measure, bound.vehicles)
                best = bound._replace(reason=bound.reason + sizes)
    stops = f"a total of {counted(len(customers), 'stop')}"
    bound = enough_for(
        kinds, [kind.max_stops for kind in kinds], len(customers), stops, "max_stops"
    )
    return bound if bound.vehicles > best.vehicles else best


def enough_for(
    kinds: Sequence[Kind], shares: Sequence[float], total: float, subject: str, limit: str = ""
) -> Bound:
    """The fewest vehicles whose shares make up a total, taking the largest first."""
    vehicles, under = 0, f" under {limit}" if limit else ""
    useful = [(share, kind.count) for share, kind in zip(shares, kinds, strict=True) if share > 0]
    for share, count in sorted(useful, reverse=True):
        if count and total <= share * count:
            vehicles += max(1, math.ceil(total / share))
            return Bound(vehicles, f"{subject} needs {counted(vehicles, 'vehicle')}{under}")
        if count:
            vehicles, total = vehicles + int(count), total - share * count
    if total <= 0:
        return Bound(0, "")
    return Bound(
        vehicles + 1, f"{subject} needs more than the fleet's {counted(vehicles, 'vehicle')}{under}"
    )


def _capacity_in_words(rules: Rules, measure: int, vehicles: int) -> str:
    """Of the largest so many. Where those differ, the sum must be there to be followed."""
    counts: Counter[float] = Counter()
    kinds = [(float(kind.capacity[measure]), kind) for kind in rules.kinds(0.0) if kind.count]
    for size, kind in sorted(kinds, key=lambda k: -(k[0] and k[0] * (k[1].reloads + 1))):
        counts[size] += int(min(kind.count, vehicles - counts.total()))
    used = [(size, count) for size, count in counts.items() if count]
    is_by_size = list(counts) == sorted(counts, reverse=True)  # reloads may favour a smaller one
    which = "the largest" if is_by_size else "those that carry the most"
    if len(used) == 1 and is_by_size:
        text = f" of capacity {'up to ' * (len(counts) > 1)}{number_text(used[0][0])}"
    elif counts.total() < vehicles:
        room = math.fsum(size and size * kind.count * (kind.reloads + 1) for size, kind in kinds)
        text = f", which can carry {number_text(room)}"
    elif len(used) > _MOST_SIZES_NAMED:
        least, most = number_text(min(used)[0]), number_text(max(used)[0])
        text = f", as {which} have capacities from {most} down to {least}"
    else:
        sizes = ", ".join(f"{count:,} of capacity {number_text(size)}" for size, count in used)
        text = f", as {which} are {sizes}"
    return text + ", with their reloads" * any(vehicle.reloads != 0 for vehicle in rules.fleet)
