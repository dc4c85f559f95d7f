"""Migration: files and pickles up to release 1.2.0 have their provenance in ids and notes."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..vehicle import Vehicle
from .provenance import BreakLabel, Provenance, TaskLabel, VehicleLabel, VroomFile, plain_breaks

_COSTS = 'a matrix of "costs" is read as its profile\'s distances, so those are costs'
_STEPS = 'the "steps" in VROOM\'s file are no rule, only a plan to start from'
_INFERRED_IDS = "the ids are from the column"
_NO_COUNT = "there is no count column, so there may be any number of each vehicle"
# Left for `re` to compile on first use, which most runs never come to.
_WHOLE = "[0-9]{1,20}"
_DEPOT = rf"place (?:({_WHOLE})|\S+ \S+)"
_TASK = (
    rf"(?s)(job|pickup|delivery) ({_WHOLE})(?: at ({_WHOLE}))?(?:, setup ({_WHOLE}))?(?:: (.*))?"
)
_BREAK = rf', break ({_WHOLE})(?: ("(?:[^"\\\x00-\x1f]|\\["\\bfnrt]|\\u[0-9a-f]{{4}})*+"))?'
_VEHICLE = rf"(?s)id (?P<id>{_WHOLE})(?P<breaks>(?:{_BREAK})*)(?:: (?P<description>.*))?"


def old_provenance(
    ids: Sequence[str], depots: int, fleet: Sequence[Vehicle], notes: Sequence[str]
) -> Provenance:
    return Provenance(
        _vroom_file(ids, depots, fleet, notes) if ids[0].startswith("place ") else None,
        has_inferred_ids=any(note.startswith(_INFERRED_IDS) for note in notes),
        has_uncounted_kinds=any(note.endswith(_NO_COUNT) for note in notes),
    )


def with_new_names(known: Provenance, in_names: Provenance) -> Provenance:
    """A program may add a task or a vehicle, and name it as the manual shows."""
    if known.vroom is None or in_names.vroom is None:
        return known
    new, old = in_names.vroom, known.vroom
    file = old._replace(
        depots={**new.depots, **old.depots},
        tasks={**new.tasks, **old.tasks},
        vehicles={**new.vehicles, **old.vehicles},
    )
    return known._replace(vroom=file)


def _vroom_file(
    ids: Sequence[str], depots: int, fleet: Sequence[Vehicle], notes: Sequence[str]
) -> VroomFile | None:
    places, tasks = dict[str, int | None](), dict[str, TaskLabel]()
    for node, name in enumerate(ids):
        if not (found := re.fullmatch(_DEPOT if node < depots else _TASK, name)):
            return None
        if node < depots:
            places[name] = int(found[1]) if found[1] else None
        else:
            kind, number, row, setup, description = found.groups("")
            index = int(row) if row else None
            tasks[name] = TaskLabel(kind, int(number), index, int(setup or 0), description)
    vehicles = {own.name: label for own in fleet if (label := _vehicle_label(own))}
    return VroomFile(places, tasks, vehicles, _COSTS in notes, _STEPS in notes)


def _vehicle_label(vehicle: Vehicle) -> VehicleLabel | None:
    import json

    if not (found := re.fullmatch(_VEHICLE, vehicle.name)):
        return None
    breaks = [
        BreakLabel(int(number), json.loads(quoted or '""'))
        for number, quoted in re.findall(_BREAK, found["breaks"])
    ] or plain_breaks(len(vehicle.breaks))
    return VehicleLabel(int(found["id"]), breaks, found["description"] or "")
