"""Plans in which release 1.0.0 numbered the rows of a table whose ids are now inferred."""

import json

import pytest

from vrptw import InputError, read, read_solution


def stops(ids, title="order no", depot=0):
    kinds = ["depot" if row == depot else "shop" for row in range(4)]
    demand = [int(row != depot) for row in range(4)]
    return read(
        {title: ids, "x": range(4), "y": [0] * 4, "demand": demand, "type": kinds}, capacity=9
    )


def plan(folder, suffix, depot, route):
    path = folder / f"plan.{suffix}"
    content = {"format": "vrptw-solution", "version": 1, "route_ids": [list(map(str, route))]}
    rows = "".join(f"1,{stop}\n" for stop in (depot, *route, depot))
    path.write_text(json.dumps(content) if suffix == "json" else f"vehicle,stop\n{rows}")
    return path


@pytest.mark.parametrize("suffix", ["csv", "json"])
@pytest.mark.parametrize("depot", [0, 2])
@pytest.mark.parametrize("ids", ["WABC", "1234", "7895"])
def test_row_numbers_still_open(ids, depot, suffix, tmp_path):
    instance, rows = stops(list(ids), depot=depot), [3, 1, 2 - depot]
    (route,) = read_solution(plan(tmp_path, suffix, depot, rows), instance).routes
    assert [instance.ids[node] for node in route] == [ids[row] for row in rows]


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_real_ids_are_not_taken_for_row_numbers(suffix, tmp_path):
    path = plan(tmp_path, suffix, 0, [1, 2, 3])
    assert list(read_solution(path, stops([0, 3, 1, 2])).routes[0]) == [2, 3, 1]
    for changed in (stops([0, 2, 3, 4]), stops(list("WABC"), title="id")):
        with pytest.raises(InputError, match="the instance has no"):
            read_solution(path, changed)
