"""The fewest vehicles, and then the shortest routes, for customers with time windows."""

from importlib.util import find_spec as _find_spec

__version__ = "1.2.0"

if _find_spec("._core.team", __name__) is None:
    from pathlib import Path as _Path

    _folder = _Path(__file__).parent
    raise ImportError(
        f"vrptw's compiled core is not built in {_folder}. Build it with: "
        f"pip install -e {_folder.parent}  (or, to use an installed copy, leave this folder)"
    )

import lazy_loader as _lazy_loader  # after the check, whose advice also installs this

# A program pays only for loading what it uses, and the command line gets to start before NumPy.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
