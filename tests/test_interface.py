"""What a release promises: its names, signatures and flags, and the files that it wrote."""

import dataclasses
import inspect
import json
import shutil
import subprocess
import sys
from enum import Enum

import openpyxl
import pytest

import vrptw
from vrptw import experiments, plotting
from vrptw.cli import main

from .support.paths import DATA, ROOT

FIXTURES = ROOT / "tests" / "fixtures"


def signature(function):
    """Without annotations, which are not part of the promise."""
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def describe(name, thing):
    if inspect.isfunction(thing):
        yield f"{name}{signature(thing)}"
    elif not inspect.isclass(thing):
        yield name
    elif issubclass(thing, Enum):
        yield from (f"{name}.{member.name} = {member.value}" for member in thing)
    elif issubclass(thing, BaseException):
        yield f"{name}({thing.__base__.__name__})"
    else:
        is_made_by_users = thing not in (vrptw.Scheme, vrptw.Improvement)
        yield f"{name}{signature(thing) if is_made_by_users else ''}"
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        for member in sorted({*vars(thing), *(field.name for field in fields)}):
            if not member.startswith("_"):
                yield from describe(f"{name}.{member}", vars(thing).get(member))


def public_surface():
    for module in (vrptw, plotting, experiments):
        for name in module.__all__:
            yield from describe(f"{module.__name__}.{name}", getattr(module, name))
    for name, command in main.commands.items():
        yield from (f"vrptw {name} {' '.join(option.opts)}" for option in command.params)


def test_the_public_surface_is_the_pinned_one():
    assert sorted(public_surface()) == sorted((FIXTURES / "interface.txt").read_text().splitlines())


@pytest.mark.parametrize("suffix", ["sol", "txt", "json", "csv", "xlsx"])
def test_saved_plans_still_open(stops, suffix):
    plan = vrptw.read_solution(FIXTURES / f"plan.{suffix}", stops)
    assert (plan.is_feasible, plan.num_routes, round(plan.distance, 2)) == (True, 2, 149.76)


def test_a_workbook_of_one_sheet_is_still_checked_and_started_from(cli):
    book, day = FIXTURES / "plan.xlsx", DATA / "stops.csv"
    assert openpyxl.load_workbook(book).sheetnames == ["Schedule"]
    reading = ("--capacity", 90, "--speed", 30)
    checked = cli("check", day, book, *reading)
    solved = cli("solve", day, *reading, "--initial", book, "--fleet-only", "--threads", 1)
    for run in (checked, solved):
        assert (run.exit_code, "149.76" in run.stdout, "Warning" in run.stderr) == (0, True, False)


def test_saved_instances_still_open(stops):
    assert vrptw.read(FIXTURES / "stops.json") == stops
    for suffix in ("txt", "vrp", "json"):
        instance = vrptw.read(FIXTURES / f"instance.{suffix}").replace(ids=None)
        assert instance == experiments.generate("rc1", 6).replace(vehicles=6)


def test_geojson_is_written_as_it_was(stops, tmp_path):
    vrptw.write(vrptw.read_solution(FIXTURES / "plan.sol", stops), tmp_path / "plan.geojson")
    now, then = (
        json.loads((folder / "plan.geojson").read_text()) for folder in (tmp_path, FIXTURES)
    )
    for feature in (*now["features"], *then["features"]):  # a day may now start a little sooner
        for time in ("arrival", "start", "departure", "end"):
            feature["properties"][time] = type(feature["properties"].get(time))
    assert now == then


@pytest.mark.parametrize("name", ["bench", "study"])
def test_saved_experiments_still_resume(name, cli, tmp_path):
    for path in FIXTURES.glob(f"{name}.*"):
        shutil.copy(path, tmp_path)
    options = ("--threads", 1, "--work-limit", 1000, *["--repeats", 1] * (name == "study"))
    assert cli(name, DATA / "shortcut.vrp", *options, "-o", f"{name}.csv").exit_code == 0
    assert (tmp_path / f"{name}.csv").read_bytes() == (FIXTURES / f"{name}.csv").read_bytes()


def test_a_checkout_without_its_core_says_how_to_build_it(tmp_path):
    shutil.copytree(ROOT / "vrptw", tmp_path / "vrptw", ignore=shutil.ignore_patterns("*.so"))
    command = [sys.executable, "-S", "-c", "import vrptw"]
    message = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    assert "not built" in message
    assert f"pip install -e {tmp_path}" in message
