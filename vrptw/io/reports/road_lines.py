"""A plan's legs along the roads, and the streets around it, where its instance came from those."""

from __future__ import annotations

import warnings
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from ..._model.travel import Floats
from ...errors import InputError
from ...instance import rules_of
from ...solution import Solution
from .days import path_of

if TYPE_CHECKING:
    from ..._roads.streets import Streets

CREDIT = "\N{COPYRIGHT SIGN} OpenStreetMap contributors"
_FAILURES = (InputError, OSError, ImportError)


def road_lines(solution: Solution) -> list[list[Floats]] | None:
    """By route and leg of its `path_of`: longitudes and latitudes, from stop to stop.

    None without roads. A finished plan must not be lost over its lines, so a failure only warns.
    """
    instance = solution.instance
    if (roads := instance._roads) is None or instance.latlon is None:
        return None
    lonlat, fleet = instance.latlon[:, ::-1], rules_of(instance).fleet
    paths = [lonlat[path_of(solution, route)] for route in range(solution.num_routes)]
    addresses = [roads["engines"].get(fleet[k].profile or roads["own"]) for k in solution.kinds]
    try:
        found = _ask(tuple(zip(addresses, (path.tobytes() for path in paths), strict=True)))
    except _FAILURES as error:
        warnings.warn(f"the routes are drawn as straight lines: {error}", stacklevel=2)
        return None
    return [
        [np.vstack([path[leg], line, path[leg + 1]]) for leg, line in enumerate(lines)]
        for path, lines in zip(paths, found, strict=True)
    ]


@lru_cache(maxsize=1)  # for the several outputs of one plan
def _ask(paths: tuple[tuple[str | None, bytes], ...]) -> list[list[Floats]]:
    from ..._roads.network import engine_at

    engines = {address: engine_at(address) for address in {a for a, _ in paths} if address}
    found = []
    for address, data in paths:
        points = np.frombuffer(data).reshape(-1, 2)
        found.append(
            engines[address].lines(points) if address else [points[:0]] * (len(points) - 1)
        )
    return found


def streets_around(solution: Solution, lines: list[list[Floats]] | None) -> Streets | None:
    """None without a map file."""
    instance = solution.instance
    if lines is None or instance._roads is None or instance._roads["map"] is None:
        return None
    assert instance.latlon is not None
    points = np.vstack([instance.latlon[:, ::-1], *(line for legs in lines for line in legs)])
    margin = 0.003 + 0.25 * np.ptp(points, axis=0).max()
    (west, south), (east, north) = points.min(axis=0) - margin, points.max(axis=0) + margin
    try:
        from ..._roads.streets import streets_in

        return streets_in(instance._roads["map"], (west, south, east, north))
    except _FAILURES as error:
        warnings.warn(f"the streets are not drawn: {error}", stacklevel=2)
        return None
