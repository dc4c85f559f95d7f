"""Checks of the stops' `max_ride`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np

from ...errors import InputError
from ...vehicle import Vehicle
from ..fleets import kind_name
from ..travel import Floats
from .arrays import Faults, read_only
from .checks import real_number


def for_each_stop(max_ride: Any, size: int, depots: int) -> Any:
    """One value is for all customers."""
    if not isinstance(max_ride, Real):
        return max_ride
    limit = real_number("max_ride", max_ride, zero_allowed=True)
    return np.where(np.arange(size) < depots, math.inf, limit)


def checked_rides(max_ride: Floats | None, faults: Faults) -> Floats | None:
    """An empty value is no limit, and so is a depot's 0. The caller raises the faults."""
    if max_ride is None:
        return None
    is_idle = (np.arange(len(max_ride)) < faults.depots) & (max_ride == 0)
    limits = np.where(np.isnan(max_ride) | is_idle, math.inf, max_ride)
    faults.require_amount("max_ride", np.where(limits == math.inf, 0.0, limits))
    return read_only(limits)


def refuse_beside_recurring_breaks(max_ride: Floats | None, fleet: Sequence[Vehicle]) -> None:
    for kind, vehicle in enumerate(() if max_ride is None or np.isinf(max_ride).all() else fleet):
        if any(pause._recurs for pause in vehicle.breaks):
            raise InputError(
                "max_ride cannot be combined with a break after driving or work, which vehicle "
                f"{kind_name(fleet, kind)} has; give that break a window instead"
            )
