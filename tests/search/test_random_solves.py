"""Small solves under every mix of options. `make sanitize` runs thousands of them."""

import os
import random

import numpy as np

from vrptw import Parameters, solve
from vrptw.cooperation import SCHEME_NAMES

from ..support import reference as ref


def test_random_solves_give_feasible_routes_and_a_valid_bound():
    for seed in range(int(os.environ.get("VRPTW_RANDOM_SOLVES", 300))):
        rng = random.Random(seed)
        instance = ref.random_instance(seed, rng.randint(1, 35), rng.choice(ref.TRAVEL_KINDS))
        most = rng.choice([None, None, rng.randint(1, 8)])
        result = solve(
            instance,
            seed=seed,
            threads=rng.randint(1, 3),
            scheme=rng.choice(SCHEME_NAMES),
            work_limit=rng.choice([1, 10**4, 10**5, 10**5, 10**5, 3 * 10**6]),
            fleet_share=rng.choice([0, 0.4, 1]),
            parameters=Parameters(k_max=rng.randint(1, 8), neighbours=rng.choice([1, 20, 200])),
            initial=rng.choice([None, ref.random_routes(instance, np.random.default_rng(seed))]),
            max_vehicles=most,
            allow_unserved=True,
        )
        routes, unserved = result.solution.routes, result.solution.unserved
        assert ref.feasible(instance, *routes), seed
        assert ref.served([*routes, unserved]) == ref.everyone(instance), seed
        assert len(routes) <= (most or len(routes)), seed
        assert len(unserved) > len(result.unservable) or len(routes) >= result.lower_bound, seed
