"""Whether the points that a routing engine drove between are the table's stops, in its order."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...._model.display.words import listed
from ...._model.travel import Floats, great_circle_km
from ...._model.validation.checks import MAX_MAGNITUDE
from ....errors import InputError

# In metres: what rounded coordinates explain, and the gaps to a road that are noted and refused.
_SLACK, _ODD_GAP, WRONG_GAP = 20, 300, 2000
_ADVICE = (
    "check that the request had these stops, with longitude first, and that the engine's map "
    "covers them"
)


def check_waypoints(
    answer: dict[str, Any],
    ids: Sequence[str],
    latlon: Floats | None,
    notes: list[str],
    advice: str = _ADVICE,
) -> None:
    """What the answer or the table leaves out is NaN here, and so passes."""
    stops = np.full((len(ids), 2), np.nan) if latlon is None else latlon
    gaps = np.zeros(len(ids))
    for key in ("sources", "destinations"):
        if answer.get(key) is None:
            continue
        if not isinstance(answer[key], list) or len(answer[key]) != len(ids):
            raise InputError(f'"{key}" must list the {len(ids):,} stops of the table')
        waypoints = np.array([_waypoint(entry) for entry in answer[key]])
        points, moved = waypoints[:, :2], waypoints[:, 2]
        _check_order(key, ids, stops, points, moved)
        gaps = np.fmax(gaps, np.fmax(moved, _metres(stops, points)))
        # Without positions of our own, the destinations must at least be the sources.
        stops = np.where(np.isnan(stops), points, stops)

    def beyond(limit: float) -> str:
        far = np.flatnonzero(gaps > limit).tolist()
        return listed([f"{ids[i]} ({gaps[i] / 1000:,.1f} km)" for i in far])

    if wrong := beyond(WRONG_GAP):
        raise InputError(
            f"the routing engine drove to points far from these stops: {wrong}; {advice}"
        )
    if odd := beyond(_ODD_GAP):
        notes.append(f"the routing engine's legs end some way from these stops: {odd}")
    if latlon is None and np.isfinite(stops).any():
        notes.append("without lat and lon in the table, the routing engine's order is not checked")


def gaps_to(waypoints: Sequence[Any], latlon: Floats) -> Floats:
    """By stop: how many metres the engine moved it."""
    return _metres(latlon, np.array([_waypoint(entry) for entry in waypoints])[:, :2])


def _waypoint(entry: Any) -> list[float]:
    """The latitude and longitude on the road, and how far the engine moved the stop to there."""
    entry = entry if isinstance(entry, dict) else {}
    location = entry.get("location")
    lon, lat = location[:2] if isinstance(location, list) and len(location) > 1 else (None, None)
    return [
        value if isinstance(value, int | float) and abs(value) < MAX_MAGNITUDE else math.nan
        for value in (lat, lon, entry.get("snapped_distance", entry.get("distance")))
    ]


def _check_order(
    key: str, ids: Sequence[str], stops: Floats, points: Floats, moved: Floats
) -> None:
    """A stop moves to the nearest road, so another stop's point cannot be much nearer to it."""
    gaps = _metres(stops, points)
    is_explained = np.abs(gaps - moved) <= _SLACK
    suspects = np.flatnonzero((gaps > _SLACK) & ~is_explained)
    found_at = {}
    for stop in suspects.tolist():
        to_others = _metres(stops[stop], points[suspects])
        if to_others.min() < min(gaps[stop] / 2, WRONG_GAP):
            found_at[stop] = int(suspects[to_others.argmin()])
    for stop, place in found_at.items():
        if place in found_at:
            raise InputError(
                f'"{key}" are in another order than the table: {ids[stop]} is stop {stop + 1} '
                f"of the table, but stop {place + 1} here; ask again in the order of its rows"
            )


def _metres(origins: Floats, targets: Floats) -> Floats:
    return 1000 * great_circle_km(origins, targets)
