"""The command `explain`, and the files that it writes."""

import json
import re
import signal
import subprocess
import sys
from xml.etree import ElementTree

import pytest

import vrptw
from vrptw import Instance, Solution

from ...support.paths import DATA

QUICK = ("--threads", 1, "--work-limit", 1e7)
ODD = "</script><b>$x^$"


@pytest.fixture
def day(tmp_path):
    """One vehicle would carry 4 of 5, reach the second customer at 30, and be back at 40."""
    instance = Instance(
        ids=["depot", "east", ODD],
        coords=[(0, 0), (10, 0), (-10, 0)],
        demand=[0, 2, 2],
        capacity=5,
        time_windows=[(0, 100), (0, 12), (0, 27.5)],
    )
    vrptw.write(instance, tmp_path / "day.json")
    return instance


def test_the_json_has_the_four_changes_and_the_trade_off(cli, day, tmp_path):
    run = cli("explain", "day.json", *QUICK, "--json", "-o", "why.json", "-o", "plan.sol")
    content = json.loads(run.stdout)
    assert run.exit_code == 0 and content == json.loads((tmp_path / "why.json").read_text())
    assert (content["vehicles"], content["lower_bound"]) == (2, 2)
    savings = [(s["change"], s["status"], s["amount"], s["routes"]) for s in content["savings"]]
    assert savings[:3] == [
        ("capacity", "impossible", None, None),
        ("lateness", "found", 2.5, [[1, 2]]),
        ("shift", "impossible", None, None),
    ]
    _, lateness, _, customers = content["savings"]
    assert (lateness["customer_ids"], lateness["late_by"]) == ([ODD], [2.5])
    assert (customers["change"], customers["amount"]) == ("customers", 1)
    assert sorted(customers["customers"] + customers["routes"][0]) == [1, 2]
    rows = [(row["max_vehicles"], row["distance"]) for row in content["trade_off"]]
    assert rows == [(1, 20), (2, 40)]
    for name in ("why.json", "plan.sol"):
        assert vrptw.read_solution(tmp_path / name, day).is_feasible


def test_it_reads_what_solve_reads_and_gives_each_measure(cli):
    options = ("--speed", 40, "--capacity", "kg=800,m3=6", *QUICK)
    capacity = json.loads(cli("explain", DATA / "firm.csv", *options, "--json").stdout)["savings"][
        0
    ]
    assert [(m["measure"], m["amount"]) for m in capacity["measures"]] == [
        ("kg", None),
        ("m3", 0.5),
    ]
    run = cli("explain", DATA / "firm.csv", *options)
    assert re.search(r"m3 alone +50% more, the least possible", run.stdout)
    assert re.search(r"^ +2 +2 +6 +75.60$", run.stdout, re.M)
    assert re.match(r"(Note.*\n)*at [\d.]+ s: 2 vehicles", run.stderr)


def test_the_exit_status_is_that_of_solve(cli, day, tmp_path):
    vrptw.write(day.replace(demand=[0, 2, 9]), tmp_path / "heavy.json")
    refused = cli("explain", "heavy.json", *QUICK)
    assert refused.exit_code == 2 and "heavy.json: 1 customer cannot be" in refused.stderr
    assert cli("explain", "heavy.json", *QUICK, "--allow-unserved").exit_code == 1
    for output, cause in (("why.doc", "suffix"), ("day.json", "never overwritten")):
        run = cli("explain", "day.json", "-o", output)
        assert run.exit_code == 2 and cause in run.stderr and "vehicles" not in run.stderr


def test_it_starts_from_a_plan(cli, medium, tmp_path):
    plan = vrptw.solve(medium, work_limit=2 * 10**7, threads=1).solution
    vrptw.write(medium, tmp_path / "in.txt")
    vrptw.write(plan, tmp_path / "plan.sol")
    run = cli("explain", "in.txt", "--work-limit", 1, "--initial", "plan.sol", "--json")
    assert Solution(medium, json.loads(run.stdout)["routes"]) == plan


def test_the_picture_has_the_curves_and_the_answers(cli, day, tmp_path):
    import matplotlib

    with matplotlib.rc_context({"svg.fonttype": "none"}):
        assert cli("explain", "day.json", *QUICK, "-o", "why.svg", "-o", "why.png").exit_code == 0
    texts = [text.strip() for text in ElementTree.parse(tmp_path / "why.svg").getroot().itertext()]
    assert {"Customers served with fewer vehicles", "40.00"} <= set(texts)
    assert (
        f"lateness: up to 2.5, at 1 customer, the least possible "
        f"({ODD} by 2.5; --max-late 2.5 allows that)" in texts
    )
    assert (tmp_path / "why.png").read_bytes().startswith(b"\x89PNG")


def test_the_page_has_the_answers_and_keeps_an_id_as_text(cli, day, tmp_path):
    assert cli("explain", "day.json", *QUICK, "-o", "why.html").exit_code == 0
    page = (tmp_path / "why.html").read_text(encoding="utf-8")
    answers = page[page.index('<section id="savings"') : page.index('<section id="summary"')]
    assert "the least possible: &lt;/script&gt;&lt;b&gt;$x^$ by 2.5" in answers
    assert ODD not in page and answers.count("<circle") == 2


@pytest.mark.parametrize("customers", [0, 1])
def test_there_are_files_even_with_nothing_to_save(customers, tmp_path):
    nearly_empty = Instance(coords=[(0, 0), (1, 1)][: customers + 1])
    found = vrptw.explain(nearly_empty, work_limit=10**6, threads=1)
    for suffix in ("json", "html", "svg"):
        vrptw.write(found, path := tmp_path / f"why.{suffix}")
        assert "does not apply" in path.read_text(encoding="utf-8")


def test_ctrl_c_still_prints_and_writes_what_is_known(medium, tmp_path):
    vrptw.write(medium, tmp_path / "in.txt")
    words = ["explain", "in.txt", "--time-limit", "600", "--threads", "1", "--json", "-o", "a.json"]
    with subprocess.Popen(
        [sys.executable, "-m", "vrptw", *words],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        assert any("vehicles" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        content = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, content["stop_reason"]) == (130, "interrupted")
    assert len(content["savings"][3]["routes"]) < content["vehicles"]
    assert content == json.loads((tmp_path / "a.json").read_text())
