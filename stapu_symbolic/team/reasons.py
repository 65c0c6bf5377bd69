"""Says why a task is hopeless, or a robot stranded.

A demand is blamed only if lifting it would help. They are tried from the most basic one on: the
formula, the map, the safety rule, and coming to rest afterwards.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ..logic.dfa import Dfa
from ..markov.components import reachable
from ..semantics.progress import members
from ..semantics.rules import JointState, Local, RobotKind, Rules
from .graph import RobotGraph
from .prospects import Prospects

_MOST_NAMES = 4


def why_restless(rules: Rules, graph: RobotGraph, state: JointState, robot: int) -> str:
    """For a surviving robot that can get to no node where it may rest."""
    local, finish = state.robots[robot], graph.kind.finish
    assert local is not None
    name, place = rules.mission.robots[robot].name, graph.model.states[local.state]
    where = f"robot {name!r} starts at {place!r}"
    if rules.violates(local):
        return f"{where}, which violates the safety rule."
    if finish is None:
        return f"{where}, and can reach no place where the safety rule lets it rest."
    ends = _listed(graph.model.states[end] for end in sorted(finish))
    if finish.isdisjoint(_states_in_reach(graph.kind, local.state)):
        return f"{where}, and the map has no way from there to its finish, {ends}."
    if Prospects(rules.bits, graph, [at in finish for at, _ in graph.nodes]).can_end(local):
        return f"{where}, and the safety rule does not let it rest at its finish, {ends}."
    return f"{where}, and cannot get to its finish, {ends}, without violating the safety rule."


def why_hopeless(
    rules: Rules, graphs: Sequence[RobotGraph], state: JointState, tasks: int
) -> list[str]:
    """One sentence for each of these hopeless tasks. `graphs` has one entry for each robot."""
    if not tasks:
        return []
    inquiry = _Inquiry(rules, graphs, state)
    return [
        f"task {rules.mission.tasks[task].name!r} is out of reach: {inquiry.cause(task)}."
        for task in members(tasks)
    ]


class _Inquiry:
    """Asks what the surviving robots could do if less were demanded of them."""

    def __init__(self, rules: Rules, graphs: Sequence[RobotGraph], state: JointState) -> None:
        self._rules, self._mission = rules, rules.mission
        self._alive = {robot: local for robot, local in enumerate(state.robots) if local}
        self._reach = {
            r: _states_in_reach(rules.kinds[r], at.state) for r, at in self._alive.items()
        }
        lawless = Rules(replace(rules.mission, safety=None))
        self._unrestricted: dict[RobotKind, Prospects] = {}  # no safety rule, and ending anywhere
        self._unresting: dict[RobotKind, Prospects] = {}  # ending anywhere
        for graph in dict.fromkeys(graphs[robot] for robot in self._alive):
            starts = [Local(at, 0, 0) for at, _ in graph.nodes]
            bare = RobotGraph(lawless, graph.kind, starts, graph.budget)
            self._unrestricted[graph.kind] = Prospects(rules.bits, bare, [True] * len(bare.nodes))
            self._unresting[graph.kind] = Prospects(rules.bits, graph, [True] * len(graph.nodes))

    def cause(self, task: int) -> str:
        kinds, kept_for = self._rules.kinds, self._mission.tasks[task].robots
        crew = {r: at for r, at in self._alive.items() if not kinds[r].barred >> task & 1}
        if self._mission.tasks[task].dfa.final is None:
            return "its formula can never hold"
        nobody = "no robot"
        if kept_for and len(kept_for) < len(kinds):
            if not crew:
                return f"it is kept for {_listed(sorted(kept_for))}, and no such robot is left"
            nobody = f"it is kept for {_listed(sorted(kept_for))}, and no such robot"
        if not any(
            self._unrestricted[kinds[robot]].doable(local._replace(safety=0), 1 << task)
            for robot, local in crew.items()
        ):
            return self._on_the_map(task, crew, nobody)
        able = [r for r, at in crew.items() if self._unresting[kinds[r]].doable(at, 1 << task)]
        if not able:
            return f"{nobody} can do it without violating the safety rule"
        if all(kinds[robot].finish is None for robot in able):
            return f"{nobody} can do it and then get to a place where the safety rule lets it rest"
        manner = ", keeping to the safety rule" if self._mission.safety else ""
        return f"{nobody} can do it and then come to rest at its finish{manner}"

    def _on_the_map(self, task: int, crew: dict[int, Local], nobody: str) -> str:
        """Why the task cannot be done even with no safety rule and no need to rest."""
        dfa, bits = self._mission.tasks[task].dfa, self._rules.bits
        models = {robot: self._rules.kinds[robot].model for robot in crew}
        atoms = frozenset(dfa.atoms)
        met = {models[r].labels[at] & atoms for r in crew for at in self._reach[r]}
        letters = {labels & atoms for model in set(models.values()) for labels in model.labels}
        states = {bits.state_of_code(task, bits.code(at.codes, task)) for at in crew.values()}
        if not _can_accept(dfa, {0}, letters):
            return f"{nobody} has places with the labels that it needs"
        if not _can_accept(dfa, states, letters):
            return f"{nobody} can do it any more, after the places that it has been in"
        if _can_accept(dfa, states, met):
            return f"{nobody} has a route that passes its places in the order and time that it asks"
        missed, entered = dict[str, None](), set[str]()
        for model in dict.fromkeys(models.values()):
            for at, labels in enumerate(model.labels):
                if labels & atoms not in met:
                    missed[model.states[at]] = None
                ways = (target for action in model.actions[at] for target, _ in action.outcomes)
                entered.update(model.states[target] for target in ways if target != at)
        if entered.isdisjoint(missed):
            verb = "has" if len(missed) == 1 else "have"
            return f"{nobody} can get to {_listed(missed)}, which {verb} no way in"
        return f"{nobody} has a way from where it stands to {_listed(missed)}"


def _states_in_reach(kind: RobotKind, start: int) -> set[int]:
    """The states that the robot can get to, if it ignores the safety rule."""
    actions = kind.model.actions
    return reachable([start], lambda at: (to for step in actions[at] for to, _ in step.outcomes))


def _can_accept(dfa: Dfa, states: set[int], letters: Collection[frozenset[str]]) -> bool:
    """Whether some word of these letters, in any order, completes the task from such a state."""
    return dfa.final in reachable(states, lambda at: (dfa.step(at, letter) for letter in letters))


def _listed(names: Iterable[str]) -> str:
    quoted = [repr(name) for name in names]
    if len(quoted) > _MOST_NAMES:
        quoted[_MOST_NAMES - 1 :] = [f"{len(quoted) - _MOST_NAMES + 1} others"]
    return " or ".join([", ".join(quoted[:-1]), quoted[-1]] if len(quoted) > 1 else quoted)
