"""The column deliver to."""

import pytest

from vrptw import InputError, read

from ...support.questions import asked, is_each_asked_about

TABLE = {
    "id": ["A", "depot", "B", "C", "D"],
    "x": range(5),
    "y": [0] * 5,
    "demand": [2, 0, 0, 1, 1],
}


def paired(cells, columns=None, **options):
    return read(TABLE | {"Deliver to": cells} | (columns or {}), capacity=5, **options)


@pytest.mark.parametrize("demand", [None, 0, 2, -2])
def test_a_pair_is_in_node_numbers(demand):
    instance = paired(["b", None, None, "-", None], {"demand": [2, 0, demand, 1, 1]})
    assert (instance.pairs, instance.demand.tolist()) == (((1, 2),), [0, 2, 0, 1, 1])


def test_ids_may_be_numbers_beside_a_window():
    columns = {"id": [7, 0, 8, 9, 10], "Time window": ["8:00-9:00"] * 5}
    assert paired([8.0, None, None, None, None], columns, depot=0).pairs == ((1, 2),)
    columns = {"Partner": ["B", None, None, None, None]}
    assert read(TABLE | columns, capacity=5, columns={"deliver_to": "Partner"}).pairs == ((1, 2),)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["A", None, None, None, None], "row 1, .*'A' is paired with itself"),
        (["B", None, None, "Z", None], "row 4, .*no stop has the id 'Z'"),
        (["B", None, None, "B", None], "row 4, .*'B' is already in a pair, with 'A' in row 1"),
        (["B", None, "C", None, None], "row 3, .*'B' is already in a pair"),
        (["B", None, "A", None, None], "row 3, .*only the pickup's names its partner"),
        (["B; C", None, None, None, None], "row 1, .*a pickup has one delivery"),
        (["B", None, None, "depot", None], "row 4, .*goes under collect"),
        (["B", "C", None, None, None], "row 2, .*a pair joins two customers"),
    ],
)
def test_a_bad_pair_is_refused_by_row_and_column(cells, message):
    with pytest.raises(InputError, match=message.replace(", ", ", column 'Deliver to': ", 1)):
        paired(cells)


def test_a_partner_must_be_one_row_with_a_fitting_demand():
    with pytest.raises(InputError, match="2 rows have the id 'B'"):
        paired(["B", None, None, None, None], {"id": ["A", "depot", "B", "B", "D"]})
    with pytest.raises(InputError, match="row 4: customer C: its demand is 1"):
        paired(["C", None, None, None, None])


@pytest.mark.parametrize(
    "cells",
    [
        ["back door", None, None, "Mill Lane 4", None],
        ["A", None, "B", "C", "D"],
        ["gate", None, "A", "yard", "hall"],
        ["depot", None, None, None, None],
    ],
)
def test_a_column_without_partners_is_a_question(cells):
    assert is_each_asked_about(["Deliver to"], asked(paired, cells))
    assert paired(cells, details="rest") == read(TABLE, capacity=5)


def test_times_under_that_title_are_still_due_times():
    instance = paired(["9:00", None, None, None, None])
    assert (instance.pairs, instance.time_windows[1, 1]) == ((), 540)
