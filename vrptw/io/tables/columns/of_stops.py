"""The table of columns of the stops, and that of the depots."""

from dataclasses import replace

from ..times.timeline import USUAL_LATENESS, USUAL_RIDE
from . import kinds
from . import stop_signs as signs
from .account import DETAIL
from .fields import Field, Layout
from .kinds import ANGLE, LENGTH, LOAD, MOMENT, NUMBER, TEXT, Kind
from .roles import STOP_ROLES

_WHEN = "stop visit service time time_unit window span"
_WHERE = "stop visit position degrees address"
_WHOSE = "stop visit order key party closes"
_HOW_LONG = "stop delivery order time time_unit duration"
_ENDS = MOMENT.where(lambda c: c.times or (c.is_mostly(c.numbers) and not c.are_days))
_ANY = Kind("text", lambda _: True)
_PRIORITY = "a word such as low or urgent, or plainly a number of which the larger goes first"

# An entry has a name, a kind of value, whole titles, and phrases of roles.
# fmt: off
_ID = Field("id", Kind("an id", signs.can_be_ids, admits=lambda _: True), signs.ID_TITLES,
            "key | stop visit order; stop; order", prefer=signs.merit_as_id)
_PLACES_AND_HOURS = (
    Field("lat", ANGLE, "latitude", f"lat | {_WHERE} depot *",
          rivals="x y position", partner="lon", is_usual=signs.has_fractions),
    Field("lon", ANGLE, "longitude, lng, long", f"lon | {_WHERE} depot *",
          rivals="x y position", partner="lat", is_usual=signs.has_fractions),
    Field("x", NUMBER, "x coord, x coordinate, coord x, easting", f"x | {_WHERE}",
          rivals="position", partner="y"),
    Field("y", NUMBER, "y coord, y coordinate, coord y, northing", f"y | {_WHERE}",
          rivals="position", partner="x"),
    Field("position", kinds.POSITION, "",
          f"position/xy | {_WHERE} lat lon x y xy *; lat lon | {_WHERE} *; x y | {_WHERE}",
          is_usual=True),
    Field("ready", _ENDS, "ready time, earliest, earliest time, earliest start, earliest arrival, "
          "open, opens, opening, open time, opening time, from, time from, start, start time, "
          "window start, time window start, tw start, tw early, tw open, window open, window from, "
          "not before",
          f"earliest | {_WHEN} opens most; opens | {_WHEN}; window lower | {_WHEN}",
          means="window opens", several="numbered", agrees=signs.is_an_end,
          is_usual=signs.has_minutes),
    Field("due", _ENDS, "due date, due time, latest, latest time, latest start, latest arrival, "
          "close, closes, closing, close time, closing time, to, time to, until, end, end time, "
          "window end, time window end, tw end, tw late, tw close, window close, window to, "
          "deadline, not after",
          f"latest | {_WHEN} opens closes most; closes | {_WHEN} open; window upper | {_WHEN}",
          means="window closes", several="numbered", agrees=signs.is_an_end,
          is_usual=signs.has_minutes),
    Field("window", kinds.RANGE, "",
          f"window | {_WHEN} opens closes; time/open | {_WHEN} opens; opens closes | {_WHEN}",
          several="numbered", rivals="ready due", is_usual=True),
    Field("service", LENGTH, "service time, service duration, duration, stop time, dwell, "
          "dwell time, unload time, unloading time, unload, unloading",
          f"service time/time_unit | stop time time_unit; serving time/time_unit | {_HOW_LONG}; "
          "duration | stop visit service time time_unit; unloading | time time_unit duration",
          means="service time", is_usual=True),
)
_HARMLESS = (
    Field(DETAIL, _ANY, f"{signs.ID_TITLES}, passenger name, rider name",
          f"name/address/contact/remark/currency/product | {_WHOSE} name address contact remark "
          f"product driver *; key/reference/party/stop | {_WHOSE} reference ordering; "
          f"money | {_WHOSE} whole ordering product address latest currency; "
          "driver | name key contact wished; wished vehicle | key; ordering closes | name",
          several="any", claims=signs.harmless),
    Field(DETAIL, Kind("a time", lambda c: c.times or c.are_days), "", "ordering | time date party",
          several="any", claims=signs.harmless),
)
STOPS = Layout(STOP_ROLES, "columns", [
    _ID,
    *_PLACES_AND_HOURS,
    Field("demand", LOAD, "load, quantity, qty, weight, volume, pallets, units, amount",
          "load | stop visit order whole load_unit",
          several="measured", claims=signs.demands, is_usual=True),
    Field("setup", LENGTH.strictly, "setup time",
          means="time to park, once at a place", is_usual=True),
    Field("collect", LOAD.where(lambda c: c.is_mostly(c.numbers) and not c.times).strictly, "",
          "collect load/load_unit | load load_unit whole",
          means="load that goes back to the depot", several="measured", claims=signs.collections,
          agrees=signs.is_measured_as_the_demand, is_usual=True),
    Field("appointment", MOMENT.where(lambda c: c.times).strictly,
          means="the very time of the visit"),
    Field("release", _ENDS.strictly, "release time",
          means="when the goods are ready", agrees=signs.is_like_the_windows),
    Field("priority", Kind(_PRIORITY, signs.are_priorities).strictly, "",
          "priority | stop visit order", is_usual=True),
    Field("max_late", kinds.length(USUAL_LATENESS, 4 * 60).strictly, "max lateness"),
    Field("max_ride", kinds.length(USUAL_RIDE, 4 * 60).strictly, "max ride time",
          "limit ride | time time_unit duration; limit vehicle time | time_unit",
          means="longest time on board"),
    Field("late_cost", kinds.RATE.strictly, "lateness cost"),
    Field("prize", kinds.PRICE.strictly),
    Field("split", kinds.FLAG, "splittable, can split, may split, allow split, split allowed, "
          "split delivery, teilbar, teillieferung", means="may be split into several loads"),
    Field("order_type", Kind("a pickup or a delivery", signs.marks_direction).strictly, "is pickup",
          "kind/collect | order stop visit collect returns",
          means="pickup or delivery", is_usual=True),
    Field("is_depot", Kind("a mark of depots", signs.marks_depots).strictly, "",
          "depot/kind | stop", means="marks the depots", several="any", is_shown=True),
    Field("needs", kinds.WORDS_OR_FLAGS, "", "skills | vehicle driver",
          means="skills that the vehicle needs", several="any", claims=signs.needs,
          strangers=signs.unknown_needs, is_usual=lambda c, _: c.are_marks or not c.are_amounts),
    Field("assigned", TEXT, "assigned to",
          "vehicle/driver/depot/assigned | vehicle driver assigned key name kind excluded closes",
          means="who must serve it", several="any", claims=signs.assignments,
          strangers=signs.unknown_vehicles, is_usual=signs.names_vehicles),
    Field("deliver_to", TEXT, means="the id of this pickup's delivery",
          strangers=signs.unknown_partners,
          is_usual=lambda c, own: not c.numbers and all(map(own.is_id, c.texts))),
    Field("status", _ANY.where(lambda c: not c.times), "", "status | order stop visit",
          means="whether it is cancelled or delivered", several="any", is_shown=True,
          claims=signs.statuses, is_usual=lambda c, _: not (c.are_amounts or c.are_marks)),
    Field("date", kinds.DAYS, "", "date | stop visit planned latest",
          means="day of the visit", is_shown=True, claims=signs.dates),
    Field("order", Kind("an order's number", signs.are_orders).strictly, "",
          "order/reference | order reference key",
          means="order number", several="any", is_shown=True),
    *_HARMLESS,
])
DEPOTS = Layout(STOP_ROLES, "columns", [
    # The id is the column that the fleet goes by.
    replace(_ID, titles=f"{_ID.titles}, depot", phrases="key/depot | stop depot key; stop",
            prefer=lambda c, own: (any(map(own.is_id, c.texts)), *signs.merit_as_id(c, own))),
    *_PLACES_AND_HOURS,
    Field("available", kinds.AVAILABLE, "in use", "available", several="any", is_usual=True),
    Field("unavailable", kinds.FLAG, several="any"),
    Field(DETAIL, _ANY, "", "depot | key", several="any"),
    *_HARMLESS,
])
# fmt: on
#: All that `columns` can name.
NAMED_IN_COLUMNS = Layout(STOP_ROLES, "columns", [*STOPS.fields, *DEPOTS.fields])
