"""The rules beyond the textbook's, laid out for the core."""

from __future__ import annotations

import math
from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from .._model.kinds import Kind
from .._model.travel import RELATIVE_TOLERANCE, Floats, Integers
from ..instance import Instance, rules_of
from .own_functions import functions_for_core
from .vehicles_left import counts_left, idle_kind, old_vehicles

if TYPE_CHECKING:
    from collections.abc import Iterable

    from numpy.typing import NDArray

# The search allows this share of the check's tolerance.
TOLERANCE = 0.5
# The fields of a `Kind` that the times of a route depend on, and those that its price does.
_TRAVEL = ("start", "end", "bases", "must_tip", "profile", "speed_factor", "traffic")
_TIMING = (*_TRAVEL, "earliest", "latest", "ready", "spent", "breaks", "rests")
_PRICING = (
    *(*_TRAVEL, "fixed_cost", "distance_cost", "driving_cost"),
    *("duration_cost", "overtime_after", "overtime_cost"),
)


class RuledModel:
    """`nodes` lists the instance's nodes that take part: a depot, and then customers.

    Vehicles that differ only in name and count become one kind, unless `keeps_kinds`, or a
    function of the user's could tell them apart.
    """

    ends: Floats
    choices: Floats
    profiles: dict[str, tuple[Floats | None, Floats | None]]  # distances and durations

    def __init__(self, instance: Instance, nodes: Integers, keeps_kinds: bool) -> None:
        self._instance, self._nodes, rules = instance, nodes, rules_of(instance)
        self._group_kinds(keeps_kinds or bool(rules.functions))
        self.has_route_rule = rules.route_rule is not None
        self.has_route_cost = rules.route_cost is not None
        self.functions = None
        if rules.functions:
            indices, done = [own[0] for own in self.groups], [old.past.stops for old in self.old]
            self.functions = functions_for_core(rules, nodes, self.kinds, indices, done)
        #: The rows of the matrices are the nodes, the other depots, the stops at which vehicles
        #: stand and, if need be, anywhere.
        stands = [kind.start for kind in self.kinds if kind.start >= instance.depots]
        self.rows = np.concatenate([nodes, np.arange(1, instance.depots), stands]).astype(np.intp)
        is_open = any(min(kind.start, kind.end, *kind.bases) < 0 for kind in self.kinds)
        self.anywhere = len(self.rows) if is_open else -1
        self.places = len(self.rows) + is_open

        demand, collect, carried = (a[nodes] for a in (rules.demand, rules.collect, rules.carried))
        on_board = [old.on_board[0] for old in self.old]
        measures, scales = _scaled_measures(
            np.vstack([demand + collect + np.abs(carried), *on_board]), self.kinds
        )
        amounts = np.stack([demand, collect - demand + carried, carried], axis=2)
        self.amounts = np.ascontiguousarray(amounts[:, measures] * scales[:, None])
        self.capacities = np.full((len(self.kinds), max(2, len(measures))), np.inf)
        self.capacities[:, : len(measures)] = [k.capacity[measures] * scales for k in self.kinds]
        allowed = rules.allowed[[group[0] for group in self.groups]].astype(np.uint8)
        self.on_board = np.zeros((len(self.kinds), len(measures), 3))
        self.owners, self.old_places = self._owners(allowed), self._old_places()
        for index, old in enumerate(self.old):
            allowed[index], self.on_board[index, :, ::2] = (
                old.allowed,
                (old.on_board[:, measures] * scales).T,
            )
        self.allowed = np.ascontiguousarray(allowed[:, nodes])
        self.peers = _numbered(
            (
                *(getattr(kind, name) for name in _TIMING),
                kind.is_timed,
                kind.reloads > 0,
                bytes(row),
            )
            for kind, row in zip(self.kinds, self.allowed, strict=True)
        )
        priced_apart = len(self.kinds) if self.has_route_cost else len(self.old)
        self.tariffs = _numbered(
            (*(getattr(kind, name) for name in _PRICING), min(index, priced_apart))
            for index, kind in enumerate(self.kinds)
        )
        self.release, self.pins_start = rules.release[nodes], rules.pins_start
        self.collects = rules.collects[nodes].astype(np.uint8)
        self.rides = self._ride_limits() if "max_ride" in rules.in_use else None
        self.priority = _whole_numbers(rules.ranked_priority[nodes])
        late_cost = np.nan_to_num(rules.late_cost, nan=-1.0)
        self.terms = np.column_stack([rules.promises(TOLERANCE), late_cost, rules.prize])[nodes]
        self.has_prizes = bool(rules.is_optional[nodes].any())
        #: The setups that a route may save. The others are part of the service.
        self.setup = (rules.setup_time - (rules.setups.certain if rules.setups else 0.0))[nodes]
        self.addresses, self.addresses_by_time = None, False
        if rules.setups is not None and self.setup.any():
            self.addresses = np.hstack([rules.setups.addresses[self.rows], [-1]]).astype(np.intc)
            self.addresses_by_time = rules.setups.matrix is not None

        position = np.zeros(len(rules.partner) + 1, np.intp)  # the last stands for no partner
        position[nodes] = np.arange(len(nodes))
        self.partner = position[rules.partner[nodes]] * np.where(rules.is_pickup[nodes], 1, -1)
        self._windows = {
            int(position[node]): windows
            for node, windows in rules.all_windows(TOLERANCE).items()
            if position[node]
        }

    def horizon(self, ready: Floats, longest_leg: float) -> float:
        """No route that drives only on roads needs to end later than this."""
        rules, depots = rules_of(self._instance), self._instance.depots
        service = rules.service_time + rules.setup_time
        pauses = [pause for kind in self.kinds for pause in kind.breaks]
        openings = [
            float(ready.max()),
            float(self.release.max()),
            *(max(kind.ready, kind.earliest + (kind.spent or 0)) for kind in self.kinds),
            *(windows[-1][0] for windows in self._windows.values()),
            *(earliest for _, earliest, _ in pauses),
            *(kind.traffic.edges[-1] for kind in self.kinds if kind.traffic),
        ]
        drive = longest_leg / min(
            kind.speed_factor * (min(kind.traffic.shares) if kind.traffic else 1)
            for kind in self.kinds
        )
        work = service[self._nodes].sum() + len(self._nodes) * (service[:depots].max() + 2 * drive)
        # A rest comes at each limit, and at worst before each step as well.
        rests = max(
            sum(
                kind.rests[-1].duration
                * (work / min(rest.driving, rest.work) + 2 * len(self._nodes))
                for rest in kind.rests
            )
            for kind in self.kinds
        )
        return max(openings) + float(work + rests) + sum(length for length, _, _ in pauses) + 1

    def set_times(self, ready: Floats, due: Floats, horizon: float) -> None:
        """By the instance's nodes. The due times must be finite."""
        service, nodes = rules_of(self._instance).least_service, self._nodes
        counts = np.ones(len(nodes), np.intp)
        counts[list(self._windows)] = [len(windows) for windows in self._windows.values()]
        self.first_choice = np.concatenate([[0], counts.cumsum()]).astype(np.intc)
        spans = np.column_stack([service[nodes], np.zeros(len(nodes)), ready[nodes], due[nodes]])
        self.choices = spans.repeat(counts, axis=0)
        for node, windows in self._windows.items():
            rows = slice(*self.first_choice[node : node + 2])
            self.choices[rows, 2:] = np.minimum(windows, horizon)

        places = {
            node: place for place, node in enumerate(self.rows.tolist()[len(nodes) :], len(nodes))
        }

        def site(node: int, opens: float, closes: float, busy: float) -> list[float]:
            if node < 0:
                return [0, 0, 0, opens, closes, busy, 0, self.anywhere, 0]
            return [*self._instance._points[node], opens, closes, busy, 0, places.get(node, 0), 0]

        def depot(node: int, opens: float, kind: Kind, loads: bool) -> list[float]:
            closes = min(kind.latest, horizon)
            if node < 0:
                return site(node, opens, closes, 0)
            return site(
                node, max(opens, ready[node]), min(closes, due[node]), service[node] * loads
            )

        ends = []
        for kind in self.kinds:
            opens = max(kind.earliest, kind.ready)
            if kind.spent is None:
                ends.append(depot(kind.start, opens, kind, True))
            else:
                ends.append(site(kind.start, kind.earliest, kind.earliest, kind.spent))
            ends.append(depot(kind.end, kind.earliest, kind, False))
            ends += [depot(base, opens, kind, True) for base in kind.bases]
        self.ends = np.array(ends)
        # One row more, so that the array is never empty.
        self.breaks = np.array(
            [*(pause for kind in self.kinds for pause in kind.breaks), [0.0] * 3]
        )

    def narrowed(self, ready: Floats, due: Floats) -> tuple[Floats, Floats]:
        """By the core's nodes. A ride ties the windows of a pair's ends (Cordeau 2006).

        The joins then reject most trials that it rules out, and the walk has the true windows.
        """
        ready, due, service = ready.copy(), due.copy(), rules_of(self._instance).service_time
        if self.rides is not None:
            last = np.flatnonzero((self.partner < 0) & (self.rides[:, 2] < math.inf))
            first, rules = -self.partner[last], rules_of(self._instance)
            reach = (service + rules.setup_time)[self._nodes[first]] + self.rides[last, 2]
            spare = 4 * RELATIVE_TOLERANCE * (due[first] + reach)
            opens, closes = ready[last] - reach - spare, due[first] + reach + spare
            ready[first] = np.clip(opens, ready[first], np.maximum(ready[first], due[first]))
            due[last] = np.clip(closes, np.minimum(ready[last], due[last]), due[last])
        return ready, due

    def unload_within(self, kind: Kind) -> float:
        """For what a vehicle that is under way has collected."""
        limits = rules_of(self._instance).max_ride
        return min((limits[n] - time for n, time in kind.on_the_way.collections), default=math.inf)

    def kinds_for_each(self) -> Integers:
        """By node: how many kinds have its skills, and room for it alone."""
        loads = np.maximum(self.amounts[:, :, 0], self.amounts[:, :, 1])
        capacities = self.capacities[:, : loads.shape[1]]
        fits = np.array([(loads <= capacity).all(axis=1) for capacity in capacities])
        return np.asarray(np.sum((self.allowed > 0) & fits, axis=0))

    def vehicles_for(self, kinds: Iterable[int], wishes: Iterable[int]) -> list[int]:
        """Each route's index in the fleet: the one wished for, where that is alike and free."""
        used = Counter[int]()
        counts = counts_left(self._instance)
        routes, chosen = list(zip(kinds, wishes, strict=True)), []
        for kind, wish in routes:
            if kind < len(self.old):
                chosen.append(self.groups[kind][0])
                continue
            is_granted = wish in self.groups[kind] and used[wish] < counts[wish]
            chosen.append(wish if is_granted else -1)
            used[wish] += is_granted
        for index, (kind, _) in enumerate(routes):
            if chosen[index] < 0:
                chosen[index] = next(v for v in self.groups[kind] if used[v] < counts[v])
                used[chosen[index]] += 1
        return chosen

    def _ride_limits(self) -> Floats:
        """By node, as the core's `RideLimits`."""
        rules = rules_of(self._instance)
        is_pair = (rules.partner >= 0) & ~rules.is_pickup
        so_far = np.full(len(is_pair), -math.inf)
        for pickup, time in (ride for kind in self.kinds for ride in kind.on_the_way.pickups):
            so_far[rules.partner[pickup]] = time
        cases = (rules.delivers, rules.collects, is_pair)
        limits = [np.where(case, rules.max_ride, math.inf) for case in cases]
        return np.column_stack([*limits, rules.max_ride - so_far])[self._nodes]

    def _group_kinds(self, keeps_kinds: bool) -> None:
        instance, groups = self._instance, dict[object, list[int]]()
        rules, kinds = rules_of(instance), rules_of(instance).kinds(TOLERANCE)
        if rules.progress is not None:
            counts = enumerate(counts_left(instance))
            kinds = tuple(idle_kind(instance, index, count, TOLERANCE) for index, count in counts)
        for index, kind in enumerate(kinds):
            traits = kind._replace(count=0, capacity=kind.capacity.tobytes())  # type: ignore[arg-type]
            key = index if keeps_kinds else (traits, rules.allowed[index].tobytes())
            if kind.count:
                groups.setdefault(key, []).append(index)
        #: In a day that is planned again, the old plan's vehicles are the core's first kinds.
        self.old = old_vehicles(instance, TOLERANCE)
        others = list(groups.values()) or ([] if self.old else [[0]])
        #: For each of the core's kinds, the indices in the fleet that it stands for.
        self.groups = [[old.past.kind] for old in self.old] + others
        self.kinds = [old.kind for old in self.old] + [
            kinds[group[0]]._replace(count=sum(kinds[index].count for index in group))
            for group in others
        ]

    def _owners(self, allowed: NDArray[np.uint8]) -> NDArray[np.intc] | None:
        """By node, the kind that it would leave. Takes tied stops out of `allowed`, too."""
        if (progress := rules_of(self._instance).progress) is None:
            return None
        allowed[:, list(progress.tied())] = 0
        # A vehicle that cannot go on is no kind, and whoever leaves it has moved all the same.
        kinds = {
            n: len(self.kinds) for n, past in progress.vehicles.items() if not past.is_withdrawn
        }
        kinds |= {old.number: index for index, old in enumerate(self.old)}
        visits = (progress.old.get(self._instance.ids[node]) for node in self._nodes)
        return np.array(
            [kinds.get(visit.vehicle, -1) if visit else -1 for visit in visits], np.intc
        )

    def _old_places(self) -> NDArray[np.intc] | None:
        """By node, as the core's `OldPlace`."""
        if (progress := rules_of(self._instance).progress) is None:
            return None
        places, ids = progress.old_places(), self._instance.ids
        own = [places.get(ids[node], (-1, -1)) for node in self._nodes[1:]]
        return np.array([(-1, -1), *own], np.intc)


