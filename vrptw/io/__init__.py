"""Files in and out: decoding once, and then one module a format."""

from typing import TYPE_CHECKING

from .on_first_use import modules_of

if TYPE_CHECKING:
    from . import margin_option as margin_option
    from . import overrides as overrides
    from . import plans as plans
    from . import table_files as table_files
    from . import writing as writing
else:
    __getattr__ = modules_of(__name__)
