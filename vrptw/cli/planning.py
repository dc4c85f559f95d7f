"""What `solve`, `replan` and `explain` do before and after their search."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, TypeVar

import click

from .. import io
from ..errors import InputError, UnservableError
from ..io import formats
from ..result import Interrupted, Result
from .inputs import PIPE, files_read, name_of, read_instance
from .progress import status
from .signals import Signals

_Found = TypeVar("_Found", bound=Result)


class Planning:
    """Reads the inputs, and refuses an output that cannot be written before any time is spent."""

    def __init__(
        self, signals: Signals, path: str, outputs: tuple[str, ...], options: dict[str, Any]
    ) -> None:
        self._signals, self._path, self._outputs = signals, name_of(path), outputs
        self._notes: list[str] = []
        self._has_lost_an_output = False
        options = dict(options)
        start = options.pop("initial", None)
        inputs = [*files_read(path, options), *filter(None, [start, options.get("plan")])]
        self._street_maps = _street_maps(outputs, options.pop("street_map"), options.pop("tiles"))
        instance, _, self.summary, piped = read_instance(
            path, options, "done" if "plan" in options else "skip"
        )
        initial = None if start is None else io.plans.read_plan(start, instance, self._notes)
        if (vroom := instance._provenance.vroom) is not None:
            options["allow_unserved"] = True
            if vroom.has_steps and "plan" not in options:
                initial = initial or formats.vroom.plans.starting_plan(self._path, instance, piped)
        #: Standard output gets the kind of answer that the problem's writer expects.
        self._piped_as = ".json" if vroom is None else ".vroom.json"
        for output in outputs:
            if output == PIPE:
                io.writing.check_plan_format(f"standard output{self._piped_as}", instance)
            else:
                io.writing.check_plan_output(output, instance, inputs, self._street_maps[output])
        self._instance = instance
        self._options = options | {"initial": initial, "cancel": signals}

    def run(
        self,
        search: Callable[..., _Found],
        kind: type[_Found],
        progress: AbstractContextManager[Any],
    ) -> _Found:
        """The outputs are written on return, so a closed standard output cannot cost the plan."""
        try:
            with progress as callback:
                found = search(self._instance, callback=callback, **self._options)
                self._signals.hold()
        except Interrupted as interruption:
            if not (isinstance(interruption.result, kind) and interruption.result.history):
                raise
            found = interruption.result
        except UnservableError as error:
            message = str(error).removeprefix(f"{self._instance.name}: ")
            raise UnservableError(f"{self._path}: {message}") from None
        found = replace(found, notes=(*self._notes, *found.notes))
        for output in self._outputs:
            if output != PIPE:
                self._write(found, output)
        if PIPE in self._outputs:
            io.writing.write(found, sys.stdout.buffer, suffix=self._piped_as)
        return found

    def exit_status(self, found: Result) -> int:
        own = 2 if self._has_lost_an_output else int(bool(found.solution._missing))
        return self._signals.exit_status or own

    def _write(self, found: Result, output: str) -> None:
        try:
            with status(f"writing {output}"):
                io.writing.write(found, output, street_map=self._street_maps[output])
        except (OSError, ValueError) as error:
            click.echo(f"Error: {output} was not written: {error}", err=True)
            self._has_lost_an_output = True
        else:
            click.echo(f"Wrote {output}", err=True)


def is_output_piped(outputs: tuple[str, ...], as_json: bool) -> bool:
    """Whether the plan takes standard output, so that all else goes to standard error."""
    if PIPE in outputs and as_json:
        raise InputError("--json and -o - both write to standard output; give one of them")
    return PIPE in outputs


def _street_maps(outputs: tuple[str, ...], flag: bool, tiles: str | None) -> dict[str, bool | str]:
    """For each output; only a page has one."""
    pages = [output for output in outputs if output.lower().endswith(".html")]
    if (flag or tiles is not None) and not pages:
        raise InputError("a street map needs a page: add -o plan.html")
    return {output: output in pages and (flag if tiles is None else tiles) for output in outputs}
