"""VROOM's JSON: its problems, and its answers."""

from typing import TYPE_CHECKING

from ...on_first_use import modules_of

if TYPE_CHECKING:
    from . import answers, labels, plans, problems  # noqa: F401
else:
    __getattr__ = modules_of(__name__)
