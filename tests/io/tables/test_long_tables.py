"""The limit on a table's rows."""

import pytest

from vrptw import InputError, read
from vrptw.io.tables.sources import sheets


@pytest.mark.parametrize("title", ["", "Monday\n\nall vans\n"])
def test_only_filled_rows_below_the_depot_count(tmp_path, monkeypatch, title):
    monkeypatch.setattr(sheets, "MAX_CUSTOMERS", 3)
    text = f'{title}id,x,y,demand\ndepot,0,0,0\n"two\nlines",1,1,1\n,, ,\n\nB,2,2,1\nC,3,3,1\n'
    (tmp_path / "stops.csv").write_text(text)
    assert read(tmp_path / "stops.csv", capacity=9).num_customers == 3
    (tmp_path / "stops.csv").write_text(text + "D,4,4,1")
    with pytest.raises(InputError, match="more rows than the limit"):
        read(tmp_path / "stops.csv", capacity=9)


def test_one_customer_too_many_is_refused_before_the_rows_are_kept(tmp_path, monkeypatch):
    kept = []
    monkeypatch.setattr(sheets, "Row", lambda *row, make=sheets.Row: kept.append(1) or make(*row))
    (tmp_path / "stops.csv").write_text("x,y,demand\n0,0,0\n" + "1,1,1\n" * 1_000_001)
    with pytest.raises(InputError, match="limit of 1,000,000 customers"):
        read(tmp_path / "stops.csv", capacity=9)
    assert len(kept) < 1000
