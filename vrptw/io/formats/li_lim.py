"""Pickups and deliveries in the text format of Li and Lim."""

from __future__ import annotations

import re

from ..._model.display.words import number_text
from ..._model.validation.checks import check_size, real_number, whole_number
from ...errors import InputError
from ...instance import Instance
from ..decoding import located
from ..rows import Line, node_numbers, numbers_in, pointing_at, to_whole_number

_HEAD = ("number of vehicles", "capacity", "speed")
_COLUMNS = (
    *("node", "x", "y", "demand", "ready time", "due date", "service time"),
    *("pickup", "delivery"),
)
_NUMBER = r"[-+.]?[0-9][-+.,0-9eE]*+(?!\S)[^\S\n]*+"
# The format has no keyword: a short line of numbers, and then a long one.
_START = re.compile(rf"\s*+(?:{_NUMBER}){{2,3}}\n\s*+(?:{_NUMBER}){{8}}")


def is_li_lim(text: str) -> bool:
    return _START.match(text[:5000]) is not None


def parse_li_lim(text: str, name: str) -> Instance:
    head, *rows = (
        Line(number, words)
        for number, line in enumerate(text.split("\n"), 1)
        if (words := line.split())
    )
    _, capacity, *speed = numbers_in([head], _HEAD[: max(2, len(head.words))]).tolist()
    if speed not in ([], [0], [1]):  # the published files have either, and mean the same
        raise InputError(
            f"line {head.number}: a speed of {head.words[2]} is not modelled; "
            "in this format a leg's duration is its distance"
        )
    check_size(len(rows))
    table = numbers_in(rows, _COLUMNS).reshape(-1, len(_COLUMNS))
    for row, node in zip(rows, node_numbers(rows, table[:, 0]), strict=True):
        if node >= len(rows):
            missing = min(set(range(len(rows))).difference(table[:, 0].tolist()))
            raise InputError(f"line {row.number}: there is a node {node}, but no node {missing}")
    order = table[:, 0].argsort()
    table, rows = table[order], [rows[index] for index in order]
    pairs = _pairs(rows, table[:, 3].tolist())
    vehicles = to_whole_number(head.words[0], f"line {head.number}")
    with located(f"line {head.number}"):
        whole_number("the number of vehicles", vehicles, 0)
        real_number("capacity", capacity, zero_allowed=True)
    with pointing_at(lambda node: f"line {rows[node].number}"):
        return Instance(
            demand=table[:, 3],
            capacity=capacity,
            time_windows=table[:, 4:6],
            service_time=table[:, 6],
            coords=table[:, 1:3],
            pairs=pairs,
            name=name,
            vehicles=vehicles,
        )


def _pairs(rows: list[Line], demand: list[float]) -> list[tuple[int, int]]:
    """Each end names the other: a delivery its pickup, and a pickup its delivery."""
    links = [[to_whole_number(w, f"line {row.number}") for w in row.words[-2:]] for row in rows]

    def fault(node: int, cause: str) -> InputError:
        return InputError(f"line {rows[node].number}: node {node} {cause}")

    if any(links[0]):
        raise fault(0, "is the depot, which cannot be an end of a pair")
    named_by: dict[int, int] = {}
    for node, (pickup, delivery) in enumerate(links[1:], 1):
        partner = pickup or delivery
        if node in (pickup, delivery):
            raise fault(node, "is paired with itself")
        if pickup and delivery:
            raise fault(node, f"is in two pairs: with {pickup} and with {delivery}")
        if not partner:
            raise fault(node, "has no partner: it names neither a pickup nor a delivery")
        if not 0 < partner < len(rows):
            raise fault(
                node,
                f"names the partner {partner}, which does not exist: "
                f"the last node is {len(rows) - 1}",
            )
        if (first := named_by.setdefault(partner, node)) != node:
            raise fault(
                node,
                f"names {partner}, as node {first} on line {rows[first].number} does, "
                f"so {partner} is in two pairs",
            )
    for node, (pickup, delivery) in enumerate(links[1:], 1):
        partner = pickup or delivery
        other = f"{partner} on line {rows[partner].number}"
        role, own_role = ("pickup", "delivery") if pickup else ("delivery", "pickup")
        if links[partner] != ([0, node] if pickup else [node, 0]):
            raise fault(node, f"has the {role} {other}, which does not name it as its {own_role}")
        if delivery and not 0 <= demand[node] == -demand[partner]:
            here, there = number_text(demand[node]), number_text(demand[partner])
            raise fault(
                node,
                f"picks up {here}, and its delivery {other} has {there}: the amounts must "
                "agree, with a minus at the delivery",
            )
    return [(node, delivery) for node, (_, delivery) in enumerate(links) if delivery]
