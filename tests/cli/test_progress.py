"""What standard error shows, off a terminal, while the user waits."""

import time

import pytest

from vrptw import write
from vrptw._model.display.status import report
from vrptw.cli import progress
from vrptw.experiments import generate


def test_a_quick_step_says_nothing(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_STEPS", 1000)
    with progress.status("reading"):
        report("still reading")
    assert capsys.readouterr().err == ""


def test_a_slow_step_is_named_without_a_word_from_itself(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_STEPS", 0)
    with progress.status("reading"):
        while not (text := capsys.readouterr().err):
            time.sleep(0.01)
    assert text == "reading\n"


@pytest.mark.parametrize("step", ["making a first plan", "writing the sheet of vehicle 2 of"])
def test_a_large_day_reports_its_slow_steps(cli, monkeypatch, step):
    steps = []
    monkeypatch.setattr(progress._Line, "set", lambda _, text: steps.append(text))
    write(generate("r2", 1501, seed=0), "day.txt")
    outputs = ("-o", "plan.xlsx") * step.startswith("writing")
    assert cli("solve", "day.txt", "--fleet-only", "--work-limit", 1000, *outputs).exit_code == 0
    assert any(text.startswith(step) for text in steps)
