"""Imports run one way, also `cimport` and those for types, and a run loads only what it uses."""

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
FILES = [path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".pyx", ".pxd")]
IMPORT = re.compile(r"^ *from (\.[\w.]*|vrptw[\w.]*) (c?import) (\([^)]*\)|.*)", re.M)
# A file imports only from its own layer and from earlier ones. Its layer is the one with the
# longest name that its module begins with.
LAYERS = (
    "_core.arena _core.rng _core.strategy",
    "_core.proof",
    "_core.routes",
    "_core.operators _core.worker _core.team",
    "_core.fleet",
    "_core.distance",
    "_core",
    "errors params vehicle _model",
    "_roads",
    "instance",
    "solution",
    "changes",
    "result _matching _variants _replan cooperation",
    "answers",
    "io plotting",
    "_search",
    "minimizer optimizer solver editor",
    "_explain",
    "explanation cluster replanning",
    "experiments",
    "cli __main__",
)


def module_of(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


def imports_of(path):
    """A `cimport` reads a .pxd, and so does a .pyx of the same name."""
    found = {path.with_suffix(".pxd")} if path.suffix == ".pyx" else set()
    for source, verb, names in IMPORT.findall(path.read_text(encoding="utf-8")):
        base = resolve_name(source, ".".join(path.parent.relative_to(ROOT).parts))
        for module in (base, *(f"{base}.{name}" for name in re.findall(r"\w+", names))):
            suffixes = [".pxd"] if verb == "cimport" else [".py", ".pyx"]
            found |= {ROOT / f"{module.replace('.', '/')}{suffix}" for suffix in suffixes}
    return found.intersection(FILES)


def layer_of(path):
    return max(
        (len(name), index)
        for index, names in enumerate(LAYERS)
        for name in names.split()
        if f"{module_of(path)}.".startswith(f"{name}.")
    )[1]


def test_no_files_import_each_other_in_a_circle():
    graph = {path: imports_of(path) for path in FILES}
    assert PACKAGE / "_model/travel.py" in graph[PACKAGE / "instance.py"]
    assert PACKAGE / "_core/routes/plan.pxd" in graph[PACKAGE / "_core/fleet/removal.pyx"]
    assert set(TopologicalSorter(graph).static_order()) == set(FILES)


def test_no_file_imports_from_a_later_layer():
    files = [path for path in FILES if path != PACKAGE / "__init__.py"]
    edges = [(path, other) for path in files for other in imports_of(path)]
    assert len(edges) > 500
    assert [(module_of(a), module_of(b)) for a, b in edges if layer_of(a) < layer_of(b)] == []


@pytest.mark.parametrize(
    ("folder", "others"), [("io", "_search|_core|_explain"), ("_model", "_core")]
)
def test_the_files_and_the_check_know_nothing_of_the_search(folder, others):
    files = [path for path in FILES if module_of(path).startswith(folder)]
    imported = {module_of(other) for path in files for other in imports_of(path)}
    assert "errors" in imported
    assert [name for name in imported if re.match(others, name)] == []


def test_operators_leave_windows_prices_and_the_kind_of_instance_to_others():
    """They ask `routes`, or read the strategy."""
    fields = "ready|due|service|latest_start|pace|(?:fixed|distance|driving)_cost|has_pairs"
    fields += "|terms|duration_cost|overtime_cost|overtime_after"
    pattern = re.compile(rf"\.({fields}|has_choices|metric)\b")
    files = [p for p in FILES if re.match(r"_core\.(operators|fleet|distance)", module_of(p))]
    assert pattern.search((PACKAGE / "_core/routes/bounds.pxd").read_text("utf-8"))
    assert len(files) > 30
    assert [path.name for path in files if pattern.search(path.read_text("utf-8"))] == []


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
        "_search.proofs.precedence",
        "_search.parallel.islands",
    )
    assert "vrptw._search.run" in loaded
    assert not loaded & {f"vrptw.{name}" for name in unused}


def test_reading_anything_else_loads_no_pyvrp():
    script = (
        "import sys, vrptw; vrptw.to_pyvrp\n"
        "vrptw.read({'x': [0, 1], 'y': [0, 1]}, depot=0); vrptw.read(sys.argv[1])\n"
        "print(*sys.modules)"
    )
    assert "pyvrp" not in printed_by(script, SOLOMON)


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
HEAVY = {"scipy", "rich", "matplotlib", "openpyxl", "jinja2", "zoneinfo", "xlsxwriter"}


def test_the_package_alone_loads_nothing():
    assert "numpy" not in printed_by("import sys, vrptw.cli; print(*sys.modules)")
    assert not hasattr(vrptw, "x")


def test_solving_a_benchmark_loads_no_tables_writers_or_other_commands():
    loaded = loaded_by("solve", SOLOMON, *QUICK, "--rounding", "dimacs")
    formats = {"vrplib", "vrplib.syntax", "solomon", "format_support"}
    assert within(loaded, "vrptw.io.formats") == formats  # those that tell what the file is
    shared = ("help_groups", "inputs", "loading", "options", "outputs", "planning", "progress")
    assert within(loaded, "vrptw.cli") == {*shared, "signals", "solve"}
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


def test_the_rules_of_an_instance_are_reached_only_through_rules_of():
    reaches = re.compile(r"(?<!self)\._(rules|progress)\b")
    sources = PACKAGE.rglob("*.py")
    found = {path.name for path in sources if reaches.search(path.read_text(encoding="utf-8"))}
    assert found == {"instance.py"}
