"""The neighbour lists of a large map, and the curve that they are found along."""

import numpy as np
import pytest
from pytest import approx

from vrptw import Instance
from vrptw._search.neighbours import along_curve

from ..support import reference as ref


@pytest.mark.parametrize("window", [None, 30])
def test_neighbours_along_the_curve_are_those_of_all_pairs(window):
    rng = np.random.default_rng(1)
    coords = rng.normal(rng.choice([0, 300, 2000], (1_800, 2)), 40)
    ready = rng.random(1_800) * (0 if window is None else 500)
    due = ready + (window or 1e6)
    ready[0], due[0] = 0, 1e6
    problem = ref.model_of(Instance(coords=coords, time_windows=np.c_[ready, due]), 30).problem
    for a in range(1, 1_800, 37):
        way = np.hypot(*(coords - coords[a]).T)
        scores = way + np.minimum(
            0.2 * np.maximum(0, ready - due[a] - way) + np.maximum(0, ready[a] + way - due),
            0.2 * np.maximum(0, ready[a] - due - way) + np.maximum(0, ready + way - due[a]),
        )
        nearest = np.sort(np.delete(scores, [0, a]))[:30]
        assert scores[problem.neighbours(a)] == approx(nearest, abs=1e-2)


def test_the_curve_walks_a_grid_one_step_at_a_time():
    grid = np.array([(x, y, 0.0) for x in range(16) for y in range(16)])
    steps = np.abs(np.diff(grid[along_curve(grid)], axis=0)).sum(axis=1)
    assert steps.tolist() == [1] * 255
