"""Checks of the matrices that some vehicles have in place of the instance's own."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...errors import InputError
from ...vehicle import Vehicle
from ..display.words import listed
from ..fleets import kind_name
from ..stop_rules import ReadOnly
from ..traffic import Period
from ..travel import Floats

Profiles = Mapping[str, Mapping[str, Any]]
_MATRICES = ("distance", "duration")


def checked_profiles(
    profiles: Any,
    has_durations: bool,
    matrix: Callable[[str, Any], Floats],
    periods: Callable[[Any], tuple[Period, ...]],
) -> Profiles:
    """`matrix` checks a duration or a distance matrix, and `periods` the traffic."""
    if not isinstance(profiles, Mapping | None):
        raise InputError("profiles must be a dict, such as {'bike': {'duration': matrix}}")
    checked = {}
    for name, given in (profiles or {}).items():
        if not isinstance(name, str) or not name:
            raise InputError(f"a profile's name must be a text, not {name!r}")
        try:
            if not isinstance(given, Mapping) or not given.keys() <= {*_MATRICES, "traffic"}:
                raise InputError(
                    "it must be a dict with the keys 'duration', 'distance' and 'traffic'"
                )
            own: dict[str, Any] = {
                key: matrix(key, given[key]) for key in _MATRICES if given.get(key) is not None
            }
            lacks_durations = has_durations and own.keys() == {"distance"}
            if given.get("traffic") is not None:
                own["traffic"] = periods(given["traffic"])
            if not own or lacks_durations:
                raise InputError("it needs a 'duration'")
        except InputError as error:
            raise InputError(f"the profile {name!r}: {error}") from None
        checked[name] = ReadOnly(own)
    return ReadOnly(checked)


def check_profiles_of(fleet: Sequence[Vehicle], profiles: Profiles) -> None:
    for kind, vehicle in enumerate(fleet):
        if vehicle.profile is not None and vehicle.profile not in profiles:
            known = f"the profiles are {listed([*profiles])}" if profiles else "there are none"
            raise InputError(
                f"vehicle {kind_name(fleet, kind)} has the profile {vehicle.profile!r}, but {known}"
                "; a vehicle without a profile has the instance's own travel"
            )
