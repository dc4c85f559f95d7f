"""vrptw inspect"""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from .._model.display.words import counted, listed, time_text
from .._model.validation.checks import one_of
from ..errors import InputError
from ..instance import Instance, rules_of
from ..io.atomic import check_writable, replace_file
from ..io.decoding import located
from ..io.questions import Log
from ..io.reading import read_logged
from ..io.tables.inspection import account_lines
from .help_groups import GroupedCommand
from .inputs import arguments_in, files_read, name_of, piped_in, source_of, summary_of
from .options import reading_options
from .progress import status


@click.command(cls=GroupedCommand)
@click.argument("path", metavar="INSTANCE")
@click.option(
    "-o",
    "--output",
    "copy",
    metavar="FILE",
    help="Write the stops again as .csv or .xlsx, with the positions found for their addresses.",
)
@reading_options
def inspect(path: str, copy: str | None, **options: Any) -> None:
    """Show how each column was read, and solve nothing.

    Exits with 0 if the input can be used. Else it shows what was understood, and exits with 2.
    """
    if copy is not None:
        with located(copy):
            one_of("its suffix", Path(copy).suffix.lower(), (".csv", ".xlsx"))
            check_writable(copy, files_read(path, options))
    log, options = Log(), arguments_in(options, "skip")
    piped, path = piped_in(path), name_of(path)
    try:
        with status(f"reading {path}"):
            instance = read_logged(source_of(path, piped), options, log)
    except InputError:
        if "" not in log.tables:  # the stops are read last, so try them alone
            alone = options | dict.fromkeys(("fleet", "fleet_columns", "depots", "roads", "config"))
            with suppress(InputError):
                read_logged(source_of(path, piped), alone, stops := Log())
            log.tables |= {source: own for source, own in stops.tables.items() if not source}
        _show(path, log, log.notes)
        if copy is not None and log.addresses and "" in log.tables:
            _write(copy, log)
        raise
    _show(path, log, list(instance.notes))
    if copy is not None:
        _write(copy, log)
    click.echo("\n".join([*summary_of(options, log), *_traffic(instance), _contents(instance)]))


def _show(path: str, log: Log, notes: list[str]) -> None:
    for source in sorted(log.tables, key=bool):
        table, layout = log.tables[source]
        lines = account_lines(source or path, table, layout, bool(log.addresses))
        click.echo("\n".join([*lines, ""]))
    if found := [f"  {at}: {own}" for at, own in log.addresses.items() if own.outcome.house]:
        click.echo(
            "\n".join([f"Found {len(found):,} of {len(log.addresses):,} addresses:", *found, ""])
        )
    for note in notes:
        click.echo(f"Note: {note}")


def _write(path: str, log: Log) -> None:
    from ..io.tables.with_positions import table_with_positions

    if "" not in log.tables:
        raise InputError(f"{path}: only a table can be written again")
    skips_hidden = "hidden" in log.left_out
    replace_file(path, table_with_positions(log, Path(path).suffix.lower(), skips_hidden))
    click.echo(f"Wrote {path}", err=True)


def _traffic(instance: Instance) -> list[str]:
    periods = [
        f"{share * 100:.4g}% from {time_text(instance.clock, start)} "
        f"to {time_text(instance.clock, end)}"
        for start, end, share in instance.traffic
    ]
    return [f"Traffic:  {listed(periods)}"] * bool(periods)


def _contents(instance: Instance) -> str:
    counts = [vehicle.count for vehicle in rules_of(instance).fleet]
    fleet = (
        "any number of vehicles"
        if None in counts
        else counted(sum(filter(None, counts)), "vehicle")
    )
    customers = counted(len(instance.ids) - instance.depots, "customer")
    return f"Read {customers}, {counted(instance.depots, 'depot')} and {fleet}."
