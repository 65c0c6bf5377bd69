"""The text of a policy file. `docs/policy-format.md` describes the format."""

from typing import Any

from .data import PolicyData
from .json_values import compact
from .mission_json import encode_mission, version_for
from .plan_json import PlanWriter, encode_state

FORMAT = "stapu-policy"


def policy_text(policy: PolicyData) -> str:
    """In the oldest version that can hold the policy, so that older releases read it."""
    rules = policy.rules
    before: dict[str, Any] = {
        "format": FORMAT,
        "version": version_for(policy.mission),
        "guarantee": policy.guarantee,
        "uncovered": policy.uncovered,
        "complete": policy.complete,
        "expected_cost": policy.expected_cost,
        "team_probability": policy.team_probability,
        "team_cost": policy.team_cost,
        "growth": policy.growth,
        "mission": encode_mission(policy.mission),
        "origin": encode_state(rules, policy.origin),
    }
    lost = [encode_state(rules, state) for state in policy.lost]
    after: dict[str, Any] = {"lost": sorted(lost, key=repr)}
    if policy.team_bound != policy.team_probability:
        after["team_bound"] = policy.team_bound
    if not policy.cost_optimal:
        after["cost_optimal"] = False
    if policy.dropped:
        after["dropped"] = policy.dropped
    plans = ",".join(map(PlanWriter(rules).text, policy.plans))
    return f'{{{_members(before)},"plans":[{plans}],{_members(after)}}}\n'


def _members(fields: dict[str, Any]) -> str:
    """The text of a JSON object, without its braces."""
    return compact(fields)[1:-1]
