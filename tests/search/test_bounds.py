import csv
from types import SimpleNamespace

import numpy as np
from hypothesis import assume, given

from vrptw import Instance, RouteMinimizer, read
from vrptw._search.proofs import bound_search, precedence
from vrptw._search.proofs.bound_search import BoundSearch
from vrptw._search.proofs.capacity import capacity_bound

from ..support import reference as ref


def best_bound(instance, work=np.inf):
    customers = np.arange(1, len(instance.demand))
    return BoundSearch(instance, customers, capacity_bound(instance, customers)).finish(work)


def at_one_spot(windows, service):
    size = len(windows) + 1
    return Instance(
        demand=[0] * size,
        capacity=1,
        coords=[[0, 0]] * size,
        time_windows=[[0, 100], *windows],
        service_time=service,
    )


@given(ref.instances(1, 6))
def test_no_bound_exceeds_the_exhaustive_optimum(instance):
    unserved, vehicles, _ = ref.optimum(instance)
    assume(unserved == 0)
    assert 1 <= best_bound(instance).vehicles <= vehicles


def test_a_bound_on_the_tightest_few_holds_too(monkeypatch):
    monkeypatch.setattr(precedence, "MOST_CUSTOMERS", 3)
    for seed in range(60):
        instance = ref.random_instance(seed, 5, ref.TRAVEL_KINDS[seed % 5])
        unserved, vehicles, _ = ref.optimum(instance)
        assert unserved or best_bound(instance).vehicles <= vehicles


def test_a_clique_names_its_customers():
    windows = [[0, 100], [10, 10], [10, 10], [10, 10]]
    instance = Instance(
        demand=[0] * 4, capacity=1, coords=[[0, 0], [9, 0], [0, 9], [-9, 0]], time_windows=windows
    )
    assert best_bound(instance)[:2] == (3, "these 3 customers cannot share a vehicle: 1, 2, 3")


def test_working_time_proves_what_no_pair_can():
    bound = best_bound(at_one_spot([[0, 70]] * 9, 30))
    assert bound.vehicles == 3
    assert "driving and service" in bound.reason


def test_a_shortcut_makes_two_customers_compatible():
    matrix = [[0, 1, 1, 1], [1, 0, 1, 50], [1, 50, 0, 1], [1, 50, 50, 0]]
    instance = Instance(demand=[0] * 4, capacity=1, duration=matrix, time_windows=[[0, 9]] * 4)
    assert best_bound(instance).vehicles == 1


def test_a_stalled_run_stops_at_a_costly_bound():
    result = RouteMinimizer(threads=1).run(at_one_spot([[0, 70]] * 9, 30), work_limit=10**8)
    assert (result.stop_reason, result.lower_bound, result.fleet_is_optimal) == ("optimal", 3, True)


def test_costly_bounds_stay_within_their_budget():
    instance = at_one_spot([[0, 70]] * 9, 30)
    customers = np.arange(1, 10)
    search = BoundSearch(instance, customers, capacity_bound(instance, customers))
    assert search.advance(work=10).vehicles == search.advance(seconds=0).vehicles == 1


def test_no_costly_bound_is_tried_on_fewer_customers_than_there_are_vehicles(monkeypatch):
    instance = Instance(coords=[(0, 0)] * 10, demand=[0, *[4] * 9], capacity=10)
    customers, work = np.arange(1, 10), {}
    for most in (4, 5):  # the loads alone need 4 vehicles
        monkeypatch.setattr(precedence, "MOST_CUSTOMERS", most)
        search = BoundSearch(instance, customers, capacity_bound(instance, customers))
        search.finish()
        work[most] = search.work
    assert work[4] == 1 < work[5]


def test_loading_a_module_takes_none_of_the_bounds_time(monkeypatch):
    clock = SimpleNamespace(now=0.0, perf_counter=lambda: clock.now)
    monkeypatch.setattr(bound_search, "time", clock)
    monkeypatch.setattr(bound_search, "sys", SimpleNamespace(modules={}))
    monkeypatch.setattr(
        bound_search, "import_module", lambda _: setattr(clock, "now", clock.now + 9)
    )
    instance = Instance(coords=[(0, 0)] * 10, demand=[0, *[4] * 9], capacity=10)
    customers = np.arange(1, 10)
    search = BoundSearch(instance, customers, capacity_bound(instance, customers))
    assert (search.finish(seconds=0.1).vehicles, clock.now) == (4, 0)  # too short to begin loading
    assert search.finish(seconds=1).vehicles == 5 and clock.now >= 9


def test_no_bound_exceeds_a_best_known_fleet(benchmarks):
    with (benchmarks / "best_known.csv").open() as file:
        best = {row["instance"]: int(row["vehicles"]) for row in csv.DictReader(file)}
    paths = [*benchmarks.glob("solomon/*.txt"), *benchmarks.glob("gehring-homberger/*.txt")]
    slack = [best[path.stem] - best_bound(read(path), 1e7).vehicles for path in paths]
    assert (len(slack), min(slack)) == (356, 0)
    assert slack.count(0) >= 271
