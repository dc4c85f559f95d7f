"""VRPLIB and lists of routes, for fleets and the rules of a day."""

import csv
import subprocess
import sys
import warnings
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import Break, InputError, Solution, Vehicle, read, read_solution, solve, write
from vrptw.experiments import generate

from ...support import random_days
from ...support.paths import DATA, SAMPLES

FLEET = (SAMPLES / "fleet.vrp").read_text()
SHORTCUT = (DATA / "shortcut.vrp").read_text()
PAIRS = (SAMPLES / "pairs.vrp").read_text()


@pytest.fixture
def read_text(tmp_path):
    def read_it(text, **options):
        (tmp_path / "a.vrp").write_text(text)
        return read(tmp_path / "a.vrp", **options)

    return read_it


@pytest.fixture
def fleet(read_text):
    return read_text(FLEET)


def with_lines(lines):
    return SHORTCUT.replace("EOF", f"{lines}\nEOF")


def test_consecutive_equal_vehicles_are_one_kind(fleet):
    van = Vehicle(capacity=6, max_duration=200, fixed_cost=10, reloads=1, skills={"site access 1"})
    truck = Vehicle(capacity=10, start=1, max_duration=200, fixed_cost=50, distance_cost=2)
    assert fleet.fleet == (
        replace(van, name="#1-2", count=2),
        replace(truck, name="#3", count=1, skills={"site access 2"}),
        replace(van, name="#4", count=1),
    )
    assert fleet.needs == {2: {"site access 1"}, 5: {"site access 2"}}
    assert (fleet.depots, fleet.objective, fleet.vehicles, fleet.notes) == (2, "cost", None, ())
    assert fleet.service_time.tolist() == [0, 0, 2, 2, 2, 2]
    assert (fleet.collect.tolist(), fleet.release[3]) == ([0, 0, 2, 0, 0, 3], 30)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("VEHICLES : 3\nDISTANCE : 70", {"max_duration": 70}),
        ("VEHICLES : 3\nVEHICLES_MAX_DISTANCE : 70", {"max_distance": 70, "count": 3}),
        ("VEHICLES_MAX_DURATION : 80\nDISTANCE : 70", {"max_duration": 70}),
        ("VEHICLES_RELOAD_DEPOT_SECTION\n2 1\n1 1", {"reloads": None, "count": 2}),
        ("VEHICLES : 1000000000000\nVEHICLES_FIXED_COST : 4", {"fixed_cost": 4, "count": 10**12}),
    ],
)
def test_vehicles_binds_only_beside_more_about_them(read_text, lines, expected):
    assert read_text(with_lines(lines)).fleet == (Vehicle(capacity=10, **expected),)


def test_the_type_opens_the_routes(read_text):
    assert read_text(SHORTCUT.replace("VRPTW", "OVRPTW")).fleet[0].end == "anywhere"


@pytest.mark.parametrize(
    ("lines", "note"),
    [("DISTANCE : 0", "read as no limit"), ("VEHICLES_MAX_RELOADS : 2", "no vehicle reloads")],
)
def test_a_keyword_without_effect_gets_a_note(read_text, lines, note):
    instance = read_text(with_lines(lines))
    assert instance.fleet is None
    assert note in instance.notes[0]


def test_depots_come_first_and_the_first_listed_has_the_vehicles(read_text):
    text = SHORTCUT.replace("1\n-1", "5\n1\n-1").replace("5 4\n", "5 0\n")
    instance = read_text(text)
    assert (instance.ids, instance.fleet[0].start) == (("1", "5", "2", "3", "4"), 1)
    assert "all start at depot 5" in instance.notes[0]


