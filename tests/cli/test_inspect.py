"""vrptw inspect"""

import re

from ..support.paths import DATA, SAMPLES

FIRMS = SAMPLES / "firms"


def lines_of(run):
    return [re.sub(r"  +", "|", line.strip()) for line in run.stdout.split("\n")]


def test_it_shows_each_column_of_each_sheet_and_solves_nothing(cli):
    run = cli("inspect", DATA / "orders.xlsx", "--speed", 40)
    assert run.exit_code == 0
    assert {
        "Weight (kg)|demand (kg)|140",
        "Chilled?|skills that the vehicle needs|N",
        "sheet Vehicles: 3 rows",
        "Lunch (min)|length of a break (min)|30",
        "sheet Depots: 2 rows",
        "Read 10 customers, 2 depots and 3 vehicles.",
    } <= set(lines_of(run))
    assert "Distance" not in run.output


def test_after_a_refusal_it_shows_what_was_understood(cli, tmp_path):
    (tmp_path / "vans.csv").write_text("Reg,Payload,Takes\nXX21 AAA,10,4\n")
    run = cli("inspect", FIRMS / "three.csv", "--fleet", "vans.csv")
    assert (run.exit_code, "--fleet-columns" in run.stderr) == (2, True)
    assert {"Payload|capacity|10", "Takes|a question|4", "demand|demand|8"} <= set(lines_of(run))


def test_a_file_that_is_no_table_is_counted(cli):
    assert "Read 4 customers, 1 depot" in cli("inspect", DATA / "shortcut.vrp").stdout
