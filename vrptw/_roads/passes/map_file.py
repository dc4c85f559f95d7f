"""An OpenStreetMap file, whose objects may come in any order."""

from __future__ import annotations

from typing import Any

import osmium


class MapFile:
    """The nodes' positions are kept on disk, because a state has too many for memory."""

    def __init__(self, path: str, file_format: str) -> None:
        self._file = osmium.io.File(path, file_format)
        # The name is relative, since osmium would split a path at its commas.
        self._store = osmium.index.create_map("sparse_file_array,nodes")
        self._positions = osmium.NodeLocationsForWays(self._store)
        self._positions.ignore_errors()
        osmium.apply(osmium.io.Reader(self._file, osmium.osm.NODE), self._positions)

    def nodes(self, *keys: str) -> Any:
        """Those with any of these keys, or else with any tag."""
        return self._with(osmium.osm.NODE, keys).with_filter(osmium.filter.EmptyTagFilter())

    def ways(self, *keys: str) -> Any:
        """With the positions of their nodes."""
        return self._with(osmium.osm.WAY, keys).with_filter(self._positions)

    def relations(self) -> Any:
        return self._with(osmium.osm.RELATION, ())

    def _with(self, kind: Any, keys: tuple[str, ...]) -> Any:
        reader = osmium.FileProcessor(self._file, kind)
        return reader.with_filter(osmium.filter.KeyFilter(*keys)) if keys else reader
