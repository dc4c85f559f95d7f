import csv
import math
from pathlib import Path

import pytest

from vrptw import InputError, Solution, read
from vrptw.experiments import bench, generate, study
from vrptw.experiments.generator import KINDS
from vrptw.experiments.study_report import estimate, points_of, tabulate

from ..support.paths import DATA


def rows_of(path):
    with Path(path).open() as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", [0, 1, 2000])
def test_generated_instances_are_feasible_and_seeded(kind, size):
    instance = generate(kind, size, seed=5, window=0.01)
    assert Solution(instance, [[node] for node in range(1, size + 1)]).is_feasible
    assert instance == generate(kind, size, seed=5, window=0.01)
    assert not size or (instance.coords != generate(kind, size, seed=6).coords).any()


def test_the_demo_instance_is_the_generators(cli):
    assert cli("generate", "rc1", 200, "--seed", 1).stdout == (DATA / "rc1-200-1.txt").read_text()


def test_bench_reports_the_gap_only_where_the_fleet_is_equal_and_resumes(cli):
    Path("set").mkdir()
    for name in "ab":
        Path("set", f"{name}.vrp").write_text((DATA / "shortcut.vrp").read_text())
    Path("best.csv").write_text("instance,vehicles,distance\na,2,100\nb,1,100\n")
    command = (
        "bench",
        "set",
        "--best-known",
        "best.csv",
        "--work-limit",
        10**5,
        "-o",
        "out.csv",
        "--plans",
        "plans",
    )
    run = cli(*command)
    assert "Best-known fleet on 1 of 2; 1 vehicle over" in run.stdout
    assert "on the 1 whose fleet equals the best known: mean 5.00%" in run.stdout
    assert [row["gap_percent"] for row in rows_of("out.csv")] == ["5.0", ""]
    assert cli("check", "set/a.vrp", "plans/a.sol").exit_code == 0
    before = Path("out.csv").read_text()
    assert cli(*command).stdout == run.stdout
    assert Path("out.csv").read_text() == before
    assert "other settings: seed (0, not 1)" in cli(*command, "--seed", 1).stderr
    Path("some.list").write_text("b\n")
    assert (
        "1 instance: 2 vehicles"
        in cli("bench", "set", "--list", "some.list", "--fleet-only", "-o", "b.csv").stdout
    )


def test_bench_never_overwrites_another_file(tmp_path):
    (tmp_path / "mine.csv").write_text("precious")
    with pytest.raises(InputError, match="it exists"):
        bench([DATA / "shortcut.vrp"], tmp_path / "mine.csv")
    assert (tmp_path / "mine.csv").read_text() == "precious"


class EveryThird:
    name = "third"

    def next_period(self, state):
        return 3


def test_a_killed_study_resumes_without_losing_or_repeating_a_run(tmp_path):
    def kill_at_five(done, total, row):
        if done == 5:
            raise KeyboardInterrupt

    instance = generate("r1", 30)
    options = {
        "schemes": ["rare", EveryThird()],
        "threads": [1, 2],
        "repeats": 3,
        "work_limit": 10**5,
    }
    whole = study([instance], tmp_path / "whole.csv", **options)
    path = tmp_path / "killed.csv"
    with pytest.raises(KeyboardInterrupt):
        study([instance], path, progress=kill_at_five, **options)
    first_five = path.read_text()
    path.write_text(first_five + "r1-30-0,rare,2,")
    resumed = study([instance], path, **options)
    assert path.read_text().startswith(first_five)
    assert len(rows_of(path)) == len({row["seed"] for row in resumed}) == 12
    assert [row | {"seconds": 0} for row in resumed] == [row | {"seconds": 0} for row in whole]
    assert len(study([instance], path, **options | {"repeats": 4})) == 16
    for instances, changes in (
        ([instance], {"threads": [1]}),
        ([instance.replace(capacity=99)], {}),
    ):
        with pytest.raises(InputError, match="other settings"):
            study(instances, path, **options | changes)


def test_misses_are_counted_and_never_averaged_in():
    run = {
        "instance": "a",
        "scheme": "rare",
        "threads": 4,
        "cores": 2,
        "seconds": 1,
        "critical_work": 1,
    }
    [point] = points_of(
        [run | {"reached": hit, "distance": t} for hit, t in ((1, 10), (1, 14), (0, 99))]
    )
    assert (point.runs, point.misses, point.is_oversubscribed) == (3, 1, True)
    assert point.estimates["distance"] == pytest.approx((12, 2 * 12.7062), abs=1e-3)
    assert math.isnan(estimate([]).mean)


@pytest.mark.parametrize(
    ("hits", "words"),
    [
        ((0, 0), "2/2 no run reached the target"),
        ((1, 0), "1/2 10.0 (one run) 1.000 (one run) 5 (one run)"),
        ((1, 1), "0/2 10.0 +- 0.0 1.000 +- 0.000 5 +- 0"),
    ],
)
def test_the_table_says_in_words_what_too_few_runs_leave_unknown(hits, words):
    run = {"instance": "a", "scheme": "rare", "threads": 1, "cores": 2}
    run |= {"distance": 10, "seconds": 1, "critical_work": 5}
    line = tabulate([run | {"reached": hit} for hit in hits]).splitlines()[1]
    assert line.split() == f"a rare 1 {words}".split()


def test_the_study_command_prints_a_table_and_draws_the_figure(cli):
    cli("generate", "c1", 20, "-o", "a.txt")
    assert read("a.txt").num_customers == 20
    options = (
        "--schemes",
        "adaptive,none",
        "--threads",
        "1,2",
        "--repeats",
        2,
        "--work-limit",
        10**5,
    )
    run = cli("study", "a.txt", "--target", "a=1", *options, "-o", "s.csv", "--figure", "s.png")
    assert (run.exit_code, run.stdout.count("2/2")) == (0, 4)
    assert "left" in run.stderr
    assert Path("s.png").read_bytes().startswith(b"\x89PNG")
