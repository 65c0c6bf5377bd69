"""Short ways to write a mission in a test."""

import tomllib

import stapu_symbolic as stapu
from stapu_symbolic.budget import Budget
from stapu_symbolic.engines.registry import engine_type
from stapu_symbolic.generate.recipe import Recipe
from stapu_symbolic.generate.spec_text import generate_spec
from stapu_symbolic.semantics.objective import Objective
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.settings import Settings
from stapu_symbolic.synthesis import synthesise
from stapu_symbolic.team.team import Team
from stapu_symbolic.tuning import Tuning


def mission(starts, tasks, safety=None, **map_keys):
    """The robots are r1, r2, ... and the tasks t1, t2, ..."""
    goals = {"tasks": {f"t{n + 1}": formula for n, formula in enumerate(tasks)}}
    return stapu.mission_from_data(
        {
            "map": map_keys,
            "robots": [{"name": f"r{n + 1}", "start": start} for n, start in enumerate(starts)],
            "mission": goals | ({"safety": safety} if safety else {}),
        }
    )


def edge(source, target, success=1.0, **keys):
    return {"from": source, "to": target, "success": success, **keys}


def action(at, to, fail=0.0, name="try", cost=1):
    return {"at": at, "name": name, "to": to, "fail": fail, "cost": cost}


def generated(kind, **recipe):
    return stapu.mission_from_data(tomllib.loads(generate_spec(Recipe(kind, **recipe))))


def planned(mission, engine="auto", reallocations=None, *, tuning=None, **settings):
    """`stapu.plan`, with other values for the fields of `Tuning` that the dict `tuning` names."""
    tuning = Tuning(**tuning or {})
    return synthesise(mission, Settings(engine, reallocations, tuning=tuning, **settings))


def engine_for(mission, name, objective=Objective.PROBABILITY, budget=None, **tuning):
    """An engine on a team of its own, with other values for these fields of `Tuning`."""
    rules = Rules(mission)
    team = Team(rules, rules.start, budget or Budget(), tuning=Tuning(**tuning))
    return engine_type(name)(team, objective)


def engines_for(mission):
    return ["mtbdd", "explicit", *["levels"] * mission.is_move_or_fail]
