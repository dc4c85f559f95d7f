"""The library inside a host: threads, forks, stops, memory, and no traces."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from vrptw import Interrupted, RouteMinimizer, solve
from vrptw._search.model import Model

from ..support.scripts import run_script

FOR_EVER = {"time_limit": 100, "threads": 2}
measures_memory = pytest.mark.skipif(
    sys.platform != "linux" or "asan" in os.environ.get("LD_PRELOAD", ""),
    reason="needs Linux's memory accounting, without a sanitizer's own mappings",
)


@pytest.fixture
def ctrl_c_works():
    """A shell starts its background jobs with SIGINT ignored."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, previous)


def test_each_stop_gives_its_reason(medium, stops):
    minimizer = RouteMinimizer(threads=2)
    assert minimizer.run(stops).stop_reason == "optimal"
    assert minimizer.run(medium, target_vehicles=60).stop_reason == "target"
    assert minimizer.run(medium, time_limit=0.05).stop_reason == "time_limit"
    assert solve(medium, patience=0.05, **FOR_EVER).stop_reason == "no_improvement"
    limited = minimizer.run(medium, work_limit=2_000_000)
    assert limited.stop_reason == "work_limit"
    assert limited.critical_work < 2_000_000 <= limited.work < 2_100_000


def test_the_shortest_limit_still_gives_a_complete_plan(medium):
    assert solve(medium, time_limit=1e-9).solution.is_feasible


@pytest.mark.parametrize(
    ("options", "least", "most"),
    [({}, 0.4, 0.45), ({"fleet_share": 0.7}, 0.7, 0.75), ({"target_vehicles": 60}, 0, 0.05)],
)
def test_the_fleet_stage_gets_its_share(medium, options, least, most):
    result = solve(medium, work_limit=10**7, threads=1, **options)
    first = next(event for event in result.history if event.stage == "distance")
    assert least <= first.work / 10**7 <= most


def test_a_callback_sees_each_best_plan_and_can_stop_the_run(medium):
    def callback(event):
        seen.append((event.vehicles, event.solution))
        return event.stage == "distance"

    seen = []
    result = solve(medium, target_vehicles=60, callback=callback, **FOR_EVER)
    assert result.stop_reason == "cancelled"
    assert seen[-1][1] == result.solution
    assert [vehicles for vehicles, _ in seen] == [
        e.vehicles for e in result.history if e.kind == "improvement"
    ]
    assert all(plan.is_feasible and plan.num_routes == vehicles for vehicles, plan in seen)


def test_another_thread_can_cancel(medium):
    cancel, started = threading.Event(), threading.Event()
    with ThreadPoolExecutor() as pool:
        task = pool.submit(
            solve, medium, cancel=cancel, callback=lambda _: started.set(), **FOR_EVER
        )
        started.wait(60)
        cancel.set()
        assert task.result(60).stop_reason == "cancelled"
    assert task.result().solution.is_feasible


def test_an_exception_in_a_callback_reaches_the_caller_and_leaves_no_thread(medium):
    before = threading.enumerate()
    with pytest.raises(ZeroDivisionError):
        solve(medium, callback=lambda _: 1 / 0, **FOR_EVER)
    assert set(threading.enumerate()) <= set(before)


def test_ctrl_c_carries_the_best_result(medium, ctrl_c_works):
    timer = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt) as caught:
        solve(medium, callback=lambda _: None if timer.ident else timer.start(), **FOR_EVER)
    assert caught.value.result.stop_reason == "interrupted"
    assert caught.value.result.solution.is_feasible


@pytest.mark.parametrize("by_ctrl_c", [False, True])
@pytest.mark.parametrize("stage", ["fleet", "distance"])
def test_a_run_that_is_stopped_says_if_its_routes_were_never_shortened(medium, stage, by_ctrl_c):
    def stop(event):
        if by_ctrl_c and event.stage == stage:
            raise KeyboardInterrupt
        return event.stage == stage

    try:
        result = solve(medium, callback=stop, threads=1, work_limit=10**7)
    except Interrupted as interruption:
        result = interruption.result
    assert result.stop_reason == ("interrupted" if by_ctrl_c else "cancelled")
    assert ("before it began to shorten the routes" in str(result)) == (stage == "fleet")


def test_ctrl_c_in_set_up_carries_the_initial_plan_or_none(medium, monkeypatch, ctrl_c_works):
    initial = solve(medium, work_limit=1).solution
    monkeypatch.setattr(Model, "prepare", lambda _: signal.raise_signal(signal.SIGINT))
    for plan, routes in ((None, ()), (initial, initial.routes)):
        with pytest.raises(Interrupted) as caught:
            solve(medium, initial=plan)
        assert caught.value.result.solution.routes == routes


def test_solves_at_once_equal_solves_in_turn(medium):
    def routes(seed):
        return solve(medium, seed=seed, threads=2, work_limit=10**6).solution.routes

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(routes, range(4))) == list(map(routes, range(4)))


def test_a_forked_child_solves_after_its_parent():
    script = """
        import multiprocessing, warnings
        warnings.simplefilter("ignore")
        def routes(_):
            return vrptw.solve(generate("r1", 50), threads=2, work_limit=10**6).solution.routes
        first = routes(0)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(routes, range(2)) == [first] * 2)
    """
    assert run_script(script) == "True"


def test_a_solve_prints_nothing_and_changes_no_global_state():
    script = """
        import logging, os, random, signal, numpy
        def state():
            handlers = [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]
            seeds = random.getstate(), numpy.random.get_state()[1].tolist()
            return handlers, seeds, dict(os.environ), logging.root.handlers[:], numpy.geterr()
        before = state()
        vrptw.solve(generate("r1", 50), threads=1 + vrptw.HAS_OPENMP, work_limit=10**7)
        assert state() == before
    """
    assert run_script(script) == ""


def test_importing_loads_nothing_heavy():
    script = "import sys, vrptw; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"scipy", "click", "rich", "matplotlib", "openpyxl", "distributed", "pandas"} & set(
        loaded
    )


@measures_memory
def test_under_a_memory_cap_a_solve_finishes_or_raises_memory_error():
    script = """
        import resource, warnings
        warnings.simplefilter("ignore")
        instance, outcomes = generate("r1", 3000), set()
        for spare in [*range(1, 40, 2), 2000]:
            in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (in_use + spare * 2**20, -1))
            try:
                result = vrptw.solve(instance, threads=8, work_limit=10**5)
                outcomes.add(str(result.solution.is_feasible))
            except MemoryError:
                outcomes.add("MemoryError")
            resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
        print(*sorted(outcomes))
    """
    assert run_script(script) == "MemoryError True"


@measures_memory
def test_a_thousand_solves_leak_nothing():
    script = """
        import resource, warnings
        warnings.simplefilter("ignore")
        instance, peaks = generate("r1", 60), []
        for count in range(1000):
            try:
                every_other = lambda _: 1 / (count % 2)
                vrptw.solve(instance, threads=2, work_limit=50_000, callback=every_other)
            except ZeroDivisionError:
                peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
        print(peaks[-1] / peaks[100])
    """
    assert float(run_script(script)) < 1.1
