"""vrptw generate"""

from __future__ import annotations

import click

from ..errors import InputError
from ..io.formats.json_files import format_json, instance_as_json
from ..io.formats.solomon import format_solomon
from ..io.writing import write


@click.command()
@click.argument(
    "kind", type=click.Choice(["c1", "c2", "r1", "r2", "rc1", "rc2"], case_sensitive=False)
)
@click.argument("customers", type=int)
@click.option("--seed", type=int, default=0, show_default=True, metavar="N")
@click.option(
    "--window",
    type=float,
    default=0.15,
    show_default=True,
    metavar="SHARE",
    help="The mean width of a window, as a share of the horizon.",
)
@click.option(
    "--rules",
    default="",
    metavar="NAMES",
    help="Add rules, with commas: fleet, costs, depots, measures, skills, shifts, open, breaks, "
    "windows, collect, reloads, release, priority, pairs, wages, late, prizes, traffic, rests, "
    "rides, tips. The instance is then written as JSON.",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write .txt (Solomon), .vrp or .json. [default: standard output]",
)
def generate(
    kind: str, customers: int, seed: int, window: float, rules: str, output: str | None
) -> None:
    """Make a feasible instance.

    Places are clustered (c), random (r) or mixed (rc), and routes short (1) or long (2).
    """
    from .. import experiments

    instance = experiments.generate(kind, customers, seed=seed, window=window, rules=rules)
    if output is None:
        text = (
            format_json(instance_as_json(instance)) if instance.fleet else format_solomon(instance)
        )
        click.echo(text, nl=False)
    elif instance.fleet and not output.lower().endswith(".json"):
        raise InputError(f"{output}: an instance with --rules is written as .json")
    else:
        write(instance, output)
