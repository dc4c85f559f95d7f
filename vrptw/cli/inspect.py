"""vrptw inspect"""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import click

from .._model.display.words import counted
from ..errors import InputError
from ..instance import Instance
from ..io.reading import read_noting
from ..io.tables.account import account_of
from ..io.tables.cells import Table
from .options import reading_options
from .progress import status


@click.command()
@click.argument("path", metavar="INSTANCE")
@reading_options
def inspect(path: str, **options: Any) -> None:
    """Show how each column was read, and solve nothing.

    Exits with 0 if the input can be used. Else it shows what was understood, and exits with 2.
    """
    notes, seen = list[str](), list[tuple[str, Table]]()
    try:
        with status(f"reading {path}"):
            instance = read_noting(path, options, notes, seen)
    except InputError:
        if all(source for source, _ in seen):  # the stops are read last, so try them alone
            alone = options | {"fleet": None, "fleet_columns": None, "depots": None, "roads": None}
            with suppress(InputError):
                read_noting(path, alone, [], stops := list[tuple[str, Table]]())
            seen += [item for item in stops if not item[0]]
        _show(path, seen, notes, is_complete=False)
        raise
    _show(path, seen, list(instance.notes), is_complete=True)
    click.echo(_contents(instance))


def _show(path: str, seen: list[tuple[str, Table]], notes: list[str], is_complete: bool) -> None:
    for source, table in sorted(seen, key=lambda item: bool(item[0])):
        click.echo("\n".join([*account_of(source or path, table, is_complete), ""]))
    for note in notes:
        click.echo(f"Note: {note}")


def _contents(instance: Instance) -> str:
    counts = [vehicle.count for vehicle in instance._rules.fleet]
    fleet = (
        "any number of vehicles"
        if None in counts
        else counted(sum(filter(None, counts)), "vehicle")
    )
    customers = counted(len(instance.ids) - instance.depots, "customer")
    return f"Read {customers}, {counted(instance.depots, 'depot')} and {fleet}."
