"""A solver's settings, as the call that would make it."""

from __future__ import annotations

from ..params import Parameters
from .options import TeamOptions


def call_text(solver: object, team: TeamOptions) -> str:
    """Of the parameters, only those that are not the default."""
    arguments = [f"{name}={getattr(team, name)!r}" for name in ("threads", "scheme", "seed")]
    defaults, own = vars(Parameters()), vars(team.parameters)
    if changed := [f"{name}={value!r}" for name, value in own.items() if value != defaults[name]]:
        arguments.append(f"parameters=Parameters({', '.join(changed)})")
    return f"{type(solver).__name__}({', '.join(arguments)})"
