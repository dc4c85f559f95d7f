"""A file of options."""

import json
from dataclasses import fields
from pathlib import Path

import pytest

from vrptw import InputError, read
from vrptw.cli import main
from vrptw.io.config import OF_COMMANDS, save_answers
from vrptw.io.read_options import ReadOptions

from ..support.paths import DATA

QUICK = "threads = 1\nwork-limit = 20000\n"
STOPS = "id,x,y,Crates,Wait\ndepot,0,0,0,\nA,3,4,2,5\nB,-3,-4,2,5\n"


@pytest.fixture
def firm(cli):
    Path("monday.csv").write_text(STOPS)
    saved = "capacity = 2\ndetails = ['Wait', 'Gone']\n[columns]\ndemand = 'Crates'\n"
    Path("vrptw.toml").write_text(QUICK + saved, encoding="utf-8-sig")
    return cli


def test_a_found_file_answers_and_the_summary_names_it(firm):
    run = firm("solve", "monday.csv", "-o", "plan.csv")
    assert "Vehicles: 2" in run.stdout
    assert "Options:  from vrptw.toml" in run.stdout
    for words in (["inspect"], ["explain"], ["check", "plan.csv"], ["replan", "plan.csv"]):
        run = firm(words[0], "monday.csv", *words[1:])
        assert (run.exit_code, "vrptw.toml" in run.stdout) == (0, True), run.output
    run = firm("solve", "monday.csv", "--json")
    assert (len(json.loads(run.stdout)["routes"]), "vrptw.toml" in run.stderr) == (2, True)


def test_the_command_line_wins_and_answers_add_up(firm):
    assert "Vehicles: 1" in firm("solve", "monday.csv", "--capacity", 4).stdout
    assert "service time" in firm("inspect", "monday.csv", "--columns", "service=Wait").stdout
    Path("monday.csv").write_text(STOPS.replace("\n", ",7\n").replace("Wait,7", "Wait,Bay"))
    assert firm("solve", "monday.csv").exit_code == 2
    assert firm("solve", "monday.csv", "--details", "Bay").exit_code == 0
    assert "no column 'Bya'" in firm("solve", "monday.csv", "--details", "Bya").stderr


def test_what_is_saved_about_tables_leaves_other_files_alone(firm):
    Path("vrptw.toml").write_text(QUICK + "details = 'Wait'\nsheet = 'Orders'\ndepot = [1, 2]")
    assert firm("solve", DATA / "shortcut.vrp").exit_code == 0


def test_an_empty_file_is_no_fault(firm):
    Path("vrptw.toml").write_text("")
    assert firm("inspect", "monday.csv", "--details", "rest").exit_code == 0


def test_read_looks_for_nothing_and_takes_a_file(firm):
    with pytest.raises(InputError, match="--details Wait"):
        read("monday.csv", capacity=2, columns={"demand": "Crates"})
    assert read("monday.csv", config="vrptw.toml").capacity == 2
    assert read("monday.csv", config="vrptw.toml", capacity=4).capacity == 4


def test_paths_are_those_beside_the_file(firm):
    Path("firm").mkdir()
    Path("firm/vans.csv").write_text("name,count\nvan,3\n")
    Path("firm/a.toml").write_text(QUICK + "fleet='vans.csv'\ndetails='rest'\noutput='plan.csv'")
    assert firm("solve", "monday.csv", "--config", "firm/a.toml").exit_code == 0
    assert "van" in Path("firm/plan.csv").read_text("utf-8")
    assert read("monday.csv", config="firm/a.toml").fleet[0].count == 3
    run = firm("solve", "monday.csv", "--config", "firm/a.toml", "-o", "firm/vans.csv")
    assert (run.exit_code, Path("firm/vans.csv").read_text()) == (2, "name,count\nvan,3\n")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("roads = 'http://127.0.0.1:9'", "may not name a server"),
        ("roads = {truck = 'HTTP://127.0.0.1:9'}", "may not name a server"),
        ("roads = ['map.osm.pbf', 'truck=truck.LUA']", "may not name a .lua file"),
        ("tiles = 'http://127.0.0.1:9/{z}/{x}/{y}'", "may not name a server"),
        ("street-map = true", "may not name a server"),
        ("output = 'plan.csv'", "may not name an output"),
        ("sped = 30", "sped: there is no such option; is it speed?"),
        ("speed = 'fast'", "speed: 'fast' is not a number"),
        ("speed = [1, 2]", "speed: it takes one value"),
        ("seed = 1.5", "seed: '1.5' is not a valid integer"),
        ("time_limit = 1\ntime-limit = 2", "stands here twice"),
        ("speed = ", "not valid TOML"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(firm, line, cause):
    Path("vrptw.toml").write_text(line)
    run = firm("solve", "monday.csv")
    assert run.exit_code == 2
    assert run.stderr.startswith("Error: vrptw.toml: ")
    assert cause in run.stderr


def test_a_file_may_hold_every_option_of_the_commands_that_take_one():
    commands = (main.commands[name] for name in ("solve", "replan", "explain", "check", "inspect"))
    flags = {p.opts[-1] for own in commands for p in own.params if p.param_type_name == "option"}
    names = {flag[2:].replace("-", "_") for flag in flags} - {"config"}
    assert names - {own.name for own in fields(ReadOptions)} == OF_COMMANDS


def test_saving_keeps_what_was_typed(firm):
    path = Path("vrptw.toml")
    path.write_text("# our vans\ncapacity = 2\n[columns]\ndemand = 'Crates'\n[only]\nid = 'A'\n")
    save_answers(path, [("columns", "service=Wait"), ("hidden_rows", "skip"), ("details", 'a"b')])
    assert path.read_text().startswith("# our vans\ncapacity = 2\n")
    day = read("monday.csv", config=path)
    assert (day.demand.tolist(), day.service_time.tolist()) == ([0, 2], [0, 5])