def test_pairs_mix_with_other_stops_and_lkhs_amounts_are_no_partners(read_text):
    instance = read_text(PAIRS)
    assert (instance.pairs, instance.demand.tolist()) == (((2, 1),), [0, 0, 5, 7])
    assert (instance.time_windows[1].tolist(), instance.service_time[3]) == ([10, 50], 3)
    assert instance.rounding == "exact"
    misnumbered = read_text(PAIRS.replace("\n1 0 0", "\n0 0 0"))
    assert (misnumbered, "numbered 0" in misnumbered.notes[0]) == (instance, True)
    both = read_text(PAIRS.replace("PDPTW", "VRPSPDTW"))
    assert (both.collect.tolist(), both.demand.tolist()) == ([0, 3, 0, 0], [0, 0, 2, 0])


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (FLEET, "VEHICLES : 4", "VEHICLES : 5", "CAPACITY_SECTION: 4 rows, but VEHICLES is 5"),
        (FLEET, "VEHICLES : 4", "VEHICLES : 0", "line 4, VEHICLES: must be at least 1"),
        (FLEET, "VEHICLES : 4", "CAPACITY : 4", "there is a CAPACITY_SECTION too"),
        (FLEET, "3 10\n", "9 10\n", "line 46, CAPACITY_SECTION: vehicle 9 is not in 1 to 4"),
        (FLEET, "3 10\n", "2 10\n", "vehicle 2 has a row already"),
        (FLEET, "3 10\n", "3 10 4\n", "expected one value, but found 2"),
        (FLEET, "3 50\n", "3 -50\n", "FIXED_COST_SECTION: must be at least 0, not -50"),
        (FLEET, "3 50\n", "3 inf\n", "vehicle 3: fixed_cost must be at most"),
        (FLEET, "3 2\n4 1", "3 5\n4 1", "VEHICLES_DEPOT_SECTION: node 5 is not a depot"),
        (FLEET, "3 4 5 6", "3 4 5 7", "ALLOWED_CLIENTS_SECTION: node 7 is not in 1 to 6"),
        (FLEET, "2\n-1", "1\n-1", "lists a depot twice"),
        (FLEET, "MDVRPTW", "VRPB", "all deliveries come before all collections"),
        (SHORTCUT, "VRPTW", "SDVRP", "split between vehicles"),
        (SHORTCUT, "VRPTW", "MTVRPTW", "VEHICLES_RELOAD_DEPOT_SECTION is missing"),
        (PAIRS, "1 3 0", "1 4 0", "node 2: its pickup 4 does not name it in return"),
        (PAIRS, "1 3 0", "1 8 0", "node 2: node 8 is not in 1 to 4"),
        (PAIRS, "1 3 0", "1 2 0", "node 2: it is paired with itself"),
        (PAIRS, "1 3 0", "1 3 4", "names both a pickup and a delivery"),
        (PAIRS, "2 -5", "2 -4", "customer 2: its demand is -4"),
        (PAIRS, "DEPOT", "SERVICE_TIME : 1\nDEPOT", "node 3 has other values in SERVICE_TIME"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_with_its_place_and_cause(read_text, text, old, new, message):
    with pytest.raises(InputError, match=f"a.vrp: .*{message}"):
        read_text(text.replace(old, new, 1))


HELD = (
    *("kinds", "counts", "depots", "measures", "skills", "costs", "max_duration", "max_distance"),
    *("collect", "reloads", "release", "pairs"),
)


def each_vehicle(instance):
    """What each may do, whatever the kinds and skills are called."""
    return [
        (kind._replace(count=kind.count == np.inf, capacity=kind.capacity.tolist()), row.tolist())
        for kind, row in zip(instance._rules.kinds(0.0), instance._rules.allowed, strict=True)
        for _ in range(1 if kind.count == np.inf else int(kind.count))
    ]


@given(st.integers(0, 2**32), st.sets(st.sampled_from(HELD)), st.booleans())
def test_what_vrplib_holds_reads_back(tmp_path_factory, seed, rules, is_open):
    day = random_days.random_day(seed, 5, "plane", rules - {"measures" * ("pairs" in rules)})
    vehicles = [replace(v, end="anywhere" if is_open else None, driving_cost=0) for v in day.fleet]
    day = day.replace(fleet=vehicles if "counts" in rules else vehicles[:1])
    path = tmp_path_factory.getbasetemp() / "day.vrp"
    with warnings.catch_warnings(action="ignore"):
        try:
            write(day, path)
        except InputError as error:  # only a kind with no vehicle has costs
            assert "the objective 'cost'" in str(error)
            return
    back = read(path)
    assert each_vehicle(back) == each_vehicle(day)
    assert (set(back.pairs), back.objective) == (set(day.pairs), day.objective)
    for name in ("depots", "coords", "demand", "collect", "release", "time_windows"):
        assert np.array_equal(getattr(back, name), getattr(day, name))
    assert np.array_equal(back.service_time, day.service_time)


def test_pyvrp_reads_our_fleet_and_our_plan(fleet, tmp_path):
    pyvrp = pytest.importorskip("pyvrp")
    plan = Solution(fleet, [[2, 0, 3], [4, 5]], [2, 1])
    write(fleet, tmp_path / "b.vrp")
    write(plan, tmp_path / "b.sol")
    theirs = pyvrp.read_solution(tmp_path / "b.sol", pyvrp.read(tmp_path / "b.vrp", "exact"))
    assert theirs.is_feasible()
    assert (theirs.distance_cost() + theirs.fixed_vehicle_cost()) / 1000 == plan.cost == 116


@pytest.mark.parametrize("suffix", ["vrp", "txt"])
@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"fleet": [Vehicle(breaks=[Break(5)])]}, "breaks"),
        ({"fleet": [Vehicle(shift=(0, 99), max_stops=3)]}, "shift, max_stops"),
        ({"fleet": [Vehicle(), Vehicle(capacity=5)]}, "several kinds without counts"),
        ({"fleet": [Vehicle(start="anywhere", end=0)]}, "a start anywhere"),
        ({"priority": [0, 1, 0]}, "priority"),
        ({"other_windows": {1: [(900, 901)]}}, "other_windows"),
        ({"objective": "cost"}, "the objective 'cost'"),
    ],
)
def test_a_format_refuses_the_rules_that_it_cannot_hold(tmp_path, suffix, changes, rule):
    with pytest.raises(InputError, match=rf"cannot hold .*{rule}; use \.json"):
        write(generate("r1", 2).replace(**changes), tmp_path / f"a.{suffix}")
    assert not list(tmp_path.iterdir())


