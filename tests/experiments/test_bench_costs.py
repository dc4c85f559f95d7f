"""Experiments on instances with rules, and against tables of costs."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest

from vrptw import InputError, Solution, read, read_solution, write
from vrptw.experiments import bench, generate, study

from ..support.paths import DATA, ROOT, SAMPLES

FLEET = SAMPLES / "fleet.vrp"
QUICK = {"work_limit": 10**5, "threads": 1}


@pytest.fixture
def sets(cli):
    """Two files of one name."""
    for folder, source in (("mixed", FLEET), ("plain", DATA / "shortcut.vrp")):
        Path("sets", folder).mkdir(parents=True)
        Path("sets", folder, "A.vrp").write_text(source.read_text())
    Path("sets/best.csv").write_text(
        "file,rounding,vehicles,cost\nmixed/A.vrp,nearest,2,100\nplain/A.vrp,exact,2,100\n"
    )
    return "--best-known", "sets/best.csv", "--work-limit", 10**5, "--threads", 1, "-o", "out.csv"


def test_bench_compares_costs_through_folders_of_folders(cli, sets):
    run = cli("bench", "sets", *sets, "--plans", "plans")
    mixed, plain = csv.DictReader(Path("out.csv").read_text().splitlines())
    assert (plain["instance"], plain["cost"], plain["gap_percent"]) == ("plain/A", "105.0", "5.0")
    plan = read_solution("plans/mixed/A.sol", read(FLEET, rounding="nearest"))
    assert plan.is_feasible
    assert float(mixed["cost"]) == plan.cost == pytest.approx(100 + float(mixed["gap_percent"]))
    assert "  plain: mean 5.00%, worst 5.00%, on the 1 of 1" in run.stdout
    assert "fleet" not in run.stdout
    assert cli("bench", "sets", *sets).stdout == run.stdout
    assert "no fleet to stop at" in cli("bench", "sets", *sets, "--stop-at-best").stderr


def test_a_name_that_two_files_have_is_never_guessed(cli, sets):
    Path("list").write_text("A")
    assert "several of the files" in cli("bench", "sets", "--list", "list", *sets).stderr
    assert "mean 5.00%" in cli("bench", "sets/plain", "--list", "list", *sets).stdout
    Path("sets/best.csv").write_text("instance,vehicles\nA,2\n")
    assert "have the same row" in cli("bench", "sets", *sets).stderr


def test_a_cost_in_the_table_sets_the_objective(tmp_path):
    # Windows make one vehicle go back and forth, where two need not.
    instance = generate("r1", 3).replace(
        coords=[(0, 0), (10, 0), (-10, 0), (10, 0)],
        time_windows=[(0, 999), (10, 10), (50, 50), (90, 90)],
        name="zigzag",
    )
    for column, vehicles, distance in (("distance", 1, 60), ("cost", 2, 40)):
        (table := tmp_path / "best.csv").write_text(f"instance,vehicles,{column}\nzigzag,1,40\n")
        [row] = bench([instance], tmp_path / f"{column}.csv", best_known=table, **QUICK)
        assert (row["vehicles"], row["distance"]) == (vehicles, distance)


def test_a_run_that_passed_over_its_tables_cost_resumes(tmp_path):
    paths, table, output = [DATA / "shortcut.vrp"], tmp_path / "best.csv", tmp_path / "out.csv"
    table.write_text("instance,vehicles,distance\nshortcut,2,100\n")
    rows, before = bench(paths, output, best_known=table, **QUICK), output.read_text()
    saved = json.loads(output.with_suffix(".settings.json").read_text())
    assert saved["settings"]["instances"] == {"shortcut": ["4e605eba8cab396a", [2, 100]]}
    table.write_text("instance,vehicles,distance,cost,rounding\nshortcut,2,100,7,dimacs\n")
    assert bench(paths, output, best_known=table, **QUICK) == rows
    assert output.read_text() == before


@pytest.mark.parametrize(
    ("row", "message"),
    [("a.vrp,up,5", "rounding must be one of"), ("a.vrp,,-5", "above 0"), (",,5", "a name")],
)
def test_a_bad_row_is_refused(tmp_path, row, message):
    (tmp_path / "best.csv").write_text(f"file,rounding,cost\n{row}\n")
    with pytest.raises(InputError, match=f"best.csv: row 2: .*{message}"):
        bench([FLEET], tmp_path / "out.csv", best_known=tmp_path / "best.csv")


def test_kinds_without_counts_are_kept_as_json(tmp_path):
    day = generate("r1", 8, rules=["fleet", "costs", "pairs"])
    [row] = bench([day], tmp_path / "out.csv", plans=tmp_path, **QUICK)
    assert round(read_solution(tmp_path / f"{day.name}.json", day).cost, 4) == row["cost"]


def test_a_study_runs_under_rules_and_takes_targets_by_file(cli, sets):
    day = generate("r1", 10, rules=["pairs", "breaks", "depots"])
    rows = study([day], "day.csv", targets={day.name: 9}, threads=[2], repeats=1, work_limit=10**5)
    assert [row["reached"] for row in rows] == [1] * 5
    run = cli("study", "sets", *sets, "--repeats", 1, "--schemes", "rare")
    assert [line.split()[::3][:2] for line in run.stdout.splitlines()[1:3]] == [
        ["mixed/A", "0/1"],
        ["plain/A", "0/1"],
    ]


@pytest.mark.filterwarnings("ignore:PyVRP")
def test_the_comparison_saves_and_scores_both_sides(tmp_path):
    pytest.importorskip("pyvrp")
    pairs = generate("r2", 2).replace(time_windows=[(0, 999)] * 3, demand=[0, 1, 1], pairs=[(1, 2)])
    write(pairs, tmp_path / "pairs.vrp")
    distance = Solution(pairs, [[1, 2]]).distance
    (tmp_path / "best.csv").write_text(
        f"instance,vehicles,distance,cost\nfleet,2,,100\npairs,1,{distance},\n"
    )
    command = [sys.executable, ROOT / "examples/compare_fleets.py", FLEET, "pairs.vrp"]
    command += ["--best-known", "best.csv", "--seconds", "0.2", "--timeout", "100", "--output", "."]
    report = subprocess.check_output(command, cwd=tmp_path, encoding="utf-8")
    assert "all, 2 instances: vrptw wins 0, ties 2 and loses 0" in report
    assert read_solution(tmp_path / "samples/fleet.pyvrp.sol", read(FLEET)).is_feasible
