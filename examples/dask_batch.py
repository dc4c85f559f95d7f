"""A batch of depots on a Dask cluster. Give Client an address to use other machines."""

from distributed import Client

import vrptw
from vrptw.experiments import generate

if __name__ == "__main__":
    depots = [generate("rc1", 100, seed=seed) for seed in range(6)]
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with Client(n_workers=2, threads_per_worker=1, **local) as client:
        results = vrptw.solve_many(depots, client.get_executor(), time_limit=0.3)
    for depot, result in zip(depots, results, strict=True):
        print(depot.name, result if isinstance(result, Exception) else result.solution)
