"""Which rows belong to the day."""

from datetime import date
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError, read, replan, solve

from ...support.questions import asked

QUICK = ("--threads", 1, "--work-limit", 20_000)
DAY = {"id": ["depot", "A", "B", "C"], "x": [0, 10, 20, 30], "y": [0] * 4}


def kept(columns, /, **options):
    return "".join(read(DAY | columns, **options).ids[1:])


@pytest.mark.parametrize(
    ("title", "cells", "ids"),
    [
        ("Status", ["Open", "Cancelled", "on hold"], "A"),
        ("Order status", ["Delivered", None, "new"], "BC"),
        ("Statut", ["annulée", "confirmée", "livré"], "B"),
        ("Cancelled?", ["no", "yes", None], "AC"),
        ("is_delivered", [True, False, False], "BC"),
        ("On hold", [0, 0, 1], "AB"),
    ],
)
def test_a_status_takes_its_row_out(title, cells, ids):
    assert kept({title: [cells[1], *cells]}) == ids


def test_an_unknown_status_is_a_question():
    column = {"Status": [None, "Green", "Amber", "Cancelled"]}
    assert "--only Status=Amber" in asked(kept, column)
    assert kept(column, only={"status": "green"}) == "A"
    assert kept(column, only={"Status": ["Green", "Amber"]}) == "AB"
    assert kept(column, details="Status") == "ABC"
    with pytest.raises(InputError, match="keeps no row"):
        kept(column, only={"Status": "Blue"})


@given(
    st.lists(st.tuples(st.sampled_from("NS"), st.sampled_from([9, 10]), st.booleans()), max_size=8)
)
def test_rows_and_a_matrix_without_labels_are_cut_alike(rows):
    rows = [("S", 10, False), ("N", 9, True), *rows]
    zones, days, are_open = zip(*rows, strict=True)
    table = {
        "id": ["depot", *map("c{}".format, range(len(rows)))],
        "Zone": [None, *zones],
        "Delivery date": [None, *(date(2027, 3, day) for day in days)],
        "Status": [None, *("open" if own else "cancelled" for own in are_open)],
    }
    matrix = np.arange((len(rows) + 1) ** 2.0).reshape(len(rows) + 1, -1)
    np.fill_diagonal(matrix, 0)
    day = read(table, distance=matrix, depot="depot", only={"Zone": "N"}, date="Tue")
    nodes = [0, *(node for node, row in enumerate(rows, 1) if row == ("N", 9, True))]
    assert list(day.ids) == [table["id"][node] for node in nodes]
    assert day.distance.tolist() == matrix[np.ix_(nodes, nodes)].tolist()


def test_a_word_can_be_given_its_meaning():
    column = {"Läge": [None, "Ny", "Makulerad", "Levererad"]}
    assert "--columns 'status=Läge'" in asked(kept, column)
    told = {"status open ny": "Läge", "status cancelled makulerad": "Läge"}
    assert "'status delivered levererad=Läge'" in asked(kept, column, columns=told)
    told |= {"status delivered levererad": "Läge"}
    assert kept(column, columns=told) == "A"
    assert read(DAY | column, columns=told, delivered="done").details["done"] == ("", "", "yes")


def test_rows_that_were_not_chosen_may_be_the_delivered_ones():
    column = {"Status": [None, "Open", "Geleverd", "Open"]}
    assert "done" not in read(DAY | column, only={"Status": "Open"}, delivered="done").details


