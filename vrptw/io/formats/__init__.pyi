from . import geojson as geojson
from . import json_files as json_files
from . import json_timetable as json_timetable
from . import li_lim as li_lim
from . import route_lists as route_lists
from . import solomon as solomon
from . import vroom as vroom
from . import vrplib as vrplib
