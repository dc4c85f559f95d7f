"""Telling the customers that only the margin makes unservable from those that are so anyway."""

from __future__ import annotations

from dataclasses import replace

from .._search.reach import find_unservable
from ..errors import Unservable
from ..instance import Instance


def blamed(instance: Instance, customers: tuple[Unservable, ...]) -> tuple[Unservable, ...]:
    """A reason that holds without the margin is given with the true due time."""
    if not customers or not instance._margin:
        return customers
    anyway = {found.node: found for found in find_unservable(instance._with_margin(0.0))}
    return tuple(anyway.get(customer.node) or _by_the_margin(customer) for customer in customers)


def _by_the_margin(customer: Unservable) -> Unservable:
    message = customer.message.replace("its due time of", "its due time less the margin,")
    return replace(customer, message=f"{message}; the margin (--margin) is the cause")
