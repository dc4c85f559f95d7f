"""The checked arguments of a run."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, Protocol, TypeAlias

import numpy as np

from .._model.machine import default_threads
from .._model.validation.checks import real_number, whole_number
from ..cooperation import Scheme, checked_scheme
from ..errors import InputError
from ..params import Parameters
from ..result import Improvement, Result
from ..solution import Solution

DEFAULT_SECONDS = 10.0
MAX_THREADS = 1024

Initial: TypeAlias = Solution | Result | Iterable[Iterable[int | str]]
Callback: TypeAlias = Callable[[Improvement], bool | None]


class Flag(Protocol):
    """A `threading.Event`, or anything like it."""

    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class TeamOptions:
    threads: int
    scheme: str | Scheme
    seed: int
    parameters: Parameters

    @classmethod
    def checked(
        cls, threads: int | None, scheme: str | Scheme, seed: int, parameters: Parameters | None
    ) -> TeamOptions:
        if not isinstance(parameters, Parameters | None):
            raise InputError(f"parameters must be a Parameters object, not {parameters!r}")
        if threads is None:
            threads = min(default_threads(), MAX_THREADS)
        return cls(
            whole_number("threads", threads, 1, MAX_THREADS),
            checked_scheme(scheme),
            whole_number("seed", seed, 0, 2**64 - 1),
            parameters or Parameters(),
        )

    def as_call(self, solver: object) -> str:
        """The call that would make the solver, without the parameters that are the default."""
        arguments = [f"{name}={getattr(self, name)!r}" for name in ("threads", "scheme", "seed")]
        defaults, own = vars(Parameters()), vars(self.parameters)
        if changed := [f"{key}={value!r}" for key, value in own.items() if value != defaults[key]]:
            arguments.append(f"parameters=Parameters({', '.join(changed)})")
        return f"{type(solver).__name__}({', '.join(arguments)})"


@dataclass
class RunOptions:
    time_limit: float | None = None
    work_limit: int | None = None
    target_vehicles: int | None = None
    max_vehicles: int | None = None
    min_vehicles: int | None = None
    allow_unserved: bool = False
    initial: Initial | None = None
    callback: Callback | None = None
    cancel: Flag | None = None
    patience: float | None = None
    prove: bool = False
    ends_on_convergence: bool = False
    keeps_unserved: bool = False  # whoever has no prize and is not in the initial plan stays out

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> RunOptions:
        """From the arguments of a public function, which have the same names."""
        return cls(**{f.name: arguments[f.name] for f in fields(cls) if f.name in arguments})

    def __post_init__(self) -> None:
        if self.time_limit is not None:
            self.time_limit = real_number("time_limit", self.time_limit, most=1e9)
        elif self.work_limit is None:
            self.time_limit, self.ends_on_convergence = DEFAULT_SECONDS, self.patience is None
        if self.patience is not None:
            self.patience = real_number("patience", self.patience, most=1e9)
        if isinstance(self.work_limit, float) and self.work_limit.is_integer():
            self.work_limit = int(self.work_limit)
        for name in ("work_limit", "target_vehicles", "max_vehicles", "min_vehicles"):
            if getattr(self, name) is not None:
                setattr(self, name, whole_number(name, getattr(self, name), 1))
        if self.min_vehicles is not None:
            self.target_vehicles = max(self.target_vehicles or 0, self.min_vehicles)
        if not isinstance(self.prove, bool | np.bool_):
            raise InputError(f"prove must be True or False, not {self.prove!r}")
        if self.callback is not None and not callable(self.callback):
            raise InputError(f"callback must be callable, not {self.callback!r}")
        if self.cancel is not None and not hasattr(self.cancel, "is_set"):
            raise InputError(f"cancel must be a threading.Event, not {self.cancel!r}")
