"""The smaller figures of the benchmarks page. Run one at a time, on an idle machine."""

import argparse
import datetime
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor, wait
from pathlib import Path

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


def timed_work(path: str, seed: int, start: float) -> int:
    instance = vrptw.read(path)
    time.sleep(max(0.0, start - time.time()))
    return vrptw.solve(instance, time_limit=2, seed=seed).work


def sharing(paths: list[str]) -> None:
    """Solves at once, each with the default threads, against their share of one alone."""

    def at_once(path: str, count: int, seed: int) -> list[int]:
        with ProcessPoolExecutor(count) as pool:
            start = time.time() + 0.3
            return list(pool.map(timed_work, [path] * count, [seed] * count, [start] * count))

    for path in paths:
        done = [{count: at_once(path, count, seed) for count in (1, 2, 4)} for seed in range(3)]
        alone = statistics.mean(run[1][0] for run in done)
        line = f"{Path(path).stem}: alone {alone / 2e6:.0f} million a second"
        for count in (2, 4):
            shares = [count * work / run[1][0] for run in done for work in run[count]]
            line += f"; {count} at once {statistics.mean(shares):.0%}, least {min(shares):.0%}"
        print(line)


def imports(_: list[str]) -> None:
    script = "import numpy, time; t = time.perf_counter(); {}; print(time.perf_counter() - t)"
    for statement in ("from vrptw import solve", "from vrptw import *"):
        command = [sys.executable, "-c", script.format(statement)]
        seconds = statistics.median(float(subprocess.check_output(command)) for _ in range(9))
        print(f"{statement}: {1000 * seconds:.0f} ms after NumPy")


def command(paths: list[str]) -> None:
    """All of `vrptw solve --fleet-only` on easy instances, in turn with a bare import of NumPy."""

    def seconds(arguments: list[str]) -> tuple[float, float]:
        before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        wall, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
        return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    commands = {"import numpy": ["-c", "import numpy"]}
    commands |= {path: ["-m", "vrptw", "solve", path, "--fleet-only"] for path in paths}
    rounds = [[seconds(arguments) for arguments in commands.values()] for _ in range(21)]
    for name, runs in zip(commands, zip(*rounds, strict=True), strict=True):
        wall, cpu = map(statistics.median, zip(*runs, strict=True))
        print(f"{name}: {wall:.3f} s ({cpu:.3f} s of CPU)")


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


def tables(_: list[str]) -> None:
    """Reading a long workbook and one with far formatting, and refusing a CSV that is too long."""
    import openpyxl

    header = ["id", "x", "y", "demand", "ready", "due", "service"]

    def rows(customers: int):
        yield header
        for i in range(customers + 1):
            window = datetime.time(7 + i % 5), datetime.time(18 - i % 5)
            yield [f"stop {i}" if i else "depot", i % 997 / 8, i % 991 / 8, i % 9, *window, 5]

    def workbook(customers: int) -> openpyxl.Workbook:
        book = openpyxl.Workbook()
        for row in rows(customers):
            book.active.append(row)
        return book

    with tempfile.TemporaryDirectory() as folder:
        names = ("100,000 rows.xlsx", "formatted at XFD1048576.xlsx", "1,000,001 customers.csv")
        long, far, too_long = paths = [Path(folder, name) for name in names]
        workbook(100_000).save(long)
        book = workbook(10)
        book.active["XFD1048576"].number_format = "0.00"
        book.save(far)
        too_long.write_text("".join(",".join(map(str, row)) + "\n" for row in rows(1_000_001)))
        for path in paths:
            started, cpu_started = time.perf_counter(), time.process_time()
            try:
                outcome = f"{vrptw.read(path, capacity=90).num_customers:,} customers read"
            except vrptw.InputError:
                outcome = "refused"
            seconds, cpu = time.perf_counter() - started, time.process_time() - cpu_started
            print(f"{path.name}: {outcome} in {seconds:.2f} s ({cpu:.2f} s of CPU)")


if __name__ == "__main__":
    functions = (scale, work, sharing, imports, command, memory, dask, tables)
    measures = {measure.__name__: measure for measure in functions}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=measures)
    parser.add_argument("instances", nargs="*")
    options = parser.parse_args()
    measures[options.measure](options.instances)
