"""The data behind what a caller gives, if this package knows each of its fields."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...._model.display.words import listed
from ....errors import InputError

if TYPE_CHECKING:
    from pyvrp import ProblemData

# A field that a later release adds may be a rule, and must not be dropped unseen.
_KNOWN = {
    "Location": "x y name",
    "Depot": "location tw_early tw_late service_duration name",
    "Client": "location delivery pickup service_duration tw_early tw_late release_time prize "
    "required group name",
    "ClientGroup": "clients required mutually_exclusive name",
    "Shipment": "pickup delivery amount prize required name",
    "ShipmentStep": "location tw_early tw_late service_duration",
    "VehicleType": "num_available capacity start_depot end_depot fixed_cost tw_early tw_late "
    "shift_duration max_distance unit_distance_cost unit_duration_cost profile start_late "
    "initial_load reload_depots max_reloads max_overtime unit_overtime_cost max_duration "
    "max_trips name",
    "ProblemData": "num_clients num_depots num_groups num_load_dimensions num_locations "
    "num_profiles num_shipments num_vehicle_types num_vehicles",
}


def data_of(source: object) -> ProblemData:
    import pyvrp

    if not isinstance(source, pyvrp.Model | pyvrp.ProblemData):
        raise InputError(f"expected PyVRP's Model or ProblemData, not {type(source).__name__}")
    differing = []
    for name, known in _KNOWN.items():
        members = vars(getattr(pyvrp._pyvrp, name, object))
        fields = {field for field, member in members.items() if isinstance(member, property)}
        differing += [f"{name}.{field}" for field in sorted(fields ^ set(known.split()))]
    if differing:
        raise InputError(
            f"this release of PyVRP differs from 0.14 in {listed(differing, 5)}; install 0.14"
        )
    if isinstance(source, pyvrp.ProblemData):
        return source
    try:
        return source.data()
    except (ValueError, IndexError) as error:
        raise InputError(f"PyVRP refuses the model: {error}") from None
