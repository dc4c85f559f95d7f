"""An explanation as a file. Its JSON is the plan's, with the answers beside the plan's keys."""

from __future__ import annotations

from typing import Any

from ...answers import Explanation, Saving
from ...solution import Solution
from ..formats.json_files import format_json, plan_as_json
from .page import format_page
from .page.answers import answers_of
from .trade_off import trade_off_picture

_OF_A_PLAN = ("routes", "route_ids", "kinds", "distance", "cost")


def format_explanation(
    explanation: Explanation, suffix: str, street_map: bool | str
) -> str | bytes:
    if suffix == ".html":
        return format_page(explanation, street_map, "answers.html", answers=answers_of(explanation))
    return as_json(explanation) if suffix == ".json" else trade_off_picture(explanation, suffix[1:])


def as_json(explanation: Explanation) -> str:
    ids = explanation.solution.instance.ids
    content = plan_as_json(explanation)
    del content["history"]
    content["savings"] = [_saving(saving, ids) for saving in explanation.savings]
    content["trade_off"] = [
        {"max_vehicles": size, **_plan(plan, "vehicles", "unserved", "unserved_ids")}
        for size, plan in explanation.trade_off.items()
    ]
    return format_json(content)


def _saving(saving: Saving, ids: tuple[str, ...]) -> dict[str, Any]:
    content: dict[str, Any] = {"change": saving.change}
    if saving.measure is not None:
        content["measure"] = saving.measure
    content |= {key: getattr(saving, key) for key in ("status", "amount", "is_least", "reason")}
    if saving.change in ("lateness", "customers"):
        content["customers"] = saving.customers
        content["customer_ids"] = [ids[node] for node in saving.customers]
    if saving.change == "lateness":
        content["late_by"] = saving.late_by
    content |= dict.fromkeys(_OF_A_PLAN) if saving.solution is None else _plan(saving.solution)
    if saving.measures:
        content["measures"] = [_saving(alone, ids) for alone in saving.measures]
    return content


def _plan(plan: Solution, *more_keys: str) -> dict[str, Any]:
    content = plan_as_json(plan)
    return {key: content[key] for key in (*more_keys, *_OF_A_PLAN)}
