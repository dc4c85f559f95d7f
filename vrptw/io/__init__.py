"""Files in and out: decoding once, and then one module a format."""

from typing import TYPE_CHECKING

from .on_first_use import modules_of

if TYPE_CHECKING:
    from . import margin_option, overrides, plans, table_files, writing  # noqa: F401
else:
    __getattr__ = modules_of(__name__)
