"""Any bytes as a fleet table, or as stops with rules, give an instance or an InputError."""

import io
import random
import re

import pytest

from vrptw import InputError, read

from ..support.fleet_tables import workbook
from ..support.fuzzing import NASTY, ROUNDS, assert_some_survive, mutated
from ..support.paths import DATA

STOPS, FLEET = DATA / "firm-day.csv", DATA / "firm-fleet.csv"
CELLS = [
    *(
        b"anywhere",
        b"unlimited",
        b"depot",
        b"Total",
        b"-",
        b"0:00",
        b"22:00-06:00",
        b"8-16",
        b"; ;",
    ),
    *(b"2025-03-31 08:00 - 16:00", b"9999-12-31 23:00-01:00", b"0001-01-01 00:00-01:00", b"1e15"),
    *(b"2025-03-31T08:00+01:00", b"from 0-inf", b"999999999 h", b"School", b"until 9:00", b"3 kg"),
]


def variants(path, seed):
    """Mostly with whole cells changed, which get further than stray bytes do."""
    rng = random.Random(seed)
    for _ in range(ROUNDS // 16):
        yield mutated(path.read_bytes(), rng)
    for _ in range(ROUNDS // 4):
        pieces = re.split(rb"([,\n])", path.read_bytes())
        for _ in range(rng.randint(1, 3)):
            cell = rng.choice([*rng.sample(CELLS, 2), rng.choice(NASTY), rng.choice(pieces[::2])])
            pieces[rng.randrange(0, len(pieces), 2)] = cell
        yield b"".join(pieces)


def test_fleet_tables(tmp_path):
    def opened(path):
        try:
            return read(STOPS, fleet=path, speed=40)
        except InputError as error:  # a fleet can also make a row of the stops wrong
            assert str(path) in str(error) or str(STOPS) in str(error)
            raise InputError(str(path)) from None

    assert_some_survive(tmp_path / "input", variants(FLEET, 5), opened)


def test_stops_with_rules(tmp_path):
    assert_some_survive(
        tmp_path / "input",
        variants(STOPS, 6),
        lambda path: read(path, fleet=io.BytesIO(FLEET.read_bytes()), speed=40),
    )


def test_a_fleet_table_has_the_limits_of_the_stops(monkeypatch):
    monkeypatch.setattr("vrptw.io.tables.sources.sheets.MAX_CUSTOMERS", 10)
    rows = [["count"], *[[1]] * 100]
    for fleet in ([{"count": 1}] * 100, workbook(Fleet=rows)):
        with pytest.raises(InputError, match="the fleet: there are more rows than the limit"):
            read(STOPS, fleet=fleet, speed=40)
    monkeypatch.setattr("vrptw.io.decoding.MAX_FILE_BYTES", 10)
    with pytest.raises(InputError, match=r"firm-fleet\.csv: the file is larger"):
        read(STOPS, fleet=FLEET, speed=40)
