"""The fewest vehicles, and then the shortest routes, for customers with time windows."""

__version__ = "1.0.0"

try:
    from ._core import team as _team
except ImportError as error:
    from pathlib import Path

    _folder = Path(__file__).parent
    raise ImportError(
        f"vrptw's compiled core is not built in {_folder}. Build it with: "
        f"pip install -e {_folder.parent}  (or, to use an installed copy, leave this folder)"
    ) from error

from .cluster import solve_many
from .cooperation import Scheme, SchemeState
from .editor import Ejection, Insertion, Plan
from .errors import InputError, Interrupted, Unservable, UnservableError
from .instance import Instance
from .io.reading import read, read_solution
from .io.writing import write
from .minimizer import RouteMinimizer
from .optimizer import DistanceOptimizer
from .params import Parameters
from .result import Event, Improvement, Result, StopReason
from .solution import Solution, Stop, Violation
from .solver import solve

#: Whether workers run in parallel. Without OpenMP they take turns, and find the same routes.
HAS_OPENMP: bool = _team.HAS_OPENMP

__all__ = [
    "HAS_OPENMP",
    "DistanceOptimizer",
    "Ejection",
    "Event",
    "Improvement",
    "InputError",
    "Insertion",
    "Instance",
    "Interrupted",
    "Parameters",
    "Plan",
    "Result",
    "RouteMinimizer",
    "Scheme",
    "SchemeState",
    "Solution",
    "Stop",
    "StopReason",
    "Unservable",
    "UnservableError",
    "Violation",
    "read",
    "read_solution",
    "solve",
    "solve_many",
    "write",
]
