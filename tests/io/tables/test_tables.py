"""Tables of stops, and the matrices beside them."""

import csv
import io
import json
import re
from datetime import datetime, time

import numpy as np
import openpyxl
import pandas as pd
import pytest

from vrptw import InputError, read

from ...support.paths import DATA

CLEAN = (DATA / "stops.csv").read_text(encoding="utf-8")
EUROPEAN = re.sub(r"(\d)\.(\d)", r"\1,\2", CLEAN.replace(",", ";"))
HEADER = "id,x,y,demand,ready,due,service\n"
THREE = "id,demand,ready,due\nA,1,8:00,9:00\nDepot,0,7:00,18:00\nB,1,,\n"
MATRIX = [[0, 2, 3], [4, 0, 5], [6, 7, 0]]
DEPOT_FIRST = [[0, 4, 5], [2, 0, 3], [7, 6, 0]]


@pytest.fixture
def table(tmp_path):
    def read_it(content, **options):
        (tmp_path / "stops.csv").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return read(tmp_path / "stops.csv", **{"capacity": 90} | options)

    return read_it


def test_the_sample_is_read_whole(stops):
    assert (stops.ids[7], stops.clock, stops.notes) == ("Hotel Łąka", "time", ())
    assert stops.time_windows[:2].tolist() == [[450, 1020], [480, 540]]
    assert stops.latlon[1].tolist() == [50.3412, 18.663]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1250"),
        CLEAN.replace("é", "e\u0301"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n,,,,\n\n"),
        EUROPEAN,
        "sep=;\n" + EUROPEAN,
        "Deliveries, Monday;;;\n\n" + EUROPEAN,
        re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', CLEAN),
        CLEAN.replace("13:00", "1:00 PM").replace("08:00", "8:00:00").replace("12:00", "12 pm"),
        CLEAN.replace(
            "id,lat,lon,demand,ready,due,service",
            "Name,LATITUDE,Lng,Demand,Ready Time,Due Date,Service Time (min)",
        ),
    ],
)
def test_a_file_as_people_save_it_equals_the_clean_one(table, stops, content):
    assert table(content, speed=30) == stops


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Müller Søn", "cp1252"), ("Москва", "cp1251"), ("Αθήνα", "cp1253")],
)
def test_a_code_page_is_recognised_and_reported(table, name, encoding):
    instance = table(f"{HEADER}depot,0,0,0,,,\n{name},1,1,1,,,\n".encode(encoding))
    assert instance.ids[1] == name
    assert encoding in instance.notes[0]


def test_a_letter_far_down_a_file_counts_and_a_given_encoding_is_obeyed(table):
    text = f"{HEADER}depot,0,0,0,,,\n" + "\n" * 300_000 + "Müller Søn,1,1,1,,,\n"
    assert table(text.encode("utf-8")).ids[1] == "Müller Søn"
    assert table(text.encode("cp850"), encoding="cp850").ids[1] == "Müller Søn"
    with pytest.raises(InputError, match=r"not valid utf-8.*--encoding"):
        table(text.encode("cp850"), encoding="utf-8")


def test_a_workbook_and_a_data_frame_equal_the_csv(tmp_path, stops):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Stops")
    header, *rows = csv.reader(io.StringIO(CLEAN))
    sheet.append(header)
    for name, lat, lon, demand, ready, due, service in rows:
        window = time.fromisoformat(ready), time.fromisoformat(due)
        sheet.append([name, float(lat), float(lon), int(demand), *window, time(0, int(service))])
    book.save(tmp_path / "stops.xlsx")
    assert read(tmp_path / "stops.xlsx", capacity=90, speed=30) == stops
    for frame in (pd.read_csv(DATA / "stops.csv"), pd.read_csv(DATA / "stops.csv", index_col="id")):
        assert read(frame, capacity=90, speed=30).replace(name="stops") == stops

    book.copy_worksheet(sheet)
    sheet["F3"] = "=E3+1/24"
    book.save(tmp_path / "stops.xlsx")
    with pytest.raises(InputError, match="all hold stops"):
        read(tmp_path / "stops.xlsx", capacity=90, speed=30)
    with pytest.raises(InputError, match=r"row 3, column 'due'.*formula"):
        read(tmp_path / "stops.xlsx", capacity=90, speed=30, sheet="Stops")


