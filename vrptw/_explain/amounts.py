"""The amounts that answers have: short decimals, so that what is shown is what was checked."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

_DIGITS, _FEWEST_DECIMALS, _MOST_DECIMALS = 4, 2, 9
# The caller's own decimal context must not change an answer.
_EXACT = Context(prec=60)


def round_down(value: float) -> float:
    return _rounded(value, ROUND_FLOOR)


def just_below(amount: float) -> float:
    return round_down(math.nextafter(amount, 0.0))


def just_above(amount: float) -> float:
    return _rounded(math.nextafter(amount, math.inf), ROUND_CEILING)


def least(
    is_enough: Callable[[float], bool], enough: float = math.inf, guesses: Iterable[float] = ()
) -> float:
    """The first amount that is enough, given one that is. Any more must be enough too."""
    if is_enough(0.0):
        return 0.0
    too_little = 0.0
    likely = [_rounded(guess, ROUND_CEILING) for guess in guesses if 0 < guess < math.inf]
    likely = [amount for guess in likely for amount in (guess, just_below(guess))]
    while just_above(too_little) < enough:
        if likely := [amount for amount in likely if too_little < amount < enough]:
            middle = likely[0]
        elif enough == math.inf:
            middle = round_down(8 * max(1.0, too_little))
        else:
            middle = max(round_down((too_little + enough) / 2), just_above(too_little))
        if is_enough(middle):
            enough = middle
        else:
            too_little = middle
    return enough


def _rounded(value: float, direction: str) -> float:
    number = Decimal(repr(value))
    decimals = min(max(_DIGITS - 1 - number.adjusted(), _FEWEST_DECIMALS), _MOST_DECIMALS)
    return float(number.quantize(Decimal(f"1e-{decimals}"), direction, _EXACT))
