"""What `solve`, `replan` and `explain` do before and after their search."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, TypeVar

from .. import io
from ..errors import InputError, UnservableError
from ..io import formats
from ..result import Interrupted, Result
from .inputs import PIPE, files_read, name_of, read_instance
from .outputs import Outputs
from .signals import Signals

_Found = TypeVar("_Found", bound=Result)


class Planning:
    """Reads the inputs, and refuses an output that cannot be written before any time is spent."""

    def __init__(
        self, signals: Signals, path: str, outputs: tuple[str, ...], options: dict[str, Any]
    ) -> None:
        self._signals, self._path = signals, name_of(path)
        self._notes: list[str] = []
        options = dict(options)
        start = options.pop("initial", None)
        inputs = [*files_read(path, options), *filter(None, [start, options.get("plan")])]
        self._outputs = Outputs(outputs, options)
        instance, _, self.summary, piped = read_instance(
            path, options, "done" if "plan" in options else "skip"
        )
        initial = None if start is None else io.plans.read_plan(start, instance, self._notes)
        if (vroom := instance._provenance.vroom) is not None:
            options["allow_unserved"] = True
            if vroom.has_steps and "plan" not in options:
                initial = initial or formats.vroom.plans.starting_plan(self._path, instance, piped)
        self._outputs.check(instance, inputs)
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
        self._outputs.write(found)
        return found

    def exit_status(self, found: Result) -> int:
        own = 2 if self._outputs.has_lost_one else int(bool(found.solution._missing))
        return self._signals.exit_status or own


def is_output_piped(outputs: tuple[str, ...], as_json: bool) -> bool:
    """Whether the plan takes standard output, so that all else goes to standard error."""
    if PIPE in outputs and as_json:
        raise InputError("--json and -o - both write to standard output; give one of them")
    return PIPE in outputs
