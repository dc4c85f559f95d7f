"""Generated instances, benchmarks and the study of co-operation schemes."""

from .benchmark import bench
from .generator import generate
from .scheme_study import study

__all__ = ["bench", "generate", "study"]
