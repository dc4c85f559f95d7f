"""The constants of the removal step."""

from __future__ import annotations

from dataclasses import dataclass, fields

from ._model.validation.checks import real_number, whole_number
from .errors import InputError

_UNLIMITED = 2**62
_WHOLE_RANGES = {
    "k_max": (1, 8),
    "ejection_nodes": (1, 10**6),
    "neighbours": (1, 200),
    "perturbation_moves": (0, 10**5),
    "shortening_trials": (0, 1000),
    "step_iterations": (1, _UNLIMITED),
    "step_patience": (1, _UNLIMITED),
    "pool_growth": (0, 10**9),
}


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """How the fleet stage removes a route. The values are ours: the paper gives none.

    Attributes
    ----------
    k_max
        The most customers that one insertion may eject, up to 8. For a pair it is at most 2,
        and an ejected pair counts as one.
    ejection_nodes
        The most nodes of one ejection search.
    neighbours
        How many near customers the squeeze and the perturbation pair a customer with.
    perturbation_moves
        Random moves tried after each ejection.
    perturbation_temperature
        How readily such a move may lengthen the plan, in legs to a tenth neighbour.
    pool_growth
        A step fails when its pool has grown by more than this.
    long_steps
        True starts from a greedy plan and lets steps run long. False starts from one route a
        customer and keeps steps short, as the paper does. The default is True under ``eager``
        and False under every other scheme. It sets the defaults of the fields below.
    squeeze_rate
        The share of failed insertions that try a squeeze. Long: 0.25, or 0.05 with many pairs;
        short: 1.
    shortening_trials
        String removals after each ejection. Long: 3, or 30 with many pairs; short: 0.
    relaxation
        Whether a stalled step takes turns at annealing through infeasible plans, at
        stirring the plan hard and, under ``eager`` and ``none``, at fresh starts.
        Hard stirring has its own temperature, and scales the fields above: `k_max` to at most 2,
        a tenth of the nodes, half the moves, twice the squeezes and four times the trials.
        Long: True, unless there are many pairs; short: False.
    step_iterations
        A step fails after this many customers left the pool. Long: no limit; short: 1,000.
    step_patience
        Or after this many since its pool was smallest. Long: no limit; short: 500.

    Raises
    ------
    InputError
        If a value is of the wrong type or out of range.
    """

    k_max: int = 3
    ejection_nodes: int = 10_000
    neighbours: int = 20
    perturbation_moves: int = 300
    perturbation_temperature: float = 0.1
    pool_growth: int = 100
    long_steps: bool | None = None
    squeeze_rate: float | None = None
    shortening_trials: int | None = None
    relaxation: bool | None = None
    step_iterations: int | None = None
    step_patience: int | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            name, value = field.name, getattr(self, field.name)
            if value is None and field.default is None:
                continue
            if name in _WHOLE_RANGES:
                whole_number(name, value, *_WHOLE_RANGES[name])
            elif name in ("long_steps", "relaxation"):
                if not isinstance(value, bool):
                    raise InputError(f"{name} must be True, False or None, not {value!r}")
            else:
                most = 1 if name == "squeeze_rate" else 1e9
                real_number(name, value, most=most, zero_allowed=True)
