"""Plans as people read them."""

from typing import TYPE_CHECKING

from ..on_first_use import modules_of

if TYPE_CHECKING:
    from . import days as days
    from . import explanations as explanations
    from . import page as page
    from . import schedule_reading as schedule_reading
    from . import schedules as schedules
    from . import workbook_reading as workbook_reading
    from . import workbooks as workbooks
else:
    __getattr__ = modules_of(__name__)
