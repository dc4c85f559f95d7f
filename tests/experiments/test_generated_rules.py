"""Generated instances with the rules of a real day, and the fingerprints that tell them apart."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError, Solution, Vehicle, read
from vrptw.experiments import generate
from vrptw.experiments.generated_rules import RULES
from vrptw.experiments.generator import KINDS
from vrptw.experiments.journal import fingerprint

from ..support.corner import A, B, corner


@given(
    st.sampled_from(KINDS),
    st.sampled_from([0, 1, 7, 60]),
    st.integers(0, 999),
    st.sampled_from([0.01, 0.15, 1]),
    st.sets(st.sampled_from(RULES), min_size=1) | st.just(set(RULES)),
    st.sampled_from(["rests", "rides"]),
)
def test_each_request_can_be_served_alone(kind, customers, seed, window, rules, rival):
    rules = rules - {rival} if {"rests", "rides"} <= rules else rules
    instance = generate(kind, customers, seed=seed, window=window, rules=rules)
    paired = {node for pair in instance.pairs for node in pair}
    routes = [[n] for n in range(instance.depots, len(instance.ids)) if n not in paired]
    routes += instance.pairs
    tip = instance.fleet[0].reload_at
    routes = [[*r, *tip] if instance._rules.collects[r[0]] else r for r in routes]
    kinds = [(len(instance.fleet) - 1) * any(n in instance.needs for n in r) for r in routes]
    assert (instance.num_customers, Solution(instance, routes, kinds).violations) == (customers, ())


def test_each_rule_changes_the_instance_and_its_fingerprint():
    days = [generate("rc1", 30, rules=rule) for rule in RULES]
    assert not any(day._rules.is_plain for day in days)
    assert len({fingerprint(day) for day in (*days, generate("rc1", 30))}) == len(RULES) + 1


def test_rides_are_refused_beside_rests():
    with pytest.raises(InputError, match="max_ride cannot be combined with a break after"):
        generate("r1", 20, rules="rests,rides")


def test_a_fingerprint_covers_each_argument():
    loads, numbers = [[0, 0]] + [[1, 1]] * 4, [0, 500, 0, 0, 0]
    changes = [{}, {"objective": "cost"}, {"needs": {A: "x"}}, {"pairs": [(A, B)]}]
    changes += [{"collect": loads}, {"release": numbers}, {"priority": numbers}]
    changes += [{"other_windows": {A: [(0, 9)]}}, {"fleet": [Vehicle(max_stops=3)]}]
    assert len({fingerprint(corner(**change)) for change in changes}) == len(changes)
    assert fingerprint(corner(objective="fleet")) == fingerprint(corner())


def test_the_command_writes_json(cli, tmp_path):
    (tmp_path / "day.json").write_text(cli("generate", "r1", 9, "--rules", "pairs, fleet").stdout)
    assert read("day.json") == generate("r1", 9, rules=["fleet", "pairs"])
    refused = cli("generate", "r1", 9, "--rules", "pairs", "-o", "day.txt")
    assert (refused.exit_code, (tmp_path / "day.txt").exists()) == (2, False)
    assert all(rule in cli("generate", "--help").stdout for rule in RULES)
    with pytest.raises(InputError, match=r"one of fleet, .* not 'lunch'"):
        generate("r1", 9, rules="lunch")
