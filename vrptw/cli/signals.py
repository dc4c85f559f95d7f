"""SIGINT and SIGTERM for the command line. The library itself sets no handler."""

from __future__ import annotations

import signal
import threading
from types import FrameType
from typing import Any


class Signals:
    """The first signal raises KeyboardInterrupt. Later ones wait, so that outputs get written."""

    def __init__(self) -> None:
        self.exit_status: int | None = None
        self._is_holding = False
        self._previous: dict[int, Any] = {}

    def hold(self) -> None:
        """From now on a signal only sets the exit status."""
        self._is_holding = True

    def is_set(self) -> bool:
        """As a run's `cancel`: Python drops a KeyboardInterrupt that it raises in a finaliser."""
        return self.exit_status is not None

    def __enter__(self) -> Signals:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                self._previous[number] = signal.signal(number, self._handle)
        return self

    def __exit__(self, *_: object) -> None:
        for number, handler in self._previous.items():
            signal.signal(number, handler)

    def _handle(self, number: int, _: FrameType | None) -> None:
        self.exit_status = self.exit_status or 128 + number
        if not self._is_holding:
            self._is_holding = True
            raise KeyboardInterrupt
