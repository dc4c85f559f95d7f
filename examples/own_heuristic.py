"""A small route minimiser, built on the plan interface."""

from collections import Counter

from vrptw import Plan
from vrptw.experiments import generate


def place(plan: Plan, customer: int) -> bool:
    places = plan.insertions(customer)
    if places:
        return plan.insert(customer, places[0].route, places[0].position)
    return plan.squeeze(customer)


def without_smallest_route(plan: Plan) -> Plan | None:
    """Eject whoever has been the easiest to place so far."""
    pool, *others = sorted(map(list, plan.routes), key=len)
    trial, failures = Plan(plan.solution.instance, others), Counter[int]()
    for _ in range(1000):
        customer = pool.pop()
        if not place(trial, customer):
            failures[customer] += 1
            penalties = {other: 1 + count for other, count in failures.items()}
            ejection = trial.find_ejection(customer, penalties=penalties)
            if ejection is None or not trial.apply_ejection(customer, ejection):
                return None
            pool += ejection.ejected
        if not pool:
            return trial
    return None


instance = generate("rc1", 100)
plan = Plan(instance)
for customer in range(1, instance.num_customers + 1):
    if not place(plan, customer):
        plan.open_route(customer)
print("built:", plan.solution)
while smaller := without_smallest_route(plan):
    plan = smaller
print("after ejections:", plan.solution)
while plan.remove_route(0):
    pass
print("after the library's own steps:", plan.solution, "feasible:", plan.solution.is_feasible)
