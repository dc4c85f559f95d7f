"""Imports run one way among the model's files, those for types included."""

import ast
import os
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest

import vrptw

from .support.paths import DATA, ROOT

PACKAGE = ROOT / "vrptw"
# Each may import only those before it.
PUBLIC = ("errors", "params", "vehicle", "instance", "solution", "result", "_matching")
FILES = {
    **{f"vrptw.{name}": PACKAGE / f"{name}.py" for name in PUBLIC},
    **{
        ".".join(path.relative_to(ROOT).with_suffix("").parts): path
        for path in PACKAGE.glob("_model/**/[a-z]*.py")
    },
}


def imports_of(module):
    names = set()
    for node in ast.walk(ast.parse(FILES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            names |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            inner = {f"{base}.{alias.name}" for alias in node.names}
            names |= inner if inner <= set(FILES) else {base}
    return {name for name in names if name.partition(".")[0] == "vrptw"}


def test_the_model_imports_only_itself_and_in_no_circle():
    graph = {module: imports_of(module) for module in FILES}
    assert "vrptw._model.travel" in graph["vrptw.instance"]
    assert set(TopologicalSorter(graph).static_order()) == set(FILES)


def test_no_file_imports_one_above_it():
    for module in FILES:
        name = module.removeprefix("vrptw.")
        above = PUBLIC[PUBLIC.index(name if name in PUBLIC else "instance") :]
        assert not imports_of(module) & {f"vrptw.{other}" for other in above}, module


def test_the_files_and_the_search_do_not_import_each_other():
    for folder, other in (("io", "_search|_core"), ("_search", "io")):
        paths = list((PACKAGE / folder).rglob("*.py"))
        pattern = re.compile(rf"from (\.+|vrptw\.)({other})\b")
        assert paths
        assert [path.name for path in paths if pattern.search(path.read_text("utf-8"))] == []


def test_a_plain_solve_loads_no_files_timetables_or_reasons():
    script = (
        "import sys, vrptw\n"
        "vrptw.solve(vrptw.Instance(coords=[(0, 0), (1, 1)]), work_limit=1, threads=1)\n"
        "print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    unused = (
        "io",
        "editor",
        "cluster",
        "_model.check.timetables",
        "_search.proofs.reasons",
        "_search.parallel.islands",
    )
    assert "vrptw._search.run" in loaded
    assert not loaded & {f"vrptw.{name}" for name in unused}


def printed_by(script, *arguments):
    environment = {key: value for key, value in os.environ.items() if "BLAS" not in key}
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.check_output(command, text=True, env=environment).splitlines()[-1].split()


def loaded_by(*arguments, before=""):
    script = (
        f"import sys; from vrptw.cli import main; {before}\n"
        "assert main(sys.argv[1:], standalone_mode=False) == 0; print(*sys.modules)"
    )
    return set(printed_by(script, *arguments))


def within(modules, package):
    return {name.removeprefix(f"{package}.") for name in modules if name.startswith(f"{package}.")}


QUICK = ("--fleet-only", "--threads", 1, "--work-limit", 1000)
SOLOMON = ROOT / "tests" / "fixtures" / "instance.txt"
HEAVY = {"scipy", "rich", "matplotlib", "openpyxl", "jinja2", "zipfile", "zoneinfo", "numpy.ma"}


def test_the_package_alone_loads_nothing_and_still_has_its_modules():
    assert "numpy" not in printed_by("import sys, vrptw.cli; print(*sys.modules)")
    script = "import vrptw; print(vrptw.errors.InputError is vrptw.InputError, hasattr(vrptw, 'x'))"
    assert printed_by(script) == ["True", "False"]
    assert sorted(sum(vrptw._ON_FIRST_USE.values(), ())) == sorted(vrptw.__all__)


def test_solving_a_benchmark_loads_no_tables_writers_or_other_commands():
    loaded = loaded_by("solve", SOLOMON, *QUICK, "--rounding", "dimacs")
    formats = {"vrplib", "vrplib.syntax", "solomon", "format_support"}
    assert within(loaded, "vrptw.io.formats") == formats  # those that tell what the file is
    shared = ("loading", "options", "planning", "progress", "signals")
    assert within(loaded, "vrptw.cli") == {*shared, "solve"}
    assert not within(loaded, "vrptw.io.tables")
    assert not loaded & {*HEAVY, "csv", "vrptw.io.writing", "vrptw.experiments", "vrptw.editor"}


def test_solving_a_csv_loads_no_workbooks_and_only_the_writer_that_is_asked_for(tmp_path):
    options = ("--capacity", 90, "--speed", 30, "-o", tmp_path / "plan.sol")
    loaded = loaded_by("solve", DATA / "stops.csv", *QUICK, *options)
    assert {"vrptw.io.tables.table", "vrptw.io.formats.route_lists"} <= loaded
    assert not {name for name in loaded if re.search("vroom|writing$", name)} - {"vrptw.io.writing"}
    assert not loaded & {*HEAVY, "json", "vrptw.io.reports.schedules"}
    unused = {"fleet", "sources.frames", "travel"}
    assert not within(loaded, "vrptw.io.tables") & unused


def test_checking_a_plan_loads_no_search():
    plan = ROOT / "tests" / "fixtures" / "plan.sol"
    loaded = loaded_by("check", DATA / "stops.csv", plan, "--capacity", 90, "--speed", 30)
    assert not within(loaded, "vrptw._search") | within(loaded, "vrptw._core")


@pytest.mark.parametrize(("delay", "is_shown"), [(1000, False), (0, True)])
def test_on_a_terminal_only_a_longer_run_loads_the_display(delay, is_shown):
    before = (
        "sys.stderr.isatty = lambda: True; from vrptw.cli import progress; "
        f"progress._SECONDS_BEFORE_DISPLAY = {delay}"
    )
    assert ("rich" in loaded_by("solve", SOLOMON, *QUICK, before=before)) == is_shown


@pytest.mark.parametrize(
    ("host", "expected"), [("", ["1", "True", "True"]), ("import numpy", ["None", "False", "True"])]
)
def test_only_a_process_of_our_own_is_tuned(host, expected):
    script = (
        f"{host}\nimport gc, os; from vrptw.cli import main; main.commands['check']\n"
        "print(os.environ.get('OPENBLAS_NUM_THREADS'), gc.get_freeze_count() > 999, gc.isenabled())"
    )
    assert printed_by(script) == expected
