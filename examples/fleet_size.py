"""How the fleet depends on the vehicles' capacity and on the width of the windows."""

from vrptw import RouteMinimizer
from vrptw.experiments import generate

CAPACITIES = (100, 200, 400)

print("window", *(f"{f'Q = {capacity}':>9}" for capacity in CAPACITIES))
for window in (0.05, 0.15, 0.5):
    instance = generate("r1", 100, window=window)
    cells = []
    for capacity in CAPACITIES:
        result = RouteMinimizer().run(instance.replace(capacity=capacity), work_limit=10**7)
        cells.append(f"{result.solution.num_routes:8}{'*' if result.fleet_is_optimal else ' '}")
    print(f"{window:6.0%}", *cells)
print("* proven to be the fewest")