def test_missing_values_of_a_data_frame_are_empty_cells():
    due = pd.to_datetime(["2025-03-30 18:00", None])
    frame = pd.DataFrame({"x": [0, 1], "y": [0, 1], "demand": pd.array([None, 2]), "due": due})
    instance = read(frame, capacity=5)
    assert instance.time_windows.tolist() == [[0, 1080], [0, np.inf]]
    assert instance.clock == datetime(2025, 3, 30)


def test_columns_are_mapped_and_the_others_are_details(table):
    text = "Who,x,y,Crates,Weight,Phone\nA,1,1,2,9,5\nDEPOT,0,0,,0,5\n"
    instance = table(text, columns={"id": "who", "demand": "Crates"})
    assert (instance.ids, instance.demand.tolist()) == (("DEPOT", "A"), [0, 2])
    assert list(instance.details) == ["Weight", "Phone"]


@pytest.mark.parametrize(
    ("depot", "customer", "windows"),
    [
        ("22:00,06:00", "23:00,01:00", [[1320, 1800], [1380, 1500]]),
        ("22:00,06:00", "02:00,03:00", [[1320, 1800], [1560, 1620]]),
        ("22:00,06:00", "21:00,23:00", [[1320, 1800], [1260, 1380]]),
        ("22:00,06:00", ",05:00", [[1320, 1800], [0, 1740]]),
        ("8:00,24:00", "500,", [[480, 1440], [500, np.inf]]),
        ("2025-01-01 22:00,2025-01-02T06:00", "2025-01-02 01:00,", [[1320, 1800], [1500, np.inf]]),
        ("13/01/2025 8:00,13/01/2025 9:00 PM", ",13/01/2025 9:00", [[480, 1260], [0, 540]]),
        ("2025-01-01T08:00+01:00,", "2025-01-01T08:00Z,", [[480, np.inf], [540, np.inf]]),
    ],
)
def test_times_become_minutes(table, depot, customer, windows):
    instance = table(f"{HEADER}depot,0,0,0,{depot},0\nA,1,1,1,{customer},0:15\n")
    assert instance.time_windows.tolist() == windows
    assert instance.service_time[1] == 15


def test_a_unit_in_a_title_is_obeyed(table):
    instance = table("id,lat,lon,demand,Service (s)\ndepot,1,0,0,0\nA,1,1,1,90\n", speed=9)
    assert instance.service_time[1] == 1.5


