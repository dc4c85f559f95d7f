"""The stops' other columns, on their way from a table into our files."""

import io
import json
from datetime import date, time

import openpyxl
import pandas as pd
import polars as pl
import pytest

from vrptw import InputError, Solution, read, write

TABLE = (
    ",id,lat,lon,Phone,Order,Notes,Notes,Price,Empty,\n"
    '0,a,50.1,18,+48 32 000 00 01,12345678901234567890,"Ring twice,\nthen wait",1.50,3,,dog\n'
    "1,depot,50,18,0032,,,,,,\n"
    "2,b,50.2,18,,1e5,=A1,01/02/2025,4,,\n"
)


def from_text(text=TABLE, **options):
    return read(io.StringIO(text), speed=30, details="rest", **options)


def test_a_text_table_keeps_what_was_typed_with_its_stop():
    instance = from_text(ignore="Price")
    assert instance.ids == ("depot", "a", "b")
    assert instance.details == {
        "Phone": ("0032", "+48 32 000 00 01", ""),
        "Order": ("", "12345678901234567890", "1e5"),
        "Notes": ("", "Ring twice,\nthen wait", "=A1"),
        "Notes (2)": ("", "1.50", "01/02/2025"),
        "Empty": ("", "", ""),
        "column 11": ("", "dog", ""),
    }


def test_an_added_depot_has_none_and_a_total_is_no_stop():
    text = "id,lat,lon,demand,tel\na,50.1,18,2,01\nb,50.2,18,3,02\nTotal,,,5,\n"
    assert from_text(text, capacity=9, depot=(50, 18)).details == {"tel": ("", "01", "02")}


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (1067, "00000", "01067"),
        (123456, "00\\-000", "123-456"),
        (48320000001, '"+"00\\ 00\\ 000\\ 0000', "+48 32 000 0001"),
        (5550100, "[<=9999999]###\\-####;\\(###\\)\\ ###\\-####", "555-0100"),
        (2025550100, "[<=9999999]###\\-####;\\(###\\)\\ ###\\-####", "(202) 555-0100"),
        (48320000001, "General", "48320000001"),
        (1.23456789012345e19, "General", "12345678901234500000"),
        (2.5, "00000", "2.5"),
        (7, '"none"', "7"),
        ("007", "@", "007"),
        (date(2026, 3, 1), "dd/mm/yyyy", "2026-03-01"),
        (time(8, 30), "h:mm", "08:30"),
    ],
)
def test_a_workbooks_cell_is_kept_as_it_is_shown(value, code, text, tmp_path):
    book = openpyxl.Workbook()
    for row in (["id", "x", "y", "demand", "ref"], ["depot", 0, 0, 0], [7, 1, 1, 5, value]):
        book.active.append(row)
    book.active["E3"].number_format = code
    book.active["A3"].number_format = book.active["D3"].number_format = "000"
    book.save(tmp_path / "stops.xlsx")
    instance = read(tmp_path / "stops.xlsx", capacity=9)
    assert instance.details == {"ref": ("", text)}
    assert (instance.ids[1], instance.demand[1]) == ("007", 5)


@pytest.mark.parametrize("frame", [dict, pd.DataFrame, pl.DataFrame])
def test_a_frames_gaps_do_not_make_decimals_of_whole_numbers(frame):
    columns = {"id": ["depot", "a"], "x": [0, 1], "y": [0, 1], "tel": [None, 48320000001]}
    instance = read(frame(columns | {"ordered": [None, date(2026, 3, 1)]}))
    assert instance.details == {"tel": ("", "48320000001"), "ordered": ("", "2026-03-01")}


def test_json_holds_them(stops, tmp_path):
    path, texts = tmp_path / "day.json", {"a\n": [f"0{n}\u0142\ud800" for n in range(13)]}
    write(instance := stops.replace(details=texts), path)
    assert read(path, capacity=50).details == instance.details
    path.write_text(json.dumps(json.loads(path.read_text()) | {"details": {"tel": ["1"]}}))
    with pytest.raises(InputError, match=r"day\.json: the detail 'tel' has 1 row"):
        read(path)


def test_geojson_has_them_on_every_place(tmp_path):
    details = {"tel": ["01", "02", "03"], "kind": list("xyz"), "shape": list("uvw")}
    write(Solution(from_text().replace(details=details), [[2]]), path := tmp_path / "day.geojson")
    depot, _, stop, unserved = (f["properties"] for f in json.loads(path.read_text())["features"])
    assert [place["tel"] for place in (depot, stop, unserved)] == ["01", "03", "02"]
    assert (stop["kind"], stop["kind (detail)"], stop["shape"]) == ("stop", "z", "w")


def test_remarks_on_vrooms_tasks_become_details():
    ends = {"pickup": {"id": 2, "location_index": 1, "address": "Mill"}}
    ends["delivery"] = {"id": 3, "location_index": 0, "notes": "side door"}
    problem = {
        "vehicles": [{"id": 1, "start_index": 0}],
        "jobs": [{"id": 1, "location_index": 1, "description": "Inn", "_tel": "007"}],
        "shipments": [ends | {"notes": "fragile"}],
        "matrices": {"car": {"durations": [[0, 60], [60, 0]]}},
    }
    assert read(io.StringIO(json.dumps(problem))).details == {
        "_tel": ("", "007", "", ""),
        "notes": ("", "", "fragile", "side door"),
        "address": ("", "", "Mill", ""),
    }
