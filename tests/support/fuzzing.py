"""Damaging files at random. VRPTW_EXAMPLES sets the length of a run."""

import io
import re
import zipfile

import openpyxl
from hypothesis import settings

from vrptw import InputError, Instance, Solution, solve

ROUNDS = 4 * settings.default.max_examples
NASTY = [
    *(
        b"",
        b"-1",
        b"0",
        b"nan",
        b"inf",
        b"-inf",
        b"1e308",
        b"1e999",
        b"9" * 5000,
        b"1e-320",
        b"\xff",
    ),
    *(b"\0", b'"', b",", b";", b"\n", b"[", b"{}", b"[[]]", b"null", b"true", b"EOF", b"99:99"),
    *(b"0001-01-01 00:00", b"9999-12-31T23:59+23:00", "²".encode(), b"sep=\n", b'"\\ud800"'),
]


def mutated(data, rng):
    pieces = re.split(rb"([\s,;:<>\[\]\"]+)", data)
    for _ in range(rng.randint(1, 3)):
        i, j = rng.randrange(len(pieces)), rng.randrange(len(pieces))
        choices = [rng.choice(NASTY), rng.choice(NASTY), pieces[j], rng.randbytes(2), pieces[i] * 2]
        pieces[i] = rng.choice(choices)
    data = b"".join(pieces)
    return data[: rng.randrange(len(data) + 1)] if rng.random() < 0.1 else data


def workbook_parts():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["id", "x", "y", "demand"], ["depot", 0, 0, 0], ["A", 1, 2, 3]):
        book.active.append(row)
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def assert_some_survive(path, variants, opener):
    """Any other exception fails the test. Both outcomes must occur, or the fuzzer is blunt."""
    outcomes = set()
    for variant in variants:
        path.write_bytes(variant)
        try:
            outcome = opener(path)
        except InputError as error:
            assert str(path) in str(error)
            outcomes.add("refused")
            continue
        outcomes.add("read")
        if isinstance(outcome, Instance):
            outcome = solve(outcome, work_limit=3000, threads=1, allow_unserved=True).solution
        assert isinstance(outcome, Solution)
        assert len(outcome.schedule) == outcome.num_routes
    assert outcomes == {"read", "refused"}


LI_LIM_SAMPLE = """\
1\t10\t1
0\t0\t0\t0\t0\t100\t0\t0\t0
1\t0\t6\t-7\t0\t8\t1\t2\t0
2\t0\t3\t7\t0\t50\t1\t0\t1
3\t4\t0\t5\t0\t4\t2\t0\t4
4\t9\t0\t-5\t0\t60\t2\t3\t0
"""
