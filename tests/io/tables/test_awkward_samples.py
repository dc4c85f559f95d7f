"""Files as people bring them. cases.csv has the options and the right result of each."""

import csv
import re
import shlex

import pytest

from ...support.paths import SAMPLES

FOLDER = SAMPLES / "awkward"
CASES = list(csv.reader((FOLDER / "cases.csv").read_text(encoding="utf-8").splitlines()))[1:]


@pytest.mark.parametrize(("file", "options", "right"), CASES)
def test_a_sample_gives_its_right_result(cli, monkeypatch, file, options, right):
    monkeypatch.chdir(FOLDER)
    run = cli("solve", file, *shlex.split(options), "--threads", 1, "--work-limit", 2000)
    outcome, *words = right.split(", ")
    if outcome == "refused":
        assert run.exit_code == 2, run.output
    else:
        assert run.exit_code == 0, run.output
        vehicles, distance = outcome.split()[0], words.pop(0)
        assert re.search(rf"Vehicles: {vehicles}\b", run.stdout), run.stdout
        assert f"Distance: {distance}" in run.stdout
    # The names of the files must not supply the words.
    message = re.sub(r"[\w-]+\.(csv|json|xlsx|vrp)", "", run.stderr)
    for word in words:
        assert word in message
