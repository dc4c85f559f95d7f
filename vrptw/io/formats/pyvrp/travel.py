"""PyVRP's routing profiles as matrices between our nodes, and as skills.

PyVRP keeps a vehicle from a client by leaving out the edges. Our search does far better where
that is a skill, and profiles that differ in nothing else then share their matrices.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ...._model.travel import Floats
from .nodes import Nodes

if TYPE_CHECKING:
    from numpy.typing import NDArray
    from pyvrp import ProblemData


class Travel:
    def __init__(self, data: ProblemData, nodes: Nodes) -> None:
        used = dict.fromkeys(kind.profile for kind in data.vehicle_types())
        locations = np.array([node.location for node in nodes.all])
        barred = {own: _barred(data, own, locations, nodes.depots) for own in used}
        # What nobody reaches is told better by its lack of roads than by a skill.
        is_reached = ~np.logical_and.reduce(list(barred.values()))
        self._barred = {own: is_barred & is_reached for own, is_barred in barred.items()}
        # Distances and durations. A leg that none of their vehicles may drive is not a number.
        self._matrices: dict[str | None, Floats] = {}
        #: By PyVRP's profile, ours. That of the first vehicle type is the instance's own travel.
        self.names: dict[int, str | None] = {}
        for own, is_barred in self._barred.items():
            legs = _legs(data, own, locations)
            legs[:, is_barred] = legs[:, :, is_barred] = math.nan
            self.names[own] = self._kept(legs, f"profile {own}" if self._matrices else None)
        for legs in self._matrices.values():
            if (is_idle := np.isnan(legs[0])).any():
                for matrix in legs:
                    matrix[is_idle] = matrix.max(initial=0, where=np.isfinite(matrix))

    def skills(self, profile: int) -> list[str]:
        return [_skill(own) for own, bars in self._barred.items() if own != profile and bars.any()]

    def arguments(self) -> dict[str, Any]:
        """Those of `Instance`."""
        needs: dict[int, list[str]] = {}
        for profile, is_barred in self._barred.items():
            for node in np.flatnonzero(is_barred).tolist():
                needs.setdefault(node, []).append(_skill(profile))
        are_alike = all(np.array_equal(*legs) for legs in self._matrices.values())
        keys = ("distance",) if are_alike else ("distance", "duration")
        profiles = {n: dict(zip(keys, legs, strict=False)) for n, legs in self._matrices.items()}
        return {**profiles.pop(None), "profiles": profiles, "needs": needs}

    def notes(self) -> list[str]:
        if any(bars.any() for bars in self._barred.values()) or any(
            np.isinf(legs[0]).any() for legs in self._matrices.values()
        ):
            return ["an edge that is missing, or as long as PyVRP's MAX_VALUE, is never driven"]
        return []

    def _kept(self, legs: Floats, name: str | None) -> str | None:
        """The name of the first matrices that these agree with, and now complete; or their own."""
        for other, known in self._matrices.items():
            if not ((known < legs) | (known > legs)).any():
                np.fmax(known, legs, out=known)
                return other
        self._matrices[name] = legs
        return name


def _skill(profile: int) -> str:
    return f"not profile {profile}"


def _missing(data: ProblemData, profile: int) -> NDArray[np.bool_]:
    from pyvrp.constants import MAX_VALUE

    longer = np.maximum(data.distance_matrix(profile), data.duration_matrix(profile))
    return np.asarray(longer >= MAX_VALUE)


def _barred(
    data: ProblemData, profile: int, locations: NDArray[np.intp], depots: int
) -> NDArray[np.bool_]:
    """By node: whether no edge leads to its location or none from it, and no depot is there."""
    has_edge = ~_missing(data, profile)
    np.fill_diagonal(has_edge, False)
    is_open = has_edge.any(axis=0) & has_edge.any(axis=1)
    is_open[locations[:depots]] = True
    return np.asarray(~is_open[locations])


def _legs(data: ProblemData, profile: int, locations: NDArray[np.intp]) -> Floats:
    between = np.ix_(locations, locations)
    legs = np.empty((2, len(locations), len(locations)))
    legs[0] = data.distance_matrix(profile)[between]
    legs[1] = data.duration_matrix(profile)[between]
    if (is_missing := _missing(data, profile)).any():
        np.copyto(legs, math.inf, where=is_missing[between])
    return legs
