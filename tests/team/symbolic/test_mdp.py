"""The symbolic team MDP against a plain enumeration, which shares only the DFAs with it."""

import itertools
import random
import re
import subprocess
import sys
from collections import Counter

import pytest
from support.random_missions import MIXED, RULES, random_mission
from support.shared import ROOT, SHARED, SPECS, needs_shared

import stapu_symbolic as stapu

SHAPES = [*MIXED, "F ({a} & F ({b} & X {a}))", "{a} U {b}", "X {a}", "{a} & !{a}", "{a} | !{a}"]
SHAPES += ["F<=2 {a}", "{a} U[1..2] {b}"]


class Listing:
    """A state is (robot, place, safety state, the state of each task's DFA)."""

    def __init__(self, mission):
        self.robots, self.safety = mission.robots, mission.safety_dfa
        self.dfas = [task.dfa for task in mission.tasks]
        self.crews = [task.robots or {r.name for r in self.robots} for task in mission.tasks]
        self.states = [
            (number, place, safety, tasks)
            for number, robot in enumerate(self.robots)
            for place in range(len(robot.model.states))
            for safety in set(range(self.safety.size)) - {self.safety.final}
            for tasks in itertools.product(*(range(dfa.size) for dfa in self.dfas))
        ]
        self.initial = self.enter(0, self.robots[0].start, 0, [0] * len(self.dfas))

    def enter(self, robot, place, safety, tasks):
        label = self.robots[robot].model.labels[place]
        safety = self.safety.step(safety, label)
        tasks = tuple(
            dfa.step(state, label) if self.robots[robot].name in crew else state
            for dfa, crew, state in zip(self.dfas, self.crews, tasks, strict=True)
        )
        return set() if safety == self.safety.final else {(robot, place, safety, tasks)}

    def moves(self, state):
        robot, place, *automata = state
        actions = self.robots[robot].model.actions[place]
        targets = {place, *(target for action in actions for target, _ in action.outcomes)}
        return set().union(*(self.enter(robot, target, *automata) for target in targets))

    def rests(self, state):
        robot, place, safety, _ = state
        for _ in range(self.safety.size):
            safety = self.safety.step(safety, self.robots[robot].model.labels[place])
        finish = self.robots[robot].finish
        return safety != self.safety.final and (finish is None or place in finish)

    def switches(self, state):
        robot = state[0] + 1
        if robot == len(self.robots) or not self.rests(state):
            return set()
        kept = [at if at == dfa.final else 0 for dfa, at in zip(self.dfas, state[3], strict=True)]
        return self.enter(robot, self.robots[robot].start, 0, kept)

    def successors(self, state):
        return self.moves(state) | self.switches(state)

    def is_goal(self, state):
        all_done = state[3] == tuple(dfa.final for dfa in self.dfas)
        return state[0] == len(self.robots) - 1 and all_done and self.rests(state)

    def reachable(self):
        found, frontier = set(), self.initial
        while frontier:
            found |= frontier
            frontier = set().union(*map(self.successors, frontier)) - found
        return found


def encode(mdp, states):
    """By the encoding that docs/inspect.md gives."""
    encoded = mdp.bdd.false
    for robot, place, safety, tasks in states:
        numbers = {"robot": robot, "state": place, "safety": safety}
        bits = {}
        for number, (task, at) in enumerate(zip(mdp.mission.tasks, tasks, strict=True)):
            bits[f"done{number}"] = at == task.dfa.final
            others = [state for state in range(task.dfa.size) if state != task.dfa.final]
            numbers[f"code{number}_"] = others.index(at) if at in others else 0
        for name in set(mdp.variables) - set(bits):
            field = name.rstrip("0123456789")
            bits[name] = bool(numbers[field] >> int(name[len(field) :]) & 1)
        encoded |= mdp.bdd.cube(bits)
    return encoded


def test_agrees_with_enumeration(backend):
    rules, seen = [*RULES, "G ({a} -> X X !{b})"], Counter()
    for seed in range(32):
        extras = {"general": seed & 1, "finishes": seed & 2, "reserved": seed & 4}
        mission = random_mission(seed, shapes=SHAPES, rules=rules, places=5, **extras)
        seen.update(check_against_enumeration(mission, seed, backend))
    assert min(seen[case] for case in ("switch", "goal", "finish", "reserved")) >= 5, seen


