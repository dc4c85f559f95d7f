"""What an error says where a table and its matrix disagree."""

import numpy as np
import pandas as pd
import pytest

from vrptw import InputError, read


@pytest.mark.parametrize("form", ["array", "frame", "file"])
def test_a_customer_that_looks_like_a_total_is_not_lost(form, tmp_path):
    ids = ["depot", "A", "B", "Total"]
    frame = pd.DataFrame(np.ones((4, 4)), ids, ids)
    frame.to_csv(tmp_path / "km.csv")
    matrix = {"array": frame.to_numpy(), "frame": frame, "file": tmp_path / "km.csv"}[form]
    stops = {"id": ids, "demand": [0, 2, 3, 5]}
    with pytest.raises(InputError, match=r"'Total' was left out.*give it an id without that word"):
        read(stops, capacity=9, distance=matrix)
    assert read(stops, capacity=9, distance=frame.iloc[:3, :3]).ids == ("depot", "A", "B")


@pytest.mark.parametrize("is_labelled", [False, True])
def test_a_bad_cell_calls_depots_depots(is_labelled):
    ids = ["A", "N (depot)", "S (depot)"]
    matrix = np.array([[0, 1, 1], [1, 0, 1], [-3, 1, 0]])
    matrix = pd.DataFrame(matrix, ids, ids) if is_labelled else matrix
    with pytest.raises(InputError, match=r"from depot S \(depot\) to customer A is negative"):
        read({"id": ids, "demand": [1, 0, 0]}, capacity=9, distance=matrix)
