"""Lower bounds on the fleet. Each must hold on asymmetric, non-metric travel too."""

from __future__ import annotations

import math
import sys
import time
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._model.display.words import counted, listed, number_text, time_text
from ..._model.quantiles import even_quantiles
from ..._model.rules import Kind, Rules
from ..._model.travel import Integers
from ...instance import Instance
from ..budget import SECONDS_A_UNIT
from .precedence import Precedence, find_precedence

if TYPE_CHECKING:
    from numpy.typing import NDArray

_CLIQUE_RESTARTS, _CLIQUE_MOVES = 12, 250
_PATH_COVER_TRIES = 4
_INTERVAL_ENDS = 40
_SECONDS_TO_LOAD_SCIPY = 0.3
# Sums of doubles must not carry a bound over a whole number.
_SLACK = 1 - 1e-9


class Bound(NamedTuple):
    vehicles: int
    reason: str


class _Next(NamedTuple):
    """What the next piece of the search will cost."""

    work: float
    needs_scipy: bool = False


def capacity_bound(instance: Instance, customers: Integers) -> Bound:
    if len(customers) == 0:
        return Bound(0, "there is nobody to serve")
    if len(customers := customers[~instance._rules.is_optional[customers]]) == 0:
        return Bound(0, "every stop has a prize, and may be left out")
    rules, best = instance._rules, Bound(1, "any customer needs a vehicle")
    kinds = rules.kinds(2.0)
    # A pair's load is not here: a vehicle may fill with those any number of times.
    for name, table in (("demand", rules.demand), ("collection", rules.collect)):
        for measure, column in enumerate(table[customers].T):
            total = math.fsum(column.tolist())
            room = [(one := kind.capacity[measure]) and one * (kind.reloads + 1) for kind in kinds]
            unit = f" {rules.measures[measure]}" if rules.measures else ""
            bound = _enough(kinds, room, total, f"a total {name} of {number_text(total)}{unit}")
            if bound.vehicles > best.vehicles:
                sizes = _capacity_in_words(rules, measure, bound.vehicles)
                best = bound._replace(reason=bound.reason + sizes)
    stops = f"a total of {counted(len(customers), 'stop')}"
    bound = _enough(kinds, [kind.max_stops for kind in kinds], len(customers), stops, "max_stops")
    return bound if bound.vehicles > best.vehicles else best


