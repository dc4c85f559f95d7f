"""OSRM in this process, on a prepared map."""

from __future__ import annotations

from pathlib import Path

import osrm

from .._model.travel import Floats
from .engines import Engine, RoadTable, lines_in, matrix_from


class LocalEngine(Engine):
    # OSRM's answer takes 300 bytes a cell.
    block = (250, 3000)

    def __init__(self, folder: Path) -> None:
        self._osrm = osrm.OSRM(
            storage_config=str(folder / "map.osrm"), algorithm="CH", use_shared_memory=False
        )

    def ask_table(self, points: Floats, sources: range, targets: range) -> RoadTable:
        answer = self._osrm.Table(
            osrm.TableParameters(
                coordinates=[tuple(point) for point in points.tolist()],
                sources=list(sources),
                destinations=list(targets),
                annotations=["duration", "distance"],
                generate_hints=False,
            )
        )
        # A wrong index into an answer ends the process, so it is only iterated, and at once.
        waypoints = [
            {"location": list(waypoint["location"]), "distance": waypoint["distance"]}
            for waypoint in answer["sources"]
        ]
        return RoadTable(
            matrix_from(answer["durations"]), matrix_from(answer["distances"]), waypoints
        )

    def ask_route(self, points: Floats) -> list[Floats] | None:
        request = osrm.RouteParameters(
            coordinates=[tuple(point) for point in points.tolist()],
            steps=True,
            geometries="geojson",
            overview="false",
            continue_straight=False,  # as in a table, a vehicle may turn at a stop
        )
        try:
            answer = self._osrm.Route(request)
        except RuntimeError:
            return None
        return lines_in(answer)
