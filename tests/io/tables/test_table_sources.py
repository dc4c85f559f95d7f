"""Tables that come from Python: frames, dicts, records and open files."""

import csv
import io
from datetime import datetime, time

import numpy as np
import pandas as pd
import polars as pl
import pytest

from vrptw import InputError, read

from ...support.paths import DATA

PATH = DATA / "stops.csv"


def opened(source):
    return read(source, capacity=90, speed=30).replace(name="stops")


@pytest.fixture
def frame():
    return pd.read_csv(PATH)


@pytest.mark.parametrize("orient", ["dict", "list", "series", "split", "tight", "records", "index"])
def test_each_shape_of_to_dict(frame, stops, orient):
    assert opened(frame.to_dict(orient)) == stops
    assert opened(frame.set_axis(range(50, 37, -1)).to_dict(orient)) == stops


@pytest.mark.parametrize("orient", ["dict", "split", "index"])
def test_an_index_of_ids(frame, stops, orient):
    assert opened(frame.set_index("id").to_dict(orient)) == stops


def test_dicts_are_matched_by_key(frame, stops):
    columns = frame.to_dict()
    columns["due"] = dict(reversed(columns["due"].items()))
    assert opened(columns) == stops


def test_records(frame, stops):
    with PATH.open(encoding="utf-8") as file:
        assert opened(csv.DictReader(file)) == stops
    assert opened(frame.itertuples(index=False)) == stops
    assert opened(frame.to_records(index=False)) == stops
    records = frame.to_dict("records")
    del records[0]["service"]
    assert opened(records) == stops


def test_open_files(frame, stops):
    for mode, encoding in (("r", "utf-8"), ("rb", None)):
        with PATH.open(mode, encoding=encoding) as file:
            assert read(file, capacity=90, speed=30) == stops
            assert not file.closed
    frame.to_excel(book := io.BytesIO(), index=False)
    text = "\ufeff" + PATH.read_text(encoding="utf-8").replace("\n", "\r\n")
    for file in (io.BytesIO(book.getvalue()), io.StringIO(text), io.BytesIO(text.encode("utf-16"))):
        assert opened(file) == stops
    with (DATA / "shortcut.vrp").open() as file:
        assert read(file) == read(DATA / "shortcut.vrp")


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (io.StringIO(), "the open file: .*already read"),
        (io.TextIOWrapper(io.BytesIO(b"\xff"), "utf-8"), "binary mode"),
        (csv.DictReader(["id,x,y", "A,1,5,2"]), "row 1 has more cells"),
        ([[0, 1], [2, 3]], "row 1: a record must be"),
        ({"id": "AB", "x": "12", "y": "34"}, "named columns"),
        ({"x": {0: 1}, "y": [1]}, "some columns are dicts"),
        ([], "named columns"),
        (b"id,x,y", "expected a path"),
    ],
)
def test_a_bad_source_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        opened(source)


def test_times_parsed_without_a_date_are_on_the_first_day(frame, stops):
    for end in ("ready", "due"):
        frame[end] = pd.to_datetime(frame[end], format="%H:%M")
    arrays = {title: column.to_numpy() for title, column in frame.items()}
    for source in (frame, frame.to_dict("records"), arrays):
        assert opened(source) == stops
    polars = pl.read_csv(PATH)
    assert opened(polars.with_columns(pl.col("ready", "due").str.to_time("%H:%M"))) == stops


def test_a_spreadsheets_time_past_midnight_stays_on_the_next_day():
    due = [datetime(1900, 1, 1, 6), time(23)]
    instance = opened({"x": [0, 1], "y": [0, 1], "demand": [0, 1], "due": due})
    assert instance.time_windows[:, 1].tolist() == [1800, 1380]


@pytest.mark.parametrize("unit", ["ns", "us", "ms"])
def test_timedeltas_are_lengths_of_time(frame, stops, unit):
    columns = frame.to_dict("list")
    spans = {
        title: np.array(minutes.astype(int), "timedelta64[m]").astype(f"timedelta64[{unit}]")
        for title, minutes in zip(
            ("ready", "due", "service"), (*stops.time_windows.T, stops.service_time), strict=True
        )
    }
    spans["service"][0] = np.timedelta64("NaT", unit)
    series = {title: pl.Series(column) for title, column in spans.items()}
    for source in (columns | spans, columns | series):
        assert opened(source) == stops
    assert opened(pd.DataFrame(columns | spans)) == opened(pl.DataFrame(columns | series)) == stops
    with pytest.raises(InputError, match=r"row 2, column 'demand': .* is not a number"):
        opened(columns | {"demand": spans["service"]})
