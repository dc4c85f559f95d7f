"""The kinds of vehicle in a fleet, and what limits a driver's day."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any, Literal

from ._model.details import detail_text
from ._model.stop_rules import ReadOnly
from ._model.validation.checks import (
    MAX_MAGNITUDE,
    amounts,
    is_list,
    items_of,
    real_number,
    set_of_names,
    time_window,
    whole_number,
)
from .errors import InputError

# As in the core.
MOST_RECURRING_BREAKS, MOST_RELOAD_DEPOTS = 3, 63

_READ_TAKES = "read(stops, fleet=table) takes a table of vehicles with"
_COSTS = ("fixed_cost", "distance_cost", "driving_cost", "duration_cost", "overtime_cost")
_NO_DETAILS: Mapping[str, str] = ReadOnly({})


@dataclass(frozen=True)
class Break:
    """A rest, at a stop or in the middle of a drive. Waiting counts towards it.

    It is taken once, or with `after_driving` or `after_work` as often as needed. It interrupts no
    service or loading, unless that alone is longer than `after_work`.

    Attributes
    ----------
    duration
        How long it lasts.
    earliest, latest
        It starts between these times.
    after_driving, after_work
        There is never more driving, or more work, since the start of the day or the last rest.
        Any wait or other break that lasts `duration` is such a rest, and shorter ones are work.

    Raises
    ------
    InputError
        If a value is not a number, the window is reversed, or there is both a window and a limit.
    """

    duration: float
    earliest: float = -math.inf
    latest: float = math.inf
    _: KW_ONLY
    after_driving: float | None = None
    after_work: float | None = None

    def __post_init__(self) -> None:
        earliest, latest = _window("a break's window", (self.earliest, self.latest))
        duration = _amount("a break's duration", self.duration)
        vars(self).update(duration=duration, earliest=earliest, latest=latest)
        for name in ("after_driving", "after_work"):
            limit = getattr(self, name)
            if limit is not None and (limit := real_number(f"a break's {name}", limit)) < math.inf:
                if (earliest, latest) != (-math.inf, math.inf):
                    raise InputError(f"a break has a window or {name}, not both; give two breaks")
                if not duration:
                    raise InputError(f"a break with {name} must have a duration above 0")
            vars(self)[name] = None if limit == math.inf else limit

    def __repr__(self) -> str:
        shown = ("after_driving", "after_work") if self._recurs else ("earliest", "latest")
        values = ((name, getattr(self, name)) for name in ("duration", *shown))
        return f"Break({', '.join(f'{name}={v!r}' for name, v in values if v is not None)})"

    @property
    def _recurs(self) -> bool:
        return self.after_driving is not None or self.after_work is not None


@dataclass(frozen=True, kw_only=True, repr=False)
class Vehicle:
    """One kind of vehicle. Where a limit is None, there is none.

    Attributes
    ----------
    name
        A label for summaries and messages.
    count
        How many there are. It binds.
    capacity
        The most on board at any moment: one value, or one for each of the instance's `measures`.
    start, end
        A depot's node number, or ``"anywhere"``: the day begins with the service of the first
        stop, or ends with that of the last. By default a vehicle ends as it starts.
    shift
        The earliest start and the latest end, within the windows of its depots. With one end
        anywhere, the other's depot bounds both. With both anywhere and no shift, the day
        spans all the depots' windows.
    max_duration
        From the start of loading to the return, with waiting and breaks, at the best time to start.
    max_driving, max_distance, max_stops
        For the whole day. Only customers count as stops.
    skills
        It may serve a stop only if it has all that the stop `needs`. They are kept as text.
    speed_factor
        Driving times are divided by it, before `max_driving` and `driving_cost` apply.
    breaks
        If it is used, those that come once must fit into its shift, in order. One before it
        starts, or that its day ends before, does not count as duration. At most three may come
        after driving or work.
    reloads
        How often it may go back to its start depot, or to one of `reload_at`, for another load.
        Each time takes the depot's service time, and must begin inside the depot's window.
    fixed_cost, distance_cost, driving_cost
        Of using it, of a unit of distance, and of a unit of driving time.
    details
        What comes out wherever its route does, such as its driver: a text for each title. They do
        not count when vehicles are compared.
    profile
        The name of one of the instance's `profiles`, whose matrices it then travels by.
    duration_cost
        Of a unit of its day, such as the driver's wage. The day is measured as for `max_duration`.
    overtime_after, overtime_cost
        Each unit of the day beyond the first of these costs the second, on top of `duration_cost`.
    reload_at
        The node numbers of the depots where it may reload, instead of its start. What it has
        collected is unloaded only there, so it calls at one before its end, unless it has
        collected nothing or ends at one. That call stands last in its route, and is no reload.

    Raises
    ------
    InputError
        If a value is of the wrong type or out of range.
    """

    name: str = ""
    count: int | None = None
    capacity: float | Sequence[float] | None = None
    start: int | Literal["anywhere"] = 0
    end: int | Literal["anywhere"] | None = None
    shift: tuple[float, float] | None = None
    max_duration: float | None = None
    max_driving: float | None = None
    max_distance: float | None = None
    max_stops: int | None = None
    skills: Collection[str] = ()
    speed_factor: float = 1.0
    breaks: Sequence[Break] = ()
    reloads: int | None = 0
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    driving_cost: float = 0.0
    details: Mapping[str, str] = field(default=_NO_DETAILS, compare=False)
    profile: str | None = None
    duration_cost: float = 0.0
    overtime_after: float | None = None
    overtime_cost: float = 0.0
    reload_at: Sequence[int] = ()

    def __post_init__(self) -> None:
        try:
            vars(self).update(self._checked())
        except InputError as error:
            raise InputError(f"vehicle {self.name}: {error}" if self.name else str(error)) from None

    def __repr__(self) -> str:
        return f"Vehicle({', '.join(f'{key}={value!r}' for key, value in self._given().items())})"

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An earlier release's pickle lacks the fields that have been added since."""
        vars(self).update({f.name: f.default for f in fields(self)} | state)

    def _given(self) -> dict[str, Any]:
        """The fields that differ from their defaults, with the skills in order."""
        values = vars(self) | {"skills": tuple(sorted(self.skills))}
        return {f.name: values[f.name] for f in fields(self) if values[f.name] != f.default}

    def _checked(self) -> dict[str, Any]:
        if isinstance(self.capacity, Mapping):
            raise InputError(f"capacity must follow the order of the measures; {_READ_TAKES} names")
        checked: dict[str, Any] = {
            "name": str(self.name),
            "capacity": None if self.capacity is None else amounts("capacity", self.capacity),
            "start": _place("start", self.start),
            "end": None if self.end is None else _place("end", self.end),
            "shift": None if self.shift is None else _window("the shift", self.shift),
            "skills": set_of_names("skills", self.skills),
            "speed_factor": real_number("speed_factor", self.speed_factor, most=1e6),
            "breaks": items_of("breaks", self.breaks, Break),
            "details": _details(self.details),
            "reload_at": _depots(self.reload_at),
        }
        if (count := sum(pause._recurs for pause in checked["breaks"])) > MOST_RECURRING_BREAKS:
            raise InputError(
                f"{count} breaks come after driving or work, "
                f"above the limit of {MOST_RECURRING_BREAKS}"
            )
        if not isinstance(self.profile, str | None):
            raise InputError(f"profile must be a name or None, not {self.profile!r:.60}")
        if checked["speed_factor"] < 1e-6:
            raise InputError(f"speed_factor must be at least 1e-06, not {self.speed_factor}")
        for name in ("count", "max_stops"):
            checked[name] = _limit(name, getattr(self, name), is_whole=True)
        for name in ("max_duration", "max_driving", "max_distance", "overtime_after"):
            checked[name] = _limit(name, getattr(self, name), is_whole=False)
        for name in _COSTS:
            checked[name] = _amount(name, getattr(self, name))
        if checked["overtime_cost"] and checked["overtime_after"] is None:
            raise InputError("overtime_cost needs overtime_after, the length of an ordinary day")
        checked["reloads"] = _limit("reloads", self.reloads, is_whole=True)
        if checked["reloads"] != 0 and checked["start"] == "anywhere" and not checked["reload_at"]:
            raise InputError("reloads need a start depot or reload_at, but it starts anywhere")
        return checked

    @property
    def _calls_at_depots(self) -> bool:
        """Whether a depot may stand inside its route."""
        return self.reloads != 0 or bool(self.reload_at)


