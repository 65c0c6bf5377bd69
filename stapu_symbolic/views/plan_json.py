"""A planning result, for a script."""

from typing import Any

from ..result import Result

_FIELDS = (
    "team_probability",
    "team_bound",
    "optimal",
    "team_cost",
    "cost_optimal",
    "makespan",
    "dropped",
    "first_guarantee",
    "guarantee",
    "takeover_guarantee",
    "ceiling",
    "uncovered",
    "expected_cost",
    "reallocations",
    "complete",
    "stopped_by",
    "allocation",
    "engine",
    "engine_reason",
    "size",
    "size_unit",
    "seconds",
    "notes",
)


def plan_fields(result: Result) -> dict[str, Any]:
    fields = {name: getattr(result, name) for name in _FIELDS}
    if result.team_cost is None:
        del fields["team_cost"], fields["cost_optimal"]
    return fields
