"""The options of `read`, in a form that needs none of the readers of tables."""

from __future__ import annotations

from functools import cached_property
from types import SimpleNamespace
from typing import TYPE_CHECKING

from .. import io
from .._model.travel import ROUNDING_GRIDS
from .._model.validation.checks import one_of

if TYPE_CHECKING:
    from .tables.options import TableOptions

# An instance takes these as they are.
_PLAIN = ("speed", "rounding", "objective", "encoding", "notes", "seen")


class ReadOptions(SimpleNamespace):
    """The arguments of `read` by their names, and the `notes` and the tables `seen` so far."""

    def check(self) -> None:
        """Before the source is opened, so that a message does not blame it."""
        if self.decimal is not None:
            one_of("decimal", self.decimal, (".", ","))
        if self.rounding is not None:
            one_of("rounding", self.rounding, tuple(ROUNDING_GRIDS))
        if self.objective is not None:
            one_of("objective", self.objective, ("fleet", "cost"))
        if not self.are_plain:
            _ = self.for_tables

    @property
    def are_plain(self) -> bool:
        """Whether a file that is no table can be read without `for_tables`."""
        given = (value for name, value in vars(self).items() if name not in _PLAIN)
        return all(value is None for value in given)

    @cached_property
    def for_tables(self) -> TableOptions:
        return io.table_files.table_options(self)
