"""Files as people bring them. Each folder's cases.csv has the options and the right result."""

import csv
import re
import shlex

import pytest

from ...support.paths import SAMPLES

CASES = [
    (path.parent.name, "replan" if "replan" in str(path.relative_to(SAMPLES)) else "solve", *case)
    for path in sorted(SAMPLES.glob("*/*cases.csv"))
    for case in list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:]
]


@pytest.mark.parametrize(("folder", "command", "file", "options", "right"), CASES)
def test_a_sample_gives_its_right_result(cli, monkeypatch, folder, command, file, options, right):
    monkeypatch.chdir(SAMPLES / folder)
    run = cli(command, file, *shlex.split(options), "--threads", 1, "--work-limit", 100_000)
    # Where the file may be planned rightly or asked about, the exit status says which it was.
    results = sorted(right.split(" | "), key=lambda own: own.startswith("refused"))
    right = results[-1 if run.exit_code == 2 else 0]
    outcome, *words = right.split(", ")
    if outcome == "refused":
        assert run.exit_code == 2, run.output
    else:
        vehicles, distance = outcome.split()[0], words.pop(0)
        unserved = words.pop().split()[0] if right.endswith(" unserved") else None
        assert run.exit_code == (unserved is not None and "prize" not in run.stdout), run.output
        if words and words[0].startswith("cost "):
            cost = words.pop(0).removeprefix("cost ")
            assert f"Cost:     {cost}" in run.stdout or cost == distance, run.stdout
        assert re.search(rf"Vehicles: {vehicles}\b", run.stdout), run.stdout
        assert f"Distance: {distance}" in run.stdout
        assert unserved is None or re.search(rf"Unserved\D+{unserved}\b", run.stdout), run.stdout
    # The names of the files must not supply the words.
    message = re.sub(r"[\w-]+\.(csv|json|xlsx|vrp)", "", run.stderr)
    for word in words:
        assert word in message
