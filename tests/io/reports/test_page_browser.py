"""The page as a dispatcher uses it. Every test also fails on a script error or a request."""

import math
import re
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from vrptw import Instance, Solution, Vehicle, read, read_solution, solve, write

from ...support.browser import Tab, chromium
from ...support.paths import DATA, ROOT
from ...support.shown_plans import DAY, PLAN

MARKUP = "</script><b>"
BLUE, ORANGE = "#1f6fd0", "#d96a00"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    tabs = []

    def show(plan, **options):
        write(plan, tmp_path / "plan.html", **options)
        tabs.append(Tab(browser, tmp_path / "plan.html"))
        return tabs[-1]

    yield show
    for tab in tabs:
        tab.page.close()
        assert (tab.errors, tab.requests) == ([], [])


def test_the_map_has_the_order_the_direction_and_only_the_legs_that_are_driven(show):
    tab = show(PLAN)
    numbers = sorted(tab.layer("numbers", "x", "text"))
    assert [(round(x), text) for x, text in numbers] == [
        *((10, "1"), (20, "2"), (30, "3")),
        *((80, "2"), (90, "1")),
    ]
    legs = {name: [xs for [xs] in tab.layer(name, "x")] for name in ("lines", "reloads", "returns")}
    assert legs == {
        "lines": [[0, 10], [20, 30], [100, 90], [90, 80]],
        "reloads": [[10, 0], [0, 20]],
        "returns": [[30, 0]],
    }
    # An arrow's angle counts anticlockwise from north, and the bike drives west.
    arrows = tab.layer("arrows", "colour", "angle")
    assert [round(math.sin(angle)) for colour, angle in arrows if colour == ORANGE] == [1, 1]
    x, y = tab.pixel(20, 0)
    assert tab.colour_at(x, y - 7) == tuple(bytes.fromhex(BLUE[1:]))
    assert tab.label_at(90, 0)[:2] == ["C", "Vehicle 2 (=bike), stop 1 of 2, pickup for D"]
    assert tab.label_at(100, 0) == ["south", "Depot"]
    assert tab.label_at(55, 0) == []
    bars = [len(tab.texts(f"#timeline .{name}")) for name in ("service", "break", "window")]
    assert bars == [5, 1, 6]


def test_a_note_of_several_lines_starts_level_with_the_address(show):
    details = {"Address": ["", "Mill Lane 4"], "Notes": ["", "back door\nask for the porter"]}
    tab = show(Solution(Instance(coords=[(0, 0), (3, 4)], details=details), [[1]]))
    tab.page.select_option("#vehicle", label="Vehicle 1")
    address, note = (one.bounding_box() for one in tab.page.locator(".sheet .detail").all())
    assert note["height"] > address["height"] and note["y"] == address["y"]


def test_the_map_the_timelines_and_the_print_follow_the_choice_of_vehicle(show):
    tab = show(PLAN)
    whole = tab.view()
    assert (tab.texts(".sheet h2"), tab.printed_pages()) == ([], 3)
    tab.page.select_option("#vehicle", label="Vehicle 2 (=bike)")
    assert tab.texts(".step .label") == ["startsouth", "1C", "2D", "endanywhere"]
    assert [round(x) for [x] in tab.layer("numbers", "x")] == [90, 80]
    assert 30 < tab.view()[0] < 80
    assert (tab.texts(".sheet h2"), tab.printed_pages()) == (["Vehicle 2 (=bike)"], 1)

    tab.page.click("#all")
    assert tab.view() == pytest.approx(whole)
    tab.page.mouse.click(*tab.pixel(20, 0))
    assert tab.texts(".sheet h2") == ["Vehicle 1 (van)"]
    tab.page.keyboard.press("Escape")
    tab.page.click('#timeline [data-vehicle="1"]')
    assert tab.page.input_value("#vehicle") == "1"
    tab.page.click('#vehicles [data-vehicle="0"]')
    assert tab.page.input_value("#vehicle") == "0"


def test_markup_stays_text_wherever_it_stands(show):
    odd = f"{MARKUP}<!--\"'&amp;{{{{7*7}}}}$$x$$@x"
    day = Instance(
        name=odd,
        ids=[f"{MARKUP}depot", MARKUP, odd, f"{MARKUP}heavy"],
        coords=[(0, 0), (10, 0), (10, 10), (0, 10)],
        measures=[odd],
        demand=[[0], [1], [0], [9]],
        pairs=[(1, 2)],
        fleet=[Vehicle(name=odd, capacity=[5])],
        details={odd: [odd] * 4},
        notes=[odd],
    )
    result = solve(day, threads=1, work_limit=1000, allow_unserved=True)
    tab = show(replace(result, notes=(MARKUP,), bound_reason=odd))
    elements = "[...document.querySelectorAll('b:not(.name, .alarm)')].map((b) => b.textContent)"

    def is_plain():
        return all(re.fullmatch(r"[\d.]+", text) for text in tab.page.evaluate(elements))

    assert [tab.page.title(), *tab.texts("h1")] == [odd, odd]
    assert (MARKUP,) in tab.layer("names", "text")
    label = tab.label_at(10, 0)
    assert label[:4] == [MARKUP, f"Vehicle 1 ({odd}), stop 1 of 2, pickup for {odd}", odd, odd]
    assert f"1 {odd}" in label and is_plain()
    assert tab.label_at(0, 0)[0] == f"{MARKUP}depot" and is_plain()
    assert tab.label_at(0, 10)[-1] == result.unservable[0].message and is_plain()
    tab.page.select_option("#vehicle", "0")
    tab.page.hover("#timeline .service")
    assert tab.texts("#tip strong") == [MARKUP] and is_plain()
    assert tab.texts(".sheet .name") == [day.ids[node] for node in (0, 1, 2, 0)]
    assert tab.texts("#summary dd")[-2:] == [odd, MARKUP]


