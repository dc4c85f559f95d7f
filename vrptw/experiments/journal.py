"""A CSV file with a row for each finished run, so that a killed experiment can resume."""

from __future__ import annotations

import csv
import hashlib
import io
import json
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import __version__
from .._model.stop_rules import PLAIN_ARRAYS, RULE_ARRAYS
from .._search.parallel.executors import (
    ExecutorClosedError,
    as_executor,
    outcome_of,
    recall,
    settled,
    submit,
)
from ..errors import InputError
from ..instance import Instance
from ..io.atomic import check_writable, replace_file
from ..io.decoding import PathLike, located, read_bytes
from ..io.formats.json_files import parse_json
from ..io.formats.json_rules import rules_as_json
from ..io.reading import read

Row = dict[str, Any]
Source = Instance | PathLike
# Called with the runs done, all runs, and the newest row (None at the start).
Progress = Callable[[int, int, Row | None], None]

_SETTINGS_VERSION = 1
_TASKS_IN_FLIGHT = 1024


class Task(NamedTuple):
    key: Row  # the columns that name the run
    function: Callable[..., Row]
    arguments: tuple[Any, ...]


def named_sources(sources: Iterable[Source]) -> dict[str, Source]:
    """A file goes by its stem, as in tables of best-known values, or by folder/stem if it must."""
    sources = list(sources)
    stems = Counter(Path(one).stem for one in sources if not isinstance(one, Instance))
    named: dict[str, Source] = {}
    for source in sources:
        if isinstance(source, Instance):
            name = source.name
        elif stems[name := Path(source).stem] > 1:
            name = f"{Path(source).resolve().parent.name}/{name}".lstrip("/")
        if name in named or not name or "\n" in name:
            raise InputError(f"each instance needs a name of its own, and {name!r} is not one")
        named[name] = source
    if not named:
        raise InputError("there are no instances")
    return named


def opened(source: Source, rounding: str | None = None) -> Instance:
    if not isinstance(source, Instance):
        return read(source, rounding=rounding)
    return source if rounding in (None, source.rounding) else source.replace(rounding=rounding)


def fingerprint(instance: Instance) -> str:
    digest = hashlib.sha256(repr((instance.capacity, instance.speed, instance.rounding)).encode())
    for name in PLAIN_ARRAYS:
        array = getattr(instance, name)
        digest.update(
            name.encode() + (b"" if array is None else np.ascontiguousarray(array).tobytes())
        )
    # Only what is used, so that a plain instance keeps the fingerprint that it always had.
    for name, *_ in RULE_ARRAYS:
        if (array := getattr(instance, name)) is not None:
            digest.update(name.encode() + array.tobytes())
    if rules := rules_as_json(instance):
        digest.update(repr(rules | {"objective": instance.objective}).encode())
    return digest.hexdigest()[:16]


class Journal:
    """The settings stand beside the CSV, in NAME.settings.json."""

    def __init__(self, path: PathLike, columns: Mapping[str, type], settings: Row) -> None:
        self._path, self._columns = Path(path), columns
        self._settings_path = self._path.with_suffix(".settings.json")
        self.rows: list[Row] = []
        with located(path):
            check_writable(path)
            settings = json.loads(json.dumps(settings))
            if self._path.exists() and self._path.stat().st_size:
                self._check_settings(settings)
                self._resume()
                return
        content = {"format": "vrptw-settings", "version": _SETTINGS_VERSION, "release": __version__}
        replace_file(
            self._settings_path, json.dumps(content | {"settings": settings}, indent=1).encode()
        )
        replace_file(path, _as_line(columns))

    def complete(
        self, tasks: Sequence[Task], executor: Executor | None, progress: Progress | None
    ) -> list[Row]:
        """Run the tasks that have no row yet, and return the rows of all tasks in their order."""

        def key_of(row: Row) -> tuple[Any, ...]:
            return tuple(row[name] for name in tasks[0].key)

        done = {key_of(row): row for row in self.rows}
        waiting = [task for task in tasks if key_of(task.key) not in done]
        report = progress or (lambda *_: None)
        report(len(tasks) - len(waiting), len(tasks), None)
        for count, row in enumerate(_finished(waiting, executor), len(tasks) - len(waiting) + 1):
            with self._path.open("ab") as file:
                file.write(_as_line(row[name] for name in self._columns))
                file.flush()
                os.fsync(file.fileno())
            done[key_of(row)] = row
            report(count, len(tasks), row)
        return [done[key_of(task.key)] for task in tasks]

    def _check_settings(self, settings: Row) -> None:
        advice = "choose another output, or delete this one to start again"
        if not self._settings_path.exists():
            raise InputError(f"it exists, but {self._settings_path.name} does not; {advice}")
        saved = parse_json(read_bytes(self._settings_path).decode(errors="replace")).get("settings")
        saved = saved if isinstance(saved, dict) else {}
        for name, value in settings.items():
            if saved.get(name) != value:
                detail = "" if isinstance(value, dict) else f" ({saved.get(name)}, not {value})"
                raise InputError(f"it was run with other settings: {name}{detail}; {advice}")

    def _resume(self) -> None:
        data = read_bytes(self._path)
        # A kill in mid-write leaves part of a line, and that run is done again.
        whole = data[: data.rfind(b"\n") + 1]
        header, *lines = list(csv.reader(io.StringIO(whole.decode("utf-8-sig", "replace")))) or [[]]
        if header != list(self._columns):
            raise InputError(f"its columns are not {', '.join(self._columns)}")
        for number, cells in enumerate(lines, 2):
            try:
                pairs = zip(self._columns.items(), cells, strict=True)
                self.rows.append(
                    {name: kind(cell) if cell else None for (name, kind), cell in pairs}
                )
            except ValueError:
                raise InputError(f"row {number} is damaged; delete it to run it again") from None
        if whole != data:
            os.truncate(self._path, len(whole))


def _as_line(cells: Iterable[object]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode()


def _finished(tasks: Sequence[Task], executor: Executor | None) -> Iterator[Row]:
    """A task that fails does not cost the others their rows; its error comes last."""
    if executor is None:
        for task in tasks:
            yield task.key | task.function(*task.arguments)
        return
    executor, waiting = as_executor(executor), list(reversed(tasks))
    running: dict[Future[Row], Task] = {}
    errors: list[Exception] = []
    try:
        while waiting or running:
            try:
                while waiting and len(running) < _TASKS_IN_FLIGHT:
                    task = waiting.pop()
                    running[submit(executor, task.function, *task.arguments)] = task
            except (RuntimeError, OSError) as error:  # those in hand may still finish
                errors.append(error)
                waiting.clear()
            for future in settled(executor, running):
                task, outcome = running.pop(future), outcome_of(executor, future)
                if isinstance(outcome, Exception):
                    errors.append(outcome)
                else:
                    yield task.key | outcome
    finally:
        recall(executor, running)
    if any(isinstance(error, ExecutorClosedError) for error in errors):
        raise ExecutorClosedError(
            "the cluster or executor closed before all runs were done; "
            "the finished ones are saved, and the same command resumes from them"
        ) from errors[0]
    if errors:
        raise errors[0]
