"""vrptw explain"""

from __future__ import annotations

from typing import Any

import click

from .. import explanation
from ..answers import Explanation
from ..io import reports
from .help_groups import GroupedCommand
from .options import reading_options
from .planning import Planning, is_output_piped
from .progress import explain_progress
from .solve import solve

_AS_FOR_SOLVE = {"path", "work_limit", "seed", "threads", "allow_unserved", "initial", "as_json"}
_AS_FOR_SOLVE |= {"street_map", "tiles"}


@click.command(
    cls=GroupedCommand, params=[option for option in solve.params if option.name in _AS_FOR_SOLVE]
)
@click.option(
    "--time-limit",
    type=float,
    metavar="S",
    help=f"Seconds for all of it. [default: {explanation.DEFAULT_SECONDS:g}, unless --work-limit]",
)
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    metavar="FILE",
    help="Write the answers as .html, .json, .png, .svg or .pdf. Any other format of solve gets "
    "the unchanged plan. May be repeated.",
)
@reading_options
@click.pass_context
def explain(
    ctx: click.Context, /, path: str, outputs: tuple[str, ...], as_json: bool, **options: Any
) -> None:
    """Find what would save a vehicle.

    That is the least more capacity, lateness or shift, or the fewest customers left out. It also
    shows the trade-off with up to three vehicles fewer or more. Exits as solve does.
    """
    is_piped = is_output_piped(outputs, as_json)
    planning = Planning(ctx.obj, path, outputs, options)
    found = planning.run(explanation.explain, Explanation, explain_progress())
    text = reports.explanations.as_json(found) if as_json else f"{found}\n"
    click.echo(text, nl=False, err=is_piped)
    for line in planning.summary:
        click.echo(line, err=as_json or is_piped)
    ctx.exit(planning.exit_status(found))
