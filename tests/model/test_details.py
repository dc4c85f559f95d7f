"""The texts that travel with the stops."""

import copy
import pickle
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest

from vrptw import InputError, Instance

COORDS = np.array([(0, 0), (1, 0), (2, 0)])
PHONES = ("", "+44 20 7946 0001", "0207")


def three(**changes):
    return Instance(**{"coords": COORDS, "ids": list("dab"), "details": {"tel": PHONES}} | changes)


def test_there_are_none_by_default_and_they_are_read_only():
    assert three(details=None).details == {}
    assert three() == three(details=None)
    with pytest.raises(TypeError):
        three().details["tel"] = ()


@pytest.mark.parametrize(
    ("value", "text"),
    [
        *((missing, "") for missing in (None, np.nan, pd.NA, pd.NaT, np.datetime64("NaT", "s"))),
        (442079460001.0, "442079460001"),
        (12345678901234567890123, "12345678901234567890123"),
        (0.1 + 0.2, "0.3"),
        (np.float32(0.1), "0.1"),
        (Decimal("1.50"), "1.50"),
        (date(2026, 3, 1), "2026-03-01"),
        (pd.Timestamp("2026-03-01"), "2026-03-01"),
        (np.datetime64("2026-03-01T08:30", "ns"), "2026-03-01 08:30"),
        (datetime(2026, 3, 1, 8, 30, 5), "2026-03-01 08:30:05"),
        (time(8, 5), "08:05"),
        (timedelta(hours=26), "26:00"),
        (["a", None, 2], "a; 2"),
        (" two\nlines ", " two\nlines "),
    ],
)
def test_values_become_the_text_that_was_typed(value, text):
    assert three(details={"x": ["", value, ""]}).details["x"][1] == text


def test_frames_serve_and_an_index_of_ids_is_followed():
    assert three(details=pl.DataFrame({"tel": PHONES})).details == {"tel": PHONES}
    backwards = pd.DataFrame({"tel": PHONES}, index=list("dab"))[::-1]
    assert three(details=backwards).details == {"tel": PHONES}


@pytest.mark.parametrize(
    ("details", "words"),
    [
        (["a"], "a dict of columns"),
        ({"tel": "abc"}, "'tel' needs a text for each stop"),
        ({"tel": ["a", "b"]}, "'tel' has 2 rows, but there are 3 stops"),
        ({"": PHONES}, "distinct names"),
        ({1: PHONES}, "distinct names"),
    ],
)
def test_bad_details_are_refused(details, words):
    with pytest.raises(InputError, match=words):
        three(details=details)


def test_copies_keep_them():
    instance = three()
    for other in (
        pickle.loads(pickle.dumps(instance)),
        copy.deepcopy(instance),
        instance.replace(coords=COORDS * 2),
        instance.replace(ids=None),
        instance.replace(ids=list("dba")),
        instance.replace(ids=list("xyz"), service_time=1),
    ):
        assert other.details == {"tel": PHONES}
    assert instance.replace(details=None).details == {}


def test_they_follow_the_ids_into_a_subset_and_never_go_to_another_stop():
    def subset(instance, rows, ids):
        arrays = ("coords", "demand", "time_windows", "service_time")
        return instance.replace(ids=ids, **{key: getattr(instance, key)[rows] for key in arrays})

    assert subset(three(), [0, 2], list("db")).details == {"tel": ("", "0207")}
    assert subset(three(), [0, 2, 1], list("dbx")).details == {"tel": ("", "0207", "")}
    renumbered = subset(three(ids=None), [0, 2], None)
    assert renumbered.details == {}
    assert "details were left out" in renumbered.notes[-1]
