"""Progress on standard error: live on a terminal, and plain lines elsewhere."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import timedelta
from typing import TYPE_CHECKING, Any

import click

from .._model.display.status import listener
from .._model.display.words import counted
from ..result import Event

if TYPE_CHECKING:
    from ..answers import Explanation

_Show = Callable[[str], None]

_SECONDS_BETWEEN_LINES = 1.0
_SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_BEFORE_STEPS = 0.5
# Loading the display takes longer than an easy solve, which is over before anyone could read it.
_SECONDS_BEFORE_DISPLAY = 0.25


class _Line:
    """The display formats it at each refresh, and so shows the latest text."""

    def __init__(self, text: str) -> None:
        self.text = text

    def set(self, text: str) -> None:
        self.text = text


@contextmanager
def _display(line: _Line) -> Iterator[None]:
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    text = TextColumn("{task.fields[line].text}", markup=False)
    columns = SpinnerColumn(), TimeElapsedColumn(), text
    with Progress(
        *columns, console=Console(stderr=True), transient=True, refresh_per_second=5
    ) as live:
        live.add_task("", total=None, line=line)
        yield


@contextmanager
def status(first: str) -> Iterator[Callable[[str], None]]:
    """It yields what shows a new text. The slow steps of the library report there too."""
    with _live(first) if sys.stderr.isatty() else _in_lines(first) as (show, mention):
        token = listener.set(mention)
        try:
            yield show
        finally:
            listener.reset(token)


@contextmanager
def _after(seconds: float, act: Callable[[], object]) -> Iterator[None]:
    """Unless the block has ended by then."""
    timer = threading.Timer(seconds, act)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


@contextmanager
def _live(first: str) -> Iterator[tuple[_Show, _Show]]:
    line = _Line(first)
    shown = ExitStack()
    with shown, _after(_SECONDS_BEFORE_DISPLAY, lambda: shown.enter_context(_display(line))):
        yield line.set, line.set


class _Log:
    """At most a line a second. Of the texts that come sooner, the latest waits for its turn."""

    def __init__(self, first: str) -> None:
        self._latest, self._printed, self._next_turn = first, "", 0.0
        self._lock = threading.Lock()

    def mention(self, text: str) -> None:
        self._latest = text

    def show(self, text: str) -> None:
        self.mention(text)
        self.print_if_due()

    def print_if_due(self) -> None:
        with self._lock:
            if (text := self._latest) != self._printed and time.monotonic() >= self._next_turn:
                self._printed, self._next_turn = text, time.monotonic() + _SECONDS_BETWEEN_LINES
                click.echo(text, err=True)


@contextmanager
def _in_lines(first: str) -> Iterator[tuple[_Show, _Show]]:
    """A result is shown at once, and a mere step only once the user has been kept waiting."""
    log, is_over = _Log(first), threading.Event()

    def keep_up() -> None:
        pause = _SECONDS_BEFORE_STEPS
        while not is_over.wait(pause):
            log.print_if_due()
            pause = _SECONDS_BETWEEN_LOOKS

    printer = threading.Thread(target=keep_up, daemon=True)
    printer.start()
    try:
        yield log.show, log.mention
    finally:
        is_over.set()
        printer.join()


@contextmanager
def solve_progress() -> Iterator[Callable[[Event], None]]:
    with status("setting up") as show:

        def report(event: Event) -> None:
            unserved = f", {event.unserved:,} unserved" if event.unserved else ""
            is_costed = event.cost is not None and abs(event.cost - event.distance) >= 0.005
            cost = f", cost {event.cost:.2f}" if is_costed else ""
            show(
                f"{event.stage} stage, at {event.seconds:.2f} s: "
                f"{counted(event.vehicles, 'vehicle')}, distance {event.distance:.2f}"
                f"{cost}{unserved}"
            )

        yield report


@contextmanager
def explain_progress() -> Iterator[Callable[[Explanation], None]]:
    with status("seeking the fleet") as show:
        yield lambda so_far: show(f"at {so_far.seconds:.2f} s: {so_far._in_brief()}")


@contextmanager
def experiment_progress() -> Iterator[Callable[[int, int, dict[str, Any] | None], None]]:
    with status("reading") as show:
        started, resumed = 0.0, 0

        def report(done: int, total: int, row: dict[str, Any] | None) -> None:
            nonlocal started, resumed
            if row is None:
                started, resumed = time.monotonic(), done
                click.echo(f"{done} of {total} runs done", err=True)
                return
            left = (time.monotonic() - started) / (done - resumed) * (total - done)
            show(
                f"{done} of {total} runs done, about {timedelta(seconds=round(left))} left; "
                f"{row['instance']}: {counted(row['vehicles'], 'vehicle')}"
            )

        yield report
