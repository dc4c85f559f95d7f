"""Plans as people read them."""

from typing import TYPE_CHECKING

from ..on_first_use import modules_of

if TYPE_CHECKING:
    from . import days, explanations, page, schedule_reading, schedules, workbook_reading, workbooks  # noqa: F401  # noqa: F401
else:
    __getattr__ = modules_of(__name__)
