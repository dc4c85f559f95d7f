import subprocess
import sys

import pytest

from vrptw import InputError, Solution, read, solve, write

from ...support.fuzzing import LI_LIM_SAMPLE


@pytest.fixture
def opened(tmp_path):
    def opened(text):
        (tmp_path / "day").write_text(text)
        return read(tmp_path / "day")

    return opened


def test_the_nodes_and_pairs_are_the_files(opened):
    instance = opened(LI_LIM_SAMPLE)
    assert instance.pairs == ((2, 1), (3, 4))
    assert instance.demand.tolist() == [0, 0, 7, 5, 0]
    assert instance.time_windows[3].tolist() == [0, 4]
    assert instance.service_time.tolist() == [0, 1, 1, 2, 2]
    assert (instance.capacity, instance.vehicles, instance.name) == (10, 1, "day")
    assert Solution(instance, [[2, 1], [3, 4]]).distance == 30


def test_the_vehicle_count_does_not_bind(opened):
    plan = solve(opened(LI_LIM_SAMPLE), work_limit=20_000, threads=1).solution
    assert sorted(plan.routes) == [(2, 1), (3, 4)]


def test_rows_in_another_order_keep_their_numbers(opened):
    head, *rows = LI_LIM_SAMPLE.splitlines()
    assert opened("\n\n".join(["", head, *reversed(rows)]).replace("\t", "  ")) == opened(
        LI_LIM_SAMPLE
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2\t0\t4\n", "2\t0\t1\n", "line 5: node 3 names 1, as node 2 on line 4 .* two pairs"),
        ("2\t0\t4\n", "2\t2\t4\n", "line 5: node 3 is in two pairs: with 2 and with 4"),
        ("2\t0\t4\n", "2\t0\t3\n", "line 5: node 3 is paired with itself"),
        ("2\t0\t4\n", "2\t0\t5\n", "line 5: node 3 names the partner 5, which does not exist"),
        ("2\t0\t4\n", "2\t0\t-1\n", "line 5: node 3 names the partner -1, which does not exist"),
        ("2\t0\t4\n", "2\t0\t0\n", "line 5: node 3 has no partner"),
        ("2\t0\t4\n", "2\t0\t4.5\n", "line 5: '4.5' is not a whole number"),
        ("2\t3\t0\n", "2\t0\t3\n", "line 5: node 3 has the delivery 4 on line 6, which does not"),
        ("-5", "-6", "line 5: node 3 picks up 5, and its delivery 4 on line 6 has -6"),
        ("-5", "0", "line 5: node 3 picks up 5, and its delivery 4 on line 6 has 0"),
        ("100\t0\t0\t0", "100\t0\t0\t2", "line 2: node 0 is the depot"),
        ("4\t9", "7\t9", "line 6: there is a node 7, but no node 4"),
        ("4\t9", "3\t9", "line 6: node 3 is already on line 5"),
        ("0\t60", "70\t60", "line 6: customer 4: the window closes at 60"),
        ("2\t3\t0\n", "2", "line 6: expected 9 values"),
        ("10\t1\n", "10\t2\n", "line 1: a speed of 2 is not modelled"),
        ("1\t10\t1\n", "1\t-10\t1\n", "line 1: capacity must be at least 0"),
    ],
)
def test_a_fault_is_named_by_its_line(opened, old, new, message):
    assert LI_LIM_SAMPLE.count(old) == 1
    with pytest.raises(InputError, match=message):
        opened(LI_LIM_SAMPLE.replace(old, new))


@pytest.mark.parametrize("name", ["lc101", "lrc206", "lr1_2_1"])
def test_the_independent_judge_accepts_our_plan(name, benchmarks, tmp_path):
    path = benchmarks / "li-lim" / f"{name}.txt"
    plan = solve(read(path), work_limit=300_000, threads=1).solution
    write(plan, tmp_path / "plan.sol")
    command = [sys.executable, benchmarks.parent / "check_fleet.py", path, tmp_path / "plan.sol"]
    assert subprocess.check_output(command, text=True) == f"{plan.num_routes} {plan.distance:.2f}\n"
