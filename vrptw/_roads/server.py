"""An OSRM server that the user has named."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote

import numpy as np
import urllib3
from urllib3 import exceptions

from .._model.display.status import report
from .._model.travel import Floats
from ..errors import InputError
from .engines import Engine, NoRoadNear, RoadTable, TooBig, lines_in, matrix_from
from .polyline import encoded

_TIME_OUT, _LONGEST_PAUSE, _BACK_OFF, _TRIES = 60.0, 60.0, 1.0, 3
_TRIED_AGAIN = frozenset({429, *range(500, 600)})
_URL_TOO_LONG = (413, 414, 431)
# A path may hold a key. So an address, which is shown and pickled, has only a token for it.
_tokens: dict[str, str] = {}


def without_secrets(url: str) -> str:
    """The address for a `ServerEngine`. It works only in this process if the URL has a path."""
    origin, path = _parts_of(url)
    return f"{origin}#{_tokens.setdefault(path, os.urandom(8).hex())}" if path else origin


def _parts_of(url: str) -> tuple[str, str]:
    try:
        parts = urllib3.util.parse_url(url)
    except exceptions.LocationParseError:
        parts = urllib3.util.Url()
    # With a slash in a password, the user's name would pass for the host.
    if not parts.host or re.search("[@?#]", url):
        raise InputError(
            "a server's URL has a host, a port and a path at most, as in http://localhost:5000, "
            "and no user name or password"
        )
    return f"{parts.scheme}://{parts.netloc}", parts.path or ""


class _Retry(urllib3.Retry):
    def sleep(self, response: Any = None) -> None:
        if (pause := response and self.get_retry_after(response)) and pause > _LONGEST_PAUSE:
            raise InputError(f"the server is busy, and asks to try again in {pause:,.0f} s")
        report(f"the server failed; trying again{f' in {pause:.0f} s' if pause else ''}")
        super().sleep(response)


class ServerEngine(Engine):
    """It follows no redirect and uses no proxy, so that nobody else learns where the stops are."""

    # By default a server takes 100 by 100, and some drop a URL beyond 6 kB.
    block = (100, 100)

    def __init__(self, address: str) -> None:
        url, _, token = address.partition("#")
        self._url, path = _parts_of(url)
        paths = {own: path for path, own in _tokens.copy().items()}
        if token and token not in paths:
            raise InputError(f"{self._url}: the path of its URL is not kept in a pickle")
        self._path = paths.get(token, path)

    def ask_table(self, points: Floats, sources: range, targets: range) -> RoadTable:
        # With the first point in each request, every block moves a stop to the same road.
        asked = {node: at for at, node in enumerate(dict.fromkeys([0, *sources, *targets]))}
        origins, ends = (";".join(str(asked[node]) for node in own) for own in (sources, targets))
        query = f"annotations=duration,distance&sources={origins}&destinations={ends}"
        answer = self._ask("table", points[[*asked]], query)
        if answer["code"] == "TooBig" and min(self.block) > 1:
            raise TooBig
        index = re.search(r"coordinate (\d+)", str(answer.get("message")))
        if answer["code"] == "NoSegment" and index and int(index[1]) < len(asked):
            raise NoRoadNear(self._url, [*asked][int(index[1])])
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
        if answer["code"] in ("NoRoute", "NoSegment", "TooBig"):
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
            # Its words may quote the path.
            words = [answer["code"], *[answer.get("message", "no reason given")] * (not self._path)]
            cause = ": ".join(map(str, words))
            hint = "; leave /table/v1 and the rest out of its URL" * ("/v1" in self._path)
            raise InputError(f"{self._url}: the server reported {cause[:200]!r}{hint}")

    def _ask(self, service: str, points: Floats, query: str) -> dict[str, Any]:
        """A server has one profile, and ignores the one in the path."""
        line = quote(encoded(np.fliplr(points), 6), safe="")
        target = f"{self._path}/{service}/v1/driving/polyline6({line})?{query}&generate_hints=false"
        try:
            return _answer_in(self._get(target))
        except InputError as error:
            raise InputError(f"{self._url}: {error}") from None

    def _get(self, target: str) -> urllib3.BaseHTTPResponse:
        retries = _Retry(
            _TRIES - 1,
            backoff_factor=_BACK_OFF,
            status_forcelist=_TRIED_AGAIN,
            raise_on_status=False,
        )
        options = {"timeout": _TIME_OUT, "headers": {"User-Agent": "vrptw"}}
        try:
            with urllib3.connection_from_url(self._url, **options) as pool, _unlogged():
                return pool.request("GET", target, retries=retries, redirect=False)
        except exceptions.MaxRetryError as error:
            cause = _in_words(error.reason)
        except exceptions.HTTPError:
            cause = "its answer cannot be read"
        raise InputError(f"the server failed {_TRIES} times: {cause}")


@contextmanager
def _unlogged() -> Iterator[None]:
    """The HTTP library would log each request, with its key and its stops."""

    def is_of_others(record: logging.LogRecord) -> bool:
        return "/v1/driving/polyline6" not in record.getMessage()

    loggers = [logging.getLogger(f"urllib3.{name}") for name in ("connectionpool", "util.retry")]
    for logger in loggers:
        logger.addFilter(is_of_others)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(is_of_others)


def _in_words(reason: Exception | None) -> str:
    if isinstance(reason, exceptions.NewConnectionError):
        return str(getattr(reason.__cause__, "strerror", None) or "it cannot be reached")
    if isinstance(reason, exceptions.TimeoutError):
        return f"it did not answer within {_TIME_OUT:g} s"
    return str(reason) if isinstance(reason, exceptions.SSLError) else "its answer was cut short"


def _answer_in(response: urllib3.BaseHTTPResponse) -> dict[str, Any]:
    if (status := response.status) in _URL_TOO_LONG:
        return {"code": "TooBig", "message": "the URL is too long"}
    if status in _TRIED_AGAIN:
        raise InputError(f"the server failed {_TRIES} times: it answered with the status {status}")
    if 300 <= status < 400:
        raise InputError(
            f"the server redirects (status {status}), which is not followed; give the URL that it "
            "leads to, which may begin with https"
        )
    if status in (401, 403):
        raise InputError(f"the server refuses access (status {status}); check any key in its URL")
    try:
        answer = response.json()
    except ValueError:
        answer = None
    if not (isinstance(answer, dict) and "code" in answer):
        raise InputError(f"this does not answer like an OSRM server (status {status})")
    return answer
