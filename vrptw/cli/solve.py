"""vrptw solve"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import click

from .. import solver
from .._model.display.figures import length_text, ride_text
from .._model.display.words import time_text
from .._search.strategy import reporter
from ..errors import InputError
from ..instance import Instance, rules_of
from ..io import formats, reports
from ..io.rows import one_line
from ..minimizer import RouteMinimizer
from ..result import Result
from ..solution import Stop
from .help_groups import GroupedCommand
from .options import limit_options, output_options, reading_options, team_options
from .planning import Planning, is_output_piped
from .progress import solve_progress

_MOST_CUSTOMERS_SHOWN = 30


def _share(text: str | float) -> float:
    number = str(text).removesuffix("%")
    try:
        return float(number) / (100 if number != str(text) else 1)
    except ValueError:
        raise ValueError(f"{text!r} is no share, such as 0.2 or 20%") from None


@click.command(cls=GroupedCommand)
@click.argument("path", metavar="INSTANCE")
@limit_options
@team_options
@click.option(
    "--fleet-share",
    type=float,
    default=solver.DEFAULT_FLEET_SHARE,
    show_default=True,
    metavar="F",
    help="The most of the limit that the fleet stage gets.",
)
@click.option(
    "--patience", type=float, metavar="S", help="End a stage after this long without improvement."
)
@click.option(
    "--prove",
    is_flag=True,
    help="Give up to half of the limit to proving that no fleet is smaller.",
)
@click.option("--target-vehicles", type=int, metavar="K", help="End the fleet stage at this many.")
@click.option(
    "--max-vehicles", type=int, metavar="K", help="Serve as many customers as K vehicles can."
)
@click.option("--min-vehicles", type=int, metavar="K", help="Give at least K vehicles work.")
@click.option(
    "--allow-unserved", is_flag=True, help="Plan around customers that no plan can serve."
)
@click.option(
    "--balance",
    type=click.Choice(["duration", "stops"]),
    help="Make the longest day, or the most stops, as small as the plan's vehicles allow.",
)
@click.option(
    "--balance-cost",
    type=_share,
    default=solver.DEFAULT_BALANCE_COST,
    show_default=True,
    metavar="SHARE",
    help="The most by which --balance may raise the cost, such as 0.2 or 20%.",
)
@click.option(
    "--initial",
    metavar="FILE",
    help="A plan to start from: .sol, .txt, .json, .vroom.json, or a schedule.",
)
@click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object instead of the summary."
)
@output_options
@click.option("--verbose", is_flag=True, help="Show the strategy that each stage chooses, and why.")
@reading_options
@click.pass_context
def solve(
    ctx: click.Context, /, path: str, outputs: tuple[str, ...], as_json: bool, **options: Any
) -> None:
    """Find the fewest vehicles, and then the shortest routes.

    Exits with 0 for a complete plan, 1 if a stop without a prize is unserved, and 2 for bad input.
    """
    plan_and_show(ctx, _search, path, outputs, as_json, options)


def plan_and_show(
    ctx: click.Context,
    search: Callable[..., Result],
    path: str,
    outputs: tuple[str, ...],
    as_json: bool,
    options: dict[str, Any],
) -> None:
    if options.pop("verbose"):
        ctx.call_on_close(partial(reporter.reset, reporter.set(partial(click.echo, err=True))))
    is_piped = is_output_piped(outputs, as_json)
    planning = Planning(ctx.obj, path, outputs, options)
    result = planning.run(search, Result, solve_progress())
    if as_json:
        content = formats.json_files.plan_as_json(result)
        del content["history"]
        click.echo(formats.json_files.format_json(content), nl=False)
    else:
        click.echo(result, err=is_piped)
    for line in planning.summary + ([] if as_json else _routes(result)):
        click.echo(line, err=as_json or is_piped)
    ctx.exit(planning.exit_status(result))


def _search(instance: Instance, **options: Any) -> Result:
    team = {name: options.pop(name) for name in ("threads", "scheme", "seed")}
    fleet_only, fleet_share = options.pop("fleet_only"), options.pop("fleet_share")
    if fleet_only:
        if (options.pop("balance"), options.pop("balance_cost")) != (
            None,
            solver.DEFAULT_BALANCE_COST,
        ):
            raise InputError("--balance needs the distance stage, so leave out --fleet-only")
        if options.pop("min_vehicles") is not None:
            raise InputError("--fleet-only seeks the fewest vehicles, so leave out --min-vehicles")
        return RouteMinimizer(**team).run(instance, **options)
    return solver.solve(instance, fleet_share=fleet_share, **team, **options)


def _routes(result: Result) -> list[str]:
    instance = result.solution.instance
    if instance.num_customers > _MOST_CUSTOMERS_SHOWN:
        return []
    lines = []
    for index, stops in enumerate(result.solution.schedule):
        start, end = reports.days.start_and_end(stops)
        first = time_text(instance.clock, math.floor(start.start))
        last = time_text(instance.clock, math.ceil(end.arrival))
        # The ends go without saying where they are the only depot, and no break comes before them.
        is_round_trip = instance.depots == 1 and start.node == end.node == 0
        names_depots = bool(rules_of(instance).fleet[result.solution.kinds[index]].reload_at)
        kinds = reports.days.activities_of(result.solution, index)
        steps = [_step(instance, *both, names_depots) for both in zip(stops, kinds, strict=True)]
        details = reports.days.vehicle_details(result.solution, index).values()
        about = [reports.days.vehicle_label(result.solution, index), *map(one_line, details)]
        lines.append(
            f"Vehicle {', '.join(about)}, {first} to {last}: "
            + " > ".join(steps[1:-1] if is_round_trip and start is stops[0] else steps)
        )
    return lines


def _step(instance: Instance, stop: Stop, activity: str, names_depots: bool) -> str:
    if stop.kind in ("break", "reload"):
        depot = f"{stop.id}, " * (names_depots and stop.kind == "reload")
        return f"[{activity} at {depot}{time_text(instance.clock, round(stop.start))}]"
    if stop.kind in ("start", "end"):
        return f"[{stop.id}]"
    late = f"{length_text(rules_of(instance), stop.late)} late" * bool(stop.late)
    ride = ride_text(rules_of(instance), stop)
    about = ", ".join(
        filter(None, [stop.kind * (stop.kind != "stop"), late, ride and f"ride {ride}"])
    )
    return f"{stop.id} ({about})" if about else stop.id
