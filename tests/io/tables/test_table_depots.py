"""Tables with several depots, and tables that only seem to have them."""

import shlex

import numpy as np
import pandas as pd
import pytest

from vrptw import InputError, Vehicle, read

from ...support.fleet_tables import has_note
from ...support.questions import asked

TABLE = {"id": ["P", "A", "Q", "B"], "x": [0, 1, 2, 3], "y": [0] * 4, "demand": [0, 1, 0, 2]}


def table(columns=None, **options):
    columns = {title: cells for title, cells in (TABLE | (columns or {})).items() if cells}
    has_capacity = "demand" in columns and "fleet" not in options
    return read(columns, **({"capacity": 5} if has_capacity else {}) | options)


def depots(instance):
    return instance.ids[: instance.depots]


@pytest.mark.parametrize(
    "columns",
    [
        {"id": ["P (depot)", "A", "Q [Depot]", "B"]},
        {"id": ["depot", "A", "Q (depot)", "B"]},
        {"id": ["Depot 1", "A", "Depot 2", "B"]},
        {"id": ["North depot", "A", "depot_south", "B"]},
        {"type": ["Depot", "shop", "depot", "shop"]},
        {"remark": ["depot", None, "depot", None]},
        {"is depot": [True, False, True, False]},
        {"depot": ["x", None, "x", None]},
    ],
)
def test_each_marked_row_gets_vehicles(columns):
    instance = table(columns)
    assert instance.coords[:, 0].tolist() == [0, 2, 1, 3]
    assert instance.fleet == tuple(
        Vehicle(name=instance.ids[node], capacity=5, start=node) for node in (0, 1)
    )
    assert has_note(instance, "each with vehicles of its own")
    assert table(columns, depot=instance.ids[1]).depots == 1


@pytest.mark.parametrize(
    "columns",
    [
        {"id": ["depot", "A (depot)", "Q", "B"]},
        {"id": ["depot", "Depot 1", "Depot 2", "B"], "demand": None},
        {"origin": ["depot"] * 4},
        {"type": ["base", "depot", "depot", "shop"]},
        {"depot": [1, 1, 1, 1]},
    ],
)
def test_a_table_with_one_depot_keeps_it(columns):
    instance = table(columns, details="rest")
    assert (instance.depots, instance.fleet, instance.coords[0, 0]) == (1, None, 0)


@pytest.mark.parametrize(
    "columns",
    [
        {"id": ["Depot Kiel", "A", "Depot Ulm", "B"]},
        {"id": ["depot", "A", "Depot Street Cafe", "B"]},
        {"id": ["HQ", "Depot 1", "Depot 2", "B"], "demand": [0, 0, 0, 1]},
        {"origin": ["depot", "depot", "depot", None]},
        {"origin": ["depot", "depot", None, None], "demand": None},
        {"depot": [1, 1, 0, 0], "demand": None},
    ],
)
def test_a_doubtful_depot_is_a_question(columns):
    first = (TABLE | columns)["id"][0]
    assert f"--depot {shlex.quote(first)}" in asked(table, columns)
    instance = table(columns, depot=first, details="rest")
    assert (instance.depots, instance.fleet, instance.coords[0, 0]) == (1, None, 0)


@pytest.mark.parametrize(
    ("ids", "ends", "options", "expected", "nodes"),
    [
        ("PAQB", [("Q", None), ("p", "q")], {}, "PQ", [(1, None), (0, 1)]),
        ("PAQB", [("Q", None)], {}, "Q", [(0, None)]),
        ("PAQB", [(None, "Q")], {}, "PQ", [(0, 1)]),
        ("PAQB", [(None, "P")], {"depot": "Q"}, "QP", [(0, 1)]),
        ("PAQB", [("anywhere", None)], {}, "P", [("anywhere", None)]),
        (["P", "A", "depot", "B"], [("P", None)], {}, ["depot", "P"], [(1, None)]),
        ("PAQB", [("depot", "Q")], {"depot": (9, 9)}, ["depot", "Q"], [(0, 1)]),
        ([7, 8, 9, 10], [(9.0, 7)], {}, "79", [(1, 0)]),
    ],
)
def test_a_fleet_names_its_depots(ids, ends, options, expected, nodes):
    fleet = [{"capacity": 5, "start": start, "end": end} for start, end in ends]
    instance = table({"id": list(ids)}, fleet=fleet, **options)
    assert depots(instance) == tuple(expected)
    assert [(vehicle.start, vehicle.end) for vehicle in instance.fleet] == nodes


def test_a_depot_has_one_row():
    with pytest.raises(InputError, match="row 3, column 'id': duplicate id 'Q'"):
        table({"id": list("QAQB")}, fleet=[{"capacity": 5, "start": "Q"}])


KINDS = {"type": ["depot", None, "depot", None]}


def test_the_hours_of_several_depots():
    hours = KINDS | {"window": ["05:00-14:00", "09:00-10:00", "22:00-06:00", "02:00-03:00"]}
    expected = [[300, 840], [1320, 1800], [540, 600], [1560, 1620]]
    assert table(hours).time_windows.tolist() == expected
    assert table(hours, shift="01:00-18:00").time_windows[:2].tolist() == [[60, 1080]] * 2
    with pytest.raises(InputError, match="row 3: depot Q: the window closes"):
        table(KINDS | {"ready": [0, 0, 9, 0], "due": [9, 9, 1, 9]})


def test_every_kind_of_matrix_follows_the_depots(tmp_path):
    in_file = np.arange(16.0).reshape(4, 4) * (1 - np.eye(4))
    expected = in_file[np.ix_([0, 2, 1, 3], [0, 2, 1, 3])].tolist()
    frame = pd.DataFrame(in_file, TABLE["id"], TABLE["id"]).iloc[[3, 1, 0, 2], [2, 3, 1, 0]]
    frame.to_csv(tmp_path / "labelled.csv")
    np.savetxt(tmp_path / "bare.csv", in_file, delimiter=",")
    for matrix in (in_file, frame, tmp_path / "labelled.csv", tmp_path / "bare.csv"):
        assert table(KINDS, duration=matrix).duration.tolist() == expected
    places = KINDS | {"x": None, "y": None, "lat": [52, 52.1, 52.2, 52.3], "lon": [13] * 4}
    points = [{"location": [13, lat]} for lat in places["lat"]]
    answer = {"durations": (60 * in_file).tolist(), "sources": points}
    assert table(places, duration=answer).duration.tolist() == expected
    with pytest.raises(InputError, match="another order"):
        table(places, duration=answer | {"sources": [points[i] for i in (0, 2, 1, 3)]})
