"""The command line: one module a command."""

from __future__ import annotations

import io
import sys
import warnings
from typing import Any

import click

from .. import __version__
from .._model.extras import MissingExtraError
from ..errors import InputError
from .loading import CommandsOnFirstUse
from .signals import Signals


class _Commands(click.Group):
    """Turns errors into plain lines and an exit status."""

    def invoke(self, ctx: click.Context) -> Any:
        with Signals() as signals, warnings.catch_warnings():
            ctx.obj = signals
            warnings.showwarning = lambda message, *_: click.echo(f"Warning: {message}", err=True)
            try:
                return super().invoke(ctx)
            except BrokenPipeError:
                raise
            except (InputError, MissingExtraError, OSError, MemoryError) as error:
                click.echo(f"Error: {str(error) or 'out of memory'}", err=True)
                ctx.exit(2)
            except KeyboardInterrupt:
                click.echo("Interrupted.", err=True)
                ctx.exit(signals.exit_status or 130)


def _show_version(ctx: click.Context, _: click.Parameter, is_asked: bool) -> None:
    if is_asked and not ctx.resilient_parsing:
        from .. import HAS_OPENMP  # loads the core

        click.echo(f"vrptw {__version__} ({'with' if HAS_OPENMP else 'without'} OpenMP)")
        ctx.exit()


@click.group(
    cls=_Commands,
    commands=CommandsOnFirstUse(
        dict.fromkeys(
            ("solve", "replan", "inspect", "explain", "check", "generate", "bench", "study")
        )
    ),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and exit.",
)
def main() -> None:
    """The fewest vehicles, and then the shortest routes, for customers with time windows."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An id that the terminal cannot show must not cost the user the summary.
        sys.stdout.reconfigure(errors="backslashreplace")
