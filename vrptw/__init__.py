"""The fewest vehicles, and then the shortest routes, for customers with time windows."""

from importlib import import_module as _import_module
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING as _TYPE_CHECKING

__version__ = "1.2.0"

if _find_spec("._core.team", __name__) is None:
    from pathlib import Path as _Path

    _folder = _Path(__file__).parent
    raise ImportError(
        f"vrptw's compiled core is not built in {_folder}. Build it with: "
        f"pip install -e {_folder.parent}  (or, to use an installed copy, leave this folder)"
    )

# A program pays only for loading what it uses, and the command line gets to start before NumPy.
_ON_FIRST_USE = {
    "._core.team": ("HAS_OPENMP",),
    ".answers": ("Explanation", "Saving"),
    ".changes": ("Change",),
    ".cluster": ("solve_many",),
    ".cooperation": ("Scheme", "SchemeState"),
    ".editor": ("Ejection", "Insertion", "Plan"),
    ".errors": ("InputError", "Unservable", "UnservableError"),
    ".explanation": ("explain",),
    ".instance": ("Instance",),
    ".io.plans": ("read_solution",),
    ".io.reading": ("read",),
    ".io.writing": ("write",),
    ".minimizer": ("RouteMinimizer",),
    ".optimizer": ("DistanceOptimizer",),
    ".params": ("Parameters",),
    ".replanning": ("replan",),
    ".result": ("Event", "Improvement", "Interrupted", "Result", "StopReason"),
    ".solution": ("Solution", "Stop", "Violation"),
    ".solver": ("solve",),
    ".vehicle": ("Break", "Vehicle"),
}
if _TYPE_CHECKING:
    from .answers import Explanation, Saving
    from .changes import Change
    from .cluster import solve_many
    from .cooperation import Scheme, SchemeState
    from .editor import Ejection, Insertion, Plan
    from .errors import InputError, Unservable, UnservableError
    from .explanation import explain
    from .instance import Instance
    from .io.plans import read_solution
    from .io.reading import read
    from .io.writing import write
    from .minimizer import RouteMinimizer
    from .optimizer import DistanceOptimizer
    from .params import Parameters
    from .replanning import replan
    from .result import Event, Improvement, Interrupted, Result, StopReason
    from .solution import Solution, Stop, Violation
    from .solver import solve
    from .vehicle import Break, Vehicle

    #: Whether workers run in parallel. Without OpenMP they take turns, and find the same routes.
    HAS_OPENMP: bool
else:

    def __getattr__(name: str) -> object:
        for module, names in _ON_FIRST_USE.items():
            if name in names:
                return globals().setdefault(name, getattr(_import_module(module, __name__), name))
        if f".{name}" in _ON_FIRST_USE:
            return _import_module(f".{name}", __name__)
        raise AttributeError(f"module 'vrptw' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "HAS_OPENMP",
    "Break",
    "Change",
    "DistanceOptimizer",
    "Ejection",
    "Event",
    "Explanation",
    "Improvement",
    "InputError",
    "Insertion",
    "Instance",
    "Interrupted",
    "Parameters",
    "Plan",
    "Result",
    "RouteMinimizer",
    "Saving",
    "Scheme",
    "SchemeState",
    "Solution",
    "Stop",
    "StopReason",
    "Unservable",
    "UnservableError",
    "Vehicle",
    "Violation",
    "explain",
    "read",
    "read_solution",
    "replan",
    "solve",
    "solve_many",
    "write",
]
