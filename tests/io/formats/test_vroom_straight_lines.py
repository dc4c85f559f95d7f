"""A large day with --speed has no matrices, and must be the same day as a small one that has."""

import numpy as np
import pytest

from vrptw import InputError, Instance, Solution, read, solve, write
from vrptw._model import travel
from vrptw.io.formats import vroom

from ...support.vroom_days import saved


def scattered(jobs, vans=3):
    rng = np.random.default_rng(jobs)
    places = iter(([11, 49] + rng.random((jobs + vans, 2)) * [3, 2]).round(5).tolist())
    lunch = {"id": 1, "time_windows": [[14_000, 16_000]], "service": 900}
    van = {"time_window": [0, 40_000], "breaks": [lunch], "costs": {"per_km": 7}}
    return {
        "vehicles": [van | {"id": n, "start": next(places)} for n in range(vans)],
        "jobs": [{"id": n, "location": at, "service": 60} for n, at in enumerate(places)],
    }


@pytest.fixture
def twins(tmp_path, monkeypatch):
    """One day, with matrices and without."""
    path = saved(scattered(25), tmp_path)
    tabulated = read(path, speed=47)
    monkeypatch.setattr(vroom.travel, "_MOST_PLACES_TABULATED", 0)
    return tabulated, read(path, speed=47)


def test_each_leg_is_that_of_the_matrices(twins):
    tabulated, computed = twins
    assert computed.distance is None and computed.duration is None
    metres, seconds = travel.legs(computed, *np.indices(tabulated.distance.shape))
    assert (metres == tabulated.distance).all() and (seconds == tabulated.duration).all()


@pytest.mark.parametrize("name", ["answer.vroom.json", "schedule.csv"])
def test_a_plan_is_written_alike_for_both(twins, tmp_path, name):
    result = solve(twins[1], work_limit=300_000, threads=1)
    plan = result.solution
    assert plan.is_feasible and plan.cost == pytest.approx(result.history[-1].cost, abs=1e-6)
    texts = []
    for day in twins:
        write(Solution(day, plan.routes, plan.kinds), tmp_path / name)
        texts.append((tmp_path / name).read_text(encoding="utf-8"))
    assert texts[0] == texts[1]


def test_it_survives_our_json_and_takes_no_other_rounding(twins, tmp_path):
    write(twins[1], path := tmp_path / "ours.json")
    assert read(path) == twins[1]
    with pytest.raises(InputError, match="whole metres and seconds"):
        read(path, rounding="exact")


def test_fifteen_thousand_jobs_are_read(tmp_path):
    day = read(saved(scattered(15_000), tmp_path), speed=50)
    assert day.num_customers == 15_000 and day.duration is None


def test_no_table_of_minutes_can_be_read_as_seconds(table):
    with pytest.raises(InputError, match="rounding must be"):
        table("id,lat,lon", "depot,49,11", "a,49,12", speed=30, rounding=travel.WHOLE_UNITS)


def test_the_rounding_needs_a_globe_and_a_speed():
    with pytest.raises(InputError, match="needs latlon and a speed"):
        Instance(coords=[(0, 0), (1, 1)], rounding=travel.WHOLE_UNITS)
