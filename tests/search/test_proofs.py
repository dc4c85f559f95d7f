"""The bound by weights, in a run and in its outputs."""

import csv
import json
import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import assume, given

from vrptw import InputError, Instance, RouteMinimizer, Vehicle, explain, read, solve, write
from vrptw._model.display.status import listener
from vrptw._search.proofs import bound_search, conflicts, weights, working_time
from vrptw._search.proofs.bound_search import BoundSearch
from vrptw._search.proofs.pieces import Bound
from vrptw.experiments import generate

from ..support import random_days
from ..support import reference_rules as ref

LIMITS = {"work_limit": 400_000_000, "threads": 1}


@pytest.fixture(scope="module")
def timed():
    """Time binds, and none of the simpler bounds comes near."""
    day = generate("r1", 40, seed=5)
    return day.replace(capacity=10 * day.capacity)


def nine_loads():
    """No vehicle of 10 takes three loads of 4, so these need five, though 36 would fit four."""
    return Instance(coords=[(0, 0)] * 10, demand=[0, *[4] * 9], capacity=10)


def only_by_weights(patch):
    for name in ("by_clique", "by_path_cover"):
        patch.setattr(conflicts, name, lambda *_: ())
    for name in ("by_intervals", "by_assignment"):
        patch.setattr(working_time, name, lambda *_: ())


@given(random_days.days(2, 5))
def test_the_weights_of_a_proof_hold_for_every_true_route(instance):
    instance = instance.replace(objective="fleet", service_time=5 * instance.service_time)
    _, unserved, vehicles, *_ = ref.optimum(instance)
    assume(not unserved)
    with pytest.MonkeyPatch.context() as patch:
        only_by_weights(patch)
        bound = BoundSearch(instance, np.array(ref.customers_of(instance)), Bound(1, "")).finish()
    assert bound.vehicles <= max(1, vehicles)
    for kind, vehicle in enumerate(ref.fleet_of(instance) if bound.weights else ()):
        for stops in ref.feasible_routes(instance, kind) if vehicle.count != 0 else ():
            weight = sum(bound.weights.get(instance.ids[node], 0) for node in stops)
            assert weight * (bound.vehicles - 1) < sum(bound.weights.values())


@pytest.mark.parametrize("most_in_programme", [0, 250])
def test_weights_see_that_loads_do_not_divide(monkeypatch, most_in_programme):
    monkeypatch.setattr(weights, "_MOST_IN_PROGRAMME", most_in_programme)
    result = RouteMinimizer(threads=1).run(nine_loads(), work_limit=10**8, prove=True)
    assert (result.lower_bound, result.stop_reason) == (5, "optimal")
    assert "rules out 4 vehicles; these weigh most: " in result.bound_reason


def test_a_proof_ends_the_fleet_stage_and_repeats(timed):
    one, other = (
        RouteMinimizer(threads=2).run(timed, work_limit=10**9, prove=True) for _ in range(2)
    )
    assert one.fleet_is_optimal and one.stop_reason == "optimal" and one.work < 5 * 10**8
    assert one.bound_weights and "weights that add up to" in str(one)
    assert (one.solution, one.work, one.bound_weights) == (
        other.solution,
        other.work,
        other.bound_weights,
    )
    assert pickle.loads(pickle.dumps(one)) == one and hash(one) == hash(one)


def test_a_proof_gets_a_larger_share_on_request():
    runs = (solve(nine_loads(), work_limit=3e6, threads=1, prove=p) for p in (False, True))
    assert [run.lower_bound for run in runs] == [4, 5]


@pytest.mark.parametrize(
    "options",
    [{"target_vehicles": 9}, {"balance": "stops"}, {"islands": 2}, {"max_vehicles": 4}, {}],
    ids=str,
)
@pytest.mark.parametrize("objective", ["fleet", "cost"])
def test_a_proof_goes_with_the_other_options(options, objective):
    with ThreadPoolExecutor(2) as executor:
        options = options | ({"executor": executor} if "islands" in options else {})
        day = nine_loads().replace(objective=objective)
        result = solve(day, work_limit=10**7, threads=1, prove=True, **options)
    assert result.lower_bound == 5 and len(result.bound_weights) == 9


