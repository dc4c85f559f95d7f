"""Tables of stops, and the matrices beside them."""

from typing import TYPE_CHECKING

from ..on_first_use import modules_of

if TYPE_CHECKING:
    from . import sheets as sheets
    from . import titles as titles
    from . import workbook as workbook
else:
    __getattr__ = modules_of(__name__)
