"""Checks of the arguments that give rules for single stops, by node number."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...vehicle import Vehicle
from ..display.words import Clock, listed, number_text, stop_name
from ..stop_rules import ByNode
from ..travel import Floats
from .arrays import Faults
from .checks import is_list, set_of_names, time_window, whole_number

Window = tuple[float, float]


def _node(name: str, value: object, faults: Faults) -> int:
    if isinstance(value, str):
        raise InputError(f"{name} takes node numbers, which ids.index(id) gives, not {value!r}")
    node = whole_number(f"a node in {name}", value, 0)
    if node >= len(faults.ids):
        raise InputError(f"{name} names node {node}, but the last stop is {len(faults.ids) - 1}")
    return node


def _entries(name: str, values: Any, faults: Faults) -> Iterator[tuple[int, Any]]:
    if values is not None and not hasattr(values, "items"):
        raise InputError(f"{name} must be a dict by node number, not a {type(values).__name__}")
    for key, value in () if values is None else values.items():
        yield _node(name, key, faults), value


def checked_needs(needs: object, faults: Faults) -> ByNode[frozenset[str]]:
    checked = {}
    for node, names in _entries("needs", needs, faults):
        with faults.at(node):
            if skills := set_of_names("needs", names):
                if node < faults.depots:
                    raise InputError("only a customer can have needs")
                checked[node] = skills
    return ByNode(checked)


def checked_assigned(
    assigned: object, fleet: Sequence[Vehicle], pairs: Iterable[tuple[int, int]], faults: Faults
) -> ByNode[str]:
    names, checked = {vehicle.name: None for vehicle in fleet if vehicle.name}, {}
    for node, name in _entries("assigned", assigned, faults):
        with faults.at(node):
            if node < faults.depots:
                raise InputError("only a customer can be assigned to a vehicle")
            if not isinstance(name, str) or name not in names:
                known = f"the fleet has {listed([*names])}" if names else "no vehicle has a name"
                raise InputError(f"it is assigned to {name!r:.60}, but {known}")
            checked[node] = name
    for pickup, delivery in pairs:
        if len(both := {checked[end] for end in (pickup, delivery) if end in checked}) > 1:
            cause = f"it and its pickup are assigned to {' and '.join(sorted(both))}"
            faults.add_one(delivery, f"{cause}, but one vehicle serves both ends of a pair")
    faults.raise_if_any()
    return ByNode(checked)


def merged_windows(
    time_windows: Floats, other_windows: object, clock: Clock, faults: Faults
) -> tuple[Floats, ByNode[tuple[Window, ...]]]:
    """Both, with no overlap left. A row of `time_windows` grows by the windows that it meets."""
    main, others = time_windows.copy(), {}
    for node, given in _entries("other_windows", other_windows, faults):
        with faults.at(node):
            if not is_list(given):
                raise InputError(f"other_windows needs a list of (ready, due), not {given!r}")
            windows = [time_window("another window", window, clock) for window in given]
            if windows and node < faults.depots:
                raise InputError("only a customer can have other windows")
            ready, due = main[node].tolist()
            if ready <= due:  # or else it has its own fault
                windows = _merged([(ready, due), *windows])
                main[node] = first = next(window for window in windows if window[1] >= due)
                if len(windows) > 1:
                    others[node] = tuple(window for window in windows if window != first)
    return main, ByNode(others)


def _merged(windows: Iterable[Window]) -> list[Window]:
    merged: list[Window] = []
    for ready, due in sorted(windows):
        if merged and ready <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(due, merged[-1][1]))
        else:
            merged.append((ready, due))
    return merged


def checked_pairs(pairs: Any, faults: Faults) -> tuple[tuple[int, int], ...]:
    if not is_list(pairs):
        raise InputError(f"pairs must be a list of (pickup, delivery), not {pairs!r}")
    checked: list[tuple[int, int]] = []
    partners: dict[int, int] = {}
    for pair in pairs:
        if not is_list(pair) or len(ends := tuple(pair)) != 2:
            raise InputError(f"each of the pairs must be (pickup, delivery), not {pair!r}")
        pickup = _node("pairs", ends[0], faults)
        with faults.at(pickup):
            delivery = _node("its pair", ends[1], faults)
            if pickup == delivery:
                raise InputError("it is paired with itself")
            if min(pickup, delivery) < faults.depots:
                raise InputError("a pair joins two customers, and cannot have a depot as an end")
            for node, partner in ((pickup, delivery), (delivery, pickup)):
                if node in partners:
                    others = f"{faults.ids[partners[node]]} and with {faults.ids[partner]}"
                    raise InputError(
                        f"{stop_name(faults.ids, node)} is in two pairs: with {others}"
                    )
            partners |= {pickup: delivery, delivery: pickup}
            checked.append((pickup, delivery))
    return tuple(checked)


def demand_at_pickups(
    demand: Floats, collect: Floats | None, pairs: Sequence[tuple[int, int]], faults: Faults
) -> Floats:
    """A delivery may repeat its pickup's demand, with either sign. Here it has 0."""
    pickups, deliveries = np.array(pairs, np.intp).reshape(-1, 2).T
    table = demand.reshape(len(demand), -1).copy()
    own, carried = table[deliveries], table[pickups]
    agrees = (own == 0).all(axis=1) | (np.abs(own) == np.abs(carried)).all(axis=1)
    for pickup, delivery in zip(pickups[~agrees], deliveries[~agrees], strict=True):
        here, there = (", ".join(map(number_text, table[node])) for node in (delivery, pickup))
        cause = f"its demand is {here}, but must be 0 or that of its pickup {faults.ids[pickup]}"
        faults.add_one(int(delivery), f"{cause}, which is {there}")
    if collect is not None:
        collects = collect.reshape(len(collect), -1).any(axis=1)
        is_paired = np.isin(np.arange(len(collect)), pairs)
        faults.add(collects & is_paired, lambda _: "an end of a pair cannot also collect")
    table[deliveries] = 0
    return table.reshape(demand.shape)
