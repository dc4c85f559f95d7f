"""What release 1.2.0 wrote opens whole."""

import json
import pickle
import re

import pytest

import vrptw
from vrptw.experiments import generate

from .support.paths import DATA, ROOT

FILES = ROOT / "tests" / "fixtures" / "1.2.0"
READING = {"fleet": DATA / "day" / "vans.csv", "speed": 30}
BIKE = vrptw.Vehicle(name="bike", profile="bike")


def with_prices():
    return generate("rc1", 12, rules=["fleet", "costs", "wages", "late", "prizes"])


def with_profiles():
    return vrptw.Instance(
        duration=[[0, 10, 40], [10, 0, 40], [40, 40, 0]],
        profiles={"bike": {"duration": [[0, 30, 7], [30, 0, 30], [7, 30, 0]]}},
        fleet=[vrptw.Vehicle(name="van", details={"plate": "XX26 AAA"}), BIKE],
        setup_time=[0, 3, 4],
        assigned={2: "bike"},
    )


def in_whole_units():
    return vrptw.Instance(latlon=[(50, 8), (50.1, 8)], speed=36, rounding="metres and seconds")


@pytest.mark.parametrize("make", [with_prices, with_profiles, in_whole_units])
def test_instances(make):
    assert vrptw.read(FILES / f"{make.__name__}.json") == make()


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_plan_with_prices(suffix):
    plan = vrptw.read_solution(FILES / f"priced.{suffix}", with_prices())
    assert plan.is_feasible
    assert plan.costs == pytest.approx(json.loads((FILES / "priced.json").read_text())["costs"])


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_a_day_that_was_planned_again_goes_on_from_there(suffix):
    day = vrptw.read(DATA / "day" / "nine.csv", **READING)
    plan = vrptw.read_solution(FILES / f"replanned.{suffix}", day)
    saved = json.loads((FILES / "replanned.json").read_text())
    assert (plan.is_feasible, list(plan.numbers)) == (True, saved["vehicle_numbers"])
    again = vrptw.replan(day, plan, now="9:05", work_limit=100_000, threads=1)
    assert again.solution.is_feasible and "moved" not in {one.kind for one in again.changes}


def test_what_vrooms_answer_needs_moves_from_ids_and_notes_into_fields(tmp_path):
    from_json = vrptw.read(FILES / "from_vroom.json")
    vrptw.write(from_json.replace(notes=()), tmp_path / "day.json")
    rewritten = vrptw.read(tmp_path / "day.json")
    assert json.loads((tmp_path / "day.json").read_text())["provenance"]["vroom"]["tasks"]
    for day in (from_json, pickle.loads((FILES / "from_vroom.pickle").read_bytes()), rewritten):
        vrptw.write(
            vrptw.Solution(pickle.loads(pickle.dumps(day)), [[1]]), tmp_path / "a.vroom.json"
        )
        # The answer has gained the key "job" since.
        answer = re.sub(r'"job": \d+, ', "", (tmp_path / "a.vroom.json").read_text())
        assert answer == (FILES / "from_vroom.vroom.json").read_text()


def test_a_time_zone_in_the_notes():
    day = vrptw.read(FILES / "zoned.json")
    assert (day.clock.tzinfo.key, day.notes) == ("Europe/Warsaw", ())


def test_pickles(tmp_path):
    old = pickle.loads((FILES / "objects.pickle").read_bytes())
    assert old["priced"].solution.instance == with_prices()
    assert old["proven"].bound_weights and old["replanned"].changes
    for name, result in old.items():
        vrptw.write(result, tmp_path / f"{name}.json")
        now, then = (
            json.loads((f / f"{name}.json").read_text(), parse_float=lambda x: round(float(x), 9))
            for f in (tmp_path, FILES)
        )
        assert {key: now[key] for key in then} == then | {"version": 4}
