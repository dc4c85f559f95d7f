"""Data frames as matrices beside a table."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError, read

NAMES = ["depot", "A", "B", "C"]
MATRIX = np.arange(1.0, 17).reshape(4, 4) * (1 - np.eye(4))


def with_matrix(frame, ids=NAMES):
    return read({"id": ids, "demand": [0, 1, 1, 1]}, capacity=9, distance=frame)


@given(
    st.permutations(range(4)), st.sampled_from([NAMES, [0, 1, 2, 3], [2, 0, 3, 1], [7, 5, 9, 8]])
)
def test_labels_on_either_axis_are_aligned(order, ids):
    labels, moved = [ids[i] for i in order], MATRIX[np.ix_(order, order)]
    by_name = pl.DataFrame(moved, schema=list(map(str, labels)), orient="row")
    for frame in (
        pd.DataFrame(moved, labels, labels),
        pd.DataFrame(moved, index=labels),
        pd.DataFrame(moved, columns=labels),
        pd.DataFrame(MATRIX, index=ids).iloc[order],
        pd.DataFrame(MATRIX, ids, ids).iloc[order],
        pd.DataFrame(MATRIX, ids, ids).iloc[order].reset_index(),
        pd.DataFrame(moved, labels, labels).astype(str),
        by_name,
        by_name.select(pl.Series("from", labels), pl.all()).reverse(),
        pd.DataFrame(MATRIX),
        pl.DataFrame(MATRIX, orient="row"),
    ):
        assert with_matrix(frame, ids).distance.tolist() == MATRIX.tolist()


def test_a_frame_without_labels_follows_the_rows_when_the_depot_is_not_first():
    instance = read(
        {"id": ["A", "depot"], "demand": [1, 0]},
        capacity=9,
        distance=pd.DataFrame([[0, 2], [3, 0]]),
    )
    assert instance.distance.tolist() == [[0, 3], [2, 0]]


@pytest.mark.parametrize("index", [[1, 2, 3, 4], list("wxyz")])
def test_row_labels_that_are_not_ids_get_a_note(index):
    instance = with_matrix(pd.DataFrame(MATRIX, index), [0, 1, 2, 3])
    assert instance.distance.tolist() == MATRIX.tolist()
    assert any("row labels are not the table's ids" in note for note in instance.notes)


def test_a_larger_frame_gives_the_stops_that_are_needed():
    labels = ["other", *NAMES]
    instance = with_matrix(pd.DataFrame(np.pad(MATRIX, (1, 0)), labels, labels))
    assert instance.distance.tolist() == MATRIX.tolist()
    assert "the distance matrix has 1 stops that are not used" in instance.notes


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame(MATRIX, ["depot", "A", "B", "D"]), "no row has the label 'C'"),
        (pd.DataFrame(MATRIX, list("wxyz"), NAMES), "no row has the label 'depot'"),
        (pd.DataFrame(MATRIX, columns=list("wxyz")), "no column has the label 'depot'"),
        (pd.DataFrame(MATRIX, ["depot", "A", "B", "B"]), "two rows have the label 'B'"),
        (pd.DataFrame(MATRIX[:3, :3]), "3 rows and 3 columns, but the table has 4"),
        (pd.DataFrame(MATRIX[:, :3], NAMES), "4 rows and 3 columns"),
        (pd.DataFrame(MATRIX.astype("timedelta64[s]"), NAMES, NAMES), "plain numbers"),
        (pl.DataFrame(MATRIX).select(pl.all().replace(2.0, None)), "is not a number"),
    ],
)
def test_a_frame_that_does_not_fit_is_refused(frame, message):
    with pytest.raises(InputError, match=f"the distance matrix: .*{message}"):
        with_matrix(frame)
