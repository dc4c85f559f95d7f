"""The page's text, and how it is asked for. `test_page_browser.py` runs its scripts."""

import html
import json
import re
from pathlib import Path

import jinja2
import openpyxl
import pytest
from hypothesis import given, settings

from vrptw import InputError, Instance, Solution, Vehicle, read, solve, solver, write
from vrptw._model import extras
from vrptw.io.reports.page import format_page

from ...support.markup import part, rows_in, sheet_of
from ...support.paths import DATA
from ...support.shown_plans import DAY, PLAN, plans

STOPS = (DATA / "stops.csv", "--capacity", 90, "--speed", 30, "--threads", 1, "--work-limit", 1000)


def test_a_drivers_page_says_what_to_do_at_each_line():
    day = DAY.replace(details={"address": ["", "", "1 High St", "", "", "", ""]})
    page = format_page(Solution(day, PLAN.routes, PLAN.kinds))
    assert ["|".join(row).replace("\n", " ") for row in sheet_of(page, 0)] == [
        "|Vehicle 1 (van): stop|Arrive|Begin|Leave|Window|Drop|Pick up|On board|Leg|Done",
        "|north start||15|20|||5 kg 1 m3|5 kg 1 m3||",
        "1|A|30||30|0\u201310 30\u201340|5 kg 1 m3|2 kg|2 kg|10.00|",
        "|1 High St",
        "|north reload|40||45||2 kg|5 kg 3 m3|5 kg 3 m3|10.00|",
        "|break||60|70|60\u201360|||5 kg 3 m3||",
        "2|B|75||75|0\u2013500|4 kg 2 m3||1 kg 1 m3|20.00|",
        "3|E|85||85|0\u2013500|1 kg 1 m3|||10.00|",
        "|north end|115|||||||30.00|",
    ]
    names = [row[1] for row in sheet_of(page, 1)[1:]]
    assert names == ["south start", "C pickup for D", "D delivery from C", "anywhere end"]
    assert rows_in(part(page, 'id="vehicles"'))[1] == (
        ["1 van", "3", "15", "115", "100", "80", "80.00", "5 kg, 3 m3", "100%", "87.00"]
    )
    assert 'id="broken"' not in page


def test_the_page_and_the_workbook_give_a_driver_the_same_times_and_links(tmp_path):
    day = read(DATA / "firm-day.csv", speed=40, fleet=DATA / "firm-fleet.csv")
    result = solve(day, threads=1, work_limit=1e5)
    write(result, tmp_path / "plan.xlsx")
    book, page = openpyxl.load_workbook(tmp_path / "plan.xlsx"), format_page(result)
    for vehicle, sheet in enumerate(book.worksheets[-result.solution.num_routes :]):
        rows = [row for row in sheet_of(page, vehicle) if len(row) > 2]  # without the details
        ours = {title: cells for title, *cells in zip(*rows, strict=True)}
        for title in ("Arrive", "Leave"):
            values = next(column for column in sheet.iter_cols(values_only=True) if title in column)
            theirs = values[values.index(title) + 1 :][: len(ours[title])]
            assert ours[title] == [value or "" for value in theirs]
        links = [cell.hyperlink.target for row in sheet.rows for cell in row if cell.hyperlink]
        found = re.findall('href="(http.*?)"', part(page, f'id="vehicle-{vehicle + 1}"'))
        assert list(map(html.unescape, found)) == links != []


def test_each_unserved_stop_has_its_reason():
    day = Instance(
        coords=[(0, 0), (1, 0), (2, 0), (3, 0)],
        demand=[0, 9, 4, 4],
        priority=[0, 0, 1, 0],
        fleet=[Vehicle(count=1, capacity=5)],
    )
    result = solve(day, threads=1, work_limit=1000, allow_unserved=True)
    heavy, crowded_out = (
        row[:2] for row in rows_in(part(format_page(result), 'id="unserved"'))[1:]
    )
    assert heavy == ["1", result.unservable[0].message]
    assert crowded_out[0] == "3" and "found no place" in crowded_out[1]


@settings(max_examples=settings.default.max_examples // 8)
@given(plans())
def test_any_plan_has_all_its_lines_and_all_that_it_breaks(plan):
    page = format_page(plan)
    drawn = json.loads(re.search('id="plan">(.*?)</script>', page)[1])["routes"]
    for vehicle, stops in enumerate(plan.schedule):
        first, last = (i for i, stop in enumerate(stops) if stop.kind in ("start", "end"))
        stops = stops[first : last + 1]  # a break outside the working day is left off
        assert len([row for row in sheet_of(page, vehicle) if len(row) > 2]) == 1 + len(stops)
        assert [line["node"] for line in drawn[vehicle]["lines"]] == [stop.node for stop in stops]
    listed = map(html.unescape, re.findall("<li>(.*?)</li>", part(page, 'id="broken"'), re.S))
    assert list(listed) == [fault.message for fault in plan.violations if fault.kind != "unserved"]


def test_a_child_template_adds_a_section(monkeypatch):
    child = '{% extends "page.html" %}{% block sections %}<p>{{ answer }}</p>{% endblock %}'
    loaders = [jinja2.DictLoader({"child.html": child})]
    own = jinja2.PackageLoader
    monkeypatch.setattr(
        jinja2, "PackageLoader", lambda *at: jinja2.ChoiceLoader([*loaders, own(*at)])
    )
    assert "<p>&lt;b&gt;</p>" in format_page(PLAN, template="child.html", answer="<b>")


def test_the_command_writes_a_page_with_the_librarys_licence(cli):
    assert cli("solve", *STOPS, "-o", "plan.HTML").exit_code == 0
    page = Path("plan.HTML").read_text(encoding="utf-8")
    assert "Café Rynek" in page and "tile.openstreetmap.org" not in page
    assert "Bokeh Contributors" in page and "Redistributions of source code must retain" in page


@pytest.mark.parametrize(
    ("options", "host"),
    [
        (["--street-map"], "tile.openstreetmap.org"),
        (["--tiles", "http://localhost/{z}/{x}/{y}.png"], "localhost"),
    ],
)
def test_a_street_map_is_only_for_the_page_and_says_what_it_discloses(cli, options, host):
    assert cli("solve", *STOPS, *options, "-o", "plan.html", "-o", "plan.csv").exit_code == 0
    assert f"It comes from {host}, which learns" in Path("plan.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((*STOPS, "-o", "a.html"), "pip install '.[report]'"),
        ((*STOPS, "-o", "a.csv", "--street-map"), "needs a page"),
        ((*STOPS, "-o", "a.html", "--tiles", "http://localhost/tiles"), "need an address such as"),
        ((*STOPS, "-o", "a.html", "--tiles", "http://a;b/{z}/{x}/{y}"), "need an address such as"),
        ((DATA / "shortcut.vrp", "-o", "a.html", "--street-map"), "latitude and longitude"),
    ],
)
def test_a_page_that_cannot_be_written_is_refused_before_the_search(
    cli, words, message, monkeypatch
):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    monkeypatch.setattr(solver, "solve", lambda *_, **__: pytest.fail("it searched"))
    run = cli("solve", *words)
    assert (run.exit_code, run.stdout) == (2, "")
    assert message in run.stderr


@pytest.mark.parametrize(("content", "name"), [(PLAN, "plan.csv"), (DAY, "day.json")])
def test_no_other_file_takes_a_street_map(content, name, tmp_path):
    with pytest.raises(InputError, match="needs a page"):
        write(content, tmp_path / name, street_map=True)
