"""The remarks on VROOM's tasks, such as an address, as the stops' details."""

from __future__ import annotations

import json
from collections.abc import Sequence
from itertools import islice

from ...._model.details import detail_text
from .entries import Entry, is_remark

# Each task has a text for each, given or not, so a short file could ask for a vast table.
_MOST_DETAILS = 50


def remarks_on(visit: Entry, order: Entry) -> dict[str, str]:
    """A visit's own description is in its id already. Its remarks beat its shipment's."""
    own = {key: value for key, value in visit.content.items() if key != "description"}
    return {
        key: json.dumps(value, ensure_ascii=False)
        if isinstance(value, dict | list)
        else detail_text(value)
        for key, value in (own if order is visit else order.content | own).items()
        if is_remark(key)
    }


def details_from(remarks: Sequence[dict[str, str]]) -> dict[str, list[str]]:
    """`remarks` are by node."""
    keys = list(islice(dict.fromkeys(key for some in remarks for key in some), _MOST_DETAILS))
    return {key: [some.get(key, "") for some in remarks] for key in keys}
