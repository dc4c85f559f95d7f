"""Random feasible moves among neighbours, so that the search does not cycle."""

from ..rng cimport annealing_allowance, below, uniform
from ..routes.moves cimport (
    apply_move,
    cost_change,
    count_moves,
    is_allowed,
    keeps_feasible,
    move_towards,
)
from ..routes.plan cimport ABSENT, random_customer
from ..routes.problem cimport random_neighbour
from ..routes.trials cimport Move

# The rest are anywhere in the plan.
cdef double SHARE_NEAR_CENTRE = 0.7


cdef void perturb(
    Plan plan, int centre, int attempts, int neighbours, double temperature
) noexcept nogil:
    """A move that lengthens the plan is taken only as annealing would take it."""
    cdef int customer, other
    cdef double added
    cdef Move move
    for _ in range(attempts):
        if uniform(&plan.rng) < SHARE_NEAR_CENTRE:
            customer = random_neighbour(&plan.net, &plan.rng, centre, neighbours)
            customer = random_neighbour(&plan.net, &plan.rng, customer, neighbours)
        else:
            customer = random_customer(plan)
        other = random_neighbour(&plan.net, &plan.rng, customer, neighbours)
        if plan.visits[customer].route == ABSENT or plan.visits[other].route == ABSENT:
            continue
        move = move_towards(plan, below(&plan.rng, count_moves(plan)), customer, other)
        if is_allowed(plan, move) and keeps_feasible(plan, move):
            added = cost_change(plan, move)
            if added <= 0 or added < annealing_allowance(&plan.rng, temperature):
                apply_move(plan, move)
    plan.work += 3 * attempts
