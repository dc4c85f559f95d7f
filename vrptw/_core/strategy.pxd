# The settings that the operators read. `_search/strategy.py` chooses them, and says what they mean.

from libc.stdint cimport int64_t


cdef struct Strategy:
    # A step of the fleet stage, as in `vrptw.Parameters`.
    int k_max, neighbours, perturbation_moves, shortening_trials, pool_growth
    int64_t ejection_nodes, step_iterations, step_patience
    double squeeze_rate, perturbation_temperature
    bint relaxation

    # What we add to the paper's step.
    int route_choice, shortening_neighbours, area
    bint keeps_penalties
    double wide_scan_rate
    bint removes_routes, inserts_cheapest, ejects_light_first, relaxation_adds_vehicles
    bint shrinks_ruins
    double escort_rate, eviction_rate, absorption_rate
    double shortening_temperature, shortening_ruin

    # Ruin and recreate.
    double tail_swap_rate, vehicle_move_rate, opening_rate, whole_route_rate
    int long_route, most_pairs_cut

    # The distance stage.
    int short_route, least_routes
    bint selects, serves_more, crosses
    double first_leeway, heat_with_leeway, closes_from
    double first_temperature, first_temperature_on_long_routes, population_share
    double unsettled_rate
    bint ruins_little
