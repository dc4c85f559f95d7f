"""A plan as one HTML file that needs no network. Needs the ``report`` extra."""

from __future__ import annotations

from typing import Any

from ....result import Result
from ....solution import Solution
from .tiles import tile_server as tile_server


def format_page(
    plan: Result | Solution,
    street_map: bool | str = False,
    template: str = "page.html",
    **additions: Any,
) -> str:
    """`template` is a file in `assets/`, and gets `additions` as its variables.

    To add to the page, it extends `page.html` and fills the blocks `sections` and `style`.
    """
    from jinja2 import Environment, PackageLoader, StrictUndefined

    from ..addressees import Addressees, dialled
    from ..minutes import Minutes
    from . import chart
    from .drawing import Drawing
    from .printing import print_setting
    from .sheets import Sheets
    from .summary import summary_of

    solution = plan.solution if isinstance(plan, Result) else plan
    tiles, minutes = tile_server(street_map, solution.instance), Minutes(solution)
    drawing = Drawing(solution, minutes)
    environment = Environment(
        loader=PackageLoader(__name__, "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"allow_nan": False, "separators": (",", ":")}
    addressees = Addressees(solution.instance)
    environment.globals.update(addressees=addressees, dialled=dialled)
    depot = None if drawing.places is None else drawing.places[0].tolist()
    return environment.get_template(template).render(
        summary=summary_of(plan),
        sheets=list(Sheets(solution, minutes, addressees)),
        print_setting=print_setting,
        drawing=drawing,
        tiles=tiles,
        figure=chart.empty_map(tiles.url if tiles else None, *depot) if depot else None,
        library=chart.library() if depot else None,
        **additions,
    )
