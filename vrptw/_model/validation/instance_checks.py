"""Checks of an instance's arguments that no single array can make."""

from __future__ import annotations

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...errors import InputError
from ..display.words import time_text
from ..stop_rules import STOP_ARRAYS
from ..travel import ROUNDING_GRIDS, WHOLE_UNITS, Floats
from .arrays import Faults
from .checks import MAX_MAGNITUDE, is_list, one_of, real_number


def loads_of(given: Mapping[str, Any]) -> dict[str, Floats]:
    """Each column of loads, under the name that a message gives it."""
    units = [f" in {measure}" for measure in given["measures"]] or [""]
    return {
        label + unit: column
        for label, shape, _ in STOP_ARRAYS
        if shape == "load" and (table := given[label]) is not None
        for unit, column in zip(units, table.reshape(len(table), -1).T, strict=True)
    }


def check_stops(given: Mapping[str, Any], faults: Faults) -> None:
    stops = SimpleNamespace(**given)
    depots, (ready, due) = stops.depots, stops.time_windows.T
    for label, values in loads_of(given).items():
        faults.require_amount(label, values)
    for label, shape, _ in STOP_ARRAYS:
        if shape == "number" and given[label] is not None:
            faults.require_amount(label, given[label])
    if stops.release is not None:
        release = np.where(stops.release == -np.inf, 0.0, stops.release)
        faults.require_range("release time", release, -MAX_MAGNITUDE, MAX_MAGNITUDE)
        is_held = release[:depots] > np.maximum(ready[:depots], 0)
        faults.add(is_held, lambda _: "only a customer's goods can have a release time")
    faults.require_range("service time", stops.service_time, 0, MAX_MAGNITUDE)
    if stops.setup_time is not None:
        faults.require_amount("setup time", stops.setup_time)
    if stops.places is not None:
        faults.require_range("place", stops.places, -MAX_MAGNITUDE, MAX_MAGNITUDE)
    # A customer may be ready from any time on, but all times count from a depot's opening.
    finite_ready = np.where(ready == -np.inf, 0.0, ready)
    finite_ready[:depots] = ready[:depots]
    faults.require_range("ready time", finite_ready, -MAX_MAGNITUDE, MAX_MAGNITUDE)
    faults.require_range("due time", due, -MAX_MAGNITUDE, np.inf)
    faults.add(
        due < ready,
        lambda node: (
            f"the window closes at {time_text(stops.clock, due[node])}, "
            f"before it opens at {time_text(stops.clock, ready[node])}"
        ),
    )
    if stops.coords is not None:
        faults.require_range("x", stops.coords[:, 0], -MAX_MAGNITUDE, MAX_MAGNITUDE)
        faults.require_range("y", stops.coords[:, 1], -MAX_MAGNITUDE, MAX_MAGNITUDE)
    if stops.latlon is not None:
        faults.require_range("latitude", stops.latlon[:, 0], -90, 90)
        faults.require_range("longitude", stops.latlon[:, 1], -180, 180)
    faults.raise_if_any()


def checked_measures(measures: Any) -> tuple[str, ...]:
    measures = (measures,) if isinstance(measures, str) else measures
    if not is_list(measures) or isinstance(measures, set | frozenset):
        raise InputError(f"measures must be a list of names, not {measures!r}")
    names = tuple(measures)
    if not all(isinstance(name, str) and name for name in names) or len(set(names)) < len(names):
        raise InputError(f"measures must be distinct names, not {names!r}")
    return names


def checked_speed(speed: float) -> float:
    speed = real_number("speed", speed, most=MAX_MAGNITUDE)
    if speed < 1e-6:
        raise InputError(f"speed must be at least 1e-06, not {speed}")
    return speed


def check_rounding(rounding: str, given: Mapping[str, Any]) -> None:
    if rounding != WHOLE_UNITS:
        one_of("rounding", rounding, tuple(ROUNDING_GRIDS))
    elif given["latlon"] is None or given["speed"] is None:
        raise InputError(f"the rounding {WHOLE_UNITS!r} needs latlon and a speed")
    elif given["profiles"] or given["distance"] is not None or given["clock"] is not None:
        raise InputError(f"the rounding {WHOLE_UNITS!r} allows no matrix and no clock")


def check_travel_sources(
    coords: object, latlon: object, speed: object, distance: object, duration: object
) -> None:
    if all(source is None for source in (coords, latlon, distance, duration)):
        raise InputError("travel is unknown: give coords, latlon, distance or duration")
    if coords is not None and latlon is not None:
        raise InputError("give coords or latlon, not both")
    if speed is not None and duration is not None:
        raise InputError("give speed or duration, not both: each sets the travel times")
    if latlon is not None and speed is None and duration is None:
        raise InputError("latitude and longitude need a speed in km/h, or a duration matrix")
