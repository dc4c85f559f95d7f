from collections.abc import Iterable

from .worker import Worker

HAS_OPENMP: bool

def can_start_threads(count: int) -> bool: ...

class Team:
    def __init__(self, workers: Iterable[Worker]) -> None: ...
    def run_round(self, work: int, threads: int, seconds: float = 0) -> None: ...
