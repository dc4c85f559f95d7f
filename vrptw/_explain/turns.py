"""Which question gets the next probe, and when a question is given up."""

from __future__ import annotations

from dataclasses import dataclass

from .questions import Question

# The work without an improvement after which a question rests. By the cube of the customers,
# a dozen are done with at once, and a hundred are not in half a minute.
_LEAST_PATIENCE, _PATIENCE_BY_CUBE = 500_000, 250


@dataclass
class _Account:
    question: Question
    standing: object = None
    work: float = 0.0  # over its weight
    quiet: float = 0.0  # likewise, since its standing last changed


class Turns:
    """Open questions share the work by weight, so what one leaves goes to the others."""

    def __init__(self, questions: list[Question], customers: int) -> None:
        self._accounts = [_Account(question) for question in questions]
        self._patience = max(_LEAST_PATIENCE, _PATIENCE_BY_CUBE * customers**3)
        self._now = 0.0

    def next(self, prefers_polish: bool) -> Question | None:
        is_open = [account for account in self._accounts if self._is_open(account)]
        if prefers_polish:
            is_open = [account for account in is_open if account.question.is_polish] or is_open
        if not is_open:
            return None
        self._current = min(is_open, key=lambda one: (not one.question.is_urgent, one.work))
        self._now = min(account.work for account in is_open)
        return self._current.question

    def charge(self, work: float) -> None:
        """To the question that had the last turn."""
        account = self._current
        account.work += work / account.question.weight
        account.quiet += work / account.question.weight

    def _is_open(self, account: _Account) -> bool:
        standing = account.question.standing()
        if standing != account.standing:
            # One that wakes has no claim to the turns that it slept through.
            account.standing, account.quiet = standing, 0.0
            account.work = max(account.work, self._now)
        return standing is not None and account.quiet < self._patience
