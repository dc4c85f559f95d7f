"""What a VRPLIB file says of each stop: its loads, its times, its prize and its partner."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ...._model.travel import Floats
from ....errors import InputError
from .nodes import Nodes
from .syntax import PAIRS, VrplibFile

_PAIR_COLUMNS = ("demand", "ready time", "due time", "service time", "pickup", "delivery")
# LKH-3's types in which the last two of those columns are amounts, and not partners.
_WITH_AMOUNTS = re.compile("VRP[SM]PD")


def stop_arguments(file: VrplibFile, nodes: Nodes, measures: int) -> dict[str, Any]:
    """For `Instance`."""
    file.refuse_both("DEMAND_SECTION", "LINEHAUL_SECTION")
    amounts = ["demand"] if measures == 1 else [f"load {n + 1}" for n in range(measures)]
    sources = {
        "demand": "LINEHAUL_SECTION" if "LINEHAUL_SECTION" in file.sections else "DEMAND_SECTION",
        "collect": "BACKHAUL_SECTION",
        "time_windows": "TIME_WINDOW_SECTION",
        "service_time": "SERVICE_TIME_SECTION",
        "release": "RELEASE_TIME_SECTION",
        "prize": "PRIZE_SECTION",
    }
    times = ("ready time", "due time"), ("service time",), ("release time",)
    columns = (amounts, amounts, *times, ("prize",))
    arguments: dict[str, Any] = {
        name: table if table.shape[1] > 1 else table[:, 0]
        for (name, section), titles in zip(sources.items(), columns, strict=True)
        if (table := nodes.table(section, titles)) is not None
    }
    for name, keyword in (("service_time", "SERVICE_TIME"), ("release", "RELEASE_TIME")):
        if value := file.number(keyword):
            file.refuse_both(keyword, sources[name])
            arguments[name] = np.where(np.arange(len(nodes.ids)) < nodes.depots, 0.0, value)
            sources[name] = keyword
    if measures > 1:
        arguments["measures"] = amounts
    if (table := nodes.table(PAIRS, _PAIR_COLUMNS)) is None:
        return arguments
    if measures > 1:
        raise InputError(f"{file.place(PAIRS)}: holds one measure, but a capacity has {measures}")
    own = {"demand": table[:, 0], "time_windows": table[:, 1:3], "service_time": table[:, 3]}
    if _WITH_AMOUNTS.match(file.word("TYPE")):
        own |= {"collect": table[:, 4], "demand": table[:, 5]}
    else:
        arguments["pairs"] = _pairs(file.place(PAIRS), nodes, table[:, 4:])
    for name in filter(arguments.__contains__, own):
        differs = (own[name] != arguments[name]).reshape(len(table), -1).any(axis=1)
        if differs.any():
            raise InputError(
                f"{file.place(PAIRS)}: node {nodes.ids[differs.argmax()]} "
                f"has other values in {sources[name]}"
            )
    return arguments | own


def _pairs(place: str, nodes: Nodes, partners: Floats) -> list[tuple[int, int]]:
    """A delivery names its pickup, a pickup its delivery, and 0 is neither."""
    pairs, rows = [], partners.tolist()
    for node, (pickup, delivery) in enumerate(rows):
        if not (pickup or delivery):
            continue
        number = nodes.ids[node]
        here = f"{place}, node {number}"
        if pickup and delivery:
            raise InputError(f"{here}: names both a pickup and a delivery")
        partner = nodes.node(repr(pickup or delivery), here)
        if partner == node:
            raise InputError(f"{here}: it is paired with itself")
        if rows[partner] != ([0, number] if pickup else [number, 0]):
            role = "pickup" if pickup else "delivery"
            raise InputError(f"{here}: its {role} {nodes.ids[partner]} does not name it in return")
        if delivery:
            pairs.append((node, partner))
    return pairs
