"""What `solve` prints of a fleet's day."""

import pytest

import vrptw
from vrptw import Break, Instance, Vehicle

from ..support.paths import DATA

QUICK = ("--work-limit", 20_000, "--threads", 1)


def test_a_fleet_of_single_vehicles_is_counted_and_not_listed(cli):
    output = cli("solve", DATA / "bakery.json", *QUICK).output
    assert "\nUsed:     2 of 2 vehicles\n" in output
    assert "Kinds:" not in output


@pytest.mark.parametrize(
    ("rest", "line"),
    [
        (Break(5, 0, 0), "[break at 0] > [yard] > shop > [yard]"),
        (Break(5, 200, 200), "shop"),
        (Break(5, 55, 55), "shop > [break at 55]"),
    ],
)
def test_a_break_is_shown_unless_the_day_ends_before_it(cli, rest, line):
    instance = Instance(
        ids=["yard", "shop"],
        coords=[(0, 0), (10, 0)],
        time_windows=[(0, 300), (50, 50)],
        fleet=[Vehicle(breaks=[rest])],
    )
    vrptw.write(instance, "day.json")
    assert f": {line}\n" in cli("solve", "day.json", *QUICK).output


def test_a_skill_that_is_a_number_is_called_a_skill():
    instance = Instance(coords=[(0, 0), (1, 0)], needs={1: {"7"}}, fleet=[Vehicle()])
    assert "lacks skill 7, which" in vrptw.Solution(instance, [[1]]).violations[0].message
    with pytest.raises(vrptw.UnservableError, match="needs skill 7, which no vehicle has"):
        vrptw.solve(instance, work_limit=1)
