"""Optional packages."""

from importlib.util import find_spec

_PACKAGES = {
    "excel": ("openpyxl", "defusedxml"),
    "plot": ("matplotlib",),
    "report": ("jinja2", "bokeh"),
    "roads": ("osrm", "osmium", "platformdirs", "filelock", "rapidfuzz"),
    "cluster": ("distributed",),
}
_NAMES_TO_INSTALL = {"osrm": "osrm-bindings"}


class MissingExtraError(ImportError):
    """An optional package is not installed. The message gives the command."""


def require_extra(extra: str, purpose: str) -> None:
    missing = [package for package in _PACKAGES[extra] if find_spec(package) is None]
    if missing:
        missing = [_NAMES_TO_INSTALL.get(package, package) for package in missing]
        raise MissingExtraError(
            f"{purpose} needs the '{extra}' extra. In vrptw's source folder, run: "
            f"pip install '.[{extra}]'  (or anywhere: pip install {' '.join(missing)})"
        )
