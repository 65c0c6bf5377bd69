"""The mission as it now stands: with the moves that are closed, and the tasks that were added."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ..budget import Budget
from ..engines.search.engine import SearchEngine
from ..guarantee.takeover.roads import team_roads
from ..model.mission import Mission, Task
from ..model.robot import Action, RobotModel
from ..semantics.objective import Objective
from ..semantics.progress import DONE, members
from ..semantics.rules import JointState, Local, Rules
from ..team.team import Team
from ..tuning import Tuning


class Terms(NamedTuple):
    """All that a world is made from, but for where the robots are."""

    mission: Mission  # with every move, and every task that it has ever had
    closed: frozenset[tuple[str, str]]  # moves, by the names of their states
    objective: Objective
    tuning: Tuning


class World:
    """Covers all that can happen from `origin` while the terms stay. Only its caches change.

    A closed move becomes one that is sure to fail, so that no plan takes it and the other moves
    keep their numbers. A robot that cannot get to its finish is excused from it, and works on.
    """

    def __init__(self, terms: Terms, origin: JointState) -> None:
        self.terms = terms
        mission = _with_closures(terms.mission, terms.closed)
        self.team = Team(Rules(mission), origin, Budget(), tuning=terms.tuning)
        stranded = self.team.obstacles.stranded_robots(origin)
        self.excused = [robot for robot in stranded if mission.robots[robot].finish is not None]
        if self.excused:
            robots = enumerate(mission.robots)
            freed = (replace(r, finish=None) if n in self.excused else r for n, r in robots)
            rules = Rules(replace(mission, robots=tuple(freed)))
            self.team = Team(rules, origin, Budget(), tuning=terms.tuning)
        self.rules = self.team.rules
        self.roads = team_roads(self.team)

    @cached_property
    def engine(self) -> SearchEngine:
        return SearchEngine(self.team, self.terms.objective)

    def at(self, state: JointState) -> "World":
        """This world, or a new one if a robot is somewhere that this one does not allow for."""
        known = all(self.team.graph_of(r).has(at) for r, at in enumerate(state.robots) if at)
        if known and not self.excused and not self.team.obstacles.stranded_robots(state):
            return self
        return World(self.terms, state)

    def with_task(self, task: Task, state: JointState) -> tuple["World", JointState]:
        """Each robot's trace for the new task starts with the label of its present state.

        A dropped task keeps its number, so it gives up its name if the new one has the same.
        """
        tasks = self.terms.mission.tasks
        unused = "_" * (1 + max(len(other.name) for other in (*tasks, task)))
        kept = (replace(t, name=unused) if t.name == task.name else t for t in tasks)
        mission = replace(self.terms.mission, tasks=(*kept, task))
        rules, number = Rules(mission), len(mission.tasks) - 1
        old, new = self.rules.bits, rules.bits
        done, robots = state.done | new.initial & 1 << number, list[Local | None]()
        for kind, local in zip(rules.kinds, state.robots, strict=True):
            if local:
                codes = {begun: old.code(local.codes, begun) for begun in members(old.coded)}
                codes[number] = rules.effect(kind, local.state).code_after(number, 0)
                done |= (codes[number] == DONE) << number
                packed = sum(code << new.fields[t][0] for t, code in codes.items() if code > 0)
                local = local._replace(codes=packed)
            robots.append(local)
        state = rules.join(done, robots)
        return World(self.terms._replace(mission=mission), state), state


def _with_closures(mission: Mission, closed: frozenset[tuple[str, str]]) -> Mission:
    if not closed:
        return mission
    models = {robot.model: robot.model for robot in mission.robots}
    models = {model: _closed(model, closed) for model in models}
    return replace(mission, robots=tuple(replace(r, model=models[r.model]) for r in mission.robots))


def _closed(model: RobotModel, closed: frozenset[tuple[str, str]]) -> RobotModel:
    actions = list(model.actions)
    for source, target in closed:
        if source in model.index:
            actions[model.index[source]] = tuple(
                action._replace(outcomes=(), fail=1.0)
                if leads_to(model, action, target)
                else action
                for action in actions[model.index[source]]
            )
    return replace(model, actions=tuple(actions))


def leads_to(model: RobotModel, action: Action, state: str) -> bool:
    """Whether it may."""
    return any(model.states[target] == state for target, _ in action.outcomes)
