"""What standard error shows, off a terminal, while the user waits."""

import time
from types import SimpleNamespace

import pytest

from vrptw import write
from vrptw._model.display.status import report
from vrptw.cli import progress
from vrptw.experiments import generate


def next_lines(capsys):
    for _ in range(6000):
        if text := capsys.readouterr().err:
            break
        time.sleep(0.01)
    return text


def test_a_quick_step_says_nothing(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_STEPS", 1000)
    with progress.status("reading"):
        report("still reading")
    assert capsys.readouterr().err == ""


def test_a_slow_step_is_named_without_a_word_from_itself(capsys, monkeypatch):
    monkeypatch.setattr(progress, "_SECONDS_BEFORE_STEPS", 0)
    with progress.status("reading"):
        assert next_lines(capsys) == "reading\n"


def test_the_latest_of_the_texts_that_came_too_soon_is_shown_later(capsys, monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: clock.now))
    with progress.status("setting up") as show:
        for vehicles in (24, 21, 18):
            show(f"{vehicles} vehicles")
        assert capsys.readouterr().err == "24 vehicles\n"
        clock.now = 1.0
        assert next_lines(capsys) == "18 vehicles\n"
        clock.now = 2.0
        show("18 vehicles")
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize("step", ["making a first plan", "writing the sheet of vehicle 2 of"])
def test_a_large_day_reports_its_slow_steps(cli, monkeypatch, step):
    steps = []
    monkeypatch.setattr(progress._Log, "mention", lambda _, text: steps.append(text))
    write(generate("r2", 1501, seed=0), "day.txt")
    outputs = ("-o", "plan.xlsx") * step.startswith("writing")
    assert cli("solve", "day.txt", "--fleet-only", "--work-limit", 1000, *outputs).exit_code == 0
    assert any(text.startswith(step) for text in steps)