def test_a_remark_that_cancels_is_a_question():
    column = {"Remarks": [None, "hold the door", "CANCELLED - do not go", "is on hold, sorry"]}
    message = asked(kept, column)
    assert ("'status cancelled on hold=Remarks'" in message, "row 2" in message) == (True, False)
    told = {"status cancelled cancelled": "Remarks", "status open on hold": "Remarks"}
    day = read(DAY | column, columns=told, delivered="done")
    assert (day.ids[1:], list(day.details)) == (("A", "C"), ["Remarks"])
    assert kept(column, details="Remarks") == "ABC"
    vans = [{"name": "a", "Notes": "new tyres"}, {"name": "b", "Notes": "in the workshop"}]
    assert "--fleet-columns 'unavailable workshop=Notes'" in asked(read, DAY, fleet=vans)
    fleet = read(DAY, fleet=vans, fleet_columns={"unavailable workshop": "Notes"}).fleet
    assert [(v.count, v.details["Notes"]) for v in fleet] == [
        (1, "new tyres"),
        (0, vans[1]["Notes"]),
    ]


@pytest.mark.parametrize(
    ("plan", "rows", "cause"),
    [("plan.csv", "ACD", "'Bay C' is no longer stop 3"), ("plan.json", "AC", "fewer rows")],
)
def test_replan_refuses_rows_without_ids_that_have_shifted(cli, plan, rows, cause):
    def write(names):
        lines = (f"{ord(name) - 64},0,Bay {name}\n" for name in names)
        Path("day.csv").write_text("x,y,Remarks\n0,0,depot\n" + "".join(lines))

    write("ABC")
    assert cli("solve", "day.csv", "-o", plan, *QUICK).exit_code == 0
    write(rows)
    assert cause in cli("replan", "day.csv", plan, *QUICK).stderr
    write("ABCD")
    assert cli("replan", "day.csv", plan, *QUICK).exit_code == 0


def test_a_title_may_have_an_equals_sign(cli):
    Path("day.csv").write_text("id,x,y,Zzq (1=yes)\ndepot,0,0,\nA,1,1,1\nB,2,2,0\n")
    assert "Read 1 customer" in cli("inspect", "day.csv", "--only", "Zzq (1=yes)=1").stdout


def test_an_engines_answer_is_cut_with_the_rows():
    seconds = [[60 * abs(a - b) for b in range(4)] for a in range(4)]
    answer = {"durations": seconds, "sources": [{}] * 4, "fallback_speed_cells": [[2, 0], [3, 1]]}
    day = read(DAY | {"Status": [None, "new", "cancelled", "new"]}, duration=answer)
    assert day.duration.tolist() == [[0, 1, 3], [1, 0, 2], [3, 2, 0]]
    assert any("1 leg, such as C to A" in note for note in day.notes)


def test_the_order_of_day_and_month_is_never_guessed():
    dates = {"Date": [None, "03/04/2027", "04/03/2027", "03/04/2027"]}
    assert kept(dates, date="03/04/2027") == "AC"
    with pytest.raises(InputError, match="the day or the month first"):
        kept(dates, date="2027-04-03")
    with pytest.raises(InputError, match="no row is for 2027-05-05"):
        kept(dates, date="2027-05-05")
    assert (
        kept({"Date": [None, "03/04/2027", "04/03/2027", "13/04/2027"]}, date="2027-04-03") == "A"
    )


def test_vehicles_and_depots_are_chosen_too():
    vans = [{"name": "a", "Status": "Green"}, {"name": "b", "Status": "Red"}]
    assert "--only Status=Green" in asked(read, DAY, fleet=[*vans, {"name": "c", "Status": "ok"}])
    assert [v.count for v in read(DAY, fleet=vans, only={"Status": "Green"}).fleet] == [1, 0]
    yards = [{"id": own, "x": 1, "y": 1, "available": own == "open"} for own in ("shut", "open")]
    stops = {title: cells[1:] for title, cells in DAY.items()}
    assert read(stops, depots=yards).ids == ("open", "A", "B", "C")


@pytest.mark.parametrize("day", ["2027-03-09", date(2027, 3, 9), "Tue", "9.3.2027", "Dienstag"])
def test_one_day_is_chosen_by_its_date_or_weekday(day):
    dates = {"Delivery date": [None, "2027-03-09", "2027-03-10", "2027-03-09"]}
    assert "--date" in asked(kept, dates)
    assert kept(dates, date=day) == "AC"


