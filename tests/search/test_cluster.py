"""Many solves and islands: on local executors, and on a real Dask cluster on loopback."""

import os
import signal
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

from vrptw import InputError, UnservableError, cluster, solve, solve_many, write
from vrptw._core.fleet.worker import FleetWorker
from vrptw._core.team import Team
from vrptw.experiments import generate

from ..support.paths import DATA
from ..support.reference import model_of, strategy_of

OPTIONS = {"work_limit": 10**6, "threads": 1, "seed": 2}
BATCH = [generate("r1", 40, seed=seed) for seed in range(4)]


@pytest.fixture(scope="module")
def client():
    settings = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(**settings) as local, Client(local, set_as_default=False) as client:
        yield client


def routes_of(results):
    return [result.solution.routes for result in results]


@pytest.mark.parametrize("on_dask", [False, True])
def test_results_keep_their_order_and_a_failure_keeps_its_place(on_dask, request):
    executor = request.getfixturevalue("client").get_executor() if on_dask else None
    sources = [
        BATCH[0],
        "absent.txt",
        BATCH[1].replace(capacity=1),
        DATA / "shortcut.vrp",
        BATCH[1],
    ]
    first, missing, impossible, from_path, last = solve_many(sources, executor, **OPTIONS)
    assert routes_of([first, last]) == routes_of(solve(one, **OPTIONS) for one in BATCH[:2])
    assert type(missing) is InputError
    assert isinstance(impossible, UnservableError)
    assert impossible.customers
    assert from_path.solution.distance == 105


@pytest.mark.parametrize(("count", "threads", "expected"), [(8, None, 1), (2, None, 2), (8, 2, 2)])
def test_local_solves_do_not_oversubscribe_the_cores(monkeypatch, count, threads, expected):
    def fake(instance, **options):
        running.append(options["threads"])
        time.sleep(0.02)
        loads.append(sum(running))
        return running.pop()

    running, loads = [], []
    monkeypatch.setattr(cluster, "usable_cores", lambda: 4)
    monkeypatch.setattr(cluster, "default_threads", lambda: 4)
    monkeypatch.setattr(cluster, "solve", fake)
    assert solve_many([BATCH[0]] * count, threads=threads) == [expected] * count
    assert max(loads) <= 4


def test_reading_options_apply_to_paths_and_unknown_ones_fail_at_once():
    [result] = solve_many([DATA / "stops.csv"], capacity=90, speed=30, **OPTIONS)
    assert result.solution.num_routes == 2
    with pytest.raises(TypeError):
        solve_many(BATCH, time_limt=1)


def test_islands_find_the_same_routes_on_dask_as_here(client, medium):
    options = {"islands": 3, "work_limit": 6 * 10**6}
    with ThreadPoolExecutor(1) as pool:
        here = solve(medium, executor=pool, **options)
    assert solve(medium, executor=client, **options).solution == here.solution
    assert {e.stage for e in here.history if e.kind == "exchange"} == {"fleet", "distance"}
    assert here.solution.distance < 0.9 * here.history[0].distance


def test_a_lost_island_costs_only_its_epoch(medium):
    class Flaky(ThreadPoolExecutor):
        calls = 0

        def submit(self, *arguments):
            self.calls += 1
            if self.calls % 3:
                return super().submit(*arguments)
            lost = Future()
            lost.set_exception(ConnectionError("gone"))
            return lost

    with Flaky(2) as pool:
        result = solve(medium, executor=pool, islands=2, work_limit=4 * 10**6)
    assert result.solution.is_feasible
    assert {event.worker for event in result.history} == {0, 1}
    assert "4 of 14 island tasks were lost" in result.notes[0]


def test_bench_and_study_run_on_a_scheduler(client, cli):
    write(BATCH[0], "a.txt")
    limits = ("a.txt", "--work-limit", 10**5, "--threads", 1)
    remote = ("--scheduler", client.scheduler.address)
    assert (
        cli("bench", *limits, *remote, "-o", "b.csv").stdout
        == cli("bench", *limits, "-o", "c.csv").stdout
        != ""
    )
    assert cli("study", *limits, *remote, "--repeats", 2, "-o", "s.csv").exit_code == 0
    assert len(Path("s.csv").read_text().splitlines()) == 1 + 5 * 2


def test_a_worker_killed_in_mid_run_loses_no_result(client, medium):
    options = OPTIONS | {"work_limit": 4 * 10**7}
    processes = client.run(os.getpid)
    with ThreadPoolExecutor(1) as background:
        batch = background.submit(solve_many, [medium] * 3, client, **options)
        while not (busy := [name for name, tasks in client.processing().items() if tasks]):
            assert not batch.done()
        os.kill(processes[busy[0]], signal.SIGKILL)
        assert routes_of(batch.result(120)) == routes_of([solve(medium, **options)]) * 3


def test_the_core_releases_the_gil(medium):
    model = model_of(medium)
    worker = FleetWorker(model.problem, 0, strategy_of(model), 120, model.towns)
    worker.begin(model.tour_of([]), model.farthest_first, True)
    with ThreadPoolExecutor(1) as pool:
        one_round, seen = pool.submit(Team([worker]).run_round, 3 * 10**7), set()
        while not one_round.done():
            seen.add(worker.work)
            time.sleep(0.001)
    assert len(seen) > 2
