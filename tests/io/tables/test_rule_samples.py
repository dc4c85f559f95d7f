"""One small table for each rule of a real day. cases.csv has the options and the right result."""

import csv
import re
import shlex

import pytest

from ...support.paths import SAMPLES

FOLDER = SAMPLES / "rules"
CASES = list(csv.reader((FOLDER / "cases.csv").read_text(encoding="utf-8").splitlines()))[1:]


@pytest.mark.parametrize(("file", "options", "right"), CASES)
def test_a_sample_gives_its_right_result(cli, monkeypatch, file, options, right):
    monkeypatch.chdir(FOLDER)
    run = cli("solve", file, *shlex.split(options), "--threads", 1, "--work-limit", 100_000)
    outcome, *words = right.split(", ")
    if outcome == "refused":
        assert run.exit_code == 2, run.output
        assert all(word in run.stderr for word in words)
        return
    distance, *unserved = words
    assert run.exit_code == len(unserved), run.output
    assert re.search(rf"Vehicles: {outcome.split()[0]}\b", run.stdout), run.stdout
    assert f"Distance: {distance}" in run.stdout
    for count in unserved:
        assert re.search(rf"Unserved\D+{count.split()[0]}\b", run.stdout), run.stdout
