"""Distances, durations and tolerances in NumPy. The core has its own, which must agree."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, cast

import numpy as np

from .validation.checks import MAX_MAGNITUDE

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

# In quotes, because numpy.typing is slow to load.
Floats: TypeAlias = "NDArray[np.float64]"
Integers: TypeAlias = "NDArray[np.integer[Any]]"

EARTH_RADIUS_KM = 6371.0088
# A leg of length d counts as floor(d * grid + offset) / grid.
ROUNDING_GRIDS = {"exact": (0.0, 0.0), "nearest": (1.0, 0.5), "dimacs": (10.0, 0.0)}
#: A rounding for `latlon` with a speed, which also changes the units to metres and seconds.
WHOLE_UNITS = "metres and seconds"
RELATIVE_TOLERANCE = 1e-12


class Places(Protocol):
    """What this module reads of an `Instance`."""

    @property
    def coords(self) -> Floats | None: ...
    @property
    def latlon(self) -> Floats | None: ...
    @property
    def speed(self) -> float | None: ...
    @property
    def distance(self) -> Floats | None: ...
    @property
    def duration(self) -> Floats | None: ...
    @property
    def rounding(self) -> str: ...
    @property
    def time_windows(self) -> Floats: ...
    @property
    def profiles(self) -> Mapping[str, Mapping[str, Any]]: ...
    @property
    def _points(self) -> Floats: ...


class _Profile:
    """An instance's travel, with a profile's matrices in place of its own."""

    def __init__(self, instance: Places, name: str) -> None:
        self._instance, self.profiles = instance, dict[str, Any]()
        vars(self).update(instance.profiles[name])

    def __getattr__(self, name: str) -> Any:
        return getattr(self._instance, name)


class _Given:
    """The travel among an instance's arguments, for what may outlive the instance."""

    def __init__(self, given: Mapping[str, Any]) -> None:
        names = ("coords", "latlon", "speed", "distance", "duration", "rounding", "profiles")
        vars(self).update({name: given[name] for name in (*names, "time_windows")})

    @cached_property
    def _points(self) -> Floats:
        return points_of(cast("Places", self))


def places_of(given: Mapping[str, Any]) -> Places:
    return cast("Places", _Given(given))


def of_profile(instance: Places, name: str | None) -> Places:
    return instance if name is None else _Profile(instance, name)


def grid_of(rounding: str) -> tuple[float, float]:
    return ROUNDING_GRIDS["nearest" if rounding == WHOLE_UNITS else rounding]


def great_circle_km(origins: Floats, targets: Floats) -> Floats:
    """Between latitudes and longitudes in degrees, for the readers' checks."""
    with np.errstate(invalid="ignore"):  # the instance reports unusable positions
        (lat, lon), (other_lat, other_lon) = np.radians(origins).T, np.radians(targets).T
        across = np.cos(lat) * np.cos(other_lat) * np.sin((lon - other_lon) / 2) ** 2
        half_chord = np.sqrt(np.clip(np.sin((lat - other_lat) / 2) ** 2 + across, 0, 1))
    kilometres: Floats = 2 * EARTH_RADIUS_KM * np.arcsin(half_chord)
    return kilometres


def radius_of(instance: Places) -> float:
    """Of the globe, in the unit of the distances, or 0 for the plane."""
    if instance.latlon is None:
        return 0.0
    return EARTH_RADIUS_KM * (1000 if instance.rounding == WHOLE_UNITS else 1)


def is_speed_in_minutes(speed: float | None, rounding: str) -> bool:
    return speed is not None and rounding != WHOLE_UNITS


def rounded(lengths: Floats, rounding: str) -> Floats:
    grid, offset = grid_of(rounding)
    return np.floor(lengths * grid + offset) / grid if grid else lengths


def points_of(instance: Places) -> Floats:
    """Three coordinates a node: on the plane, on the unit sphere, or zeros if there are none."""
    points = np.zeros((len(instance.time_windows), 3))
    if instance.latlon is not None:
        latitude, longitude = np.radians(instance.latlon).T
        points[:, 0] = np.cos(latitude) * np.cos(longitude)
        points[:, 1] = np.cos(latitude) * np.sin(longitude)
        points[:, 2] = np.sin(latitude)
    elif instance.coords is not None:
        points[:, :2] = instance.coords
    return points


def pace_of(instance: Places) -> float:
    """The duration of one unit of distance, where there is no duration matrix."""
    if instance.speed is None:
        return 1.0
    return (3.6 if instance.rounding == WHOLE_UNITS else 60.0) / instance.speed


def distance_matrix_of(instance: Places) -> Floats | None:
    """The matrix that gives distances, or None if coordinates do."""
    if instance.distance is None and instance.coords is None and instance.latlon is None:
        return instance.duration
    return instance.distance


def legs(instance: Places, origins: ArrayLike, targets: ArrayLike) -> tuple[Floats, Floats]:
    """Distance and duration between nodes, broadcast. With no road the duration is infinite."""
    origins, targets = np.asarray(origins, np.intp), np.asarray(targets, np.intp)
    matrix = distance_matrix_of(instance)
    if matrix is not None:
        distance = matrix[origins, targets]
    else:
        dx, dy, dz = (axis[origins] - axis[targets] for axis in instance._points.T)
        distance = np.sqrt(dx * dx + dy * dy + dz * dz)
        if instance.latlon is not None:
            distance = 2 * radius_of(instance) * np.arcsin(np.minimum(1.0, distance / 2))
        if instance.rounding == WHOLE_UNITS:
            return rounded(distance, "nearest"), rounded(pace_of(instance) * distance, "nearest")
        distance = rounded(distance, instance.rounding)
    if instance.duration is None:
        return distance, pace_of(instance) * distance
    return distance, np.where(np.isinf(distance), np.inf, instance.duration[origins, targets])


def is_straight(instance: Places) -> bool:
    """Whether the distances are straight lines on the globe, in kilometres."""
    return radius_of(instance) == EARTH_RADIUS_KM and distance_matrix_of(instance) is None


def is_metric(instance: Places) -> bool:
    """Whether a detour is certain never to save time."""
    return not has_matrices(instance) and instance.rounding == "exact"


def has_matrices(instance: Places) -> bool:
    has_own = instance.distance is not None or instance.duration is not None
    return has_own or any(own.keys() - {"traffic"} for own in instance.profiles.values())


def due_from(origin: float, due: Floats, share_of_tolerance: float) -> Floats:
    """Due times counted from `origin`, with a share of the tolerance."""
    finite_due = np.minimum(due, MAX_MAGNITUDE)
    tolerance = RELATIVE_TOLERANCE * np.abs(finite_due - origin)
    tolerance += 2 * np.spacing(np.abs(finite_due))
    return np.asarray(due - origin + share_of_tolerance * tolerance)
