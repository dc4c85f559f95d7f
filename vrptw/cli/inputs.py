"""Reading a command's instance, with its file of options and the user's answers."""

from __future__ import annotations

import sys
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, cast

import click

from .._model.display.words import counted
from .._roads.sources import is_url
from ..errors import InputError
from ..instance import Instance
from ..io.decoding import located, read_open_file
from ..io.questions import Log
from ..io.reading import read, read_logged
from .progress import status

if TYPE_CHECKING:
    from ..io.config import Config

#: In place of a path, standard input or output.
PIPE = "-"
USUAL_CONFIG = Path("vrptw.toml")
_READ_FILES = ("distance", "duration", "fleet", "depots")


class Reading(NamedTuple):
    instance: Instance
    given: dict[str, Any]  # the arguments of `read`, with the answers
    summary: list[str]
    piped: bytes | None  # what standard input held, which cannot be read again


class _Piped(BytesIO):
    name = "standard input"


def name_of(path: str) -> str:
    return _Piped.name if path == PIPE else path


def piped_in(path: str) -> bytes | None:
    """All of standard input, if the path stands for that."""
    if path != PIPE:
        return None
    with located(_Piped.name):
        return cast("bytes", read_open_file(sys.stdin.buffer))


def source_of(path: str, piped: bytes | None) -> str | BytesIO:
    """For one reading."""
    return path if piped is None else _Piped(piped)


def with_config(ctx: click.Context, _: click.Parameter, path: str | None) -> Config | None:
    """Its options become the command's defaults. `read` adds up those about columns itself."""
    if ctx.resilient_parsing or (path is None and not USUAL_CONFIG.is_file()):
        return None
    from ..io.config import ADDING_UP, Config

    config, ctx.default_map = Config(path or USUAL_CONFIG, is_found=path is None), {}
    for option in ctx.command.params:
        name = option.opts[-1].removeprefix("--").replace("-", "_")
        if name in config.texts and name not in ADDING_UP:
            try:
                option.type_cast_value(ctx, config.texts[name])
            except click.BadParameter as error:
                raise InputError(f"{config.path}: {name}: {error.message}") from None
            ctx.default_map[str(option.name)] = config.texts[name]
    return config


def files_read(path: str, options: dict[str, Any]) -> list[str]:
    """Those that no output may replace. Ask before `read_instance` takes the options out."""
    maps = (s for s in (options.get("roads") or {}).values() if not is_url(s))
    return [path, *filter(None, (options[name] for name in _READ_FILES)), *maps]


def arguments_in(options: dict[str, Any], delivered: str) -> dict[str, Any]:
    """Takes those of `read` out. What the file of options gave is left for `read` to find there."""
    given = {name: options.pop(name, None) for name in read.__kwdefaults__ or ()}
    source = click.get_current_context().get_parameter_source
    saved = [name for name in given if source(name) == click.core.ParameterSource.DEFAULT_MAP]
    return given | dict.fromkeys(saved) | {"delivered": delivered}


def read_instance(path: str, options: dict[str, Any], delivered: str) -> Reading:
    """Takes the reading options out of `options`, and shows the reader's notes."""
    # A pipe cannot be read again after an answer.
    can_ask = all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stderr))
    can_ask &= all(Path(file).is_file() for file in files_read(path, options))
    given = arguments_in(options, delivered)

    piped, name = piped_in(path), name_of(path)

    def read_with(given: dict[str, Any], log: Log) -> Instance:
        with status(f"reading {name}"):
            return read_logged(source_of(path, piped), given, log)

    try:
        instance = read_with(given, log := Log())
    except InputError:
        if not (can_ask and log.questions):
            raise
        from .asking import interview

        file = given["config"].path if given["config"] else USUAL_CONFIG
        instance, given, log = interview(path, read_with, given, log, file)
    for note in instance.notes:
        click.echo(f"Note: {name}: {note}", err=True)
    return Reading(instance, given, summary_of(given, log), piped)


def summary_of(given: dict[str, Any], log: Log) -> list[str]:
    reasons = ", ".join(f"{count:,} {reason}" for reason, count in log.left_out.items())
    lines = [f"Left out: {counted(log.left_out.total(), 'row')} ({reasons})"] * bool(reasons)
    return lines + ([f"Options:  from {given['config'].path}"] if given["config"] else [])
