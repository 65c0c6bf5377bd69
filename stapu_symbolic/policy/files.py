"""Reads policy files. `docs/policy-format.md` describes the format."""

import json
import os
from typing import Any

from ..errors import InputError
from ..formats.text import read_text
from ..semantics.objective import Objective
from ..semantics.rules import Rules
from .json_values import flag, items, number, probability, text
from .mission_json import VERSIONS, decode_mission
from .plan_json import PlanReader, decode_state
from .policy import Policy
from .policy_json import FORMAT
from .step_json import StepTable

_REMEDY = "Restore the file, or write it again with `stapu plan --policy`."


def load_policy(path: str | os.PathLike[str]) -> Policy:
    """Reads a saved policy. Raises InputError if the file is missing, damaged or too new."""
    content = read_text(path)
    try:
        data = json.loads(content, object_hook=StepTable().pack)
    except json.JSONDecodeError as error:
        if os.fspath(path).lower().endswith(".toml") and not content.startswith("{"):
            raise InputError(
                f"{path}: not a policy file, but a spec. Make its policy with "
                "`stapu plan --policy`, and name that file."
            ) from None
        raise InputError(
            f"{path}:{error.lineno}: not a policy file, or one that is cut off "
            f"({error.msg}, column {error.colno}). {_REMEDY}"
        ) from None
    except (RecursionError, ValueError):  # nested or long beyond reason
        data = None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f"{path}: not a policy file. Write one with `stapu plan --policy`.")
    if data.get("version") not in VERSIONS:
        raise InputError(
            f"{path}: the format version is {data.get('version')!r}, and this release reads "
            f"versions up to {VERSIONS[-1]}. Upgrade stapu-symbolic."
        )
    try:
        return _decode(data)
    except InputError as error:
        cause = str(error)
    except KeyError as error:
        cause = f"the key {error} is missing."
    except (TypeError, ValueError, IndexError, OverflowError):
        cause = "an entry has the wrong shape."
    raise InputError(f"{path}: damaged policy file: {cause} {_REMEDY}")


def _decode(data: dict[str, Any]) -> Policy:
    mission = decode_mission(data["mission"])
    rules = Rules(mission)
    cost, team, team_cost = data["expected_cost"], data["team_probability"], data["team_cost"]
    bound = data.get("team_bound", team)  # a file without one has a plan that is proven best
    policy = Policy(
        mission=mission,
        origin=decode_state(rules, data["origin"]),
        plans=tuple(map(PlanReader(rules).plan, items(data["plans"]))),
        lost=frozenset(decode_state(rules, state) for state in items(data["lost"])),
        guarantee=probability(data["guarantee"]),
        uncovered=probability(data["uncovered"]),
        complete=flag(data["complete"]),
        expected_cost=None if cost is None else number(cost),
        team_probability=None if team is None else probability(team),
        team_bound=None if bound is None else probability(bound),
        objective=Objective.PROBABILITY if team_cost is None else Objective.COST,
        team_cost=None if team_cost is None else number(team_cost),
        cost_optimal=flag(data.get("cost_optimal", True)),
        growth=tuple(map(probability, items(data["growth"]))),
        dropped=tuple(map(text, items(data.get("dropped", [])))),
    )
    if len(policy.plan_numbers) < len(policy.plans):
        raise InputError("two plans start in the same state.")
    if len(policy.growth) != (0 if team is None else len(policy.plans)):
        raise InputError("`growth` needs one figure for each plan.")
    if policy.plans and policy.plans[0].start != policy.origin:
        raise InputError("the first plan does not start at the origin.")
    return policy