def _depots(nodes: Any) -> tuple[int, ...]:
    nodes = () if nodes is None else tuple(nodes) if is_list(nodes) else (nodes,)
    if named := [node for node in nodes if isinstance(node, str)]:
        raise InputError(
            f"reload_at must hold depots' node numbers, not {named[0]!r}; {_READ_TAKES} depots' ids"
        )
    depots = sorted({whole_number("a depot of reload_at", node, 0) for node in nodes})
    if len(depots) > MOST_RELOAD_DEPOTS:
        raise InputError(
            f"reload_at has {len(depots):,} depots, above the limit of {MOST_RELOAD_DEPOTS}"
        )
    return tuple(depots)


def _details(details: Any) -> Mapping[str, str]:
    if not isinstance(details, Mapping) or not all(isinstance(t, str) and t for t in details):
        raise InputError(f"details must be a dict of texts by their titles, not {details!r:.60}")
    return ReadOnly({title: text for title, v in details.items() if (text := detail_text(v))})


def _amount(name: str, value: object) -> float:
    return real_number(name, value, most=MAX_MAGNITUDE, zero_allowed=True)


def _window(name: str, ends: Any) -> tuple[float, float]:
    try:
        return time_window(name, ends)
    except InputError as error:
        advice = f"; {_READ_TAKES} clock times" * ("two numbers" in str(error))
        raise InputError(f"{error}{advice}") from None


def _limit(name: str, value: object, *, is_whole: bool) -> float | None:
    if value is None or (isinstance(value, float) and value == math.inf):
        return None
    return whole_number(name, value, 0) if is_whole else real_number(name, value, zero_allowed=True)


def _place(name: str, value: object) -> int | str:
    if not isinstance(value, str):
        return whole_number(name, value, 0)
    if value != "anywhere":
        raise InputError(
            f"{name} must be a depot's node number or 'anywhere', not {value!r}; "
            f"{_READ_TAKES} depots' ids"
        )
    return value
