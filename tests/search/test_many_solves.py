"""Runs that share a process. On free-threaded Python they truly overlap."""

import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor

import pytest

from vrptw import Plan, explain, solve
from vrptw.experiments import generate

from ..support.paths import DATA

DAYS = {
    "plain": lambda: generate("rc1", 80),
    "ruled": lambda: generate("rc1", 40, rules="fleet,breaks,reloads,pairs"),
    "own rule": lambda: generate("r2", 40).replace(route_rule=lambda r, _: max(0, len(r) - 7)),
}


@pytest.mark.parametrize("search", [solve, explain])
@pytest.mark.parametrize("name", DAYS)
def test_runs_at_once_on_one_instance_find_what_they_find_alone(name, search):
    def routes(day, seed):
        return search(day, work_limit=10**6, threads=1 + seed % 2, seed=seed).solution.routes

    alone, shared = [routes(DAYS[name](), seed) for seed in range(4)], DAYS[name]()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(routes, [shared] * 4, range(4))) == alone


def test_threads_take_turns_at_one_editor():
    day = generate("r2", 200)
    plan = Plan(day)
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(plan.open_route, range(1, 201)))
    assert plan.solution.is_feasible and plan.solution.num_routes == 200


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this Python has a GIL")
def test_no_module_turns_the_gil_back_on():
    code = f"""
import importlib, pkgutil, sys, vrptw, vrptw._core as core
for module in pkgutil.walk_packages(core.__path__, "vrptw._core."):
    importlib.import_module(module.name)
vrptw.solve(vrptw.read({str(DATA / "stops.csv")!r}, capacity=90, speed=30), work_limit=10**5)
sys.exit(sys._is_gil_enabled())
"""
    subprocess.run([sys.executable, "-W", "error", "-c", code], check=True)
