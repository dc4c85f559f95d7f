"""Every column is a field, a detail or a question."""

import csv
import io
import re
import shlex
import subprocess

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from vrptw import InputError, UnservableError, read, solve

from ...support.fleet_tables import fleet_of, stops_with, workbook
from ...support.paths import DATA, SAMPLES
from ...support.questions import asked, is_each_asked_about

MANY = 12
DAY = {
    "id": ["depot", *(f"Shop {chr(65 + n)}" for n in range(MANY))],
    "x": range(MANY + 1),
    "y": [0] * (MANY + 1),
}


def with_column(cell_of, title="Zzq", **options):
    return read(DAY | {title: [None, *map(cell_of, range(MANY))]}, **options)


@pytest.mark.parametrize(
    "cell_of",
    [
        lambda n: f"leave it by the {['red', 'blue', 'green'][n % 3]} door",
        lambda n: f"QX-{7919 * n:05}-K",
        lambda n: "Webshop",
        lambda n: "2027-03-09",
    ],
)
def test_cells_that_cannot_be_a_rule_are_a_detail(cell_of):
    assert list(with_column(cell_of).details) == ["Zzq"]
    few = DAY | {"Zzq": [None, *map(cell_of, range(9)), None, None, None]}
    assert is_each_asked_about(["Zzq"], asked(read, few))


@pytest.mark.parametrize(
    "cell_of",
    [
        lambda n: n,
        lambda n: "7",
        lambda n: f"{8 + n}:30",
        lambda n: f"8-{9 + n}",
        lambda n: f"50.{n}, 8.{n}",
        lambda n: "yes",
        lambda n: f"2027-03-{10 + n}",
        lambda n: ["north", "south"][n % 2],
        lambda n: DAY["id"][MANY - n],
        lambda n: "cancelled" if n == 5 else f"QX-{7919 * n:05}-K",
    ],
)
def test_any_other_cells_are_a_question(cell_of):
    assert is_each_asked_about(["Zzq"], asked(with_column, cell_of))
    for option in ({"details": "Zzq"}, {"details": "rest"}):
        assert list(with_column(cell_of, **option).details) == ["Zzq"]
    assert not with_column(cell_of, ignore="Zzq").details


def test_the_questions_of_all_sheets_come_in_one_error():
    message = asked(
        read,
        pd.DataFrame(DAY | {"Wait": range(MANY + 1), "kg": [0, *[1] * MANY]}),
        fleet=[{"name": "van", "capacity": 5, "Zzq": "yes"}, {"name": "car", "Zzq": "no"}],
        depots=[{"id": "yard", "x": 0, "y": 1, "Gate": "7:00"}],
    )
    assert is_each_asked_about(["Wait", "Gate"], message)
    for words in ("--fleet-columns details=Zzq", "unlimited", "--details rest"):
        assert words in message


@pytest.mark.parametrize(
    ("title", "cells", "answer", "field", "values"),
    [
        ("Parking", [5, 7], "setup=Parking", "setup_time", [0, 5, 7]),
        ("Zzq", [5, 7], "service=Zzq", "service_time", [0, 5, 7]),
        ("Retours", [1, 2], "collect=Retours", "collect", [0, 1, 2]),
        ("Zzq", ["9:00", "9:30"], "appointment=Zzq", "time_windows", [[540] * 2, [570] * 2]),
        ("Zzq", ["9-10h", "8-11h"], "window=Zzq", "time_windows", [[540, 600], [480, 660]]),
    ],
)
def test_an_offered_answer_gives_the_rule(title, cells, answer, field, values):
    column = {"window": None, title: [None, *cells]}
    assert f"--columns {answer}" in asked(stops_with, column, capacity=9)
    day = stops_with(column, capacity=9, columns=dict([answer.split("=")]))
    assert getattr(day, field).tolist()[-len(values) :] == values


def test_a_named_field_may_have_a_unit_a_measure_or_a_skill():
    columns = {"Stay (ticks)": [None, 1, 2], "Cold": [None, "yes", "no"], "Bulk": [0, 3, 4]}
    vans = "name,capacity kg,capacity m3,Freezer\nvan,9,9,y\ncar,9,9,n"
    named = {"service h": "Stay (ticks)", "needs frozen": "Cold", "demand m3": "Bulk"}
    day = fleet_of(vans, columns, columns=named, fleet_columns={"skills frozen": "Freezer"})
    assert (day.service_time.tolist(), day.demand[2].tolist()) == ([0, 60, 120], [2, 4])
    assert (day.needs, [v.skills for v in day.fleet]) == ({1: {"frozen"}}, [{"frozen"}, set()])
    for wrong, cause in (
        ({"service": "Stay (ticks)"}, "say its unit"),
        ({"demand": "Bulk"}, "kg, m3"),
    ):
        with pytest.raises(InputError, match=cause):
            fleet_of(vans, columns, columns=wrong, details="rest")


