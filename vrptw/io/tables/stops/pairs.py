"""Pickups, and the deliveries that they are paired with: by an id, or by an order's number."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ....errors import InputError
from ...rows import shown
from ..cells import Table, flag_in, is_blank, items_in, text_of
from ..columns.account import PLACE_FIELDS
from ..columns.vocabulary import DIRECTIONS, spelling
from ..sources.sheets import IdLookup, id_text
from .rows import Stops
from .trips import pairs_of_trips


def read_pairs(stops: Stops, notes: list[str]) -> tuple[list[tuple[int, int]], set[int]]:
    """With the rows that are marked as pickups. No pair may have just one end left out."""
    table, kept = stops.table, len(stops.ids)
    if table.account.has_trips:
        return pairs_of_trips(table, stops.ids), set()
    # Only in a row that stays is a bad cell refused.
    whole = table.with_rows(
        [*table.rows, *(row for row, _ in stops.left_out.values())], table.depots
    )
    ids = [*stops.ids, *stops.left_out]
    pickups = _pickups(whole, kept)
    if table.filled("deliver_to"):
        pairs = _by_id(whole, ids, Counter(stops.names), kept)
    else:
        pairs = _by_order(whole, pickups, kept, notes) if pickups else []
    for stays, goes in map(sorted, pairs):
        if stays < kept <= goes:
            raise InputError(
                f"{whole.place(stays)}: the other end of its pair, in {whole.place(goes)}, is left "
                f"out as {stops.left_out[ids[goes]][1]}; leave out both ends, or neither"
            )
    return [pair for pair in pairs if max(pair) < kept], pickups.intersection(range(kept))


def _pickups(table: Table, kept: int) -> set[int]:
    if (column := table.column("order_type")) is None:
        return set()

    def is_pickup(cell: Any) -> bool | None:
        flag = None if column.title.has("kind") else flag_in(cell)
        return DIRECTIONS.get(spelling(cell)) if flag is None else flag

    marks = table.read_filled(column, is_pickup, table.depots)
    for node, cell in enumerate(table.cells(column)[table.depots : kept], table.depots):
        if marks[node] is None and not is_blank(cell):
            place = table.place(node, column)
            raise InputError(f"{place}: {shown(cell)} is neither a pickup nor a delivery")
    return {node for node, mark in enumerate(marks) if mark}


def _by_id(
    table: Table, ids: list[str], rows_called: Counter[str], kept: int
) -> list[tuple[int, int]]:
    lookup, partners = IdLookup(ids), dict[int, int]()

    def read(row: tuple[int, Any]) -> int | None:
        pickup, cell = row
        if is_blank(cell) or pickup >= kept:
            return None if is_blank(cell) else lookup.find(text_of(cell))
        if (delivery := lookup.find(name := id_text(cell))) is None:
            hint = "; a pickup has one delivery" if len(items_in(cell)) > 1 else ""
            raise InputError(f"no stop has the id {shown(name)}{hint}")
        if (rows := rows_called[ids[delivery]]) > 1:
            raise InputError(f"{rows} rows have the id {shown(name)}; give each its own")
        if delivery == pickup:
            raise InputError(f"{shown(name)} is paired with itself")
        if min(pickup, delivery) < table.depots:
            raise InputError(
                "a pair joins two customers; a load from a depot is a plain demand, and one "
                "back to it goes under collect"
            )
        for node in filter(partners.__contains__, (pickup, delivery)):
            raise InputError(
                f"{shown(ids[node])} is already in a pair, with {shown(ids[partners[node]])} in "
                f"{table.place(partners[node])}; a stop needs a row for each pair, and only the "
                "pickup's names its partner"
            )
        partners.update({pickup: delivery, delivery: pickup})
        return delivery

    deliveries = table.read("deliver_to", read, list(enumerate(table.cells("deliver_to"))))
    return [(node, delivery) for node, delivery in enumerate(deliveries) if delivery is not None]


def _by_order(
    table: Table, pickups: set[int], kept: int, notes: list[str]
) -> list[tuple[int, int]]:
    """A pickup and a delivery at two places that have one order's number carry one load."""
    places = [*zip(*map(table.cells, table.account.every(*PLACE_FIELDS)), strict=True)]
    for column in table.account.every("order") + table.account.every(*["id"] * bool(places)):
        orders: dict[str, list[int]] = {}
        for node, text in enumerate(map(text_of, table.cells(column))):
            if node >= table.depots and not is_blank(text):
                orders.setdefault(text, []).append(node)
        pairs = []
        for name, nodes in orders.items():
            nodes = [node for node in nodes if node < kept] if len(nodes) > 2 else nodes
            is_one_place = places and len({str(places[node]) for node in nodes}) == 1
            if is_one_place or len({node in pickups for node in nodes}) < 2:
                continue
            if len(nodes) > 2:
                raise InputError(
                    f"{table.place(nodes[0])}: the order {shown(name)} has {len(nodes)} rows, "
                    "but a load between two customers has one pickup and one delivery; split it"
                )
            pairs.append((nodes[0], nodes[1]) if nodes[0] in pickups else (nodes[1], nodes[0]))
        if pairs:
            title = shown(column.name)
            notes.append(f"a pickup and a delivery with the same {title} are the ends of one load")
            return pairs
    return []
