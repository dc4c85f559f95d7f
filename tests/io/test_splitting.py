"""Orders that no vehicle can carry, in parts."""

import io
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError, Instance, read, replan, solve, write

QUICK = {"work_limit": 50_000, "threads": 1}
TABLE = """id,x,y,kg,service,window,Phone
depot,0,0,0,0,,
Big,10,0,5200,52,0-500,0123 456789
Small,12,0,400,5,,
"""


def day_of(text, **options):
    return read(io.StringIO(text), **options)


def test_the_parts_are_full_loads_and_a_remainder_with_the_orders_details():
    day = day_of(TABLE, capacity={"kg": 4500}, split=True)
    assert day.ids == ("depot", "Big (1/2)", "Big (2/2)", "Small")
    assert day.demand.ravel().tolist() == [0, 4500, 700, 400]
    assert day.service_time.tolist() == pytest.approx([0, 45, 7, 5])
    assert day.time_windows[1:3].tolist() == [[0, 500]] * 2
    assert day.details["Phone"][1:3] == ("0123 456789",) * 2


@given(st.lists(st.floats(0.01, 50), min_size=4, max_size=4), st.floats(0.6, 9), st.floats(0.6, 9))
def test_the_parts_add_up_and_each_fits_in_the_fewest_loads(loads, kg, m3):
    rows = {"id": ["depot", "A"], "x": [0, 1], "y": [0, 0]}
    titles = ("kg", "m3", "collect kg", "collect m3")
    rows |= {title: [0, load] for title, load in zip(titles, loads, strict=True)}
    day = read(rows, capacity={"kg": kg, "m3": m3}, split=True)
    assert [*day.demand.sum(axis=0), *day.collect.sum(axis=0)] == pytest.approx(loads)
    fullest = max(load / room for load, room in zip(loads, (kg, m3) * 2, strict=True))
    assert day.num_customers in (math.ceil(fullest), math.ceil(fullest - 1e-9))
    assert solve(day, work_limit=1, threads=1).solution.is_feasible


def test_a_column_decides_where_it_is_filled():
    text = "id,x,y,demand,Split\ndepot,0,0,0,\nA,1,0,15,yes\nB,2,0,15,no\nC,3,0,15,\n"
    assert day_of(text, capacity=10).ids[1:] == ("A (1/2)", "A (2/2)", "B", "C")
    assert day_of(text, capacity=10, split=True).ids[3:] == ("B", "C (1/2)", "C (2/2)")


def test_only_vehicles_that_may_serve_it_count():
    text = "id,x,y,demand,needs\ndepot,0,0,0,\nA,1,0,25,cold\nB,2,0,25,\n"
    fleet = [{"name": "truck", "capacity": 30}, {"name": "van", "capacity": 10, "skills": "cold"}]
    assert day_of(text, fleet=fleet, split=True).demand.ravel().tolist() == [0, 10, 10, 5, 25]


def test_a_pair_is_split_at_both_ends():
    text = "id,x,y,demand,deliver to\ndepot,0,0,0,\nP,1,0,15,D\nD,2,0,0,\n"
    day = day_of(text, capacity=10, split=True)
    assert day.pairs == ((1, 3), (2, 4)) and day.demand.ravel().tolist() == [0, 10, 5, 0, 0]
    assert day.notes[-1] == "split 1 order that no vehicle can carry"


def test_a_file_with_a_matrix_is_split_too(tmp_path):
    write(Instance(distance=[[0, 3], [4, 0]], demand=[0, 20], capacity=10), tmp_path / "day.json")
    day = read(tmp_path / "day.json", split=True)
    assert day.distance.tolist() == [[0, 3, 3], [4, 0, 0], [4, 0, 0]]


def test_a_load_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match="Big would be split into 1,156 loads"):
        day_of(TABLE, capacity={"kg": 4.5}, split=True)


def test_check_and_replan_know_the_parts(cli, tmp_path):
    (tmp_path / "day.csv").write_text(TABLE)
    (tmp_path / "split.toml").write_text("split = true")
    reading = ("--capacity", "kg=4500")
    cli("solve", "day.csv", *reading, "--split", "--work-limit", 1e4, "-o", "plan.xlsx")
    assert (
        "Feasible"
        in cli("check", "day.csv", "plan.xlsx", *reading, "--config", "split.toml").stdout
    )
    assert "give split (--split) again" in cli("check", "day.csv", "plan.xlsx", *reading).stderr
    day = day_of(TABLE + "New,5,5,10,1,,\n", capacity={"kg": 4500}, split=True)
    changes = replan(day, tmp_path / "plan.xlsx", **QUICK).changes
    assert [change.id for change in changes if change.kind != "shifted"] == ["New"]
