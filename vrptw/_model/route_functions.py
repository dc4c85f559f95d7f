"""A user's `route_rule` and `route_cost`: which are usable, and what they may answer."""

from __future__ import annotations

import ctypes
import re
import sys
from collections.abc import Callable, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError

NAMES = ("route_rule", "route_cost")
# The search keeps running sums of costs, in which a larger one would swamp the distances.
HIGHEST_COST = 1e12
_SIGNATURE = "double (int *, int, int, void *)"
_CONST_AND_NAMES = re.compile(r"\b(?!(?:double|int|void)\b)\w+(?=\s*[,)])|\bconst\b|\s")
_POINTER = ctypes.c_void_p
_Compiled = ctypes.CFUNCTYPE(ctypes.c_double, _POINTER, ctypes.c_int, ctypes.c_int, _POINTER)


class Renumbered(NamedTuple):
    """A function for an instance that has only some of the user's stops."""

    function: Any
    nodes: tuple[int, ...]  # the user's, by the instance's


def checked_function(name: str, function: Any) -> Any:
    if _is_compiled(function):
        if _CONST_AND_NAMES.sub("", function.signature) != _SIGNATURE.replace(" ", ""):
            raise InputError(
                f"{name} must have the signature {_SIGNATURE}, not {function.signature}"
            )
    elif hasattr(getattr(function, "ctypes", function), "argtypes"):  # numba's, or of ctypes
        wrapped = "function.ctypes" if hasattr(function, "ctypes") else "function"
        raise InputError(f"{name} is compiled, so pass it as scipy.LowLevelCallable({wrapped})")
    elif not (function is None or callable(function) or isinstance(function, Renumbered)):
        raise InputError(
            f"{name} must be a function of a route and a kind, or a scipy.LowLevelCallable, "
            f"not {function!r:.60}"
        )
    return function


def is_from_a_function(error: BaseException | None) -> bool:
    return hasattr(error, "_route_function")


class RouteFunction:
    """The check and the search both ask through it, so they read each answer alike."""

    def __init__(self, name: str, given: Any, size: int) -> None:
        self.name, self.most = name, HIGHEST_COST if name == "route_cost" else np.inf
        #: The user's number for each of the instance's nodes.
        self.nodes: Sequence[int] = range(size)
        if isinstance(given, Renumbered):
            given, self.nodes = given
        self.given = given
        #: Of a compiled function and of its data, or 0.
        self.address, self.data = _addresses_of(given) if _is_compiled(given) else (0, 0)
        #: While a run sets it to a dict, no question is asked twice.
        self.known: dict[tuple[tuple[int, ...], int], float] | None = None

    def __call__(self, stops: Sequence[int], kind: int) -> float:
        """By the instance's node numbers."""
        return self.ask(tuple(map(self.nodes.__getitem__, stops)), kind)

    def for_nodes(self, nodes: Sequence[int]) -> Renumbered:
        return Renumbered(self.given, tuple(self.nodes[node] for node in nodes))

    def ask(self, route: tuple[int, ...], kind: int) -> float:
        """By the user's node numbers."""
        known = {} if (kept := self.known) is None else kept
        if (route, kind) not in known:
            try:
                answer = self._call(route, kind)
            except Exception as error:
                self.blame(error, route, kind)
                raise
            known[route, kind] = self.checked(answer, route, kind)
        return known[route, kind]

    def checked(self, answer: object, route: tuple[int, ...], kind: int) -> float:
        if isinstance(answer, np.ndarray) and answer.ndim == 0:
            answer = answer[()]
        if isinstance(answer, bool | np.bool_):
            fault = "True could mean either, so return 0 where all is well, and else a number"
        elif not isinstance(answer, Real) or not float(answer) >= 0:
            fault = "it must return a number that is 0 or more"
        elif float(answer) > self.most:
            fault = f"the highest cost is {self.most:g}, and route_rule can forbid a route"
        else:
            return float(answer)
        error = InputError(
            f"{self.name} returned {answer!r:.60} for the route {route} and kind {kind}; {fault}"
        )
        vars(error).update(_route_function=self.name)
        raise error

    def blame(self, error: BaseException, route: tuple[int, ...], kind: int) -> None:
        """The mark survives pickling, so that an island's caller can tell it from a lost task."""
        if not is_from_a_function(error):
            error.add_note(f"{self.name} raised this for the route {route} and kind {kind}")
            vars(error).update(_route_function=self.name)

    def _call(self, route: tuple[int, ...], kind: int) -> object:
        if not self.address:
            return self.given(route, kind)
        stops = (ctypes.c_int * len(route))(*route)
        return _Compiled(self.address)(stops, len(route), kind, self.data)


def _is_compiled(function: object) -> bool:
    """Whoever has made one has imported SciPy, which is slow to load for anyone else."""
    return isinstance(function, getattr(sys.modules.get("scipy"), "LowLevelCallable", ()))


def _addresses_of(function: Any) -> tuple[int, int]:
    """A `LowLevelCallable` is a tuple that begins with a capsule, whose context is the data."""
    capsule = tuple.__getitem__(function, 0)

    def c_api(name: str, *more: Any) -> Callable[..., int | None]:
        return ctypes.PYFUNCTYPE(_POINTER, ctypes.py_object, *more)((name, ctypes.pythonapi))

    address = c_api("PyCapsule_GetPointer", ctypes.c_char_p)(capsule, function.signature.encode())
    return address or 0, c_api("PyCapsule_GetContext")(capsule) or 0
