"""The table of the stops' rules: whatever stands in it is kept, or refused by name."""

from dataclasses import fields

import numpy as np
import pytest

from vrptw import InputError, Instance, Vehicle, read, write
from vrptw._model.stop_rules import STOP_ARRAYS, STOP_RULES
from vrptw._variants import Part
from vrptw.experiments.journal import fingerprint
from vrptw.instance import _are_equal

PLAIN = {"coords": [(0, 0), (1, 0), (2, 0), (3, 0)], "time_windows": [(0, 50)] * 4}
PLAIN["fleet"] = [Vehicle(name="van", capacity=5)]
# For each rule: a value, and that value without customer 1.
EXAMPLES = {
    "needs": ({3: {"lift"}}, {2: {"lift"}}),
    "other_windows": ({3: ((60, 70),)}, {2: ((60, 70),)}),
    "collect": ([0, 1, 2, 3], [0, 2, 3]),
    "release": ([-np.inf, 1, -np.inf, 3], [-np.inf, -np.inf, 3]),
    "priority": ([0, 1, 2, 3], [0, 2, 3]),
    "assigned": ({3: "van"}, {2: "van"}),
    "setup_time": ([0, 1, 2, 3], [0, 2, 3]),
    "places": ([0, 1, 2, 2], [0, 2, 2]),
    "max_late": ([0, 1, 2, 3], [0, 2, 3]),
    "late_cost": ([np.nan, 1, 2, 3], [np.nan, 2, 3]),
    "prize": ([0, 1, 2, 3], [0, 2, 3]),
    "max_ride": ([np.inf, 1, np.inf, 3], [np.inf, np.inf, 3]),
    "pairs": (((2, 3),), ((1, 2),)),
}


def test_each_argument_of_an_instance_is_in_the_table_or_is_not_about_single_stops():
    others = {"ids", "details", "distance", "duration", "speed", "rounding", "name", "notes"}
    others |= {"capacity", "vehicles", "fleet", "depots", "measures", "objective", "clock"}
    others |= {"profiles", "traffic", "route_rule", "route_cost"}
    listed = {rule.name for rule in (*STOP_ARRAYS, *STOP_RULES)}
    assert {field.name for field in fields(Instance)} - others == listed


@pytest.mark.parametrize("name", [rule.name for rule in STOP_RULES])
def test_a_rule_is_never_lost(name, tmp_path):
    whole, without_first = EXAMPLES[name]
    needed = {"max_late": 5} if name == "late_cost" else {}
    instance = Instance(**PLAIN, **needed, **{name: whole})
    assert Instance(**PLAIN)._rules.is_plain
    assert not instance._rules.is_plain
    assert instance.replace(name="") == instance != Instance(**PLAIN)
    assert _are_equal(getattr(Part(instance, [1]).instance, name), without_first)
    assert fingerprint(instance) != fingerprint(Instance(**PLAIN, **needed))
    write(instance, tmp_path / "day.json")
    assert read(tmp_path / "day.json") == instance
    with pytest.raises(InputError, match=f"cannot hold .*{name};"):
        write(instance, tmp_path / "day.txt")
