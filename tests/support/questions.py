"""The questions that a table leaves open."""

import shlex

import pytest

from vrptw import InputError


def asked(read, *arguments, **options):
    """The text of the error, which must offer answers."""
    with pytest.raises(InputError, match=r"\n  - ") as refusal:
        read(*arguments, **options)
    return str(refusal.value)


def is_each_asked_about(titles, message):
    return all(f"--details {shlex.quote(title)}" in message for title in titles)
