"""No single step of the search is so long that a limit goes unheard."""

import numpy as np
import pytest

from vrptw import Break, Instance, Vehicle, solve


def paid_day(stops, span, service, capacity, width):
    """Soft windows, a wage and a break, which leave most trials to the walk."""
    rng = np.random.default_rng(1)
    opens = 60.0 * rng.integers(8, 16, stops)
    return Instance(
        coords=np.vstack([[0, 0], rng.uniform(-span, span, (stops, 2))]),
        demand=[0, *[1] * stops],
        time_windows=[(360, 1200), *zip(opens, opens + width, strict=True)],
        service_time=[0, *[service] * stops],
        max_late=30,
        late_cost=0.5,
        fleet=[Vehicle(capacity=capacity, duration_cost=0.3, breaks=[Break(30, 690, 810)])],
    )


@pytest.mark.parametrize(
    "shape", [(5000, 30, 5, 80, 120), (1000, 2, 0, 1000, 240)], ids=["many", "long"]
)
def test_a_work_limit_holds_where_every_trial_is_walked(shape):
    result = solve(paid_day(*shape), work_limit=2e8, threads=1)
    assert result.solution.is_feasible
    assert result.work < 2.2e8
