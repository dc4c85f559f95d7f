"""Tables of stops, and the matrices beside them."""

from typing import TYPE_CHECKING

from ..on_first_use import modules_of

if TYPE_CHECKING:
    from . import fleet_sources as fleet_sources
    from . import frames as frames
    from . import matrices as matrices
    from . import sheets as sheets
    from . import titles as titles
    from . import vehicles as vehicles
    from . import workbook as workbook
else:
    __getattr__ = modules_of(__name__)