def test_a_sheet_like_a_fleet_is_a_question():
    crew = [["Technician", "Start", "End", "Trades"], ["a", "7:00", "15:00", "gas"]]
    sheets = {"Orders": [["id", "x", "y"], ["depot", 0, 0], ["A", 1, 1]], "Monteure": crew}
    assert "--ignore Monteure" in asked(read, workbook(**sheets))
    assert read(workbook(**sheets), ignore="Monteure").fleet is None


def test_a_flag_may_stand_for_a_need_that_is_spelt_otherwise():
    vans, needs = "name,Congélateur\nvan,oui\ncar,non", {"needs": [None, "Surgelé", None]}
    message = asked(fleet_of, vans, needs, fleet_columns={"skills": "Congélateur"})
    assert "--fleet-columns 'skills Surgelé=Congélateur'" in message
    day = fleet_of(vans, needs, fleet_columns={"skills Surgelé": "Congélateur"})
    assert [day.needs[1] <= v.skills for v in day.fleet] == [True, False]


def test_two_columns_may_both_be_named_windows():
    columns = {
        "window": None,
        "Qa": [None, "8:00 às 9:00", None],
        "Qb": [None, "14:00-15:00", None],
    }
    day = stops_with(columns, columns={"window": ["Qa", "Qb"]})
    assert (day.time_windows[1].tolist(), [*day.other_windows[1][0]]) == ([480, 540], [840, 900])


def test_columns_names_those_of_the_depots_too():
    yards = [{"Code": own, "x": 1, "y": 1, "Zzq": own == "b", "kg": "ours"} for own in "ab"]
    named = {"id": "Code", "available": "Zzq", "demand": "kg"}
    stops = {"Code": ["A"], "x": [0], "y": [0], "kg": [2]}
    day = read(stops, depots=yards, columns=named, capacity=5, details="rest")
    assert day.ids == ("b", "A")


def test_dotted_clock_times_and_a_total_in_any_language():
    columns = {"from": [None, "09.30", *["13.00"] * (MANY - 1)], "Load": [0, *[2] * MANY]}
    total = {"id": "Yhteensä", "Load": 2 * MANY}
    day = read({t: [*cells, total.get(t)] for t, cells in (DAY | columns).items()}, capacity=9)
    assert (day.time_windows[1:3, 0].tolist(), day.demand.sum()) == ([570, 780], 2 * MANY)


def test_a_german_table_is_not_taken_for_chinese_and_an_error_names_its_encoding():
    rows = [f"Müller {n};Hauptstraße {n};50,{n};8,{n};{n}" for n in range(20)]
    data = "\n".join(["Kunde;Straße;Breitengrad;Längengrad;Zzq", *rows]).encode("cp1252")
    assert "--encoding" in asked(read, io.BytesIO(data), speed=30, depot=(50, 8))
    assert "Straße" in read(io.BytesIO(data), speed=30, depot=(50, 8), details="Zzq").details


def test_a_mark_may_choose_or_cancel_rows_and_a_date_says_yes():
    message = asked(stops_with, {"Zzq": [None, "X", None]})
    assert ("--only Zzq=X" in message, "'status cancelled=Zzq'" in message) == (True, True)
    for cell in ("X", "04/03/2026"):
        day = stops_with({"Zzq": [None, cell, None]}, columns={"status delivered": "Zzq"})
        assert day.ids == ("depot", "B")


def test_a_skill_is_not_named_in_vain_over_words():
    with pytest.raises(InputError, match="'-18' is neither yes nor no"):
        fleet_of("skills\nfrozen", {"Zzq": [None, "-18", None]}, columns={"needs frozen": "Zzq"})


def test_an_error_of_the_rows_does_not_hide_the_questions():
    columns = {"id": ["depot", "A", None], "Zzq": [1, 2, 3]}
    assert is_each_asked_about(["Zzq"], asked(stops_with, columns))


@pytest.mark.parametrize("cell", ["it's $(id)", "red\x1b[2J 'é'", "two\nlines"])
def test_an_answer_is_text_to_the_terminal_and_the_shell(cell):
    line = asked(stops_with, {"Zzq": [None, cell, "other"]}).partition("--only ")[2].split("\n")[0]
    assert line.isprintable()
    echo = subprocess.run(["bash", "-c", f"printf %s {line}"], capture_output=True, check=True)
    assert echo.stdout.decode() == f"Zzq={cell}"


