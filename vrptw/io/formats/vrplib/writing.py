"""Writing an instance in the VRPLIB format."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...._model.travel import distance_matrix_of
from ...._model.validation.checks import MAX_CUSTOMERS
from ....errors import InputError
from ....instance import Instance, rules_of
from ...rows import exact_text, one_line
from ..format_support import refuse_unsupported
from .fleet import NUMBER_FIELDS
from .syntax import PAIRS

# Beside windows, which we always write, EUC_2D is exact. vrplib scales EXACT_2D by 1,000.
_WEIGHTS = {"exact": "EUC_2D", "nearest": "EUC_2D\nSCALE : 1", "dimacs": "FLOOR_2D\nSCALE : 10"}
_WITHOUT_SCALE = {
    "nearest": "not round the legs unless told to",
    "dimacs": "round the legs down to whole numbers",
}
_HELD = (
    *("several depots", "several kinds of vehicle", "several measures", "open routes", "count"),
    *("needs", "collect", "release", "pairs", "prize", "reloads", "reload_at"),
    *NUMBER_FIELDS.values(),
)


def format_vrplib(instance: Instance) -> str:
    refuse_unsupported(instance, "VRPLIB", _HELD)
    matrix = distance_matrix_of(instance)
    is_one_measure = instance.duration is None or (
        matrix is not None and np.array_equal(matrix, instance.duration)
    )
    if instance.latlon is not None or instance.speed is not None or not is_one_measure:
        raise InputError("VRPLIB cannot hold durations that differ from distances; use .json")
    if matrix is None and instance.rounding != "exact":
        warnings.warn(
            f"the file states the rounding {instance.rounding!r} with SCALE, which the vrplib "
            f"package and PyVRP ignore: they will {_WITHOUT_SCALE[instance.rounding]}",
            stacklevel=3,
        )
    is_open = any(kind.end < 0 for kind in rules_of(instance).kinds(0.0) if kind.count)
    if is_open:
        warnings.warn("PyVRP ignores the type OVRPTW, and will close the routes", stacklevel=3)
    if 0 < 2 * len(instance.pairs) < instance.num_customers:
        warnings.warn("PyVRP will leave out the stops that are in no pair", stacklevel=3)
    # vrplib takes any line with one of these words for a keyword.
    name = one_line(instance.name).replace("EOF", "eof").replace("_SECTION", "_section")
    specifications, vehicle_sections = _fleet_lines(instance)
    lines = [
        f"NAME : {name}",
        f"TYPE : {'OVRPTW' if is_open else 'PDPTW' if instance.pairs else 'CVRPTW'}",
        f"DIMENSION : {len(instance.demand)}",
        *specifications,
        f"EDGE_WEIGHT_TYPE : {_WEIGHTS[instance.rounding] if matrix is None else 'EXPLICIT'}",
    ]
    if matrix is not None:
        lines += ["EDGE_WEIGHT_FORMAT : FULL_MATRIX", "EDGE_WEIGHT_SECTION"]
        lines += [_words(row) for row in matrix.tolist()]
    for section, values in _node_tables(instance).items():
        if values is not None:
            lines += _section(section, values.reshape(len(values), -1).tolist())
    depots = [str(node + 1) for node in range(instance.depots)]
    return "\n".join([*lines, *vehicle_sections, "DEPOT_SECTION", *depots, "-1", "EOF", ""])


def _node_tables(instance: Instance) -> dict[str, Any]:
    tables: dict[str, Any] = {"NODE_COORD_SECTION": instance.coords}
    if instance.pairs:
        rules = rules_of(instance)
        partners = [(rules.partner + 1) * side for side in (~rules.is_pickup, rules.is_pickup)]
        times = (instance.time_windows, instance.service_time)
        tables[PAIRS] = np.column_stack([rules.demand + rules.carried, *times, *partners])
    else:
        tables["DEMAND_SECTION"] = instance.demand
        tables["TIME_WINDOW_SECTION"] = instance.time_windows
        tables["SERVICE_TIME_SECTION"] = instance.service_time
    others = {
        "BACKHAUL": instance.collect,
        "RELEASE_TIME": instance.release,
        "PRIZE": instance.prize,
    }
    return tables | {f"{name}_SECTION": values for name, values in others.items()}


def _fleet_lines(instance: Instance) -> tuple[list[str], list[str]]:
    """Specifications and sections. A counted fleet always has a section, so that it binds."""
    counts = [kind.count for kind in rules_of(instance).kinds(0.0) if kind.count]
    columns = _fleet_columns(instance)
    if counts == [math.inf]:
        lines = [f"{keyword} : {_words(values[0])}" for keyword, values in columns.items()]
        is_stated = instance.vehicles is not None and list(columns) == ["CAPACITY"]
        return [f"VEHICLES : {instance.vehicles}"] * is_stated + lines, []
    if sum(counts) > MAX_CUSTOMERS:
        raise InputError(f"VRPLIB cannot hold over {MAX_CUSTOMERS:,} vehicles; use .json")
    kinds = np.repeat(np.arange(len(counts)), np.array(counts, int)).tolist()
    sections = []
    for keyword, values in columns.items():
        sections += _section(f"{keyword}_SECTION", (values[kind] for kind in kinds))
    return [f"VEHICLES : {len(kinds)}"], sections


def _fleet_columns(instance: Instance) -> dict[str, list[Sequence[float]]]:
    """For each keyword that is needed, the numbers of each kind that has a vehicle."""
    rules, depots = rules_of(instance), instance.depots
    present = [index for index, kind in enumerate(rules.kinds(0.0)) if kind.count]
    kinds = [rules.kinds(0.0)[index] for index in present]
    columns: dict[str, list[Sequence[float]]] = {"CAPACITY": [k.capacity.tolist() for k in kinds]}
    if depots > 1:
        columns["VEHICLES_DEPOT"] = [[kind.start + 1] for kind in kinds]
    for keyword, field in NUMBER_FIELDS.items():
        if any(field in rules.fleet[index]._given() for index in present):
            columns[keyword] = [[getattr(kind, field)] for kind in kinds]
    if instance.needs and not (allowed := rules.allowed[present, depots:]).all():
        columns["VEHICLES_ALLOWED_CLIENTS"] = [
            (np.flatnonzero(row) + depots + 1).tolist() for row in allowed
        ]
    if any(kind.reloads for kind in kinds):
        columns["VEHICLES_RELOAD_DEPOT"] = [[node + 1 for node in kind.bases] for kind in kinds]
        if any(kind.reloads < math.inf for kind in kinds):
            columns["VEHICLES_MAX_RELOADS"] = [[kind.reloads] for kind in kinds]
    return columns


def _section(name: str, rows: Iterable[Sequence[float]]) -> list[str]:
    return [name, *(_words((number, *row)) for number, row in enumerate(rows, 1))]


def _words(values: Iterable[float]) -> str:
    return " ".join(map(exact_text, values))
