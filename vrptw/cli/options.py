"""The options that several commands share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from .._model.extras import require_extra
from ..cooperation import SCHEME_NAMES
from ..errors import InputError
from ..io.decoding import decode, located, read_bytes
from ..io.option_texts import value_of
from .inputs import with_config

if TYPE_CHECKING:
    from concurrent.futures import Executor

_Command = TypeVar("_Command", bound=Callable[..., Any])
_INSTANCE_SUFFIXES = (".txt", ".vrp", ".vrptw", ".json")


class _Columns(click.Option):
    """Its help needs the readers of tables, which a run may not."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        from ..io.tables.columns.of_stops import STOPS

        self.help = f"Your titles for any of: {STOPS.names}."
        return super().get_help_record(ctx)


def _together(*options: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    def decorate(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def _parsed(_: click.Context, option: click.Parameter, text: Any) -> Any:
    try:
        return None if text in (None, ()) else value_of(str(option.name), text)
    except InputError as error:
        raise click.BadParameter(str(error)) from None


reading_options = _together(
    click.option(
        "--config",
        is_eager=True,
        callback=with_config,
        metavar="FILE",
        help="A TOML file of options. [default: vrptw.toml, if it is in this folder]",
    ),
    click.option(
        "--capacity",
        callback=_parsed,
        metavar="Q|MEASURE=Q,...",
        help="What one vehicle carries, such as 90 or kg=800,m3=6.",
    ),
    click.option(
        "--speed", type=float, metavar="KMH", help="Driving speed; times are then minutes."
    ),
    click.option(
        "--rounding", type=click.Choice(["exact", "nearest", "dimacs"]), help="Of each leg."
    ),
    click.option(
        "--columns",
        cls=_Columns,
        multiple=True,
        callback=_parsed,
        metavar="FIELD=TITLE,...",
    ),
    click.option(
        "--roads",
        multiple=True,
        callback=_parsed,
        metavar="[PROFILE=]MAP|URL",
        help="An OpenStreetMap file, for addresses and driving times; or an OSRM server of yours.",
    ),
    click.option("--distance", metavar="FILE", help="A distance matrix: CSV, .npy or OSRM's JSON."),
    click.option("--duration", metavar="FILE", help="A duration matrix, likewise."),
    click.option(
        "--duration-unit", metavar="seconds|minutes|hours", help="Of a CSV or .npy duration matrix."
    ),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option("--decimal", type=click.Choice([".", ","]), help="A table's decimal mark."),
    click.option("--encoding", metavar="NAME", help="Of a file that is not UTF-8, such as cp1250."),
    click.option(
        "--ignore",
        multiple=True,
        callback=_parsed,
        metavar="TITLE,...",
        help="Columns to leave out.",
    ),
    click.option(
        "--details",
        multiple=True,
        callback=_parsed,
        metavar="TITLE,...|rest",
        help="Columns that are no rule, and are only copied to the plan; or all that are in doubt.",
    ),
    click.option(
        "--only",
        multiple=True,
        callback=_parsed,
        metavar="TITLE=VALUE",
        help="Keep only these rows. May be repeated.",
    ),
    click.option("--date", metavar="DAY", help="Keep one day's rows, such as 2027-03-09 or Tue."),
    click.option(
        "--hidden-rows",
        type=click.Choice(["read", "skip"]),
        help="Those that a workbook hides or strikes through.",
    ),
    click.option(
        "--time-unit", metavar="seconds|minutes|hours", help="Of a table's times that have none."
    ),
    click.option("--depot", metavar="ID|LAT,LON", help="The depot's row, position or address."),
    click.option("--shift", metavar="FROM-TO", help="The depot's hours, such as 07:00-18:00."),
    click.option("--fleet", metavar="FILE", help="A table of vehicles, or of kinds of vehicle."),
    click.option(
        "--fleet-columns",
        multiple=True,
        callback=_parsed,
        metavar="FIELD=TITLE,...",
        help="Your titles in the fleet table, such as id=Unit,capacity=Takes,details=Fuel card.",
    ),
    click.option("--depots", metavar="FILE", help="A table of depots."),
    click.option(
        "--split",
        is_flag=True,
        default=None,
        help="Cut an order that no vehicle can carry into full loads and a remainder.",
    ),
    click.option("--max-duration", metavar="T", help="The longest day of a vehicle, such as 8h."),
    click.option(
        "--objective",
        type=click.Choice(["fleet", "cost"]),
        help="Fewest vehicles first, or least cost. [default: cost, if anything has a price]",
    ),
    click.option(
        "--margin",
        metavar="MINUTES",
        help="Arrive this long before each customer's window closes, such as 10 or 1h.",
    ),
    click.option(
        "--max-late", metavar="T", help="Service may begin this long after a window, such as 10min."
    ),
    click.option(
        "--late-cost",
        type=float,
        metavar="PRICE",
        help="Of a minute of that lateness, or of the file's own unit of time.",
    ),
    click.option(
        "--traffic",
        multiple=True,
        callback=_parsed,
        metavar="FROM-TO=SHARE,...",
        help="The share of the usual speed in a period, such as 07:00-09:00=0.7,16:00-18:00=70%.",
    ),
)
output_options = _together(
    click.option(
        "-o",
        "--output",
        "outputs",
        multiple=True,
        metavar="FILE",
        help="Write .sol, .txt, .json, .vroom.json, .csv, .xlsx, .geojson, .html, .png, .svg or "
        ".pdf. May be repeated. With - the plan goes to standard output, as JSON.",
    ),
    click.option(
        "--street-map",
        is_flag=True,
        help="Put OpenStreetMap behind the map of a .html page. Whoever opens the page then tells "
        "that server where the customers are. Its servers refuse a page that is opened from disk; "
        "--roads with a map file puts the streets inside the page instead.",
    ),
    click.option(
        "--tiles",
        metavar="URL",
        help="The same from another server: an address with {z}, {x} and {y}.",
    ),
)
limit_options = _together(
    click.option(
        "--time-limit",
        type=float,
        metavar="S",
        help="Seconds a run. [default: at most 10, unless --work-limit]",
    ),
    click.option(
        "--work-limit",
        type=float,
        metavar="W",
        help="Counted work; on its own it makes a run repeatable.",
    ),
    click.option("--seed", type=int, default=0, show_default=True, metavar="N"),
)
team_options = _together(
    click.option("--threads", type=int, metavar="P", help="Workers. [default: the usable cores]"),
    click.option(
        "--scheme",
        type=click.Choice(SCHEME_NAMES),
        default="eager",
        show_default=True,
        help="When workers exchange plans.",
    ),
    click.option("--fleet-only", is_flag=True, help="Leave the distance stage out."),
)
experiment_options = _together(
    click.argument("sources", nargs=-1, required=True, metavar="FILE_OR_FOLDER..."),
    click.option(
        "--list", "names", metavar="FILE", help="Take only the instances that it names, one a line."
    ),
    click.option(
        "--best-known",
        metavar="FILE",
        help="A CSV with the columns instance or file, vehicles or cost, and, if known, "
        "distance and rounding.",
    ),
    click.option(
        "-o",
        "--output",
        required=True,
        metavar="FILE.csv",
        help="A row a run. If it exists, the runs resume.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
)


def instance_paths(sources: Sequence[str], names: str | None) -> list[Path]:
    paths = []
    for source in map(Path, sources):
        if source.is_dir():
            files = (path for path in source.iterdir() if path.suffix.lower() in _INSTANCE_SUFFIXES)
            paths += sorted(path for path in files if not path.name.endswith(".settings.json"))
        else:
            paths.append(source)
    if names is None:
        return paths
    by_name = {path.stem.lower(): path for path in paths}
    with located(names):
        wanted = [
            line.strip() for line in decode(read_bytes(names), None, []).split("\n") if line.strip()
        ]
        for name in wanted:
            if name.lower() not in by_name:
                raise InputError(f"{name} is not among the files given")
    return [by_name[name.lower()] for name in wanted]


@contextmanager
def connected(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    require_extra("cluster", "--scheduler")
    from asyncio import CancelledError

    from distributed import Client, KilledWorker

    try:
        client: Any = Client(address, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with _without_dask_tracebacks():
        try:
            yield client.get_executor(pure=False)
        except KilledWorker as error:
            raise ConnectionError(
                f"the cluster at {address} lost the workers of a run; "
                "the finished runs are saved, and the same command resumes from them"
            ) from error
        finally:
            with suppress(OSError, CancelledError):  # it may be seeking a lost scheduler
                client.close()


@contextmanager
def _without_dask_tracebacks() -> Iterator[None]:
    """Dask logs several when its scheduler goes, and our error says the same in a line."""
    import logging

    def is_plain(record: logging.LogRecord) -> bool:
        return not record.exc_info and record.funcName != "_reconnect"

    loggers = map(logging.getLogger, ("distributed", "distributed.client"))
    handlers = {handler for logger in loggers for handler in logger.handlers}
    for handler in handlers:
        handler.addFilter(is_plain)
    try:
        yield
    finally:
        for handler in handlers:
            handler.removeFilter(is_plain)
