"""One module a file format."""

from typing import TYPE_CHECKING

from ..on_first_use import modules_of

if TYPE_CHECKING:
    from . import geojson as geojson
    from . import json_files as json_files
    from . import li_lim as li_lim
    from . import route_lists as route_lists
    from . import solomon as solomon
    from . import vroom as vroom
    from . import vroom_labels as vroom_labels
    from . import vroom_plans as vroom_plans
    from . import vroom_writing as vroom_writing
    from . import vrplib as vrplib
    from . import vrplib_syntax as vrplib_syntax
    from . import vrplib_writing as vrplib_writing
else:
    __getattr__ = modules_of(__name__)
