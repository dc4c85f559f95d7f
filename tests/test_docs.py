"""Runs the examples, and each python and console block of the README and the manual."""

import re
import shlex
import subprocess
import sys

import pytest

from .support.paths import DATA, ROOT

BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.S | re.M)
PAGES = [
    page
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
    if BLOCK.search(page.read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_code_on_a_page_runs(page, cli, tmp_path):
    (tmp_path / "data").symlink_to(DATA)
    names = {"__name__": "page"}
    for language, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if language == "python":
            exec(compile(code, page.name, "exec"), names)
        for command in re.findall(r"^\$ vrptw (.*)", code.replace("\\\n", " "), re.M):
            run = cli(*shlex.split(command))
            assert run.exit_code == 0, run.stderr


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("spreadsheet_to_schedule", "Vehicle 2"),
        ("fleet_size", "18*"),
        ("own_heuristic", "feasible: True"),
        ("start_for_pyvrp", "feasible: True"),
        ("dask_batch", "rc1-100-5 <Solution"),
    ],
)
def test_an_example_runs(script, expected, tmp_path):
    command = [sys.executable, ROOT / "examples" / f"{script}.py"]
    assert expected in subprocess.check_output(command, cwd=tmp_path, encoding="utf-8", timeout=200)
