"""Reading an instance in the VRPLIB and TSPLIB format."""

from __future__ import annotations

import math

import numpy as np

from ...._model.travel import Floats
from ....errors import InputError
from ....instance import Instance, rules_of
from .fleet import count_measures, describes_vehicles, fleet_arguments
from .nodes import Nodes, dimension_of, mend_depot_number
from .optaplanner import adapt_optaplanner
from .stops import stop_arguments
from .syntax import PAIRS, VrplibFile, split_vrplib
from .weights import check_weight_type, explicit_matrix, travel_from_coordinates


def parse_vrplib(text: str, name: str, capacity: float | None, rounding: str | None) -> Instance:
    file = split_vrplib(text)
    check_weight_type(file)
    size = dimension_of(file)
    is_explicit = file.word("EDGE_WEIGHT_TYPE") == "EXPLICIT" or (
        "EDGE_WEIGHT_SECTION" in file.sections and not file.word("EDGE_WEIGHT_TYPE")
    )
    notes = [] if file.has_end else ["the file has no EOF line: check that it is whole"]
    mend_depot_number(file, size, notes)
    own_numbers = adapt_optaplanner(file, notes)
    _require_sections(file, is_explicit)
    nodes = Nodes(file, size, own_numbers)
    stops = stop_arguments(file, nodes, count_measures(file))
    points, drawn = (nodes.table(f"{key}_SECTION", "xy") for key in ("NODE_COORD", "DISPLAY_DATA"))
    matrix: Floats | None
    if is_explicit:
        matrix = explicit_matrix(file, size)[np.ix_(nodes.order, nodes.order)]
    else:
        assert points is not None
        # OptaPlanner's coordinates are often degrees, which TSPLIB's rounding would flatten.
        dialect = "OptaPlanner" if own_numbers else "PyVRP" if describes_vehicles(file) else None
        is_exact = dialect is not None or "time_windows" in stops
        if dialect and rounding is None and "time_windows" not in stops:
            notes.append(f"this is {dialect}'s dialect, in which EUC_2D is not rounded")
        matrix, rounding = travel_from_coordinates(file, points, rounding, is_exact)
    if capacity is None and not file.has("CAPACITY"):
        capacity = math.inf
        notes.append("there is no CAPACITY, so loads set no limit; capacity (--capacity) sets one")
    vehicles = fleet_arguments(file, nodes, capacity, notes)
    instance = Instance(
        **stops,
        **vehicles,
        depots=nodes.depots,
        coords=drawn if points is None else points,
        distance=matrix,
        rounding=rounding or "exact",
        ids=nodes.ids,
        name=file.specifications.get("NAME") or name,
        notes=notes,
    )
    # In this format a vehicle may bring what it has collected to its end.
    if instance.collect is not None and any(
        kind.must_tip for kind in rules_of(instance).kinds(0.0)
    ):
        raise InputError(
            "VEHICLES_RELOAD_DEPOT lacks the depot where a vehicle ends, and beside collections "
            "vrptw does not model that: they are unloaded only at the depots of reload_at"
        )
    return instance


def _require_sections(file: VrplibFile, is_explicit: bool) -> None:
    kind, has_pairs = file.word("TYPE"), PAIRS in file.sections
    needs = {
        PAIRS: kind.startswith("PDP"),
        "DEMAND": not (has_pairs or file.has("LINEHAUL") or file.has("BACKHAUL")),
        "NODE_COORD": not is_explicit,
        "TIME_WINDOW": "TW" in kind and not has_pairs,
        "BACKHAUL": kind.startswith(("VRPSPD", "VRPMPD")) and not has_pairs,
        "RELEASE_TIME": kind.endswith("TWR"),
        "VEHICLES_RELOAD_DEPOT": kind.startswith("MT"),
        "PRIZE": kind.startswith("PC"),
        "DEPOT": not file.has_end or kind.startswith("MD"),
    }
    for keyword, is_needed in needs.items():
        keyword = keyword.removesuffix("_SECTION")
        if is_needed and not file.has(keyword):
            raise InputError(f"{keyword}_SECTION is missing{file.truncation_hint}")
    if "EDGE_WEIGHT_SECTION" in file.sections and not is_explicit:
        raise InputError(f"{file.place('EDGE_WEIGHT_SECTION')}: EDGE_WEIGHT_TYPE is not EXPLICIT")
