"""A plan from VROOM's answer, or from the steps of a problem's vehicles. Only the order counts."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...._matching import note_absent, with_vehicles
from ...._model.fleets import ends_of
from ...._model.provenance import TASK_TYPES
from ....errors import InputError
from ....instance import Instance, rules_of
from ....solution import Solution
from ...decoding import PathLike, decode, located, read_bytes
from ...reports.labels import kind_names
from ..json_files import parse_json
from .entries import Entry, as_written
from .labels import labels_of

_LENGTHS = ("arrival", "waiting_time", "setup", "service")
_FORCED_TIMES = ("service_at", "service_after", "service_before")


def solution_from_vroom(
    content: dict[str, Any], instance: Instance, notes: list[str] | None = None
) -> Solution:
    """With `notes` it is only a plan to start from, which may name tasks and vehicles now gone."""
    file = Entry(content, "", set())
    if "vehicles" in file and "routes" not in file:
        if not any("steps" in vehicle for vehicle in file.children("vehicles")):
            raise InputError('this is a problem whose vehicles have no "steps", not a plan')
        return plan_in_steps(file, instance, notes)
    if file.number("code"):
        cause = str(content.get("error", content["code"]))[:200]
        raise InputError(f"VROOM reported an error, not a plan: {cause!r}")
    file.required("routes")
    return _plan(file.children("routes"), "vehicle", instance, notes)


def rows_of_answer(content: dict[str, Any], instance: Instance) -> list[dict[str, Any]] | None:
    """As those of a schedule, with VROOM's times. The answer must have been read already."""
    from ...written_plans import unserved_rows

    if "routes" not in content:
        return None
    labels, rows, names = labels_of(instance), [], kind_names(instance)
    ids = {(task.type, task.id): instance.ids[node] for node, task in labels.tasks.items()}
    kind_of = {vehicle.id: kind for kind, vehicle in enumerate(labels.vehicles)}
    for number, route in enumerate(Entry(content, "", set()).children("routes"), 1):
        if (kind := kind_of.get(route.id("vehicle"))) is None:
            raise InputError(
                f"the problem has no vehicle {route.id('vehicle')}; keep it there, and take it out "
                "of the day with withdraw (--withdraw)"
            )
        places = (*instance.ids, "anywhere")
        start, end = (places[node] for node in ends_of(rules_of(instance).fleet[kind]))
        day: list[dict[str, Any]] = []
        for step in route.children("steps"):
            role = step.required("type")
            name = {"start": start, "end": end, "break": "break"}.get(role)
            if name is None:
                task = role, step.id("job" if "job" in step and "id" not in step else "id")
                name = ids.get(task, f"{role} {task[1]}")
            row: dict[str, Any] = {"stop": name, "activity": "stop" if role == "job" else role}
            if "arrival" in step:
                arrival, wait, setup, service = map(step.number, _LENGTHS)
                row |= {"arrival": arrival, "start": arrival + wait}
                row["departure"] = arrival + wait + setup + service
            day.append(row)
        rows += [row | {"vehicle": number, "kind": names[kind]} for row in day]
    tasks = Entry(content, "", set()).children("unassigned")
    left_out = (ids.get((task.content.get("type", "job"), task.id("id"))) for task in tasks)
    return rows + unserved_rows(filter(None, left_out))


def starting_plan(path: PathLike, instance: Instance, data: bytes | None = None) -> Solution | None:
    """The steps in the file that the instance came from, or in its `data`. Our JSON has none."""
    with located(path):
        if data is None and not Path(path).is_file():
            raise InputError('"steps" cannot be taken from a named pipe; give - or a file')
        # Only ids are wanted, which no code page changes.
        content = parse_json(decode(read_bytes(path) if data is None else data, None, []))
        return None if "format" in content else solution_from_vroom(content, instance)


def plan_in_steps(problem: Entry, instance: Instance, notes: list[str] | None = None) -> Solution:
    vehicles = [vehicle for vehicle in problem.children("vehicles") if vehicle.items("steps")]
    plan = _plan(vehicles, "id", instance, notes)
    for vehicle in vehicles:
        for step in vehicle.children("steps"):
            step.allow("type", "id", *_FORCED_TIMES)
            # VROOM too heeds these only in its plan mode.
            problem.unused.update(key for key in _FORCED_TIMES if key in step)
    return plan


def _plan(
    entries: Iterable[Entry], vehicle_key: str, instance: Instance, notes: list[str] | None
) -> Solution:
    """A task or a vehicle that is used twice is left for the check to report."""
    labels = labels_of(instance)
    nodes = {(task.type, task.id): node for node, task in labels.tasks.items()}
    kind_of = {vehicle.id: kind for kind, vehicle in enumerate(labels.vehicles)}
    routes, kinds, absent = list[list[int]](), [], []
    for entry in entries:
        number = entry.id(vehicle_key)
        entry.label = f"vehicle {number}"
        if number not in kind_of and notes is None:
            raise entry.fault("the problem has no such vehicle")
        kinds.append(kind_of.get(number))
        routes.append([])
        entry.required("steps")
        for step in entry.children("steps"):
            if (role := step.required("type")) in TASK_TYPES:
                # Older releases of VROOM call the id "job".
                task = role, step.id("job" if "job" in step and "id" not in step else "id")
                if task in nodes:
                    routes[-1].append(nodes[task])
                elif notes is None:
                    raise step.fault(f"the problem has no {role} {task[1]}")
                else:
                    absent.append(f"{role} {task[1]}")
            elif role not in ("start", "break", "end"):
                raise step.fault(f'{as_written(role)} is not a "type" of step')
    if notes is not None:
        note_absent(absent, notes)
    return with_vehicles(instance, routes, kinds)
