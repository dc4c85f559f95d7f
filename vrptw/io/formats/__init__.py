"""One module, or one folder, for each file format."""

from typing import TYPE_CHECKING

from ..on_first_use import modules_of

if TYPE_CHECKING:
    from . import geojson, json_files, json_timetable, li_lim, route_lists, solomon, vroom, vrplib  # noqa: F401
else:
    __getattr__ = modules_of(__name__)