def test_a_far_unserved_stop_does_not_shrink_the_map(show):
    tab = show(Solution(Instance(coords=[(0, 0), (10, 0), (5, 8), (11, 4), (9000, 0)]), [[1, 2]]))
    assert 11 < tab.view()[1] < 20
    assert tab.label_at(11, 4)[:2] == ["3", "Unserved"]
    tab.page.click("#far")
    assert tab.view()[1] > 9000
    tab.page.click("#fit")
    tab.page.click('[data-find="4"]')
    assert 8980 < tab.view()[0] < 9000


def test_stops_at_one_address_each_get_a_number(show):
    tab = show(Solution(Instance(coords=[(0, 0), *[(5, 5)] * 4]), [[1, 2, 3, 4]]))
    assert [tab.label_at(x, y)[0] for x, y in tab.layer("numbers", "x", "y")] == list("1234")


def test_five_thousand_stops_get_their_numbers_on_a_closer_look(show):
    day = Instance(coords=[(50, 25.5), *np.ndindex(100, 50)], service_time=1)
    tab = show(Solution(day, np.arange(1, 5001).reshape(200, 25)))
    assert (len(tab.layer("dots", "x")), tab.layer("numbers", "x")) == (5000, [])
    assert tab.label_at(10, 10)[:2] == ["511", "Vehicle 21, stop 11 of 25"]
    left, right, *_ = tab.view()
    tab.page.mouse.wheel(0, -200)
    tab.page.wait_for_selector("#tip", state="hidden")
    for _ in range(3):
        tab.page.click('[data-zoom="2"]')
    assert tab.view()[1] - tab.view()[0] < (right - left) / 9
    assert len(tab.layer("numbers", "x")) == len(tab.layer("dots", "x")) > 20
    tab.page.select_option("#vehicle", "199")
    assert tab.layer("numbers", "text") == [(str(number),) for number in range(1, 26)]


ROADS = Instance(duration=[[0, 5, 9], [5, 0, math.inf], [9, 4, 0]], clock=datetime(2030, 5, 6, 8))
ODD_PLANS = {
    "matrices": Solution(ROADS, [[2, 1]]),
    "no road": Solution(ROADS, [[1, 2]]),
    "no routes": Solution(DAY, []),
    "no customers": Solution(Instance(coords=[(3, 3)]), []),
    "date line and pole": Solution(
        Instance(latlon=[(89, 179.9), (90, -179.9), (89.5, 179)], speed=30), [[1, 2, 1]]
    ),
}


@pytest.mark.parametrize("plan", ODD_PLANS.values(), ids=ODD_PLANS)
def test_an_odd_plan_opens(show, plan):
    tab = show(plan)
    assert len(tab.texts("#map")) == (plan.instance.duration is None)
    if plan.instance.duration is None:
        assert len(tab.layer("marks", "x")) == len(plan.instance.ids) + bool(plan.routes)
    assert len(tab.texts("#unserved .name")) == len(plan.unserved)
    if plan.routes:
        tab.page.select_option("#vehicle", "0")
        assert len(tab.texts("#timeline .service")) == len(plan.routes[0])


def test_seconds_from_vroom_are_shown_on_a_clock(show):
    tab = show(solve(read(DATA / "bakery.json"), threads=1, work_limit=1e4, allow_unserved=True))
    ticks = tab.texts(".tick")
    assert ticks and all(re.fullmatch(r"\d\d:\d\d", tick) for tick in ticks)


