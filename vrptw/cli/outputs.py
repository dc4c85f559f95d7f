"""The files that a command writes a plan to."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from typing import Any

import click

from .. import io
from ..errors import InputError
from ..instance import Instance
from ..result import Result
from ..solution import Solution
from .inputs import PIPE
from .progress import status


class Outputs:
    """Takes the options about street maps out of `options`."""

    def __init__(self, paths: tuple[str, ...], options: dict[str, Any]) -> None:
        self._paths, self.has_lost_one = paths, False
        self._street_maps = _street_maps(paths, options.pop("street_map"), options.pop("tiles"))

    def check(self, instance: Instance, inputs: Sequence[str]) -> None:
        """Refuse one that cannot be written, before any time is spent."""
        for path in self._paths:
            if path == PIPE:
                io.writing.check_plan_format(f"standard output{_piped_as(instance)}", instance)
            else:
                io.writing.check_plan_output(path, instance, inputs, self._street_maps[path])

    def write(self, plan: Result | Solution) -> None:
        for path in self._paths:
            if path != PIPE:
                self._write(plan, path)
        if PIPE in self._paths:
            instance = (plan.solution if isinstance(plan, Result) else plan).instance
            io.writing.write(plan, sys.stdout.buffer, suffix=_piped_as(instance))

    def _write(self, plan: Result | Solution, path: str) -> None:
        try:
            with status(f"writing {path}"):
                io.writing.write(plan, path, street_map=self._street_maps[path])
        except (OSError, ValueError) as error:
            click.echo(f"Error: {path} was not written: {error}", err=True)
            self.has_lost_one = True
        else:
            click.echo(f"Wrote {path}", err=True)


def _piped_as(instance: Instance) -> str:
    """Standard output gets the kind of answer that the problem's writer expects."""
    return ".json" if instance._provenance.vroom is None else ".vroom.json"


def _street_maps(outputs: tuple[str, ...], flag: bool, tiles: str | None) -> dict[str, bool | str]:
    """For each output; only a page has one."""
    pages = [output for output in outputs if output.lower().endswith(".html")]
    if (flag or tiles is not None) and not pages:
        raise InputError("a street map needs a page: add -o plan.html")
    return {output: output in pages and (flag if tiles is None else tiles) for output in outputs}
