"""The detail by which an instance says which of its stops are done."""

from __future__ import annotations

import re
from collections.abc import Collection

from .._model.display.words import listed
from ..errors import InputError
from ..instance import Instance, rules_of

DONE = "done"


def is_done_title(title: str) -> bool:
    return re.fullmatch(r"(?i)\s*done[ ?:*]*(?:[(\[].*[)\]]|y/n)?[ ?:*]*", title) is not None


def done_nodes(instance: Instance) -> list[int] | None:
    """None if the instance does not say."""
    if (title := next(filter(is_done_title, instance.details), None)) is None:
        return None
    from .tables.cells import flag_in

    cells = list(enumerate(instance.details[title]))[instance.depots :]
    if odd := [(node, cell) for node, cell in cells if cell and flag_in(cell) is None]:
        name, cell = rules_of(instance).stop_name(odd[0][0]), odd[0][1]
        raise InputError(f"{name}: the column {title} must hold yes or no, not {cell!r:.40}")
    return [node for node, cell in cells if cell and flag_in(cell)]


def refuse_done(instance: Instance) -> None:
    if nodes := done_nodes(instance):
        raise InputError(
            f"these stops are done already: {listed([instance.ids[node] for node in nodes])}; "
            'use replan, or leave them out with read(..., delivered="skip")'
        )


def without_done_earlier(
    instance: Instance, planned: Collection[int], notes: list[str]
) -> Instance:
    """A stop that is done, and that a plan does not have, was done before that plan was made."""
    from .._variants import Part

    if earlier := [node for node in done_nodes(instance) or () if node not in planned]:
        names = listed([instance.ids[node] for node in earlier])
        notes.append(f"these stops are done and not in the plan, and so are left out: {names}")
    return Part(instance, earlier).instance
