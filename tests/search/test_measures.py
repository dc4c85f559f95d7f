"""The order in which the core gets the measures of load."""

from vrptw import Instance, Vehicle
from vrptw._search.ruled_model import _scaled_measures


def test_the_tightest_measure_comes_first_whatever_its_unit():
    rules = Instance(
        coords=[(0, 0), (1, 0), (2, 0)],
        demand=[(0, 0), (600, 5), (600, 5)],
        measures=["kg", "m3"],
        fleet=[Vehicle(capacity=(1000, 5))],
    )._rules
    measures, _ = _scaled_measures(rules.demand, list(rules.kinds(0.0)))
    assert measures.tolist() == [1, 0]