@given(random_days.days(3, 5))
def test_solomons_format_takes_only_plain_instances(tmp_path_factory, day):
    day = day.replace(coords=np.ones((len(day.ids), 2)), latlon=None, speed=None)
    day = day.replace(distance=None, duration=None, rounding="exact")
    try:
        write(day, path := tmp_path_factory.getbasetemp() / "day.txt")
    except InputError:
        assert not day._rules.is_plain or day.objective == "cost"
    else:
        assert each_vehicle(read(path)) == each_vehicle(day)
        assert day._rules.is_plain


def test_route_k_is_vehicle_k(fleet, tmp_path):
    plan = Solution(fleet, [[4, 5], [2, 0, 3]], [1, 2])
    for name in ("a.sol", "a.txt"):
        write(plan, tmp_path / name)
        assert read_solution(tmp_path / name, fleet) == plan
    lines = ["Route #1:", "Route #2:", "Route #3: 4 5", "Route #4: 2 0 3", "Cost 116.00"]
    assert (tmp_path / "a.sol").read_text().splitlines() == lines
    with pytest.raises(InputError, match="cannot hold 2 vehicles of the kind #3"):
        write(Solution(fleet, [[4], [5]], [1, 1]), tmp_path / "a.sol")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Route #5: 2", "line 1: there is no vehicle 5; they are 1 to 4"),
        ("Route #1: 2\nRoute #1: 3", "line 2: vehicle 1 has a route on line 1 already"),
        ("Route #1: 6", "node 6 is not among the customers, which are 2 to 5"),
    ],
)
def test_a_bad_list_of_routes_is_refused(fleet, tmp_path, text, message):
    (tmp_path / "a.sol").write_text(text)
    with pytest.raises(InputError, match=message):
        read_solution(tmp_path / "a.sol", fleet)


def test_kinds_without_counts_are_refused_before_the_search(fleet, cli, tmp_path):
    write(fleet.replace(fleet=[replace(kind, count=None) for kind in fleet.fleet]), "day.json")
    run = cli("solve", "day.json", "-o", "a.sol")
    assert (run.exit_code, "stage" in run.stderr) == (2, False)
    assert "cannot hold several kinds without counts; use .json" in run.stderr
    (tmp_path / "a.sol").write_text("Route #1: 2")
    assert "without counts" in cli("check", "day.json", "a.sol").stderr


def test_published_plans_have_their_costs_and_the_judge_takes_our_copies(benchmarks, tmp_path):
    judged = 0
    for row in csv.DictReader((benchmarks / "fleets/best_known.csv").read_text().splitlines()):
        path = benchmarks / "fleets" / row["file"]
        instance = read(path, rounding=row["rounding"])
        if path.with_suffix(".sol").exists():
            plan = read_solution(path.with_suffix(".sol"), instance)
            assert (plan.violations, round(plan.cost, 2)) == ((), float(row["cost"]))
            write(plan, tmp_path / "a.sol")
            judge = [sys.executable, benchmarks.parent / "check_fleet.py"]
            verdict = subprocess.check_output([*judge, path, tmp_path / "a.sol", row["rounding"]])
            assert verdict.decode().split() == [row["vehicles"], f"{plan.cost:.2f}"]
            judged += 1
    assert judged == 4


def test_other_tools_limits_and_pairs(benchmarks):
    limited = read(benchmarks / "formats/CMT6.vrp", rounding="exact")
    assert limited.fleet == (Vehicle(capacity=160, max_duration=200),)
    assert solve(limited, work_limit=3 * 10**6, threads=1).solution.num_routes == 6
    table = np.loadtxt(benchmarks / "li-lim/lrc206.txt", skiprows=1)
    paired = read(benchmarks / "formats/lrc206.vrp")
    assert paired.pairs == tuple((row[0], row[8]) for row in table if row[8])
    assert np.array_equal(paired.time_windows, table[:, 4:6])
