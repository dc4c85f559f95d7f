"""PyVRP's models and plans. Only a caller who holds one of its objects loads this."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