def test_an_ordinary_export_and_the_readme_workbook_ask_nothing():
    titles = ("Customer name", "Street", "Postcode", "Phone", "Remarks", "Order date")
    cells = ("A shop", "1 Mill Lane", "12345", "0123 456789", "ring", "2027-01-0")
    columns = {t: [None, f"{c}1", f"{c}2"] for t, c in zip(titles, cells, strict=True)}
    day = stops_with(columns | {"Invoice total": [None, 12.5, 80]}, capacity=9)
    assert list(day.details) == [*titles, "Invoice total"]
    assert len(read(DATA / "orders.xlsx", speed=40).notes) <= 2


def test_loads_without_any_capacity_get_a_note():
    assert "there is no capacity, so 'kg' sets no limit" in stops_with().notes


def test_needs_in_a_column_of_their_own():
    vans = "name,skills\nvan,\nreefer,Frozen;Chilled"
    assert fleet_of(vans, {"Zzq": [None, "frozen", "Ambient"]}).needs == {1: {"Frozen"}}
    message = asked(fleet_of, vans, {"Zzq": [None, "frozen", "chiled"]})
    assert "row 3, column 'Zzq': 'chiled' is no skill of the fleet (is it 'Chilled'?)" in message
    with pytest.raises(UnservableError, match=r"needs chiled, .* \(is it 'Chilled'\?\)"):
        solve(fleet_of(vans, {"needs": [None, "chiled", None]}), work_limit=100)


def test_positions_that_look_like_degrees():
    columns = {"x": [13, 13.1, 13], "y": [52, 52.2, 51.8]}
    assert "--columns lat=y,lon=x" in asked(stops_with, columns)
    assert stops_with(columns, columns={"x": "x", "y": "y"}).latlon is None
    assert stops_with(columns, columns={"lat": "y", "lon": "x"}).latlon[1].tolist() == [52.2, 13.1]


def test_a_position_in_one_cell_under_a_dotted_title():
    cells = {"x": None, "y": None, "address.latlng": ["50.0,8.0", "50.1, 8.1", "50.2,8.0"]}
    assert stops_with(cells).latlon[1].tolist() == [50.1, 8.1]


def _columns_of_worked_cases():
    for cases in sorted(SAMPLES.glob("*/cases.csv")):
        seen = set()
        for file, text, right in [*csv.reader(cases.read_text("utf-8").splitlines())][1:]:
            if "refused" in right or cases.parent.name == "replanning" or "--details" in text:
                continue
            words = [file, *shlex.split(text)]
            for name in sorted({file, *re.findall(r"--(?:fleet|depots) (\S+)", text)} - seen):
                seen.add(name)
                header = (cases.parent / name).read_bytes().partition(b"\n")[0]
                if name.endswith(".csv") and header.isascii() and b'"' not in header:
                    yield from (
                        (cases.parent, words, name, n) for n in range(header.count(b",") + 1)
                    )


WORKED = list(_columns_of_worked_cases())


@pytest.mark.parametrize(("folder", "words", "name", "place"), WORKED)
def test_a_meaningless_title_gives_the_same_plan_or_a_refusal(
    cli, tmp_path, folder, words, name, place
):
    def plan():
        run = cli("solve", *words, "--threads", 1, "--work-limit", 20_000)
        return run.exit_code, re.findall(r"^(?:Vehicles|Distance|Cost): +[\d.]+", run.stdout, re.M)

    for path in folder.iterdir():
        if path.name in words:
            (tmp_path / path.name).write_bytes(path.read_bytes())
    right = plan()
    header, _, rows = (folder / name).read_bytes().partition(b"\n")
    titles = header.split(b",")
    titles[place] = b"Zzq"
    (tmp_path / name).write_bytes(b",".join(titles) + b"\n" + rows)
    assert right[0] != 2
    assert plan() in (right, (2, []))


@settings(max_examples=60)
@given(
    st.sampled_from(
        ["demand", "ready", "due", "service", "setup", "collect", "priority", "Status"]
    ),
    st.text("bcdfgjkqvxz", min_size=5, max_size=9),
    st.lists(st.integers(1, 9), min_size=2, max_size=MANY),
)
def test_no_rule_is_lost_under_any_title(field, title, numbers):
    cells = {
        "ready": [f"{7 + n}:00" for n in numbers],
        "due": [f"{9 + n}:00" for n in numbers],
        "Status": ["open", *("cancelled" if n > 5 else "open" for n in numbers[1:])],
    }.get(field, numbers)
    day = {own: list(column)[: len(cells) + 1] for own, column in DAY.items()}
    text = pd.DataFrame(day | {title: [None, *cells]}, dtype=object).to_csv(index=False)
    with pytest.raises(InputError, match=title):
        read(io.StringIO(text), speed=30)
