"""A server that the user names: the real one, and a mock for its faults. Both are on 127.0.0.1."""

import json
import pickle
import re
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from vrptw import InputError, Solution, Vehicle, read, write
from vrptw._roads import server

from ..support.town import routed, stops_at

TWO = stops_at(east=(6, 8))
GOOD = {"code": "Ok", "durations": [[0, 60], [60, 0]], "distances": [[0, 9], [9, 0]]}
GOOD["sources"] = [{"location": point} for point in zip(TWO["lon"], TWO["lat"], strict=True)]


@pytest.mark.parametrize("options", [(), ("--max-table-size", 30)])
def test_a_server_gives_what_the_map_does_in_blocks_that_fit(town, tmp_path, options):
    stops = stops_at(**{f"s{n}": (n % 5, n / 16) for n in range(125)})
    local = read(stops, roads=town)
    with routed(local._roads["engines"]["car"], *options) as url:
        served = read(stops, roads=url)
        for name, day in (("a", local), ("b", served)):
            write(Solution(day, [range(1, 126)]), tmp_path / f"{name}.geojson")
    assert np.array_equal(served.duration, local.duration)
    assert (tmp_path / "a.geojson").read_text() == (tmp_path / "b.geojson").read_text()


@contextmanager
def mock(*faults, seen=None):
    """It shows these faults in turn, and then answers well. A dict is an answer."""
    waiting, over = list(faults), threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            fault, body = waiting.pop(0) if waiting else 200, json.dumps(GOOD).encode()
            if seen is not None:
                seen.append(self.path)
            if fault == "hang":
                over.wait()
                return
            if isinstance(fault, dict):
                fault, body = 200, json.dumps(fault).encode()
            fault, pause = fault if isinstance(fault, tuple) else (fault, 0)
            self.send_response(200 if fault == "cut" else fault)
            self.send_header("Content-Length", len(body))
            self.send_header("Location", "/elsewhere")
            self.send_header("Retry-After", pause)
            self.end_headers()
            self.wfile.write(
                body[:20] if fault == "cut" else body if fault == 200 else b" " * len(body)
            )

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listener:
        threading.Thread(target=listener.serve_forever, args=[0.01]).start()
        try:
            yield f"http://127.0.0.1:{listener.server_port}"
        finally:
            over.set()
            listener.shutdown()


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("hang", "did not answer within"), (500, "status 500"), ("cut", "cut short")],
)
def test_a_fault_is_tried_again_and_then_named(monkeypatch, fault, cause):
    monkeypatch.setattr(server, "_BACK_OFF", 0)
    monkeypatch.setattr(server, "_TIME_OUT", 0.7)
    with mock(fault) as url:
        assert read(TWO, roads=url).duration[0, 1] == 1
    with mock(fault, fault, fault) as url, pytest.raises(InputError, match=f"3 times: .*{cause}"):
        read(TWO, roads=url)


@pytest.mark.parametrize(
    ("status", "cause"),
    [(301, "redirects"), (302, "not followed"), (401, "refuses access"), (404, "not answer like")],
)
def test_a_refusal_is_named_and_nothing_else_is_asked(status, cause):
    with mock(status, seen=(seen := [])) as url, pytest.raises(InputError, match=cause):
        read(TWO, roads=url)
    assert len(seen) == 1


@pytest.mark.parametrize("status", [414, 431])
def test_a_request_that_is_too_long_gets_smaller_blocks(status):
    with mock(status) as url:
        assert read(TWO, roads=url).duration[0, 1] == 1


def test_a_busy_server_gets_the_pause_that_it_asks_for(monkeypatch):
    monkeypatch.setattr("urllib3.util.retry.time.sleep", (pauses := []).append)
    with mock((429, 7)) as url:
        assert read(TWO, roads=url).duration[0, 1] == 1
    with mock((503, 3600)) as url, pytest.raises(InputError, match="try again in 3,600 s"):
        read(TWO, roads=url)
    assert pauses == [7]


def test_a_stop_without_a_road_is_named_by_its_place_in_the_block(monkeypatch):
    monkeypatch.setattr(server.ServerEngine, "block", (1, 1))
    one = {"code": "Ok", "durations": [[0]], "distances": [[0]], "sources": GOOD["sources"][:1]}
    lost = {"code": "NoSegment", "message": "Could not find a matching segment for coordinate 1"}
    with mock(one, one, lost) as url, pytest.raises(InputError, match="near these stops: far;"):
        read(stops_at(near=(0, 0), far=(0, 50)), roads=url)


@pytest.mark.parametrize(
    "form", ["http://:SECRET@{}", "http://me:SEC/SECRET@{}", "http://{}?key=SECRET", "me:SECRET@{}"]
)
def test_a_password_is_refused_without_being_shown(town, form):
    with mock(seen=(seen := [])) as url, pytest.raises(InputError) as caught:
        read(TWO, roads=form.format(url.removeprefix("http://")))
    assert "SECRET" not in str(caught.value) and not seen


def test_a_key_in_the_path_reaches_only_the_server(caplog, monkeypatch, tmp_path):
    caplog.set_level("DEBUG")
    quoting = {"code": "InvalidUrl", "message": "malformed close to /SECRET"}
    with mock("cut", 200, quoting, seen=(seen := [])) as url:
        stored = pickle.dumps(read(TWO, roads=f"{url}/a%20b/SECRET"))
        with pytest.raises(InputError, match="InvalidUrl") as caught:
            read(TWO, roads=f"{url}/SECRET")
    assert seen[0].startswith("/a%20b/SECRET/table/v1/")
    assert "SECRET" not in f"{stored}{caught.value}{caplog.text}"
    monkeypatch.setattr(server, "_tokens", {})  # as in another process
    with pytest.warns(UserWarning, match="straight lines: .* not kept in a pickle"):
        write(Solution(pickle.loads(stored), [[1]]), tmp_path / "plan.geojson")


def test_lines_from_a_server_have_their_credit(town, tmp_path):
    with routed(read(TWO, roads=town)._roads["engines"]["car"]) as url:
        plan = Solution(read(TWO, roads=url), [[1]])
        for name in ("plan.geojson", "plan.svg", "plan.html"):
            write(plan, tmp_path / name)
            assert re.search("OpenStreetMap(</a>)? contributors", (tmp_path / name).read_text())


def test_a_server_takes_a_heavy_vehicle_as_it_is_and_refuses_a_size():
    stops = TWO | {"kg": [0, 5_000]}
    with mock() as url:
        assert read(stops, roads=url, capacity={"kg": 9_000}).fleet is None
        with pytest.raises(InputError, match=r"row 1: a server knows only its own vehicle"):
            read(TWO, roads=url, fleet=[{"name": "van", "height": 3}])


def test_one_server_does_not_serve_a_second_profile():
    with mock() as url, pytest.raises(InputError, match="--roads bicycle=URL"):
        read(TWO, roads=url, fleet=[Vehicle(), Vehicle(profile="bicycle")])