def test_a_proof_says_where_it_stands():
    steps = []
    token = listener.set(steps.append)
    try:
        solve(nine_loads(), work_limit=10**7, threads=1)
        assert steps == []
        solve(nine_loads(), work_limit=10**7, threads=1, prove=True)
    finally:
        listener.reset(token)
    assert steps[-1] == "seeking a proof: 5 vehicles, lower bound 5"


@pytest.mark.parametrize(
    ("work", "prove", "is_noted"),
    [(10**6, True, True), (10**6, False, False), (10**9, True, False)],
)
def test_a_proof_that_is_cut_short_says_so(timed, work, prove, is_noted):
    result = RouteMinimizer(threads=1).run(timed, work_limit=work, prove=prove)
    assert any("the proof ran out" in note for note in result.notes) == is_noted


def test_a_proof_that_gives_up_does_not_ask_for_more_time(timed, monkeypatch):
    monkeypatch.setattr(bound_search, "_MOST_WEIGHED_ON_REQUEST", 0)
    result = RouteMinimizer(threads=1).run(timed, work_limit=10**7, prove=True)
    assert not result.fleet_is_optimal and result.notes == ()


def test_a_cancelled_run_does_not_wait_for_its_proof(timed):
    cancel = threading.Event()
    result = solve(timed, prove=True, cancel=cancel, callback=lambda _: cancel.set(), **LIMITS)
    assert result.stop_reason == "cancelled" and result.bound_weights is None


def test_prove_must_be_a_truth_value(timed):
    with pytest.raises(InputError, match="prove must be True or False"):
        solve(timed, prove="no")


def test_the_json_holds_the_weights(cli, tmp_path):
    write(nine_loads(), tmp_path / "day.json")
    run = cli("solve", "day.json", "--prove", "--work-limit", 10**7, "--threads", 1, "--json")
    content = json.loads(run.stdout)
    own = sorted(content["bound_weights"].values())
    assert content["lower_bound"] == 5 and 4 * sum(own[-2:]) < sum(own)


def test_a_proof_for_a_changed_day_proves_the_fleet_of_explain():
    day = nine_loads().replace(fleet=[Vehicle(capacity=10)], time_windows=[(0, 9)] * 10)
    seen = []
    explain(day, work_limit=50_000_000, threads=1, callback=seen.append)
    with_proof = [so_far for so_far in seen if so_far.savings[1].status == "impossible"]
    assert with_proof and all(so_far.fleet_is_optimal for so_far in with_proof)


def test_explain_calls_a_change_impossible_by_weights():
    day = nine_loads().replace(fleet=[Vehicle(capacity=10)], time_windows=[(0, 9)] * 10)
    found = explain(day, work_limit=50_000_000, threads=1)
    capacity, lateness, _, customers = found.savings
    assert found.fleet_is_optimal and found.bound_weights
    assert lateness.status == "impossible" and "weigh most" in lateness.reason
    assert (capacity.amount, capacity.is_least) == (pytest.approx(0.2, abs=1e-3), True)
    assert (customers.amount, customers.is_least) == (1, True)


@pytest.mark.parametrize("name", ["r109", "rc101", "r202"])
def test_a_solomon_fleet_that_only_time_binds_is_proven(benchmarks, name):
    day = read(benchmarks / "solomon" / f"{name}.txt")
    assert RouteMinimizer(threads=1).run(day, work_limit=2e9, prove=True).fleet_is_optimal


def test_no_bound_exceeds_a_best_known_fleet_for_pairs(benchmarks):
    with (benchmarks / "li_lim_best_known.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["customers"] == "100"][::4]
    for row in rows:
        day = read(benchmarks / "li-lim" / f"{row['instance']}.txt")
        search = BoundSearch(day, np.arange(1, len(day.ids)), Bound(1, ""))
        assert search.finish(work=3e7).vehicles <= int(row["vehicles"]), row
    assert len(rows) == 14
