"""`min_vehicles`: whether a day allows it, and how a plan comes by the routes that it lacks."""

from __future__ import annotations

import math

import numpy as np

from .._core.routes.ranking import Score
from .._model.display.words import counted
from ..errors import InputError
from ..instance import Instance, rules_of
from ..solution import Solution
from .model import Model, Tour
from .options import RunOptions


def check_least_fleet(instance: Instance, options: RunOptions) -> None:
    if (least := options.min_vehicles) is None:
        return
    rules = rules_of(instance)
    fleet = sum(math.inf if own.count is None else own.count for own in rules.fleet)
    orders = instance.num_customers - len(instance.pairs)
    for most, subject in (
        (options.max_vehicles or math.inf, "max_vehicles (--max-vehicles) is"),
        (fleet, "the fleet has only"),
        (orders, "each vehicle needs an order, and the day has only"),
    ):
        if least > most:
            raise InputError(f"min_vehicles (--min-vehicles) is {least:,}, but {subject} {most:,}")


def spread(model: Model, tour: Tour, routes: int) -> tuple[Score, Tour]:
    """The stops near a depot get the new routes, since they cost least alone."""
    worker, customers = model.default_worker(0), np.arange(1, len(model.nodes), dtype=np.intc)
    worker.receive(tour)
    if len(customers):
        with_prizes = np.setdiff1d(customers, model.nearest_first)
        worker.spread(np.append(model.nearest_first, with_prizes), routes)
    return worker.score, worker.best_tour()


def notes_on_least_fleet(plan: Solution, options: RunOptions) -> list[str]:
    if plan.num_routes >= (options.min_vehicles or 0):
        return []
    return [
        f"min_vehicles (--min-vehicles) is {options.min_vehicles:,}, but work was found for only "
        f"{counted(plan.num_routes, 'vehicle')}: no other can serve one of the stops alone"
    ]
