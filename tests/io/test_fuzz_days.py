"""Damaged files of VROOM's, and of Li and Lim's, give a plan or an InputError."""

import copy
import json
import random
import tracemalloc

import pytest

from vrptw import InputError, read, read_solution, solve, write

from ..support.fuzzing import LI_LIM_SAMPLE, ROUNDS, assert_some_survive, mutated
from ..support.paths import DATA
from ..support.vroom_days import bakery, on_a_line, random_day, saved

ODD = [None, True, -1, 0, 1, 0.5, 2**32 - 1, 2**64, 10**400, float("nan"), "", "job", [], {}, [[]]]


def with_odd_values(content, rng):
    """Valid JSON, so that the damage gets past the parser."""
    content = copy.deepcopy(content)
    slots, owners = [], [content]
    for owner in owners:
        for key in owner if isinstance(owner, dict) else range(len(owner)):
            slots.append((owner, key))
            owners += [owner[key]] * isinstance(owner[key], dict | list)
    (owner, key), (other, other_key) = rng.sample(slots, 2)
    owner[key] = copy.deepcopy(rng.choice([rng.choice(ODD), other[other_key]]))
    if rng.random() < 0.2:
        del owner[key]
    return json.dumps(content).encode()


def damaged(content, rng):
    return mutated(json.dumps(content).encode(), rng), with_odd_values(content, rng)


def test_li_and_lim(tmp_path):
    rng = random.Random(1)
    variants = (mutated(LI_LIM_SAMPLE.encode(), rng) for _ in range(ROUNDS))
    assert_some_survive(tmp_path / "input", variants, read)


@pytest.mark.parametrize("speed", [None, 40])
def test_vrooms_problems(speed, tmp_path):
    rng = random.Random(2)

    def problem(seed):
        content = random_day(seed)
        content["vehicles"][0]["steps"] = [{"type": "start"}, {"type": "job", "id": 0}]
        if speed:
            del content["matrices"]
            ends = [s[end] for s in content["shipments"] for end in ("pickup", "delivery")]
            for owner in (*content["vehicles"], *content["jobs"], *ends):
                for key in [key for key in owner if key.endswith("_index")]:
                    owner[key.removesuffix("_index")] = [owner.pop(key) / 1000, 50]
        return content

    def answered(path):
        day = read(path, speed=speed)
        plan = solve(day, work_limit=3000, threads=1, allow_unserved=True).solution
        try:
            write(plan, tmp_path / "plan.vroom.json")
        except InputError as error:
            pytest.fail(f"what was read has no answer: {error}")
        return plan

    variants = (one for seed in range(ROUNDS) for one in damaged(problem(seed), rng))
    assert_some_survive(tmp_path / "input", variants, answered)


def test_vrooms_answers(tmp_path):
    rng, day = random.Random(3), read(DATA / "bakery.json")
    write(solve(day, work_limit=3000, threads=1), tmp_path / "plan.vroom.json")
    answer = json.loads((tmp_path / "plan.vroom.json").read_text())
    variants = (one for _ in range(ROUNDS // 2) for one in damaged(answer, rng))
    assert_some_survive(tmp_path / "input", variants, lambda path: read_solution(path, day))


def test_a_short_file_cannot_ask_for_much_memory(tmp_path):
    one_place = on_a_line([{"start_index": 0}], [{"location_index": 0}] * 30_000)
    measures = on_a_line(
        [{"start_index": 0, "capacity": [1] * 50_000}], [{"location_index": 0}] * 20_000
    )
    hollow = bakery() | {"matrices": {"car": {"durations": [[]] * 5000}}}
    far = {"vehicles": [{"id": 1, "start_index": 4 * 10**9}], "jobs": one_place["jobs"][:1]}
    bombs = [
        (one_place, {}, "a matrix of 30,001 stops"),
        (measures, {}, "50,000 measures"),
        (hollow, {}, "5,000"),
        (far, {"duration": [[0]]}, "above the limit"),
        ({"vehicles": json.loads("[" * 50 + "]" * 50)}, {}, "nested"),
    ]
    tracemalloc.start()
    try:
        for content, options, message in bombs:
            with pytest.raises(InputError, match=message):
                read(saved(content, tmp_path), **options)
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()
