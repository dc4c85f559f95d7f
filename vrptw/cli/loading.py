"""Loading a command, which on an easy instance takes longer than the search."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections import UserDict
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from typing import Any


class CommandsOnFirstUse(UserDict[str, Any]):
    """The commands by name. One that is None is still to be taken from the module of its name."""

    def __getitem__(self, name: str) -> Any:
        if self.data[name] is None:
            # A process that already has NumPy is a host's, and not ours to tune.
            with nullcontext() if "numpy" in sys.modules else _quick_start():
                self.data[name] = getattr(import_module(f".{name}", __package__), name)
        return self.data[name]


@contextmanager
def _quick_start() -> Iterator[None]:
    # We multiply no large matrices, and OpenBLAS's idle threads would spin on the search's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Modules live as long as the process, so searching them for garbage is wasted, at its exit too.
    atexit.register(gc.freeze)
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()
