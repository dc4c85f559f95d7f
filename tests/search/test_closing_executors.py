"""Clusters and executors that close in mid-run."""

import subprocess
import sys
import threading
import time
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from distributed import Client, KilledWorker, LocalCluster

from vrptw import StopReason, solve, solve_many, write
from vrptw.cli.options import connected
from vrptw.experiments import bench, generate

BATCH = [generate("r1", 20, seed=seed) for seed in range(4)]


class Closing(Executor):
    """Runs the first tasks, and drops the next one in one of the ways that real executors do."""

    def __init__(self, tasks, manner):
        self._left, self._manner = tasks, manner
        self._client = SimpleNamespace(status="running")

    def submit(self, function, *arguments, **options):
        task, self._left = Future(), self._left - 1
        if self._left >= 0:
            task.set_result(function(*arguments, **options))
        elif self._manner == "silent":
            self._client.status = "connecting"
        elif self._manner == "raising":
            self._client.status = "closed"
            raise Exception("Client is closed")
        elif self._left == -1:
            task.cancel()
        else:
            raise RuntimeError("cannot schedule new futures after shutdown")
        return task


@pytest.fixture(params=["cancelling", "silent", "raising"])
def closing(request):
    return Closing(2, request.param)


@pytest.fixture
def cluster():
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **settings) as local:
        yield local


def test_solve_many_keeps_what_was_finished(closing):
    outcomes = solve_many(BATCH, closing, work_limit=1000)
    assert all(result.solution.is_feasible for result in outcomes[:2])
    assert all(isinstance(e, ConnectionError) and "closed" in str(e) for e in outcomes[2:])


def test_islands_search_on_without_their_executor(closing, medium):
    result = solve(medium, executor=closing, islands=2, work_limit=4 * 10**6)
    assert result.solution.is_feasible
    assert (result.stop_reason, result.work >= 4 * 10**6) == (StopReason.WORK_LIMIT, True)
    assert result.solution.distance < 0.9 * result.history[0].distance
    assert "island tasks were lost" in result.notes[0]
    assert "went on in this process" in result.notes[1]


def test_bench_keeps_its_rows_and_resumes(closing, tmp_path):
    options = {"output": tmp_path / "b.csv", "work_limit": 1000, "threads": 1}
    with pytest.raises(ConnectionError, match="resumes"):
        bench(BATCH, executor=closing, **options)
    assert len((tmp_path / "b.csv").read_text().splitlines()) == 1 + 2
    assert len(bench(BATCH, executor=Closing(2, "raising"), **options)) == 4


def test_a_pool_that_cancels_its_tasks_does_not_hang_the_journal(tmp_path):
    class Pool(ThreadPoolExecutor):
        def submit(self, function, *arguments):
            submitted.append(super().submit(lambda: gate.wait() and function(*arguments)))
            if len(submitted) == len(BATCH):
                self.shutdown(wait=False, cancel_futures=True)
                gate.set()
            return submitted[-1]

    submitted, gate = [], threading.Event()
    with pytest.raises(ConnectionError, match="closed"):
        bench(BATCH, output=tmp_path / "b.csv", work_limit=1000, executor=Pool(1))
    finished = sum(not task.cancelled() for task in submitted)
    assert len((tmp_path / "b.csv").read_text().splitlines()) == 1 + finished < 3


@pytest.mark.parametrize("closed", ["cluster", "client"])
def test_islands_keep_their_plan_when_dask_closes(cluster, medium, closed):
    def close(event):
        if event.stage == "distance":
            (cluster if closed == "cluster" else client).close()

    with Client(cluster.scheduler_address, set_as_default=False) as client:
        result = solve(medium, executor=client, islands=2, work_limit=4 * 10**6, callback=close)
    assert result.solution.is_feasible
    assert "island tasks were lost" in result.notes[0]


@pytest.mark.parametrize("command", ["bench", "study"])
def test_a_command_ends_in_one_line_when_dask_closes(cluster, tmp_path, command):
    write(BATCH[0], tmp_path / "a.txt")
    cluster.scale(0)
    cluster.sync(cluster._correct_state)
    words = [command, "a.txt", "--scheduler", cluster.scheduler_address, "-o", "runs.csv"]
    with subprocess.Popen(
        [sys.executable, "-m", "vrptw", *words], cwd=tmp_path, stderr=subprocess.PIPE, text=True
    ) as process:
        while not cluster.scheduler.tasks and process.poll() is None:
            time.sleep(0.02)
        cluster.close()
        errors = process.stderr.read()
    assert process.returncode == 2
    assert "Traceback" not in errors
    assert "Error: the cluster or executor closed" in errors


def test_lost_workers_are_an_error_that_the_command_line_shows(cluster):
    with (
        pytest.raises(ConnectionError, match="lost the workers"),
        connected(cluster.scheduler_address),
    ):
        raise KilledWorker("run", SimpleNamespace(address="a worker"), 3)
