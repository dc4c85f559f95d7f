"""Instances in the VRPLIB and TSPLIB format."""

from typing import TYPE_CHECKING

from ...on_first_use import modules_of

if TYPE_CHECKING:
    from . import reading, syntax, writing  # noqa: F401
else:
    __getattr__ = modules_of(__name__)