def test_windows_of_several_days_are_a_question_but_a_night_is_not():
    def windows(*starts):
        return {"ready": [None, *(f"2027-03-{start}:00" for start in starts)]}

    assert "--date" in asked(kept, windows("09 08", "10 08", "09 14"))
    assert kept(windows("09 08", "10 08", "09 14"), date="2027-03-10") == "B"
    assert kept(windows("09 22", "10 02", "09 23")) == "ABC"


def test_times_beside_weekdays_are_not_lost_to_a_date():
    column = {"Zzq": [None, "Mo-Fr 8:00-12:00", "Sa 9:00-10:00", "Mo 7:00-9:00"]}
    with pytest.raises(InputError, match="needs a column of dates"):
        kept(column, date="Mon")


def test_a_row_that_is_left_out_need_not_be_valid_but_half_a_pair_is_refused():
    status = {"Status": [None, "open", "cancelled", "open"]}
    assert kept(status | {"x": [0, 1, "lost", 3], "due": [None, 5, "soon", 9]}) == "AC"
    with pytest.raises(InputError, match="leave out both ends"):
        kept(status | {"deliver to": [None, "B", None, None]})


def test_a_column_done_is_kept_for_replan_and_refused_by_solve():
    day = read(DAY | {"done": [None, "yes", "no", None]})
    assert day.ids == ("depot", "A", "B", "C")
    with pytest.raises(InputError, match="these stops are done already: A"):
        solve(day, work_limit=100)
    assert kept({"done": [None, "yes", "no", None]}, delivered="skip") == "BC"
    with pytest.raises(InputError, match="the old plan does not serve them: A"):
        replan(day, [[2, 3]], done=["A"], work_limit=100)


def write_day(*statuses):
    rows = [
        f"{name},{10 * n},0,{own}"
        for n, (name, own) in enumerate(zip("ABCD", statuses, strict=True), 1)
    ]
    Path("day.csv").write_text("\n".join(["id,x,y,Status", "depot,0,0,", *rows]))


@pytest.mark.parametrize("plan", ["plan.csv", "plan.json", "plan.sol"])
def test_a_plan_of_the_open_rows_passes_check(cli, plan):
    write_day("Delivered", "open", "open", "Cancelled")
    run = cli("solve", "day.csv", "-o", plan, *QUICK)
    assert "Left out: 2 rows (1 delivered, 1 cancelled)" in run.stdout
    run = cli("check", "day.csv", plan)
    assert (run.exit_code, "distance 60.00" in run.stdout) == (0, True), run.output


def test_replan_takes_delivered_rows_as_done_and_held_ones_as_cancelled(cli):
    write_day("Delivered", "open", "open", "open")
    Path("order.csv").write_text("vehicle,stop\n1,depot\n1,C\n1,D\n1,B\n1,depot\n")
    cli("solve", "day.csv", "--initial", "order.csv", "--fleet-only", "-o", "plan.csv", *QUICK)
    write_day("Delivered", "open", "Delivered", "On hold")
    run = cli("replan", "day.csv", "plan.csv", "--now", 35, "-o", "new.csv", *QUICK)
    assert run.exit_code == 0, run.output
    assert "done and not in the plan, and so are left out: A" in run.stdout
    rows = [line.split(",") for line in Path("new.csv").read_text("utf-8-sig").splitlines()]
    stop, status = map(rows[0].index, ("stop", "status"))
    assert [(row[stop], row[status] == "done") for row in rows[2:-1]] == [("C", True), ("B", False)]
    assert cli("check", "day.csv", "new.csv").exit_code == 0


@pytest.mark.parametrize("command", ["solve", "inspect", "explain"])
def test_each_command_counts_the_rows_that_it_leaves_out(cli, command):
    write_day("Green", "Red", "Red", "Green")
    run = cli(command, "day.csv", "--only", "Status=Green", *QUICK * (command != "inspect"))
    assert (run.exit_code, "Left out: 2 rows" in run.stdout) == (0, True)
