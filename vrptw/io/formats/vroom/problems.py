"""A problem in VROOM's JSON, after its docs/API.md. Times stay seconds, and distances metres."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...._model.display.words import listed
from ...._model.provenance import Provenance, TaskLabel, VroomFile
from ...._model.traffic import BICYCLES, WALKERS
from ....errors import InputError
from ....instance import Instance
from ....vehicle import Vehicle
from .entries import Entry, Window, as_written
from .plans import plan_in_steps
from .remarks import details_from, remarks_on
from .travel import Matrices, Place, place_in, travel_between
from .vehicles import Depots, vehicle_from

if TYPE_CHECKING:
    from ...tables.options import TableOptions

_VISIT_KEYS = (
    *("id", "description", "location", "location_index", "setup", "service", "time_windows"),
    *("setup_per_type", "service_per_type"),
)
_MOST_PRIORITY = 100
# Each task has a load in each, given or not, so a short file could ask for a vast table.
_MOST_MEASURES = 1000


class _Task(NamedTuple):
    label: TaskLabel
    place: Place
    service: int
    windows: list[Window]
    skills: list[int]
    priority: int
    demand: list[int]
    collect: list[int]
    remarks: dict[str, str]


def is_vroom(content: dict[str, Any]) -> bool:
    """A problem, or an answer."""
    lists = (content.get(key) for key in ("vehicles", "jobs", "shipments"))
    is_answer = "code" in content or "summary" in content or "unassigned" in content
    return "format" not in content and (is_answer or any(isinstance(v, list) for v in lists))


def instance_from_vroom(content: dict[str, Any], name: str, options: TableOptions) -> Instance:
    problem, notes = Entry(content, "", set()), options.notes
    if "code" in problem or "routes" in problem:
        raise InputError('this is an answer, not a problem with "vehicles" and "jobs"')
    problem.allow("vehicles", "jobs", "shipments", "matrices", "matrix", "options")
    if content.get("options") is not None:
        _check_options(problem.child("options"), notes)
    if not (entries := list(problem.children("vehicles"))):
        raise InputError('there are no "vehicles"')
    taken, depots = set[tuple[str, int]](), Depots()
    numbers = [entry.identify("vehicle", taken) for entry in entries]
    if (measures := len(entries[0].items("capacity"))) > _MOST_MEASURES:
        raise entries[0].fault(f"{measures:,} measures are above the limit of {_MOST_MEASURES:,}")
    read = [vehicle_from(e, n, measures, depots) for e, n in zip(entries, numbers, strict=True)]
    profiles = [entry.text("profile") or "car" for entry in entries]
    if not (tasks := list(_tasks(problem, measures))):
        raise InputError('there are no "jobs" and no "shipments"')
    names = sorted(dict.fromkeys(profiles), key=lambda profile: profile != "car")
    positions, matrices, roads = travel_between(
        depots.places + [t.place for t in tasks], len(depots.places), problem, names, options
    )
    # The first profile is the instance's own travel, and needs its name only to escape traffic.
    is_spared = names[0].casefold() in (*BICYCLES, *WALKERS)
    unnamed = None if is_spared else names[0]
    fleet = [
        replace(_priced(entry, vehicle, matrices[own]), profile=None if own == unnamed else own)
        for entry, (vehicle, _), own in zip(entries, read, profiles, strict=True)
    ]
    costed = [own for own in matrices.values() if "cost" in own]
    for own in costed:
        own["distance"] = own.pop("cost")
    if costed:
        notes.append('a matrix of "costs" is read as its profile\'s distances, so those are costs')
    travel: dict[str, Any] = positions | matrices.pop(names[0]) | {"profiles": matrices}
    if is_spared:
        travel["profiles"] = {names[0]: {"traffic": ()}, **matrices}
    notes += _where_meanings_differ(fleet)
    has_steps = any(entry.items("steps") for entry in entries)
    notes += ['the "steps" in VROOM\'s file are no rule, only a plan to start from'] * has_steps
    file = VroomFile(
        {_depot_id(place): place.row for place in depots.places},
        {str(task.label): task.label for task in tasks},
        {vehicle.name: label for vehicle, label in read},
        has_costs_for_distances=bool(costed),
        has_steps=has_steps,
    )
    details = details_from([{}] * len(depots.places) + [task.remarks for task in tasks])
    instance = Instance(
        **_stops(depots.places, tasks, measures),
        **_services(depots.places, tasks),
        **travel,
        fleet=fleet,
        objective="cost",
        name=name,
        notes=notes,
        details=details,
    )._with(_roads=roads, _provenance=Provenance(file))
    if has_steps:
        plan_in_steps(problem, instance)
    if problem.unused:
        unused = listed([as_written(key) for key in sorted(problem.unused)])
        if details:
            unused += f"; of these, the schedule shows {listed([*map(as_written, details)])}"
        return instance.replace(notes=[*notes, f"keys not used: {unused}"])
    return instance


def _check_options(options: Entry, notes: list[str]) -> None:
    """A request to a VROOM server may hold flags of the command."""
    options.refuse("c", "plan mode, in which rules may be broken")
    options.allow("c", "g", "l", "t", "x")
    notes += ['"options" are not used; with roads (--roads) the answer has geometry'] * bool(
        options.content
    )


def _tasks(problem: Entry, measures: int) -> Iterator[_Task]:
    taken, nothing = set[tuple[str, int]](), [0] * measures

    def amounts(entry: Entry, key: str) -> list[int]:
        if len(values := entry.numbers(key) if key in entry else nothing) != measures:
            raise entry.fault(
                f'"{key}" has the length {len(values)}, but "capacity" has {measures}'
            )
        return values

    for job in problem.children("jobs"):
        number = job.identify("job", taken)
        job.allow(*_VISIT_KEYS, "skills", "priority", "delivery", "pickup", "amount")
        is_repeated = job.content.get("amount") == job.content.get("delivery")
        if "amount" in job and ("delivery" in job or "pickup" in job) and not is_repeated:
            raise job.fault(
                '"amount" is the old name of "delivery", so it must equal it or be alone'
            )
        demand = amounts(job, "amount" if "amount" in job else "delivery")
        yield _task("job", number, job, job, demand, amounts(job, "pickup"))
    for shipment in problem.children("shipments"):
        ends = []
        for kind in ("pickup", "delivery"):
            shipment.required(kind)
            ends.append((kind, (end := shipment.child(kind)).identify(kind, taken), end))
            end.allow(*_VISIT_KEYS)
        shipment.label = f"the shipment from {ends[0][2].label} to {ends[1][2].label}"
        shipment.allow("pickup", "delivery", "amount", "skills", "priority")
        yield _task(*ends[0], shipment, amounts(shipment, "amount"), nothing)
        yield _task(*ends[1], shipment, nothing, nothing)


def _task(
    kind: str, number: int, visit: Entry, order: Entry, demand: list[int], collect: list[int]
) -> _Task:
    """`order` is the job itself, or the shipment whose end this is."""
    for key in ("setup_per_type", "service_per_type"):
        visit.refuse(key, "a time for each type of vehicle")
    if (place := place_in(visit, "location")) is None:
        raise visit.fault('it needs a "location" or a "location_index"')
    label = TaskLabel(kind, number, place.row, visit.number("setup"), visit.text("description"))
    return _Task(
        label,
        place,
        service=visit.number("service"),
        windows=visit.windows("time_windows"),
        skills=order.numbers("skills"),
        priority=order.number("priority", most=_MOST_PRIORITY),
        demand=demand,
        collect=collect,
        remarks=remarks_on(visit, order),
    )


def _depot_id(place: Place) -> str:
    if place.row is None and place.location is not None:
        return f"place {place.location[0]} {place.location[1]}"
    return f"place {place.row}"


def _stops(depots: list[Place], tasks: list[_Task], measures: int) -> dict[str, Any]:
    """Arguments of `Instance`. A task at a depot's place is a node of its own."""
    by_node, always = dict(enumerate(tasks, len(depots))), (0, math.inf)

    def column(values: Sequence[Any]) -> Any:
        array = np.array(values, np.float64)
        array = np.concatenate([np.zeros((len(depots), *array.shape[1:])), array])
        if not array.any():
            return None
        return array[:, 0] if array.shape[1:] == (1,) else array

    return {
        "ids": [*map(_depot_id, depots), *(str(task.label) for task in tasks)],
        "depots": len(depots),
        "measures": [f"amount[{index}]" for index in range(measures) if measures > 1],
        "demand": column([task.demand for task in tasks]),
        "collect": column([task.collect for task in tasks]),
        "priority": column([task.priority for task in tasks]),
        "time_windows": [always] * len(depots) + [(t.windows or [always])[0] for t in tasks],
        "other_windows": {node: t.windows[1:] for node, t in by_node.items() if t.windows[1:]},
        "needs": {node: task.skills for node, task in by_node.items() if task.skills},
        "pairs": [(node, node + 1) for node, t in by_node.items() if t.label.type == "pickup"],
    }


