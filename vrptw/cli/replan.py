"""vrptw replan"""

from __future__ import annotations

from typing import Any

import click

from .. import replanning
from .help_groups import GroupedCommand
from .solve import plan_and_show, solve

_NOT_AS_FOR_SOLVE = {"path", "initial", "target_vehicles", "min_vehicles", "fleet_only", "prove"}


@click.command(cls=GroupedCommand)
@click.argument("path", metavar="STOPS")
@click.argument("plan", metavar="PLAN")
@click.option(
    "--now",
    metavar="TIME",
    help="The time of day, such as 10:30. What the plan had begun by then is done, unless the "
    "stops have a column done.",
)
@click.option(
    "--withdraw",
    multiple=True,
    metavar="VEHICLE",
    help="A vehicle that ends its day: its number in the plan, its name or its driver. "
    "May be repeated.",
)
@click.pass_context
def replan(
    ctx: click.Context, /, path: str, outputs: tuple[str, ...], as_json: bool, **options: Any
) -> None:
    """Plan a day again, and change as little as can be.

    STOPS is the day as it is known now, and PLAN the plan that was handed out.

    Exits with 0 for a complete plan, 1 if a stop without a prize is unserved, and 2 for bad input.
    """
    plan_and_show(ctx, replanning.replan, path, outputs, as_json, options)


replan.params += [option for option in solve.params if option.name not in _NOT_AS_FOR_SOLVE]
