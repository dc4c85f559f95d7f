"""A damaged JSON file gives an input error, and nothing worse."""

import copy
import json

import pytest

from vrptw import InputError, Solution
from vrptw import read as read_file
from vrptw.experiments import generate
from vrptw.experiments.generated_rules import RULES
from vrptw.io.formats import json_files

from ...support.paths import DATA

DAY = generate("r1", 5, rules=set(RULES) - {"rides"})
JUNK = (None, True, -1, 2.5, 10**400, "x", [], [None], [[1, "a"]], {}, {"x": {}}, {"3": [[]]})


def damaged(content):
    """With each kind of junk in each place, down to the first two items of each list."""
    keys = content if isinstance(content, dict) else range(min(2, len(content)))
    for key in keys:
        inner = damaged(content[key]) if isinstance(content[key], dict | list) else ()
        for value in (*JUNK, *inner):
            changed = copy.copy(content)
            changed[key] = value
            yield changed


@pytest.mark.parametrize(
    ("content", "read"),
    [
        (json_files.instance_as_json(DAY), json_files.instance_from_json),
        (
            json_files.instance_as_json(read_file(DATA / "bakery.json")),
            json_files.instance_from_json,
        ),
        (
            json_files.plan_as_json(Solution(DAY, [[3, 0, 4], [5]], [0, 1])),
            lambda content: json_files.solution_from_json(content, DAY),
        ),
    ],
)
def test_junk_is_read_or_refused(content, read):
    refused = 0
    for changed in damaged(json.loads(json_files.format_json(content))):
        try:
            read(changed)
        except InputError:
            refused += 1
    assert refused > 100


def test_an_unknown_key_of_a_vehicle_is_refused():
    content = json_files.instance_as_json(DAY) | {"fleet": [{"capacty": 1}]}
    with pytest.raises(InputError, match="\"fleet\", entry 0: the key 'capacty' is not modelled"):
        json_files.instance_from_json(json.loads(json_files.format_json(content)))