def _enough(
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
    sizes = [f"{count:,} of {number_text(size)}" for size, count in counts.items() if count]
    text = f", as the largest are {listed(sizes, 6)}"
    if len(sizes) == 1:
        text = f" of capacity {'up to ' * (len(counts) > 1)}{number_text(next(iter(counts)))}"
    return text + ", with their reloads" * any(vehicle.reloads != 0 for vehicle in rules.fleet)


class BoundSearch:
    """The costly bounds, in pieces that a run can fit between its rounds."""

    def __init__(self, instance: Instance, customers: Integers, known: Bound) -> None:
        self._instance, self._customers, self._best = instance, customers, known
        self._pieces = self._search()
        self._next: _Next | None = _Next(0)
        self._work = self._seconds = 0.0

    @property
    def work(self) -> float:
        """Done so far."""
        return self._work

    def advance(self, work: float = math.inf, seconds: float = math.inf) -> Bound:
        """Go on for a moment, while the totals so far stay within these."""
        pause_at = self._work + (2e6 if work < math.inf else math.inf)
        while self._next is not None and self._work < pause_at:
            expected = self._next.work * SECONDS_A_UNIT
            if self._next.needs_scipy and "scipy.sparse.csgraph" not in sys.modules:
                expected += _SECONDS_TO_LOAD_SCIPY
            if self._work + self._next.work > work or self._seconds + expected > seconds:
                break
            started = time.perf_counter()
            self._work += self._next.work
            self._next = next(self._pieces, None)
            self._seconds += time.perf_counter() - started
        return self._best

    def _search(self) -> Iterator[_Next]:
        finding = find_precedence(self._instance, self._customers)
        try:
            while True:
                yield _Next(next(finding))
        except StopIteration as finished:
            precedence: Precedence = finished.value
        size, rng = len(precedence.nodes), np.random.default_rng(0)
        if size == 0:
            return
        # A tie goes to the earlier bound, so the easiest to explain comes first.
        yield from self._clique(precedence, rng)
        yield _Next(size * _INTERVAL_ENDS**2 / 3)
        self._working_time(precedence)
        if not self._instance._rules.is_plain:
            self._working_days(precedence)
        for attempt in range(_PATH_COVER_TRIES):
            yield _Next(size * (2 * size + 300), needs_scipy=True)
            self._path_cover(precedence, rng if attempt else None)

    def _offer(self, vehicles: int, reason: str) -> None:
        if vehicles > self._best.vehicles:
            self._best = Bound(vehicles, reason)

    def _names(self, nodes: Integers) -> str:
        return listed([self._instance.ids[node] for node in sorted(nodes.tolist())], most=20)

    def _working_time(self, precedence: Precedence) -> None:
        """In any interval, the driving and service that must fall inside it need enough hands."""
        instance, service = self._instance, self._instance._rules.least_service[precedence.nodes]
        length = precedence.approach + service
        first_end, last_begin = (
            precedence.earliest + service,
            precedence.latest - precedence.approach,
        )
        ends = np.concatenate([first_end - length, last_begin, first_end, last_begin + length])
        ends = even_quantiles(ends[np.isfinite(ends)], _INTERVAL_ENDS)
        opening = instance._rules.origin
        for begin in ends:
            # The shortest of intervals would magnify rounding errors.
            stops = ends[ends > begin + 1e-5 * np.abs(ends)]
            if len(stops) == 0:
                continue
            inside = np.minimum(np.minimum(length, first_end - begin), stops[:, None] - last_begin)
            needed = np.clip(inside, 0, (stops - begin)[:, None]).sum(axis=1)
            best = int(np.argmax(needed / (stops - begin)))
            vehicles = math.ceil(needed[best] / (stops[best] - begin) * _SLACK)
            self._offer(
                vehicles,
                f"the driving and service that must fall between "
                f"{time_text(instance.clock, round(begin + opening, 2))} and "
                f"{time_text(instance.clock, round(stops[best] + opening, 2))} "
                f"keep {counted(vehicles, 'vehicle')} busy",
            )

    def _working_days(self, precedence: Precedence) -> None:
        """All the driving and service must fit the days of the vehicles that there are."""
        kinds, driving = self._instance._rules.kinds(2.0), float(precedence.approach.sum())
        work = driving + float(self._instance._rules.least_service[precedence.nodes].sum())
        days = [min(kind.max_duration, kind.latest - kind.earliest) for kind in kinds]
        for shares, total, name, limit in (
            (days, work, "driving and service", "their shifts and max_duration"),
            ([kind.max_driving for kind in kinds], driving, "driving", "max_driving"),
        ):
            subject = f"{name} of at least {number_text(round(total, 2))}"
            self._offer(*_enough(kinds, shares, total * _SLACK, subject, limit))

    def _clique(
        self, precedence: Precedence, rng: np.random.Generator
    ) -> Generator[_Next, None, None]:
        """Tabu search for customers of which no two fit one route."""
        compatible = (precedence.can_follow | precedence.can_follow.T).astype(np.int16)
        size = len(compatible)
        if compatible.sum() == size * (size - 1):
            return
        preference = compatible.sum(axis=1) / size
        moves = min(_CLIQUE_MOVES, 3 * size)
        for _ in range(_CLIQUE_RESTARTS):
            yield _Next(moves * (600 + size / 3))
            is_member, obstacles = np.zeros(size, bool), np.zeros(size, np.int16)
            barred_until = np.zeros(size, int)
            noise = 0.45 * (preference + rng.random((16, size)))
            for move in range(moves):
                cost = obstacles + noise[move % 16]
                cost[barred_until > move] = np.inf
                newcomer = int(cost.argmin())
                if cost[newcomer] == np.inf:
                    break
                for member in np.flatnonzero(is_member & (compatible[newcomer] > 0)):
                    is_member[member], barred_until[member] = False, move + 7 + move % 5
                    obstacles -= compatible[member]
                is_member[newcomer], barred_until[newcomer] = True, moves
                obstacles += compatible[newcomer]
                if (count := int(np.count_nonzero(is_member))) > self._best.vehicles:
                    names = self._names(precedence.nodes[is_member])
                    self._offer(count, f"these {count} customers cannot share a vehicle: {names}")

    def _path_cover(self, precedence: Precedence, rng: np.random.Generator | None) -> None:
        """Routes cut any set of customers into paths, and each link of a path is a matched pair.

        Pairs that fit in either order would match in circles, so the set leaves them out.
        """
        either_way = precedence.can_follow & precedence.can_follow.T
        width = precedence.latest - precedence.earliest
        if rng is not None:
            width = width * rng.uniform(0.5, 1.5, len(width))
        is_free, chosen = np.ones(len(width), bool), []
        for index in np.argsort(width, kind="stable").tolist():
            if is_free[index]:
                chosen.append(index)
                is_free &= ~either_way[index]
        pairs = _largest_matching(precedence.can_follow[np.ix_(chosen, chosen)])
        self._offer(
            len(chosen) - pairs,
            f"among {len(chosen):,} customers with tight windows, at most {pairs:,} can come "
            "after another of them in a route",
        )


def _largest_matching(links: NDArray[np.bool_]) -> int:
    """As a flow: SciPy's own matching routine can take many seconds on these dense graphs."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    size = len(links)
    source, sink, nodes = 2 * size, 2 * size + 1, np.arange(size)
    before, after = np.nonzero(links)
    tails = np.concatenate([before, np.full(size, source), size + nodes], dtype=np.int32)
    heads = np.concatenate([size + after, nodes, np.full(size, sink)], dtype=np.int32)
    graph = csr_array((np.ones(len(tails), np.int32), (tails, heads)), shape=(sink + 1, sink + 1))
    return int(maximum_flow(graph, source, sink).flow_value)