def test_a_thousands_mark_is_told_from_a_decimal_one(table):
    text = "id;x;y;demand\ndepot;0;0;0\nA;{};1;1.250\n"
    assert table(text.format("1,5")).demand[1] == 1250
    assert (
        table(text.format("1.5")).demand[1] == table(text.format(1), decimal=".").demand[1] == 1.25
    )
    with pytest.raises(InputError, match=r"row 3, column 'demand': '1.250' could be 1.25 or 1250"):
        table(text.format(1))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,1,1,lots,,,", "row 3, column 'demand': 'lots' is not a number"),
        ("A,1,1,,,,", "row 3, column 'demand': the cell is empty"),
        ("A,1,1,-1,,,", "row 3: customer A: demand is negative"),
        ("A,1,1,1,soon,,", "row 3, column 'ready': 'soon' is not a number, a clock time"),
        ("A,1,1,1,0850,,", "'0850' could be a clock time or a number; write it as 08:50"),
        ("A,1,1,1,5,08.30,", "write it as 08:30"),
        ("A,1,1,1,23:00,1:00,", "only if the depot's does"),
        ("A,1,1,1,8:75,,", "'8:75' is not a valid clock time"),
        (
            "A,1,1,1,10:00,9:00,",
            "row 3: customer A: the window closes at 09:00, before it opens at 10:00",
        ),
        ("A,1,1,1,01/02/2025 8:00,,", "could have the day or the month first"),
        ("A,1,1,1,2025-01-02 8:00,9:00,", "row 3, column 'due': other times have a date"),
        ("DEPOT,1,1,0,,,", "duplicate id 'DEPOT'"),
        (",1,1,1,,,", "row 3, column 'id': the id is empty"),
        ("A,1,5,1,1,0,9,2", "row 3 has 8 cells, but the header has 7"),
        ("A,1,1,1", "row 3 has 4 cells.*cut short"),
        ('"A,1,1,1,,,\nB,1,1,1,,,', "row 3.*quotes"),
    ],
)
def test_a_bad_row_is_refused_with_its_row_column_and_cause(table, rows, message):
    with pytest.raises(InputError, match=f"stops.csv: .*{message}"):
        table(f"{HEADER}depot,0,0,0,,,\n{rows}\n")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (CLEAN, {"capacity": None}, r"(?s)--capacity.*--speed"),
        ("id,x,y,demand,load\nd,0,0,0,0", {}, "both 'demand' and 'load' could be demand"),
        ("id,x,y,crates\nd,0,0,0", {}, "column 'crates'.*\n.*demand=crates"),
        ("id,x,y,demand\nA,0,0,3", {}, "no row is called depot.*its demand is 3"),
        ("id,lat,demand\nd,0,0", {}, "'lat': it has no partner"),
        (CLEAN, {"columns": {"Crates": "demand"}}, "'Crates' is not one of the fields"),
        (CLEAN, {"columns": {"demand": "Crates"}}, "there is no column 'Crates'"),
        (THREE, {"duration": MATRIX}, "--duration-unit"),
        (THREE, {"distance": MATRIX}, "--speed"),
        (THREE, {"duration": [[0]], "duration_unit": "s"}, "1 rows, but the table has 3"),
    ],
)
def test_nothing_is_guessed(table, text, options, message):
    with pytest.raises(InputError, match=message):
        table(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "0,2,3\n4,0,5\n6,7,0",
        "0,0;2,0;3,0\n4,0;0,0;5,0\n6,0;7,0;0,0",
        "Minutes\n,b,a,depot\ndepot,5,4,\nA,3,,2\nB,,6,7",
        "A,Depot,B\n0,2,3\n4,0,5\n6,7,0",
        "from,A,Depot,B,C\nA,0,2,3,9\nDepot,4,0,5,9\nB,6,7,0,9\nC,9,9,9,0",
    ],
)
def test_a_csv_matrix_follows_its_labels_or_else_the_tables_rows(table, tmp_path, text):
    (tmp_path / "m.csv").write_text(text)
    instance = table(THREE, duration=tmp_path / "m.csv", duration_unit="minutes")
    assert instance.duration.tolist() == DEPOT_FIRST


def test_npy_frames_and_osrm_are_converted(table, tmp_path):
    np.save(tmp_path / "m.npy", np.array(MATRIX).T.copy().T * 60)
    assert (
        table(THREE, duration=tmp_path / "m.npy", duration_unit="seconds").duration.tolist()
        == DEPOT_FIRST
    )
    frame = pd.DataFrame(DEPOT_FIRST, ["Depot", "A", "B"], ["Depot", "A", "B"])
    frame.to_excel(tmp_path / "m.xlsx")
    assert table(THREE, distance=tmp_path / "m.xlsx", speed=30).distance.tolist() == DEPOT_FIRST
    assert table(THREE, distance=frame, speed=30).distance.tolist() == DEPOT_FIRST
    answer = {"code": "Ok", "durations": [[0, 120, None], [240, 0, 300], [360, 420, 0]]}
    answer["distances"] = (np.array(MATRIX) * 500).tolist()
    (tmp_path / "osrm.json").write_text(json.dumps(answer))
    instance = table(THREE, duration=tmp_path / "osrm.json")
    assert instance.duration.tolist() == [[0, 4, 5], [2, 0, np.inf], [7, 6, 0]]
    assert (instance.distance * 2).tolist() == DEPOT_FIRST


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",A,Depot,C\nA,0,1,1\nDepot,1,0,1\nC,1,1,0", "no row has the label 'B'"),
        ("0,2,3\n4,0,far\n6,7,0", "row 2, column 3: 'far' is not a number"),
        ("0,2,3\n4,0,\n6,7,0", "row 2, column 3: the cell is empty"),
        ("0,2,-3\n4,0,5\n6,7,0", "from customer A to customer B is negative"),
        ("id,A,Depot,B\nA,0,1,1\nDepot,1,0,1\nB,1,1,0\nTotal,2,2,2", "5 rows and 4 columns"),
        ('{"code": "TooBig"}', "OSRM reported 'TooBig'"),
    ],
)
def test_a_bad_matrix_is_refused(table, tmp_path, text, message):
    (tmp_path / "m").write_text(text)
    with pytest.raises(InputError, match=f"m: .*{message}"):
        table(THREE, duration=tmp_path / "m", duration_unit="seconds")
