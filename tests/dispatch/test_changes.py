"""Random changes of the world in the middle of random missions."""

import random
from collections import Counter
from dataclasses import replace

import pytest
from support.random_missions import MIXED, random_mission
from support.worst_timing import Traces, check, results, worst_chances

import stapu_symbolic as stapu
from stapu_symbolic.logic.parser import parse_formula
from stapu_symbolic.model.mission import Task


class Site:
    """Tells a dispatcher of each change, and keeps its own account of them."""

    def __init__(self, seed, **kind):
        self.rng, self.closed, self.added = random.Random(seed), set(), 0
        self.mission = random_mission(seed, **kind)
        self.traces = Traces.start(self.mission)
        policy = stapu.plan(self.mission, "search", reallocations=0).policy
        self.fleet = stapu.Dispatcher(policy, replan=seed % 3 > 0)
        self.places = self.mission.robots[0].model.states

    def report(self, number, state):
        self.fleet.report(f"r{number + 1}", None if state is None else self.places[state])
        self.traces = self.traces.after(self.mission, number, state)

    def move(self):
        robot, order = self.rng.choice(sorted(self.fleet.orders().items()))
        number = int(robot[1:]) - 1
        states, chances = zip(*results(self.mission, self.traces, number, order), strict=True)
        source = self.fleet.states[robot]
        assert order == "wait" or not {(source, f"p{state}") for state in states} & self.closed
        self.report(number, self.rng.choices(states, chances)[0])

    def surprise(self):
        number = self.rng.choice([n for n, own in enumerate(self.traces.robots) if own])
        elsewhere = [n for n in range(len(self.places)) if n != self.traces.robots[number][0]]
        self.report(number, self.rng.choice([None, *elsewhere]))

    def close(self):
        actions = self.rng.choice(self.mission.robots).model.actions
        moves = [(a, b) for a, own in enumerate(actions) for act in own for b, _ in act.outcomes]
        move = tuple(self.places[place] for place in self.rng.choice(moves))
        self.fleet.close(*move)
        self.closed.add(move)

    def reopen(self):
        if self.closed:
            before, move = self.fleet.guarantee, self.rng.choice(sorted(self.closed))
            self.fleet.reopen(*move)
            self.closed.remove(move)
            assert self.fleet.guarantee >= before * (1 - 1e-9)

    def add_task(self):
        first, second = self.rng.sample(self.places, 2)
        text, self.added = self.rng.choice(MIXED).format(a=first, b=second), self.added + 1
        task = Task(f"new{self.added}", parse_formula(text))
        self.fleet.add_task(task.name, text)
        self.mission = replace(self.mission, tasks=(*self.mission.tasks, task))
        robots = [
            own and (*own[:2], (*own[2], task.dfa.step(0, {self.places[own[0]]})))
            for own in self.traces.robots
        ]
        is_done = any(own and own[2][-1] == task.dfa.final for own in robots)
        self.traces = Traces(self.traces.done | ({task.name} if is_done else set()), tuple(robots))

    def drop_task(self):
        *kept, last = self.mission.tasks
        if kept and last.name not in self.traces.done:
            before = self.fleet.guarantee
            self.fleet.drop_task(last.name)
            self.mission = replace(self.mission, tasks=tuple(kept))
            robots = tuple(own and (*own[:2], own[2][:-1]) for own in self.traces.robots)
            self.traces = self.traces._replace(robots=robots)
            assert self.fleet.guarantee >= before * (1 - 1e-9)


def examine(seed, seen, **kind):
    site = Site(seed, **kind)
    changes = [site.surprise, site.close, site.close, site.reopen, site.add_task, site.drop_task]
    for _ in range(8):
        if site.fleet.status != "running":
            return
        before, change = site.fleet.orders(), site.rng.choice([site.move] * 3 + changes)
        change()
        check(site.mission, site.fleet, site.traces)
        if change.__name__ in ("reopen", "add_task", "drop_task"):
            assert before.items() <= site.fleet.orders().items()
        seen[change.__name__] += 1
        if site.rng.random() < 0.3 and (
            chances := worst_chances(site.mission, site.fleet, 100, site.traces)
        ):
            assert all(fleet.guarantee <= chance + 1e-9 for fleet, chance in chances)
            seen["promised"] += 0 < site.fleet.guarantee < 1
    for _ in range(1000):
        if site.fleet.status != "running":
            break
        site.move()
        check(site.mission, site.fleet, site.traces)
    seen[site.fleet.status] += 1


@pytest.mark.parametrize("general", [False, True])
def test_every_change_gets_true_orders_and_a_true_guarantee(general):
    seen = Counter()
    for seed in range(70):
        examine(seed, seen, general=general, finishes=seed % 2, reserved=seed % 5 == 0)
    assert seen.pop("running", 0) == 0
    assert len(seen) == 9
    assert min(seen.values()) >= 3
    assert seen["promised"] >= 15
