"""Who can come after whom in a route, at best: the ground of the costly bounds."""

from __future__ import annotations

from collections.abc import Generator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._model import travel
from ..._model.fleets import ANYWHERE
from ..._model.rules import Rules
from ..._model.travel import Floats, Integers
from ...instance import Instance, rules_of
from .pieces import Piece

if TYPE_CHECKING:
    from numpy.typing import NDArray

# A bound on some of the customers holds for all, so a large instance offers its tightest.
MOST_CUSTOMERS = 1_500
_ROWS_A_PIECE = 200


class Precedence(NamedTuple):
    """By position in `nodes`. Times count from the rules' origin."""

    nodes: Integers
    earliest: Floats  # start of service
    latest: Floats
    approach: Floats  # the least drive that can lead to the customer
    can_follow: NDArray[np.bool_]  # [i, j]: j may come after i, at once or later
    least: Floats  # [i, j]: the least time from leaving i to reaching j, by any way
    out: Floats  # likewise from any vehicle's start
    home: Floats  # and to any vehicle's end


def find_precedence(instance: Instance, customers: Integers) -> Generator[Piece, None, Precedence]:
    """About the customers that have no prize. It holds on asymmetric, non-metric travel too.

    All drive each leg as the fastest vehicle does, take no break, and have one window from their
    first to their last.
    """
    rules, depots = rules_of(instance), instance.depots
    kinds = [kind for kind in rules.kinds(2.0) if kind.count]
    ready, due = rules.windows(2.0)
    if travel.is_metric(instance):  # elsewhere a stop with a prize may be a shortcut for the others
        customers = customers[~rules.is_optional[customers]]
    is_whole = len(customers) <= MOST_CUSTOMERS
    tightest = np.argsort((due - ready)[customers], kind="stable")[:MOST_CUSTOMERS]
    nodes = np.concatenate([np.arange(depots), customers[np.sort(tightest)]])
    ready, due, service, size = (
        ready[nodes],
        due[nodes],
        rules_of(instance).least_service[nodes],
        len(nodes),
    )
    reload_depots = sorted({base for k in kinds if k.reloads or k.must_tip for base in k.bases})

    direct = np.full((size, size), np.inf)
    speeds = {kind.profile: kind.top_speed for kind in sorted(kinds, key=lambda k: k.top_speed)}
    for first in range(0, size, _ROWS_A_PIECE):
        yield Piece(size * min(size, _ROWS_A_PIECE) * len(speeds))
        rows = slice(first, first + _ROWS_A_PIECE)
        for profile, speed in speeds.items():
            times = travel.legs(travel.of_profile(instance, profile), nodes[rows, None], nodes)[1]
            np.minimum(direct[rows], times / speed, out=direct[rows])
    if travel.is_metric(instance):
        least = direct
    elif is_whole:
        least = direct.copy()
        for via in (*reload_depots, *range(depots, size)):  # Floyd and Warshall
            yield Piece(size * size / 8)
            np.minimum(least, least[:, via, None] + (service[via] + least[via]), out=least)
    else:
        # A shortcut may lead through a customer that is not here, and take only its service.
        least = np.minimum(
            direct, rules_of(instance).least_service[[*reload_depots, *customers]].min()
        )

    yield Piece(size * size / 2)
    earliest, latest = _reach_of_the_fleet(rules, nodes, least)
    earliest = np.where(earliest < np.inf, np.maximum(ready, earliest), ready)
    latest = np.maximum(np.minimum(due, latest), earliest)
    can_follow = (earliest + service)[:, None] + least <= latest
    can_follow &= np.isfinite(least)
    can_follow &= yield from _fit_one_vehicle(rules, nodes, earliest + service, latest)
    if rules.pairs:
        can_follow &= ~(rules.is_pickup[nodes] & (rules.partner[nodes, None] == nodes))
    can_follow[:depots] = True
    np.fill_diagonal(can_follow, False)
    approach = direct.min(axis=0, where=can_follow, initial=np.inf)
    needs_a_drive = is_whole and all(kind.start != ANYWHERE for kind in kinds)
    approach = np.where(np.isfinite(approach) & needs_a_drive, approach, 0.0)
    own = depots + np.flatnonzero(~rules.is_optional[nodes[depots:]])
    starts, ends = sorted({k.start for k in kinds}), sorted({k.end for k in kinds})
    out, home = (
        np.nan_to_num(times[places].min(axis=0)[own], posinf=0) * (ANYWHERE not in places)
        for times, places in ((least, starts), (least.T, ends))
    )
    among = np.ix_(own, own)
    return Precedence(
        nodes[own], earliest[own], latest[own], approach[own], can_follow[among], least[among],
        out, home,
    )  # fmt: skip


def _reach_of_the_fleet(rules: Rules, nodes: Integers, least: Floats) -> tuple[Floats, Floats]:
    """The first arrival of any vehicle, and the last start of service that lets one get home."""
    earliest, latest = np.full(len(nodes), np.inf), np.full(len(nodes), -np.inf)
    service = rules.least_service[nodes]
    for kind, allowed in zip(rules.kinds(2.0), rules.allowed[:, nodes], strict=True):
        arrival, last = np.maximum(kind.earliest, rules.release[nodes]), kind.latest - service
        if ANYWHERE not in (depots := kind.loading_places):
            arrival = arrival + np.min([service[depot] + least[depot] for depot in depots], axis=0)
        if kind.end != ANYWHERE:
            last = last - np.where(least[:, kind.end] < np.inf, least[:, kind.end], 0)
        np.minimum(earliest, arrival, out=earliest, where=allowed & (kind.count > 0))
        np.maximum(latest, last, out=latest, where=allowed & (kind.count > 0))
    return earliest, latest


def _fit_one_vehicle(
    rules: Rules, nodes: Integers, first_end: Floats, last_start: Floats
) -> Generator[Piece, None, NDArray[np.bool_]]:
    """[i, j]: some kind has the skills, the room and the hours for i and then j."""
    fit = np.zeros((len(nodes), len(nodes)), bool)
    seen: set[object] = set()
    for kind, allowed in zip(rules.kinds(2.0), rules.allowed[:, nodes], strict=True):
        key = (allowed.tobytes(), kind.capacity.tobytes(), kind.reloads > 0, kind.max_duration)
        if not kind.count or kind.max_stops < 2 or key in seen:
            continue
        if seen:
            yield Piece(len(nodes) ** 2 / 2)
        seen.add(key)
        fits = allowed[:, None] & allowed
        for measure, capacity in enumerate(() if kind.reloads else kind.capacity):
            demand, collect = rules.demand[nodes, measure], rules.collect[nodes, measure]
            fits &= demand[:, None] + demand <= capacity
            if collect.any():
                fits &= collect[:, None] + np.maximum(demand, collect) <= capacity
        if kind.max_duration < np.inf:
            fits &= first_end - last_start[:, None] <= kind.max_duration
        fit |= fits
    return fit
