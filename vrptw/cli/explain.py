"""vrptw explain"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import click

from .. import explanation, io
from ..answers import Explanation
from ..errors import UnservableError
from ..io import formats, reports
from ..result import Interrupted
from .options import files_read, read_instance, reading_options
from .progress import explain_progress
from .signals import Signals
from .solve import _is_from_vroom, _street_maps, _written, solve

_AS_FOR_SOLVE = {"path", "work_limit", "seed", "threads", "allow_unserved", "initial", "as_json"}
_AS_FOR_SOLVE |= {"street_map", "tiles"}


@click.command(params=[option for option in solve.params if option.name in _AS_FOR_SOLVE])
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
    signals: Signals = ctx.obj
    start, notes = options.pop("initial"), list[str]()
    inputs = [*files_read(path, options), *filter(None, [start])]
    street_maps = _street_maps(outputs, options.pop("street_map"), options.pop("tiles"))
    instance = read_instance(path, options)
    initial = None if start is None else io.plans.read_plan(start, instance, notes)
    if _is_from_vroom(instance):
        options["allow_unserved"] = True
        initial = initial or formats.vroom_plans.starting_plan(path, instance)
    for output in outputs:
        io.writing.check_plan_output(output, instance, inputs, street_maps[output])
    try:
        with explain_progress() as callback:
            found = explanation.explain(instance, initial=initial, callback=callback, **options)
            signals.hold()
    except Interrupted as interruption:
        if not (isinstance(interruption.result, Explanation) and interruption.result.history):
            raise
        found = interruption.result
    except UnservableError as error:
        raise UnservableError(f"{path}: {str(error).removeprefix(f'{instance.name}: ')}") from None
    found = replace(found, notes=(*notes, *found.notes))

    # Files first: a closed pipe on standard output must not cost the answers.
    written = [_written(found, output, street_maps[output]) for output in outputs]
    click.echo(reports.explanations.as_json(found) if as_json else f"{found}\n", nl=False)
    ctx.exit(signals.exit_status or (int(bool(found.solution.unserved)) if all(written) else 2))
