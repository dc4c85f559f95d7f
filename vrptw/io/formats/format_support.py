"""The rules that an instance uses, so that a format can refuse those it has no place for."""

from __future__ import annotations

from collections.abc import Collection

from ..._model.display.words import listed
from ..._model.fleets import ends_of, has_costs
from ...errors import InputError
from ...instance import Instance, rules_of


def refuse_unsupported(instance: Instance, format_name: str, held: Collection[str] = ()) -> None:
    if unsupported := [rule for rule in _rules_of(instance) if rule not in held]:
        raise InputError(f"{format_name} cannot hold {listed(unsupported)}; use .json")


def _rules_of(instance: Instance) -> list[str]:
    """By the name of its argument, where a rule has one."""
    rules = rules_of(instance)
    fleet = [vehicle for vehicle in rules.fleet if vehicle.count != 0]
    ends = [ends_of(vehicle) for vehicle in fleet]
    are_open = [end < 0 for _, end in ends]
    is_priced = has_costs(fleet) or not {"late_cost", "prize"}.isdisjoint(rules.in_use)
    uses = {
        "several depots": instance.depots > 1,
        "several kinds of vehicle": len(fleet) > 1,
        "several kinds without counts": len(fleet) > 1 and any(v.count is None for v in fleet),
        "several measures": len(instance.measures) > 1,
        "pairs in several measures": len(instance.measures) > 1 and instance.pairs,
        "a start anywhere": any(start < 0 for start, _ in ends),
        "open routes": any(are_open),
        "open routes beside closed ones": any(are_open) and not all(are_open),
        "an end at another depot": any(0 <= start != end >= 0 for start, end in ends),
        **dict.fromkeys(rules.in_use, True),
        "traffic": instance.traffic,
        "a last call at reload_at to unload": any(k.must_tip for k in rules.kinds(0.0) if k.count),
        f"the objective {instance.objective!r}": (instance.objective == "cost") != is_priced,
    }
    fields = dict.fromkeys(field for vehicle in fleet for field in vehicle._given())
    labels = ("name", "capacity", "start", "end", "skills", "details")
    return [rule for rule, is_used in uses.items() if is_used] + [
        field for field in fields if field not in labels
    ]
