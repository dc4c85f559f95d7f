"""Telling the user what a slow step is doing."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

#: Whoever sets this is told each step in words. The command line does.
listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(text: str) -> None:
    if (listen := listener.get()) is not None:
        listen(text)
