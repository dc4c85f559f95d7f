"""A server that the user names: the real one, and a mock for its faults. Both are on 127.0.0.1."""

import json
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
def mock(*faults):
    """It shows these faults in turn, and then answers well."""
    waiting, over = list(faults), threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            fault, body = waiting.pop(0) if waiting else 200, json.dumps(GOOD).encode()
            if fault == "hang":
                over.wait()
                return
            self.send_response(200 if fault == "cut" else fault)
            self.send_header("Content-Length", len(body))
            self.send_header("Location", "/elsewhere")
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
    monkeypatch.setattr(server, "_PAUSES", (0, 0, None))
    monkeypatch.setattr(server, "_TIME_OUT", 0.7)
    with mock(fault) as url:
        assert read(TWO, roads=url).duration[0, 1] == 1
    with mock(fault, fault, fault) as url, pytest.raises(InputError, match=f"3 times: .*{cause}"):
        read(TWO, roads=url)


def test_a_redirect_is_not_followed():
    with mock(302) as url, pytest.raises(InputError, match="not answer like an OSRM server"):
        read(TWO, roads=url)


def test_one_server_does_not_serve_a_second_profile():
    with mock() as url, pytest.raises(InputError, match="--roads bicycle=URL"):
        read(TWO, roads=url, fleet=[Vehicle(), Vehicle(profile="bicycle")])
