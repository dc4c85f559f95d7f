"""Which mode an instance gets, on both sides of each threshold."""

import re
from dataclasses import FrozenInstanceError, fields

import numpy as np
import pytest

from vrptw import Instance, Parameters, Vehicle
from vrptw._core.routes.ranking import Score
from vrptw._search.options import RunOptions, TeamOptions
from vrptw._search.run import Run
from vrptw._search.strategy import Strategy

from ..support.paths import DATA, ROOT

WINDOWS = {"time_windows": [(0, 100)] * 501}


def strategy_for(customers, routes=0, threads=1, scheme="eager", parameters=None, **rules):
    rng = np.random.default_rng(0)
    given = {"demand": [0, *rng.random(customers)], "fleet": [Vehicle(capacity=9)]} | rules
    instance = Instance(coords=rng.random((customers + 1, 2)), **given)
    run = Run(instance, TeamOptions.checked(threads, scheme, 0, parameters), RunOptions())
    run._set_up()
    return run.model.strategy.for_stage(
        run.model, run.team, run.by_cost, Score(0, 0, routes, 0, 0, 0)
    )


def team(customers, routes, threads):
    return {"customers": customers, "routes": routes, "threads": threads}


def pairs(count):
    return {"pairs": [(n, n + 1) for n in range(1, 2 * count, 2)], "demand": None}


@pytest.mark.parametrize(
    ("setting", "below", "above", "values"),
    [
        ("starts_by_savings", {"customers": 1500}, {"customers": 1501}, (False, True)),
        ("renumbers", {"customers": 1500}, {"customers": 1501}, (False, True)),
        ("regions", team(800, 44, threads=2), team(800, 45, threads=2), (0, 2)),
        ("regions", team(799, 45, threads=5), team(800, 45, threads=5), (0, 4)),
        ("regions", team(800, 45, threads=1), team(800, 45, threads=2), (0, 2)),
        ("crosses", {}, {"prize": [0] + [1] * 500}, (True, False)),
        ("population_share", {}, {"fleet": [Vehicle(capacity=9, reloads=1)]}, (1, 0.3)),
        ("shortening_trials", pairs(50), pairs(51), (3, 30)),
        ("first_leeway", {}, {"demand": [0] + [1] * 500}, (0.35, 0)),
        ("first_leeway", WINDOWS, WINDOWS | {"demand": [0] + [1] * 500}, (0.35, 0.15)),
        ("area", {"customers": 1500}, {"customers": 1501}, (2**30, 1000)),
        (
            "opening_rate",
            {"fleet": [Vehicle(capacity=n, fixed_cost=1) for n in (8, 9)]},
            {"fleet": [Vehicle(capacity=n, fixed_cost=n) for n in (8, 9)]},
            (0.02, 0.1),
        ),
        ("squeeze_rate", {}, {"scheme": "rare"}, (0.25, 1)),
        ("eviction_rate", {}, {"fleet": [Vehicle(capacity=n) for n in (8, 9)]}, (0, 0.1)),
        (
            "removes_routes",
            {"fleet": [Vehicle(fixed_cost=0.1)]},
            {"fleet": [Vehicle(fixed_cost=10)]},
            (False, True),
        ),
    ],
)
def test_a_mode_begins_at_its_threshold(setting, below, above, values):
    found = (strategy_for(**{"customers": 500} | case) for case in (below, above))
    assert tuple(getattr(strategy, setting) for strategy in found) == values


@pytest.mark.parametrize(
    "rules", [{"fleet": [Vehicle(capacity=9, max_stops=499)]}, {"pairs": [(1, 2)], "demand": None}]
)
def test_one_more_rule_changes_no_setting_of_the_distance_stage(rules):
    plain = strategy_for(500, **{name: rules[name] for name in rules.keys() & {"demand"}})
    ruled = strategy_for(500, **rules)
    names = [field.name for field in fields(Strategy)]
    for name in names[names.index("tail_swap_rate") :]:
        assert getattr(plain, name) == getattr(ruled, name), name


def test_the_users_parameters_win_over_every_mode():
    given = Parameters(long_steps=True, shortening_trials=7, k_max=5)
    strategy = strategy_for(20, scheme="rare", parameters=given, **pairs(10))
    assert (strategy.shortening_trials, strategy.k_max, strategy.squeeze_rate) == (7, 5, 0.05)
    with pytest.raises(FrozenInstanceError):
        strategy.k_max = 1


def test_every_setting_is_read_somewhere():
    paths = [*ROOT.glob("vrptw/_core/**/*.p[yx][xd]"), *ROOT.glob("vrptw/_search/**/*.py")]
    source = "".join(path.read_text(encoding="utf-8") for path in paths)
    read = set(re.findall(r"\b(?:strategy|usual)\.(\w+)", source))
    assert {field.name for field in fields(Strategy)} - read == {"modes"}


def test_verbose_shows_the_strategy_of_each_stage_and_changes_nothing(cli):
    words = ("solve", DATA / "rc1-200-1.txt", "--work-limit", 300_000, "--threads", 2, "--json")
    loud, quiet = cli(*words, "--verbose"), cli(*words)
    assert re.findall("Strategy of the (.+) stage", loud.stderr) == ["fleet", "distance"]
    assert "- In a team, a scout has a thread of its own: scout_delay=1000\n" in loud.stderr
    assert "Strategy" not in quiet.stderr
    assert re.search('"routes".*', loud.stdout)[0] == re.search('"routes".*', quiet.stdout)[0]
