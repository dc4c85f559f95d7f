import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError, RouteMinimizer, SchemeState, solve
from vrptw._search.parallel import crew
from vrptw._search.run import Run
from vrptw.cooperation import SCHEME_NAMES, chain, eager_chain, next_period

scores = st.lists(
    st.tuples(st.just(0), st.just(0), st.integers(1, 4), st.floats(0, 3)), min_size=1, max_size=8
)


def periods(scheme, customers, seconds=(1, 1, 1, 1, 1)):
    state, found = SchemeState(customers), []
    for taken in seconds:
        found.append(next_period(scheme, state))
        state = SchemeState(customers, len(found), found[-1], taken, state.seconds)
    return found


def test_periods_are_those_of_the_paper():
    assert periods("frequent", 1000) == [100] * 5
    assert periods("rare", 1000) == [250] * 5
    assert periods("adaptive", 1000) == [250, 125, 62, 31, 20]
    assert periods("time-adaptive", 800, [1, 2, 8, 4, 400, 1]) == [200, 200, 100, 25, 50, 20]
    assert periods("adaptive", 40) == periods("time-adaptive", 40, [2, 1, 5, 1, 1]) == [10] * 5
    assert periods("frequent", 3) == periods("rare", 3) == [1] * 5
    assert periods("none", 1000) == periods("eager", 1000) == [None] * 5


@given(scores)
def test_worker_i_gets_the_best_of_0_to_i(scores):
    assert [scores[source] for source in chain(scores)] == [
        min(scores[: i + 1]) for i in range(len(scores))
    ]


@given(scores)
def test_eager_replaces_exactly_the_plans_with_a_larger_fleet(scores):
    for worker, source in enumerate(eager_chain(scores)):
        assert scores[source][2] == min(scores)[2]
        assert (source == worker) == (scores[worker][2] == min(scores)[2])


@pytest.mark.parametrize("scheme", ["frequent", "rare", "adaptive", "time-adaptive"])
def test_real_workers_hold_the_best_of_0_to_i_after_each_exchange(medium, scheme, monkeypatch):
    exchange, passed_on = Run.exchange, []

    def watched(run, sources):
        before = [worker.score for worker in run.rounds.workers]
        exchange(run, sources)
        for i, worker in enumerate(run.rounds.workers):
            assert worker.score == pytest.approx(min(before[: i + 1]))
        passed_on.append(sources != list(range(4)))

    monkeypatch.setattr(Run, "exchange", watched)
    RouteMinimizer(threads=4, scheme=scheme).run(medium, work_limit=2_000_000)
    assert any(passed_on)


@pytest.mark.parametrize("scheme", SCHEME_NAMES)
def test_history_has_exchanges_in_both_stages_except_under_none(medium, scheme):
    result = solve(medium, threads=3, scheme=scheme, work_limit=6_000_000)
    stages = {event.stage for event in result.history if event.kind == "exchange"}
    assert stages == (set() if scheme == "none" else {"fleet", "distance"})
    steps = [(e.vehicles, e.distance) for e in result.history if e.kind == "improvement"]
    assert steps == sorted(set(steps), reverse=True)
    assert steps[-1] == pytest.approx((result.solution.num_routes, result.solution.distance))


def test_a_users_scheme_sets_each_period(medium):
    class Counting:
        def next_period(self, state):
            states.append(state)
            return 5 + state.exchanges

    states = []
    RouteMinimizer(threads=2, scheme=Counting()).run(medium, work_limit=1_000_000)
    assert [(state.customers, state.period) for state in states[:3]] == [
        (120, None),
        (120, 5),
        (120, 6),
    ]
    assert states[2].previous_seconds == states[1].seconds > 0
    Counting.next_period = lambda self, state: 0
    with pytest.raises(InputError, match=r"Counting\.next_period must be at least 1"):
        RouteMinimizer(scheme=Counting()).run(medium)


@pytest.mark.parametrize("scheme", sorted(set(SCHEME_NAMES) - {"time-adaptive"}))
def test_a_work_limit_gives_the_same_routes_on_any_number_of_cores(medium, scheme, monkeypatch):
    def routes(cores, seed=1):
        monkeypatch.setattr(crew, "usable_cores", lambda: cores)
        return solve(
            medium, threads=3, scheme=scheme, seed=seed, work_limit=4_000_000
        ).solution.routes

    assert routes(1) == routes(2) == routes(3) != routes(3, seed=2)
