"""Ids with control characters, in schedules and pictures."""

from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from vrptw import Instance, Solution, read_solution, write
from vrptw.experiments import study
from vrptw.io.tables.sources.workbook import Book

from ...support.shown_plans import IDS


def plan_for(ids, name=""):
    size = len(ids) + 1
    coords = [(node, node % 2) for node in range(size)]
    instance = Instance(
        demand=[0] * size, capacity=1, coords=coords, ids=["depot", *ids], name=name
    )
    return Solution(instance, [range(size - 1, 0, -1)])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@settings(max_examples=settings.default.max_examples // 2)
@given(ids=st.lists(IDS, min_size=1, max_size=8, unique=True))
@example(ids=["a\x01b", "a\x02b", "ab", "ab\n", "\x1f", "\t=1"])
def test_a_schedule_reads_back_whatever_its_ids_hold(tmp_path_factory, suffix, ids):
    path, plan = tmp_path_factory.getbasetemp() / f"odd.{suffix}", plan_for(ids)
    write(plan, path)
    assert read_solution(path, plan.instance) == plan


def test_a_workbook_keeps_the_characters_themselves(tmp_path):
    ids = ["a\x01b", "c\rd", "e_x0001_"]
    write(plan_for(ids), tmp_path / "day.xlsx")
    rows = Book((tmp_path / "day.xlsx").read_bytes()).sheet("Schedule").rows
    assert [row.cells[1] for row in rows[2:-1]] == ids[::-1]


def test_a_schedule_of_the_first_release_with_a_replaced_character_opens(tmp_path):
    book, plan = openpyxl.Workbook(), plan_for(["a\x01b"])
    for row in (["vehicle", "stop"], [1, "a\ufffdb"]):
        book.active.append(row)
    book.save(tmp_path / "day.xlsx")
    assert read_solution(tmp_path / "day.xlsx", plan.instance) == plan


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("suffix", ["svg", "png", "pdf"])
def test_pictures_are_whole_and_miss_no_glyph(tmp_path, suffix):
    path = tmp_path / f"day.{suffix}"
    write(plan_for(["a\x00\x01b", "c\t\r\x7f\x85", "\ud800\uffff"], name="day\x0b"), path)
    if suffix == "svg":
        assert ElementTree.parse(path).getroot().tag.endswith("svg")
        assert "a\ufffd\ufffdb" in path.read_text(encoding="utf-8")


@pytest.mark.filterwarnings("error")
def test_a_studys_figure_is_whole(tmp_path):
    instance, figure = plan_for(["a"], name="day\x01$\\x$").instance, tmp_path / "study.svg"
    options = {"schemes": ["rare"], "threads": [1], "repeats": 1, "work_limit": 1000}
    study([instance], tmp_path / "study.csv", figure=figure, **options)
    assert ElementTree.parse(figure).getroot().tag.endswith("svg")