@pytest.mark.parametrize(
    ("street_map", "server"),
    [
        (True, "https://tile.openstreetmap.org/"),
        ("http://localhost:8080/{z}/{x}/{y}.png", "http://localhost:8080/"),
    ],
)
def test_a_street_map_asks_only_its_server_for_tiles_around_the_stops(
    show, stops, street_map, server
):
    plan = read_solution(ROOT / "tests/fixtures/plan.sol", stops)
    tab = show(plan, street_map=street_map)
    box = tab.page.locator("#map").bounding_box()
    # The tiles are green.
    assert any(tab.colour_at(box["x"] + 90, box["y"] + 9)[0] < 150 for _ in range(100))
    assert len(tab.layer("numbers", "x")) == 12
    assert server.split("/")[2].partition(":")[0] in tab.texts("#summary dd")[-1]
    assert len(tab.texts("#credit")) == 1
    tab.page.close()
    for url in tab.requests:
        zoom, x, y = map(int, url.removeprefix(server).removesuffix(".png").split("/"))
        longitude = 360 * (x + 0.5) / 2**zoom - 180
        latitude = math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * (y + 0.5) / 2**zoom))))
        assert (latitude, longitude) == pytest.approx(stops.latlon[0], abs=1.5)
    tab.requests.clear()


def test_a_drivers_address_opens_a_list_that_fits_a_phone(show):
    result = solve(read(DATA / "orders.xlsx", speed=40), work_limit=50_000, threads=1)
    tab = show(result)
    page, driver = tab.page, result.solution.instance.fleet[result.solution.kinds[1]].details
    page.set_viewport_size({"width": 390, "height": 800})
    page.evaluate("location.hash = 'vehicle-2'")
    page.wait_for_selector("#vehicle-2.chosen")
    assert tab.texts(".head .detail") == [*driver.values()]
    cells = page.locator(".sheet.chosen td").filter(visible=True).all()
    assert max((box := cell.bounding_box())["x"] + box["width"] for cell in cells) <= 390
    assert not tab.texts(".sheet .fact")
    page.locator(".chosen .customer .more").first.click()
    assert tab.texts('[data-label="Window"]') and tab.texts('[data-label="Drop"]')
    page.select_option("#vehicle", "0")
    assert page.url.endswith("#vehicle-1")
    page.reload()
    page.wait_for_selector("body[data-ready] #vehicle-1.chosen")


def test_a_day_of_25_stops_with_addresses_is_printed_on_one_sheet(show):
    day = Instance(
        coords=[(n, n % 7) for n in range(26)],
        details={
            "Address": ["128 Long Meadow Avenue, Northfield"] * 26,
            "Phone": ["07700 900123"] * 26,
        },
    )
    tab = show(Solution(day, [range(1, 26)]))
    tab.page.select_option("#vehicle", "0")
    assert tab.printed_pages() == 1


def delivery_day():
    stops = range(1, 13)
    details = {
        "Order date": ["", *["2027-03-08"] * 12],
        "Notes": ["", *["Ring at the back door, and wait for the porter"] * 12],
        "Customer": ["", *(f"Café Meadow {n}" for n in stops)],
        "Street": ["", *(f"{n} Long Meadow Avenue" for n in stops)],
        "City": ["", *["Northfield"] * 12],
        "Phone": ["", *(f"07700 9001{n:02}" for n in stops)],
    }
    vans = [Vehicle(count=1, fixed_cost=777, details={"Driver": name}) for name in ("Ada", "Bo")]
    day = Instance(
        coords=[(n, n % 5) for n in range(13)],
        ids=["yard", *(f"SO-{n}" for n in stops)],
        time_windows=[(480, 1000)] * 13,
        clock="time",
        fleet=vans,
        details=details,
    )
    return Solution(day, [range(1, 7), range(7, 13)], [0, 1])


def test_a_phone_shows_four_stops_with_what_a_driver_needs_and_keeps_the_ticks(show):
    tab = show(delivery_day())
    page = tab.page
    page.set_viewport_size({"width": 390, "height": 664})  # without the browser's own bars
    page.select_option("#vehicle", "1")
    stops = page.locator(".chosen .customer")
    assert (box := stops.nth(3).bounding_box())["y"] + box["height"] <= 664
    lines = stops.first.inner_text().split("\n")
    assert [line.strip() for line in lines if line.strip()] == [
        *("1", "08:07Café Meadow 7", "7 Long Meadow Avenue, Northfield", "07700 900107")
    ]
    assert stops.first.locator(".phone a").get_attribute("href") == "tel:07700900107"
    assert "cost" not in page.inner_text("body").casefold()
    stops.nth(1).get_by_label("Done").check()
    page.reload()
    page.wait_for_selector("body[data-ready]")
    assert [stop.get_by_label("Done").is_checked() for stop in stops.all()[:3]] == [0, 1, 0]


def test_the_desk_has_the_drivers_names_and_a_search(show):
    tab = show(delivery_day())
    tab.page.set_viewport_size({"width": 1440, "height": 900})
    assert [text.split(" · ")[0] for text in tab.texts("#timeline .caption")] == ["Ada", "Bo"]
    for typed, name in (("cafe meadow 9", "Café Meadow 9"), ("so-1", "Café Meadow 1")):
        tab.page.fill("#search input", typed)
        tab.page.keyboard.press("Enter")
        assert tab.texts(".found .name") == [name]
    tab.page.fill("#search input", "nobody")
    assert tab.texts("#search p") == ["Nothing found"]
