"""Small random models of PyVRP's, and its plans as ours. Import it after PyVRP is found."""

from random import Random

import numpy as np
import pyvrp
from pyvrp.constants import MAX_VALUE

from vrptw import Solution
from vrptw.io.formats.pyvrp.nodes import Nodes


def cost_of(plan):
    return pyvrp.CostEvaluator([0] * len(plan.excess_load()), 0, 0).cost(plan)


def drives_a_missing_edge(plan):
    """PyVRP takes it for a very long one."""
    return max(plan.distance(), sum(r.travel_duration() for r in plan.routes())) >= MAX_VALUE


def as_ours(instance, data, plan):
    nodes = Nodes(data).all[::-1]  # so that a depot wins over its copies
    rows = {(n.role, i): len(nodes) - 1 - row for row, n in enumerate(nodes) for i in n.indices}
    routes = [[rows[stop.type.name, stop.idx] for stop in route][1:-1] for route in plan.routes()]
    return Solution(instance, routes, [route.vehicle_type() for route in plan.routes()])


def random_data(seed):
    """Each field is set now and then. PyVRP itself refuses some draws, which are made again."""
    rng = Random(seed)
    while True:
        try:
            return _draw(rng)
        except ValueError:
            continue


def _draw(rng):
    size, width, depots, profiles = (rng.randint(*r) for r in ((2, 6), (0, 2), (1, 3), (1, 3)))
    has_shipments, number = rng.random() < 0.3, rng.randint
    are_alike = rng.random() < 0.5

    def some(share=0.3, **fields):
        return {name: value for name, value in fields.items() if rng.random() < share}

    def load(least, most):
        return [number(least, most) for _ in range(width)]

    def window(prefix=""):
        early = number(0, 90)
        return some(0.4, **{f"{prefix}tw_early": early, f"{prefix}tw_late": early + number(0, 90)})

    def prize():
        return rng.choice([{}, {}, {"prize": 9}, {"prize": number(1, 99), "required": False}])

    def matrix():
        values = np.array([[number(0, 20) for _ in range(size)] for _ in range(size)])
        if rng.random() < 0.1:
            values[rng.randrange(size), rng.randrange(size)] = MAX_VALUE
        np.fill_diagonal(values, 0)
        return values

    def matrices(has_bars):
        shared = matrix()
        own = [shared.copy() if are_alike else matrix() for _ in range(profiles)]
        for values in own:
            if has_bars and rng.random() < 0.5:
                (values if rng.random() < 0.5 else values.T)[rng.randrange(size)] = MAX_VALUE
                np.fill_diagonal(values, 0)
        return own

    clients, groups = [], []
    for _ in range(number(1, 5)):
        stay = {"location": rng.randrange(size), "delivery": load(0, 5), "pickup": [0] * width}
        stay |= some(pickup=load(0, 5), service_duration=number(0, 9), release_time=number(0, 60))
        if rng.random() < 0.15:
            members, member = number(1, 3), {"required": False, "group": len(groups)}
            groups.append(pyvrp.ClientGroup(list(range(len(clients), len(clients) + members))))
            clients += [pyvrp.Client(**stay, **window(), **member) for _ in range(members)]
        else:
            clients.append(pyvrp.Client(**stay, **window(), **prize()))
    shipments = [
        pyvrp.Shipment(
            rng.randrange(size),
            rng.randrange(size),
            amount=load(0, 5),
            **window("pickup_") | window("delivery_") | prize(),
            **some(pickup_service_duration=number(0, 9), delivery_service_duration=number(0, 9)),
        )
        for _ in range(number(1, 2) * has_shipments)
    ]
    kinds = []
    for _ in range(number(1, 3)):
        fields = some(
            fixed_cost=number(0, 50),
            tw_early=number(0, 30),
            tw_late=number(80, 250),
            start_late=number(0, 60),
            shift_duration=number(20, 120),
            max_overtime=number(0, 40),
            unit_overtime_cost=number(0, 4),
            max_distance=number(20, 90),
            unit_distance_cost=number(0, 3),
            max_reloads=number(0, 2),
        ) | some(0.5, unit_duration_cost=number(1, 3))
        if not has_shipments and rng.random() < 0.6:
            fields["reload_depots"] = rng.sample(range(depots), number(1, depots))
        else:
            fields |= some(initial_load=load(0, 4))
        ends = rng.randrange(depots), rng.randrange(depots)
        profile = rng.randrange(profiles)
        kinds.append(pyvrp.VehicleType(number(1, 3), load(5, 12), *ends, profile=profile, **fields))
    return pyvrp.ProblemData(
        [pyvrp.Location(number(0, 9), number(0, 9)) for _ in range(size)],
        clients,
        [
            pyvrp.Depot(
                rng.randrange(size),
                **some(tw_early=number(0, 40), tw_late=number(40, 250)),
                **some(service_duration=number(0, 9)),
            )
            for _ in range(depots)
        ],
        kinds,
        matrices(profiles > 1 and rng.random() < 0.6),
        matrices(False),
        groups,
        shipments,
    )


def random_plan(data, rng):
    """Well formed, but seldom feasible."""
    kinds = [k for k, kind in enumerate(data.vehicle_types()) for _ in range(kind.num_available)]
    days = [(kind, []) for kind in rng.sample(kinds, rng.randint(1, min(3, len(kinds))))]
    chosen = {rng.choice(group.clients) for group in data.groups()}
    jobs = [
        [f"C{index}"]
        for index, client in enumerate(data.clients())
        if client.required or index in chosen or (client.group is None and rng.random() < 0.6)
    ]
    jobs += [
        [f"L{index}", f"U{index}"]
        for index, shipment in enumerate(data.shipments())
        if shipment.required or rng.random() < 0.6
    ]
    for job in jobs:
        stops, position = rng.choice(days)[1], -1
        for stop in job:
            stops.insert(position := rng.randint(position + 1, len(stops)), stop)
    routes = []
    for index, stops in days:
        if stops:
            kind = data.vehicle_type(index)
            for _ in range(rng.randint(0, min(2, kind.max_trips - 1))):
                stops.insert(rng.randint(0, len(stops)), f"D{rng.choice(kind.reload_depots)}")
            routes.append(pyvrp.Route(data, list(map(pyvrp.Activity, stops)), index))
    return pyvrp.Solution(data, routes)
