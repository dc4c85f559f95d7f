"""Bounds from the time that the customers take, against the time that vehicles have."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..._model.display.figures import length_text
from ..._model.display.words import counted, time_text
from ..._model.travel import Floats
from ...instance import rules_of
from .capacity import enough_for
from .pieces import Bound, Piece, Pieces, Standing
from .precedence import Precedence

_INTERVAL_ENDS = 40
# Sums of doubles must not carry a bound over a whole number.
_SLACK = 1 - 1e-9


def by_intervals(standing: Standing, precedence: Precedence) -> Pieces:
    """In any interval, the driving and service that must fall inside it need enough hands."""
    yield Piece(len(precedence.nodes) * _INTERVAL_ENDS**2 / 3)
    rules = rules_of(standing.instance)
    service = rules.least_service[precedence.nodes]
    length = precedence.approach + service
    first_end, last_begin = precedence.earliest + service, precedence.latest - precedence.approach
    ends = np.concatenate([first_end - length, last_begin, first_end, last_begin + length])
    ends = np.quantile(ends[np.isfinite(ends)], np.linspace(0, 1, _INTERVAL_ENDS))
    for begin in ends:
        # The shortest of intervals would magnify rounding errors.
        stops = ends[ends > begin + 1e-5 * np.abs(ends)]
        if len(stops) == 0:
            continue
        inside = np.minimum(np.minimum(length, first_end - begin), stops[:, None] - last_begin)
        needed = np.clip(inside, 0, (stops - begin)[:, None]).sum(axis=1)
        best = int(np.argmax(needed / (stops - begin)))
        vehicles = math.ceil(needed[best] / (stops[best] - begin) * _SLACK)
        first, last = (
            time_text(rules.clock, round(time + rules.origin, 2)) for time in (begin, stops[best])
        )
        reason = (
            f"the driving and service that must fall between {first} and {last} "
            f"keep {counted(vehicles, 'vehicle')} busy"
        )
        standing.offer(Bound(vehicles, reason))


class _Account(NamedTuple):
    """What a route spends at least of something that each kind has a share of."""

    between: Floats  # [i, j]: from the end of i's service to the end of j's
    before: Floats  # until the end of the first service
    after: Floats  # from the end of the last
    shares: list[float]  # by kind
    subject: str
    limit: str


def by_assignment(standing: Standing, precedence: Precedence) -> Pieces:
    """Each customer comes after another or after a depot, and no two come after the same."""
    for account in _accounts(standing, precedence):
        # The next whole number comes first, since most accounts cannot even prove that.
        too_few, enough = standing.best.vehicles, standing.goal
        while too_few < enough:
            size = len(precedence.nodes) + too_few
            yield Piece(size**2 * (5 + size / 100), "scipy.optimize")
            if (bound := _refutation(standing, account, too_few)) is None:
                enough = too_few
            else:
                standing.offer(bound)
            too_few = (standing.best.vehicles + min(enough, 2 * standing.best.vehicles)) // 2
            enough = min(enough, standing.goal)


def _accounts(standing: Standing, precedence: Precedence) -> list[_Account]:
    rules = rules_of(standing.instance)
    kinds, service = rules.kinds(2.0), rules.least_service[precedence.nodes]
    last_end, approach, nothing = precedence.latest + service, precedence.approach, 0 * service
    between = np.maximum(precedence.least, precedence.earliest - last_end[:, None])
    between = np.where(precedence.can_follow, np.maximum(between, approach) + service, np.inf)
    out, home = np.maximum(precedence.out, approach) + service, precedence.home
    accounts, subject = [], "driving, waiting and service"
    if not rules.is_plain:
        days = [min(kind.max_duration, kind.latest - kind.earliest) for kind in kinds]
        accounts.append(_Account(between, out, home, days, subject, "within their working hours"))
        legs = np.where(precedence.can_follow, approach, np.inf)
        driving = [kind.max_driving for kind in kinds]
        accounts.append(
            _Account(legs, approach, nothing, driving, "driving", "within their limit on driving")
        )
    begin, end = min(k.earliest for k in kinds), max(k.latest for k in kinds)
    if end < math.inf:  # a vehicle that waits at the depot for its first window is no use either
        out = np.maximum(out, precedence.earliest + service - begin)
        home, day = np.maximum(home, end - last_end), [end - begin] * len(kinds)
        accounts.append(_Account(between, out, home, day, subject, "within the hours of the day"))
    return [account for account in accounts if max(account.shares) < math.inf]


def _refutation(standing: Standing, account: _Account, vehicles: int) -> Bound | None:
    """A bound above this many vehicles, if their shares cannot hold the cheapest assignment."""
    from scipy.optimize import linear_sum_assignment

    size, never = len(account.before), 2 * vehicles * max(0, *account.shares) + 1
    costs = np.zeros((size + vehicles, size + vehicles))
    costs[:size, :size], costs[size:, :size] = account.between, account.before
    costs[:size, size:] = account.after[:, None]
    np.minimum(costs, never, out=costs)
    reduced = costs - costs.min(axis=1)[:, None]  # the same choice, and up to twice as quick
    chosen = costs[linear_sum_assignment(reduced - reduced.min(axis=0))]
    kinds, total = rules_of(standing.instance).kinds(2.0), float(chosen.sum())
    if enough_for(kinds, account.shares, total * _SLACK, "").vehicles <= vehicles:
        return None
    fleet = counted(vehicles, "vehicle")
    length = length_text(rules_of(standing.instance), total)
    reason = f"{fleet} cannot do the {length} or more of {account.subject} {account.limit}"
    if chosen.max() == never:
        reason = f"with {fleet}, some customer can come after no other and after no depot"
    return Bound(vehicles + 1, reason)