def check_against_enumeration(mission, seed, backend):
    """Gives the names of the cases that the mission has."""
    mdp, listing = stapu.SymbolicTeamMdp(mission), Listing(mission)
    reachable = listing.reachable()
    assert type(mdp.bdd).__module__ == f"dd.{backend}"
    assert mdp.initial == encode(mdp, listing.initial)
    assert mdp.reachable == encode(mdp, reachable)
    assert mdp.goal == encode(mdp, filter(listing.is_goal, listing.states))
    assert mdp.count_states(mdp.bdd.true) == len(listing.states)
    assert mdp.count_states(mdp.reachable) == len(reachable)
    successors = {state: listing.successors(state) for state in listing.states}
    assert mdp.count_transitions(mdp.reachable) == sum(len(successors[s]) for s in reachable)
    pairs = mdp.bdd.count(mdp.transitions, nvars=2 * len(mdp.variables))
    assert pairs == mdp.count_transitions(mdp.bdd.true) == sum(map(len, successors.values()))
    for state in random.Random(seed).choices(listing.states, k=5):
        point, move = encode(mdp, [state]), mdp.moves[mission.robots[state[0]].name]
        assert mdp.image(point, move) == encode(mdp, listing.moves(state))
        assert mdp.image(point, mdp.switch) == encode(mdp, listing.switches(state))
        assert mdp.preimage(point) == encode(mdp, [s for s in successors if state in successors[s]])
    cases = {
        "switch": any(map(listing.switches, reachable)),
        "goal": any(map(listing.is_goal, reachable)),
        "finish": any(robot.finish for robot in mission.robots),
        "reserved": any(len(crew) < len(mission.robots) for crew in listing.crews),
    }
    return [case for case, occurs in cases.items() if occurs]


def test_the_goal_is_reachable_if_the_planner_finds_a_chance():
    seen = Counter()
    for seed in range(30):
        mission = random_mission(seed, general=seed % 2, finishes=True, reserved=True)
        mdp = stapu.SymbolicTeamMdp(mission)
        has_chance = stapu.plan(mission, "explicit", 0).team_probability > 0
        assert (mdp.reachable & mdp.goal != mdp.bdd.false) == has_chance, seed
        seen[has_chance] += 1
    assert min(seen[True], seen[False]) >= 5, seen


@pytest.mark.parametrize("seed", range(10))
def test_names_a_set_of_states(seed, backend):
    mission = random_mission(seed, tasks=2)
    mdp, last = stapu.SymbolicTeamMdp(mission), len(mission.robots) - 1
    final = mission.tasks[0].dfa.final
    named = [s for s in Listing(mission).states if s[:2] == (last, 1) and s[3][0] == final]
    assert mdp.where(robot=f"r{last + 1}", place="p1", done=["t1"]) == encode(mdp, named)
    assert mdp.where(done="t1") == mdp.where(done=["t1"])
    assert mdp.where() == mdp.states


def test_variables_are_interleaved_in_the_order_asked_for(backend):
    mission = stapu.load_mission(SPECS / "first.toml")
    mdp = stapu.SymbolicTeamMdp(mission, order=["count", "mail", "sample"])
    assert mdp.task_variables == {"count": ("done2",), "mail": ("done0",), "sample": ("done1",)}
    assert mdp.variables[-3:] == ("done2", "done0", "done1")
    interleaved = [copy for pair in mdp.primed.items() for copy in pair]
    assert sorted(mdp.bdd.vars, key=mdp.bdd.level_of_var) == interleaved


def test_bad_arguments(backend):
    mission = stapu.load_mission(SPECS / "first.toml")
    mdp, other = stapu.SymbolicTeamMdp(mission), stapu.SymbolicTeamMdp(mission)
    with pytest.raises(stapu.InputError, match="Did you mean 'ada'"):
        mdp.where(robot="adda")
    with pytest.raises(stapu.InputError, match="Did you mean 'dock'"):
        mdp.where(place="Dock")
    with pytest.raises(stapu.InputError, match="Did you mean 'mail'"):
        mdp.where(done=["mails"])
    with pytest.raises(stapu.InputError, match="cannot depend on"):
        mdp.count_states(mdp.switch)
    with pytest.raises(stapu.InputError, match="this team MDP's"):
        mdp.image(other.initial)
    with pytest.raises(stapu.InputError, match="this team MDP's"):
        mdp.preimage(mdp.goal, other.switch)


def test_the_example_in_the_docs_runs_with_no_complaint_from_dd(backend):
    script = re.search(r"```python\n(.*?)```", (ROOT / "docs/inspect.md").read_text(), re.DOTALL)[1]
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=ROOT)
    assert (result.returncode, result.stderr) == (0, b"")


@needs_shared
def test_reachable_states_of_forty_tasks_are_a_fixed_point():
    pytest.importorskip("dd.cudd")
    mission = stapu.load_mission(SHARED / "cases/scale/broughton-40.toml")
    mdp = stapu.SymbolicTeamMdp(mission, backend="cudd")
    assert mdp.initial | mdp.image(mdp.reachable) == mdp.reachable
    assert mdp.count_states(mdp.reachable) > 10**12
