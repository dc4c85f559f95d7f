"""The smaller figures of the benchmarks page. Run one at a time, on an idle machine."""

import argparse
import resource
import statistics
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait

import vrptw
from vrptw.experiments import generate


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def first_plan(customers: int) -> str:
    result = vrptw.solve(generate("r1", customers, window=0.9), time_limit=4, threads=2)
    return f"{customers}: first plan at {result.history[0].seconds:.3f} s, {peak_megabytes()} MB"


def scale(_: list[str]) -> None:
    for customers in (1_000, 10_000, 100_000):
        with ProcessPoolExecutor(1) as fresh_process:
            print(fresh_process.submit(first_plan, customers).result())


def work(paths: list[str]) -> None:
    """The counted work of two threads against that of one, in the same time."""
    for path in paths:
        instance, done = vrptw.read(path), {1: 0, 2: 0}
        for seed in range(3):
            for threads in done:
                result = vrptw.solve(instance, time_limit=2, threads=threads, seed=seed)
                done[threads] += result.work
        print(f"{instance.name}: {done[1] / 6e6:.0f} million a second, x{done[2] / done[1]:.2f}")


def imports(_: list[str]) -> None:
    script = "import numpy, time; t = time.perf_counter(); {}; print(time.perf_counter() - t)"
    for statement in ("import vrptw", "from vrptw import *"):
        command = [sys.executable, "-c", script.format(statement)]
        seconds = statistics.median(float(subprocess.check_output(command)) for _ in range(9))
        print(f"{statement}: {1000 * seconds:.0f} ms after NumPy")


def memory(_: list[str]) -> None:
    """Peak memory over 1,000 solves, and then within one of five minutes."""
    small = generate("r1", 200)
    for count in range(1, 1001):
        vrptw.solve(small, threads=2, work_limit=10**5)
        if count in (100, 1000):
            print(f"after {count} solves: {peak_megabytes()} MB")
    with ProcessPoolExecutor(1) as pool:
        for line in pool.submit(long_solve).result():
            print(line)


def long_solve() -> list[str]:
    with ThreadPoolExecutor(1) as pool:
        task, lines = pool.submit(vrptw.solve, generate("r1", 1000), time_limit=300, threads=2), []
        while wait([task], timeout=29.9).not_done:
            lines.append(f"after {30 * (len(lines) + 1)} s: {peak_megabytes()} MB")
    return [*lines, str(task.result())]


def dask(_: list[str]) -> None:
    from distributed import Client

    def seconds(executor: object, count: int, work_limit: int) -> float:
        started = time.perf_counter()
        if executor is None:
            for _ in range(count):
                vrptw.solve(instance, threads=1, work_limit=work_limit)
        else:
            vrptw.solve_many([instance] * count, executor, work_limit=work_limit)
        return time.perf_counter() - started

    instance = generate("r1", 200)
    local = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    for workers in (1, 2):
        with Client(n_workers=workers, **local) as client:
            seconds(client, 4, 10**7)
            if workers == 1:
                overhead = (seconds(client, 100, 1) - seconds(None, 100, 1)) / 100
                print(f"overhead a task: {1000 * overhead:.1f} ms")
            print(f"{workers} workers: {seconds(client, 8, 5 * 10**7):.2f} s for 8 solves")


if __name__ == "__main__":
    measures = {measure.__name__: measure for measure in (scale, work, imports, memory, dask)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("instances", nargs="*")
    options = parser.parse_args()
    measures[options.measure](options.instances)
