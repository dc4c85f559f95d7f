"""An OSRM server that the user has named."""

from __future__ import annotations

import json
import time
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any
from urllib.parse import quote, urlsplit

import numpy as np

from .._model.display.status import report
from .._model.travel import Floats
from ..errors import InputError
from .engines import Engine, RoadTable, TooBig, lines_in, matrix_from
from .polyline import encoded

_TIME_OUT = 60.0
_PAUSES = (0.5, 2.0, None)  # after each try, in seconds


class ServerEngine(Engine):
    """It follows no redirect and uses no proxy, so that nobody else learns where the stops are."""

    # By default a server takes 100 by 100, and some drop a URL beyond 6 kB.
    block = (100, 100)

    def __init__(self, url: str) -> None:
        try:
            self._parts = urlsplit(url)
            self._address = self._parts.hostname or "", self._parts.port
        except ValueError as error:
            raise InputError(f"{url}: this is not a usable URL ({error})") from None
        if not self._address[0] or self._parts.username or self._parts.query:
            raise InputError(
                "a server's URL has a host, a port and a path at most, as in http://localhost:5000"
            )
        self._url = url

    def ask_table(self, points: Floats, sources: range, targets: range) -> RoadTable:
        # With the first point in each request, every block moves a stop to the same road.
        asked = {node: at for at, node in enumerate(dict.fromkeys([0, *sources, *targets]))}
        origins, ends = (";".join(str(asked[node]) for node in own) for own in (sources, targets))
        query = f"annotations=duration,distance&sources={origins}&destinations={ends}"
        answer = self._ask("table", points[[*asked]], query)
        if answer["code"] == "TooBig" and min(self.block) > 1:
            raise TooBig
        self._require_ok(answer)
        try:
            seconds, metres = matrix_from(answer["durations"]), matrix_from(answer["distances"])
            if (
                seconds.shape
                == metres.shape
                == (len(answer["sources"]), len(targets))
                == (len(sources), len(targets))
            ):
                return RoadTable(seconds, metres, list(answer["sources"]))
        except (KeyError, TypeError, ValueError):
            pass
        raise InputError(f"{self._url}: its answer is not the table that was asked for")

    def ask_route(self, points: Floats) -> list[Floats] | None:
        query = "steps=true&overview=false&geometries=geojson&continue_straight=false"
        answer = self._ask("route", points, query)
        if answer["code"] in ("NoRoute", "TooBig"):
            return None
        self._require_ok(answer)
        try:
            if len(lines := lines_in(answer)) == len(points) - 1:
                return lines
        except (KeyError, TypeError, ValueError, StopIteration):
            pass
        raise InputError(f"{self._url}: its answer is not the route that was asked for")

    def _require_ok(self, answer: dict[str, Any]) -> None:
        if answer["code"] != "Ok":
            cause = f"{answer['code']}: {answer.get('message', 'no reason given')}"
            hint = "; leave /table/v1 and the rest out of its URL" * ("/v1" in self._parts.path)
            raise InputError(f"{self._url}: the server reported {cause[:200]!r}{hint}")

    def _ask(self, service: str, points: Floats, query: str) -> dict[str, Any]:
        """A server has one profile, and ignores the one in the path."""
        line = quote(encoded(np.fliplr(points), 6), safe="")
        path = f"{quote(self._parts.path)}/{service}/v1/driving/polyline6({line})"
        path += f"?{query}&generate_hints=false"
        for pause in _PAUSES:
            try:
                status, body = self._get(path)
                if status == 414:
                    return {"code": "TooBig", "message": "the URL is too long"}
                if status < 500 and status != 429:
                    return self._answer_in(status, body)
                cause = f"it answered with the status {status}"
            except TimeoutError:
                cause = f"it did not answer within {_TIME_OUT:g} s"
            except (HTTPException, json.JSONDecodeError):
                cause = "its answer was cut short"
            except OSError as error:
                cause = str(error.strerror or error)
            if pause is not None:
                report(f"{self._url}: {cause}; trying again")
                time.sleep(pause)
        raise InputError(f"{self._url}: the server failed {len(_PAUSES)} times: {cause}")

    def _get(self, path: str) -> tuple[int, str]:
        connect = HTTPSConnection if self._parts.scheme == "https" else HTTPConnection
        connection = connect(*self._address, timeout=_TIME_OUT)
        try:
            connection.request("GET", path, headers={"User-Agent": "vrptw"})
            response = connection.getresponse()
            return response.status, response.read().decode(errors="replace")
        finally:
            connection.close()

    def _answer_in(self, status: int, body: str) -> dict[str, Any]:
        answer: dict[str, Any] = json.loads(body) if body.lstrip().startswith("{") else {}
        if "code" not in answer:
            raise InputError(
                f"{self._url}: this does not answer like an OSRM server (status {status})"
            )
        return answer
