"""Any bytes give an instance or an InputError. VRPTW_EXAMPLES sets the length of the run."""

import io
import random
import tracemalloc

import numpy as np
import pytest

from vrptw import InputError, Solution, read, read_solution, write
from vrptw.io.plans import read_plan

from ..support.fuzzing import ROUNDS, assert_some_survive, mutated, workbook_parts, zipped
from ..support.paths import DATA, ROOT, SAMPLES

FIXTURES = ROOT / "tests" / "fixtures"


@pytest.mark.parametrize(
    "sample",
    [
        DATA / "stops.csv",
        DATA / "shortcut.vrp",
        SAMPLES / "fleet.vrp",
        SAMPLES / "pairs.vrp",
        *(FIXTURES / f"instance.{s}" for s in ("txt", "vrp", "json")),
    ],
    ids=lambda path: path.name,
)
def test_instances(sample, tmp_path):
    rng, options = (
        random.Random(1),
        {"capacity": 90, "speed": 30} if sample.suffix == ".csv" else {},
    )
    variants = (mutated(sample.read_bytes(), rng) for _ in range(ROUNDS))
    assert_some_survive(tmp_path / "input", variants, lambda path: read(path, **options))


@pytest.mark.parametrize("suffix", ["sol", "txt", "json", "csv"])
def test_plans(suffix, tmp_path, stops):
    rng = random.Random(2)
    variants = (mutated((FIXTURES / f"plan.{suffix}").read_bytes(), rng) for _ in range(ROUNDS))
    assert_some_survive(tmp_path / "input", variants, lambda path: read_solution(path, stops))


@pytest.mark.parametrize("is_a_start", [False, True])
@pytest.mark.parametrize("suffix", ["sol", "json", "csv"])
def test_plans_of_a_fleet(suffix, is_a_start, tmp_path):
    rng, fleet = random.Random(5), read(SAMPLES / "fleet.vrp")
    write(Solution(fleet, [[2, 0, 3], [4, 5]], [0, 1]), sample := tmp_path / f"plan.{suffix}")
    variants = (mutated(sample.read_bytes(), rng) for _ in range(ROUNDS // 2))
    assert_some_survive(
        tmp_path / "input",
        variants,
        lambda path: read_plan(path, fleet, [] if is_a_start else None),
    )


@pytest.mark.parametrize("kind", ["csv", "npy", "osrm"])
def test_matrices(kind, tmp_path):
    rng, file = random.Random(3), io.BytesIO()
    np.save(file, np.ones((2, 2)))
    sample = {
        "csv": b",0,1\n0,0,5\n1,4,0\n",
        "npy": file.getvalue(),
        "osrm": b'{"durations": [[0, 5], [4, 0]]}',
    }[kind]
    options = {"capacity": 1, "duration_unit": "seconds"}
    variants = (mutated(sample, rng) for _ in range(ROUNDS))
    assert_some_survive(
        tmp_path / "input",
        variants,
        lambda path: read({"id": [0, 1], "demand": [0, 1]}, duration=path, **options),
    )


def test_workbooks(tmp_path):
    rng, parts = random.Random(4), workbook_parts()
    names = [name for name in parts if "theme" not in name]
    variants = [
        zipped(parts | {name: mutated(parts[name], rng)})
        for name in rng.choices(names, k=ROUNDS // 3)
    ]
    variants += [mutated(zipped(parts), rng) for _ in range(ROUNDS // 10)]
    assert_some_survive(tmp_path / "input", variants, lambda path: read(path, capacity=9))


def test_bombs_are_refused_in_little_memory(tmp_path):
    claims_gigabytes = bytearray(zipped(workbook_parts()))
    entry = claims_gigabytes.rindex(b"PK\x01\x02")
    claims_gigabytes[entry + 24 : entry + 28] = (4 * 10**9).to_bytes(4, "little")
    bombs = {
        bytes(claims_gigabytes): "unpacks to 4,000 MB",
        b"[" * 100_000: "nested",
        b'{"a":' * 5000 + b"1" + b"}" * 5000: "nested",
        (SAMPLES / "fleet.vrp").read_bytes().replace(b"S : 4", b"S : 1e12"): "but VEHICLES is",
        b"DIMENSION : 29000\nEDGE_WEIGHT_SECTION\n1\nDEMAND_SECTION\n1 0\nEOF": "is 29,000",
    }
    tracemalloc.start()
    try:
        for content, message in bombs.items():
            (tmp_path / "bomb").write_bytes(content)
            with pytest.raises(InputError, match=message):
                read(tmp_path / "bomb")
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()
