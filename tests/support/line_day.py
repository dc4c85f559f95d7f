"""A day on a line, with two depots, a reload and a pair, where sums can be done by hand."""

from vrptw import Instance, Solution, Vehicle

VAN = Vehicle(name="van", count=2, capacity=10, reloads=1)
COLD = Vehicle(name="cold", count=1, capacity=10, skills={"fridge"}, start=1)
PLACES = {"D": 0, "E": 100, "a": 10, "b": 20, "c": 90, "d": 80, "p": 30, "q": 40}
LOADS = {"a": 8, "b": 8, "c": 5, "d": 5, "p": 2}


def day(ids="DEabcdpq", fleet=(VAN, COLD)):
    """On a line, with a depot at each end. c needs the fridge, and p goes to q."""
    return Instance(
        ids=list(ids),
        depots=2,
        coords=[(PLACES[name], 0) for name in ids],
        demand=[LOADS.get(name, 0) for name in ids],
        needs={ids.index("c"): {"fridge"}} if "c" in ids else None,
        pairs=[(ids.index("p"), ids.index("q"))] if "q" in ids else (),
        fleet=fleet,
    )


def yesterday(fleet=(VAN, COLD)):
    """D a D p q b D is 20 + 80, and E c d E is 40."""
    return Solution(day(fleet=fleet), [[2, 0, 6, 7, 3], [4, 5]], [0, 1])


def in_words(plan):
    ids, fleet = plan.instance.ids, plan.instance.fleet
    routes = ("".join(ids[node] for node in route) for route in plan.routes)
    return {route: fleet[kind].name for route, kind in zip(routes, plan.kinds, strict=True)}