def _services(depots: list[Place], tasks: list[_Task]) -> dict[str, Any]:
    """Arguments of `Instance`. A setup at a place that nothing else shares is always spent."""
    places = [place.identity for place in (*depots, *(task.place for task in tasks))]
    visits, none = Counter(places), [0] * len(depots)
    setups = [task.label.setup * (visits[task.place.identity] > 1) for task in tasks]
    rest = [task.service + task.label.setup - own for task, own in zip(tasks, setups, strict=True)]
    if not any(setups):
        return {"service_time": none + rest}
    # Two indices may have equal positions, or no time between them, and are still two places.
    has_indices = tasks[0].place.row is not None
    return {
        "service_time": none + rest,
        "setup_time": none + setups,
        "places": places if has_indices else None,
    }


def _priced(entry: Entry, vehicle: Vehicle, matrices: Matrices) -> Vehicle:
    """A matrix of costs takes the place of the distances, at a price of 1."""
    key = "per_km" if vehicle.distance_cost else "max_distance"
    needs_distances = vehicle.distance_cost or vehicle.max_distance is not None
    if "cost" not in matrices:
        if needs_distances and matrices and "distance" not in matrices:
            raise entry.fault(f'"{key}" needs a matrix of "distances" beside the durations')
        return vehicle
    if needs_distances or vehicle.driving_cost != 1:
        key = key if needs_distances else "per_hour"
        raise entry.fault(f'a matrix of "costs" beside "{key}" is not modelled')
    return replace(vehicle, distance_cost=1, driving_cost=0)


def _where_meanings_differ(fleet: list[Vehicle]) -> Iterator[str]:
    paces = {vehicle.speed_factor: 100 / vehicle.speed_factor for vehicle in fleet}
    if rounded := [f"{f:g}" for f, pace in paces.items() if not math.isclose(pace, round(pace))]:
        yield (
            f'travel times are divided by "speed_factor" exactly ({listed(rounded)}); VROOM '
            "rounds its inverse to two decimals, so its times differ a little"
        )