def _numbered(keys: Iterable[object]) -> list[int]:
    """Equal keys get equal numbers."""
    numbers: dict[object, int] = {}
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def _scaled_measures(amounts: Floats, kinds: list[Kind]) -> tuple[Integers, Floats]:
    """Those that can bind, tightest first, and powers of two that bring them to about 1."""
    totals, capacities = amounts.sum(axis=0), np.array([kind.capacity for kind in kinds])
    typical = np.median(capacities, axis=0)
    tightness = np.divide(totals, typical, out=np.full(len(totals), 1e300), where=typical > 0)
    measures = np.argsort(-tightness, kind="stable")
    can_bind = (totals > capacities.min(axis=0))[measures]
    measures = measures[can_bind] if can_bind.any() else measures[:1]
    exponents = np.frexp(totals[measures] / len(amounts))[1]
    return measures, np.ldexp(1.0, -np.clip(exponents, -900, 900))


def _whole_numbers(priority: Floats) -> Floats:
    """In proportion, and small enough for exact sums. What is above 0 stays so."""
    total = float(priority.sum())
    if total < 2**52 and np.array_equal(priority, priority.round()):
        return priority
    scale = 10.0 ** min(300, 14 - math.ceil(math.log10(total)))
    return np.maximum((priority * scale).round(), priority > 0)
