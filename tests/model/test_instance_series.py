"""Values for each stop that are labelled with the ids."""

import pytest

from vrptw import Instance

pd = pytest.importorskip("pandas")


@pytest.mark.parametrize("ids", [["depot", "a", "b"], [0, 1, 2], [100, 7, 8]])
def test_values_indexed_by_the_ids_go_to_their_stops(ids):
    frame = pd.DataFrame({"id": ids, "x": [0, 1, 2], "y": 0, "due": [50, 10, 20]})
    frame = frame.set_index("id").iloc[[0, 2, 1]]
    amounts = dict.fromkeys(("demand", "collect", "priority", "release", "service_time"), frame.x)
    instance = Instance(
        ids=ids, coords=frame[["x", "y"]], time_windows=frame[["y", "due"]], capacity=9, **amounts
    )
    assert [getattr(instance, name).tolist() for name in amounts] == [[0, 1, 2]] * 5
    assert instance.coords[:, 0].tolist() == [0, 1, 2]
    assert instance.time_windows[:, 1].tolist() == [50, 10, 20]


@pytest.mark.parametrize("name", [None, "row"])
def test_the_row_numbers_of_a_sorted_frame_are_not_taken_for_ids(name):
    frame = pd.DataFrame({"id": [0, 2, 1], "x": [0, 20, 10], "y": 0}).rename_axis(name)
    frame = frame.sort_values("id")
    ids = frame.id if name else frame.id.tolist()
    assert Instance(ids=ids, coords=frame[["x", "y"]]).coords[:, 0].tolist() == [0, 10, 20]
