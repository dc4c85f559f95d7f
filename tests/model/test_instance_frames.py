"""Columns and matrices as pandas, polars and NumPy hand them to `Instance`."""

from datetime import datetime, timedelta

import numpy as np
import pandas as pd
import polars as pl
import pytest

from vrptw import InputError, Instance

BASE = {"demand": [0, 1, 1], "capacity": 2, "coords": [[0, 0], [1, 0], [2, 0]]}
SPANS = [timedelta(0), timedelta(minutes=5), timedelta(seconds=90)]
NANOS = np.array(SPANS, "m8[ns]")
COLUMNS = [SPANS, NANOS, list(NANOS), [0, 5, NANOS[2]], pd.Series(NANOS), pl.Series(SPANS)]
MATRIX = np.array([[0, 1, 2], [3, 0, 4], [5, 6, 0]])
IDS, ORDER = ["d", "a", "b"], [2, 0, 1]
MIXED, LABELS = MATRIX[np.ix_(ORDER, ORDER)], ["b", "d", "a"]


@pytest.mark.parametrize("column", COLUMNS)
def test_timedeltas_are_minutes_or_refused(column):
    assert Instance(**BASE, speed=30, service_time=column).service_time.tolist() == [0, 5, 1.5]
    with pytest.raises(InputError, match="service_time holds timedeltas, but the unit"):
        Instance(**BASE, service_time=column)
    with pytest.raises(InputError, match="demand must hold plain numbers"):
        Instance(**BASE | {"demand": column})


@pytest.mark.parametrize("span", [SPANS[1], NANOS[1], pd.Timedelta("5min")])
def test_one_timedelta_serves_all_customers(span):
    assert Instance(**BASE, clock="time", service_time=span).service_time.tolist() == [0, 5, 5]


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_a_frame_may_mix_timedeltas_and_minutes(frame):
    windows = frame({"ready": NANOS, "due": [60.0, 70.0, 80.0]})
    instance = Instance(**BASE, clock="time", time_windows=windows)
    assert instance.time_windows.tolist() == [[0, 60], [5, 70], [1.5, 80]]


def test_timedeltas_alone_need_no_unit():
    duration = (MATRIX * 60).astype("m8[s]")
    assert (Instance(**BASE, duration=duration, service_time=SPANS).duration == MATRIX).all()
    with pytest.raises(InputError, match="duration holds timedeltas"):
        Instance(**BASE, duration=duration, service_time=300)


@pytest.mark.parametrize(
    "wrap", [pd.DataFrame, pl.DataFrame, lambda columns: np.array([*columns.values()], "M8[ns]").T]
)
def test_date_times_are_refused(wrap):
    columns = {"ready": [datetime(2025, 1, 1, 8)] * 3, "due": [datetime(2025, 1, 1, 9)] * 3}
    with pytest.raises(InputError, match="time_windows must hold numbers or timedeltas, not 2025"):
        Instance(**BASE, speed=30, time_windows=wrap(columns))


@pytest.mark.parametrize(
    ("ids", "frame"),
    [
        (IDS, pd.DataFrame(MIXED, LABELS, LABELS)),
        (IDS, pd.DataFrame(MATRIX[ORDER], LABELS, IDS)),
        (IDS, pd.DataFrame(MIXED, index=LABELS)),
        (IDS, pd.DataFrame(MIXED, columns=LABELS)),
        (IDS, pd.DataFrame(MIXED, LABELS, LABELS).reset_index()),
        (IDS, pd.DataFrame(MATRIX, list("xyz"), list("xyz"))),
        (IDS, pl.DataFrame(MATRIX)),
        (IDS, pl.DataFrame(MIXED, LABELS, orient="row")),
        (IDS, pl.DataFrame({"from": LABELS, **dict(zip(IDS, MATRIX[ORDER].T, strict=True))})),
        ([2, 0, 1], pd.DataFrame(MATRIX)),
        ([7, 8, 9], pd.DataFrame(MIXED, [9.0, 7.0, 8.0], ["9", "7", "8"])),
        (None, pd.DataFrame(MATRIX, ORDER, ORDER)),
    ],
)
def test_a_matrix_is_aligned_by_the_given_ids(ids, frame):
    assert Instance(**BASE, ids=ids, distance=frame).distance.tolist() == MATRIX.tolist()


def test_labels_that_are_only_partly_the_ids_are_refused():
    with pytest.raises(InputError, match=r"duration is labelled .* no row for 'a'"):
        Instance(**BASE, ids=IDS, duration=pd.DataFrame(MIXED, ["b", "d", "A"], LABELS))
