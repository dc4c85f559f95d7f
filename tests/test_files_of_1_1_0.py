"""What release 1.1.0 wrote opens whole."""

import json
import pickle
import shutil

import pytest

import vrptw
from vrptw.experiments import generate

from .support.paths import DATA, ROOT

FILES = ROOT / "tests" / "fixtures" / "1.1.0"
RULES = (
    *("fleet", "costs", "depots", "measures", "skills", "shifts", "open"),
    *("breaks", "windows", "collect", "reloads", "release", "priority", "pairs"),
)


@pytest.fixture(scope="module")
def day():
    table = vrptw.read(DATA / "firm-day.csv", speed=40, fleet=DATA / "firm-fleet.csv")
    return table.replace(details={"phone": [f"032 000 00 0{node}" for node in range(10)]})


def test_instances(day):
    saved = vrptw.read(FILES / "day.json")
    assert (saved, saved.details) == (day, day.details)
    assert vrptw.read(FILES / "every-rule.json") == generate("rc1", 12, rules=RULES)
    saved = vrptw.read(FILES / "rules.vrp")
    made = generate("rc1", 12, rules=["measures", "collect", "release"])
    assert (saved.demand.tolist(), saved.collect.tolist()) == (
        made.demand.tolist(),
        made.collect.tolist(),
    )
    assert saved.release.clip(0).tolist() == made.release.clip(0).tolist()


@pytest.mark.parametrize(
    "name", [*(f"plan.{s}" for s in ("json", "csv", "xlsx", "sol", "txt")), "explanation.json"]
)
def test_plans(day, name):
    plan = vrptw.read_solution(FILES / name, day)
    assert (plan.is_feasible, sorted(plan.kinds), round(plan.distance, 2)) == (True, [0, 1], 80.76)


def test_vrooms_answer():
    plan = vrptw.read_solution(FILES / "bakery.vroom.json", vrptw.read(DATA / "bakery.json"))
    assert (plan.is_feasible, round(plan.cost)) == (True, 11_680)


def test_geojson_is_written_as_it_was(day, tmp_path):
    vrptw.write(vrptw.read_solution(FILES / "plan.json", day), tmp_path / "plan.geojson")
    now, then = (json.loads((folder / "plan.geojson").read_text()) for folder in (tmp_path, FILES))
    # The first vehicle's day ends before its break, which is no longer listed.
    unlisted = {"kind": "break", "vehicle": 1}.items()
    kept = [one for one in then["features"] if not unlisted <= one["properties"].items()]
    assert now == then | {"features": kept}


def test_pickles(day, tmp_path):
    old = pickle.loads((FILES / "objects.pickle").read_bytes())
    assert old["instance"] == day
    assert old["with_margin"] == vrptw.read(DATA / "stops.csv", capacity=90, speed=30, margin=10)
    plan = vrptw.read_solution(FILES / "plan.json", day)
    assert old["result"].solution == old["plan"].solution == plan

    vrptw.write(old["explanation"], tmp_path / "explanation.json")
    now, then = (json.loads((f / "explanation.json").read_text()) for f in (tmp_path, FILES))
    assert {key: now[key] for key in then} == then | {"version": 4}


def test_a_benchmark_with_costs_resumes(cli, tmp_path):
    for path in FILES.glob("bench.*"):
        shutil.copy(path, tmp_path)
    options = ("--threads", 1, "--work-limit", 1000, "-o", "bench.csv")
    assert cli("bench", FILES / "every-rule.json", *options).exit_code == 0
    assert (tmp_path / "bench.csv").read_bytes() == (FILES / "bench.csv").read_bytes()
