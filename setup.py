"""Builds the Cython core. Everything else about the package is in pyproject.toml.

VRPTW_OPENMP=0 builds without OpenMP. VRPTW_SANITIZE=1 adds bounds checks and the
address and undefined-behaviour sanitizers.
"""

import os
import sys
import tempfile
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError, LinkError

SANITIZE = os.environ.get("VRPTW_SANITIZE") == "1"
BUILD_DIR = "build/sanitized" if SANITIZE else "build/cython"
SANITIZER_FLAGS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
# These let loops with sqrt, min and max become vector code, and change no result.
VECTOR_FLAGS = ["-fno-math-errno", "-fno-trapping-math"]
OPENMP_PROBE = "#include <omp.h>\nint main(void) { return omp_get_max_threads() < _OPENMP; }\n"


def openmp_choices(is_msvc: bool) -> list[tuple[list[str], list[str]]]:
    """The flags to compile and to link with, in the order in which they are tried."""
    if is_msvc:
        return [(["/openmp"], [])]
    choices = [(["-fopenmp"], ["-fopenmp"])]
    # Apple's clang has no -fopenmp and no libomp. Conda, Homebrew and MacPorts bring one.
    roots = (sys.prefix, "/opt/homebrew/opt/libomp", "/usr/local/opt/libomp")
    folders = [(f"{root}/include", f"{root}/lib") for root in roots]
    for include, lib in [*folders, ("/opt/local/include/libomp", "/opt/local/lib/libomp")]:
        link_flags = [f"-L{lib}", f"-Wl,-rpath,{lib}", "-lomp"]
        choices.append((["-Xpreprocessor", "-fopenmp", f"-I{include}"], link_flags))
    return choices


class BuildCore(build_ext):
    """Chooses flags for the compiler at hand, and OpenMP only where it links."""

    def build_extensions(self) -> None:
        is_msvc = self.compiler.compiler_type == "msvc"
        # No fused multiply-add: the same seed must give the same routes on every processor.
        flags = [] if is_msvc else ["-O3", "-g0", "-ffp-contract=off", *VECTOR_FLAGS]
        # Cython writes a converter to Python for each nested struct, whether it is used or not.
        flags += [] if is_msvc else ["-Wno-unused-function"]
        link_flags = []
        if SANITIZE:
            flags += ["-O1", "-g", "-fno-wrapv", *SANITIZER_FLAGS]
            link_flags += SANITIZER_FLAGS
        choices = [] if os.environ.get("VRPTW_OPENMP") == "0" else openmp_choices(is_msvc)
        openmp = next((choice for choice in choices if self._links_with(*choice)), ([], []))
        if not openmp[0]:
            print("vrptw: building without OpenMP; workers will take turns", file=sys.stderr)
        for extension in self.extensions:
            threading = openmp if extension.name.endswith(".team") else ([], [])
            extension.extra_compile_args = flags + threading[0]
            extension.extra_link_args = link_flags + threading[1]
        self.parallel = self.parallel or os.cpu_count()
        super().build_extensions()

    def _links_with(self, flags: list[str], link_flags: list[str]) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "probe.c")
            source.write_text(OPENMP_PROBE)
            try:
                objects = self.compiler.compile([str(source)], folder, extra_postargs=flags)
                self.compiler.link_executable(objects, "probe", folder, extra_postargs=link_flags)
            except (CompileError, LinkError):
                return False
        return True


def core_modules() -> list[Extension]:
    # Typed memoryviews need 20,000 lines of C, which one module holds for all.
    shared = Extension("vrptw._core._cython", ["vrptw/_core/_cython.c"])
    return cythonize(
        [Extension("*", ["vrptw/_core/**/*.pyx"], include_dirs=["vrptw/_core"]), shared],
        shared_utility_qualified_name=shared.name,
        build_dir=BUILD_DIR,
        nthreads=os.cpu_count() if sys.platform == "linux" else 0,
        compiler_directives={
            "language_level": 3,
            "boundscheck": SANITIZE,
            "initializedcheck": SANITIZE,
            "wraparound": False,
            "cdivision": True,
            "auto_pickle": False,
            "binding": False,
            # Module globals are constants. A plan belongs to one worker, or to an editor's lock.
            "freethreading_compatible": True,
        },
    )


if __name__ == "__main__":
    setup(cmdclass={"build_ext": BuildCore}, ext_modules=core_modules())
