"""Whether a unit of counted work takes about as long under each rule as without any.

Limits and signals are heard between rounds of counted work, so a rule whose work is slow makes a
run overshoot its limit.
"""

import argparse
import time

from vrptw import Instance, solve
from vrptw.experiments import generate

SINGLE = "fleet costs depots measures skills shifts open breaks windows collect reloads release"
SINGLE += " priority pairs wages late prizes traffic rests rides tips"
MIXES = (
    *("wages,breaks", "late,wages,breaks", "late,wages,breaks,windows,reloads,pairs"),
    *("traffic,wages", "rests,wages", "rides,pairs", "tips,collect,reloads"),
    *("traffic,wages,breaks,rests", "traffic,rides,breaks,wages"),
)
SHRINKING = 25


def day_with(rules: str, is_long: bool) -> Instance:
    """The long one is so small and light that a route has hundreds of stops."""
    names = [name for name in rules.split(",") if name != "plain"]
    day = generate("r2" if is_long else "r1", 1000, seed=1, window=0.5, rules=names)
    if not is_long:
        return day
    shrunk = ("coords", "demand", "collect", "service_time")
    return day.replace(
        **{name: own / SHRINKING for name in shrunk if (own := getattr(day, name)) is not None}
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=1.0)
    parser.add_argument("rules", nargs="*", default=(*SINGLE.split(), *MIXES))
    arguments = parser.parse_args()
    limit = arguments.seconds
    plain: dict[bool, float] = {}
    print("rules; then for short and long routes: most stops, time a unit over plain, seconds")
    for rules in ("plain", *arguments.rules):
        figures = []
        for is_long in (False, True):
            day, started = day_with(rules, is_long), time.perf_counter()
            result = solve(day, time_limit=limit, threads=1, allow_unserved=True)
            seconds, stops = time.perf_counter() - started, max(map(len, result.solution.routes))
            pace = seconds / result.work
            figures.append(
                f"{stops:6} {pace / plain.setdefault(is_long, pace):5.1f} {seconds:5.2f}"
            )
        print(f"{rules:42}", *figures, flush=True)


if __name__ == "__main__":
    main()
