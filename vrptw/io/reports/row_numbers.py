"""Plans that call stops by what an earlier release took for their ids.

Release 1.0.0 numbered the rows of a table whose ids stand under a title such as Kunde. Up to 1.1.0,
an id that a workbook shows as 00123 was 123.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...instance import Instance
from ..tables.sources.sheets import by_bare_number


def ids_by_old_name(
    instance: Instance, names: Sequence[str], may_be_rows: bool = True
) -> dict[str, str]:
    by_row = _ids_by_row_number(instance, names) if may_be_rows else {}
    return by_row or by_bare_number(instance.ids)


def _ids_by_row_number(instance: Instance, names: Sequence[str]) -> dict[str, str]:
    """Each stop's id by its row's number, if the plan's `names` are those numbers; else nothing.

    The names are the customers', after the depot's if the plan has it.
    """
    if instance.depots > 1 or not instance._provenance.has_inferred_ids:
        return {}
    numbers, named = [str(row) for row in range(len(instance.ids))], set(names)
    absent = [number for number in numbers if number not in named]
    if len(absent) > 1 or not named.issubset(numbers):
        return {}
    if absent:
        # A plan of real ids, for a table that has changed since, knows most of its customers.
        is_mostly_known = 2 * len(named.intersection(instance.ids)) > len(named)
        if is_mostly_known and instance.ids[0] not in named:
            return {}
    elif names[0] == instance.ids[0] or names.count(names[0]) == 1:
        return {}
    depot = absent[0] if absent else names[0]
    return dict(zip([depot, *(n for n in numbers if n != depot)], instance.ids, strict=True))
