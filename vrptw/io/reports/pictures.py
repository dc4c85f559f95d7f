"""What the page and the static pictures draw alike: colours, places and a clock's ticks."""

from __future__ import annotations

import math
from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np

from ..._model.display.words import Clock, time_text
from ..._model.travel import Floats
from ...instance import Instance
from ...solution import Solution

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Each is dark enough for a white number. Red is kept for the unserved.
COLOURS = (
    *("#1f6fd0", "#d96a00", "#1a8a45", "#8a4fd3", "#d0368a", "#0a8f9c"),
    *("#8c5a2b", "#7d8a00", "#2c3e91", "#a87e00", "#5c6f82", "#8e1f55"),
)


def colour_of(route: int) -> str:
    return COLOURS[route % len(COLOURS)]


def places_of(instance: Instance) -> Floats | None:
    """East and north. Longitudes run on across the date line."""
    if instance.latlon is None:
        return instance.coords
    return beside(instance.latlon[:, ::-1], float(instance.latlon[0, 1]))


def beside(lonlat: Floats, longitude: float) -> Floats:
    """Turned by whole rounds of the globe, to lie nearest to this longitude."""
    points = lonlat.copy()
    points[:, 0] -= 360 * np.round((points[:, 0] - longitude) / 360)
    return points


def far_unserved(solution: Solution, places: Floats) -> NDArray[np.bool_]:
    """Those that would shrink the routes if the map had to hold them."""
    is_unserved = np.isin(np.arange(len(places)), solution.unserved)
    rest = places[~is_unserved]
    low, high = rest.min(axis=0), rest.max(axis=0)
    reach = 0.25 * (high - low).max() or math.inf
    is_far: NDArray[np.bool_] = ((places < low - reach) | (places > high + reach)).any(axis=1)
    return is_far


def clock_ticks(clock: Clock, first: float, last: float) -> dict[float, str]:
    """Up to nine round times. A date or a day stands on a line of its own."""
    steps = (5, 15, 30, 60, 120, 180, 360, 720, 1440)
    step = next(
        (s for s in steps if (last - first) / s <= 9), 1440 * math.ceil((last - first) / 9000)
    )
    ticks = np.arange(math.ceil(first / step) * step, last, step).tolist()
    labels = [time_text(clock, tick) for tick in ticks]
    if isinstance(clock, datetime):
        labels = [label[5:16].replace(" ", "\n") for label in labels]
    return {tick: label.replace(" (", "\n(") for tick, label in zip(ticks, labels, strict=True)}
