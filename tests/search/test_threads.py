"""Threads that wait must sleep, and every worker must get its turn."""

import sys
import time

import pytest

from vrptw import HAS_OPENMP, solve
from vrptw._search.parallel import crew

from ..support.scripts import run_script


@pytest.mark.skipif(sys.platform != "linux" or not HAS_OPENMP, reason="reads Linux's thread states")
def test_between_rounds_no_thread_runs_even_if_openmp_is_told_to_spin(monkeypatch):
    monkeypatch.setenv("OMP_WAIT_POLICY", "active")
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    script = """
        import pathlib, time
        vrptw._search.parallel.crew.usable_cores = lambda: 2
        def running():
            stats = pathlib.Path("/proc/self/task").glob("*/stat")
            return [stat.read_text().rpartition(")")[2].split()[0] == "R" for stat in stats]
        def look(_):
            for _ in range(300):
                if sum(running()) > 1:
                    time.sleep(0.01)
            print(len(running()), sum(running()))
            return True
        vrptw.solve(generate("r1", 50), threads=2, callback=look)
    """
    assert run_script(script) == "3 1"


@pytest.mark.skipif(not HAS_OPENMP, reason="the limit is OpenMP's")
def test_with_one_thread_granted_each_worker_gets_a_whole_turn(monkeypatch):
    monkeypatch.setenv("OMP_THREAD_LIMIT", "1")
    script = """
        vrptw._search.parallel.crew.usable_cores = lambda: 2
        run_round, turns = vrptw._search.parallel.crew.Crew.run_round, []
        def watched(crew, team, work):
            before = [worker.seconds for worker in workers]
            run_round(crew, team, work)
            asked = work * vrptw._search.parallel.crew.SECONDS_A_UNIT
            turns.extend((w.seconds - old) / asked for w, old in zip(workers, before))
        def enlisted(team, functions, make=vrptw._search.rounds.Team):
            globals()["workers"] = team
            return make(team, functions)
        vrptw._search.parallel.crew.Crew.run_round = watched
        vrptw._search.rounds.Team = enlisted
        vrptw.RouteMinimizer(threads=2).run(generate("r1", 120, seed=4), time_limit=0.2)
        print(min(turns) > 0.99)
    """
    assert run_script(script) == "True"


def test_a_slow_callback_changes_no_route(medium, monkeypatch):
    monkeypatch.setattr(crew, "usable_cores", lambda: 4)
    quick, slow = (
        solve(medium, threads=5, work_limit=2 * 10**6, callback=callback).solution
        for callback in (None, lambda _: time.sleep(0.002))
    )
    assert quick == slow
