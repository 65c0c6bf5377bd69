"""Seeded missions that invite every shortcut, and break what each assumes as often.

The map is a loop of hubs with dead ends of mixed depth and risk.
"""

import random
from dataclasses import replace
from itertools import pairwise

from .missions import action, edge, mission

EITHER_OR = ["F {a} | F {b}", "F {a} | F ({b} & F {c})", "F {a} | F ({h} & F {g})"]
ORDERED = ["F ({a} & F {b})", "F ({h} & F {a})", "F ({a} & F {h})", "F {a} & F {b}"]
UNTIL = ["!{b} U {a}", "!{g} U {a}", "F ({b} & (!{c} U {a}))"]
# A task that every other label sets back rules out most shortcuts, so there are fewer of those.
NEXT = ["F ({a} & X F {a})", "F ({h} & X F {g})", "F {a} | F ({h} & X F {h})"] * 3
NEXT += ["F ({a} & X {a})", "F ({h} & X {g})", "F {a} | F ({h} & X {g})"]
RULES = ["G !{x}", "G !{x}", "G ({x} -> X !{x})", "G ({a} -> X !{a})", "!{x} W {a}"]


def branched_mission(seed, tasks=13, *, visits_only=False):
    """It has a safety rule and, unless `visits_only`, a task of each of the four kinds above.

    Some missions have a finish, a task that is kept for one robot, or an action that slips.
    """
    rng = random.Random(seed)
    chances = rng.choice([[0.9], [0.9, 0.8, 1.0], [0.99, 0.95, 0.9, 0.6], [1.0, 1.0, 0.9, 0.5]])

    def link(one, other):
        return [
            edge(*way, rng.choice(chances), one_way=True) for way in ((one, other), (other, one))
        ]

    hubs = ["h0", "h1", "h2"]
    edges = [*link("h0", "h1"), *link("h1", "h2"), *link("h2", "x"), *link("x", "h0")]
    leaves, inner = [], []
    for number in range(tasks - rng.randint(0, 1)):
        path = [rng.choice(["h0", "h0", "h0", "h1"])]
        path += [f"d{number}_{depth}" for depth in range(rng.choice([1, 1, 1, 2]))]
        for outer, place in pairwise(path):
            edges += link(outer, place)
        leaves.append(path[-1])
        inner += path[1:-1]
    if rng.random() < 0.2:  # a way out that makes two dead ends none
        edges.append(edge(*rng.sample(leaves, 2), rng.choice(chances), one_way=True))

    def formula(shape, place):
        others = [other for other in [*leaves[:3], *inner[:2], "h2"] if other != place]
        (b, c), (h, g) = rng.sample(others, 2), rng.choice([("h1", "h2"), ("h2", "h1")])
        return shape.format(a=place, b=b, c=c, h=h, g=g, x="x")

    kinds = [["F ({a} | {b})"]] if visits_only else [EITHER_OR, ORDERED, UNTIL, NEXT]
    shapes = [*map(rng.choice, kinds), *["F {a}"] * (tasks - len(kinds))]
    places = [*leaves, rng.choice([*leaves, *inner, *inner])]
    goals = [formula(shape, place) for shape, place in zip(shapes, places, strict=False)]
    starts = [rng.choice(rng.choice([hubs, hubs, leaves])) for _ in range(rng.choice([1, 2, 2, 3]))]
    slips = [action("h2", {"h0": 0.5, "h2": 0.375}, 0.125)] * (rng.random() < 0.1)
    rule = formula(rng.choice(RULES), rng.choice(leaves))
    found = mission(starts, rng.sample(goals, tasks), rule, edges=edges, actions=slips)
    return _restricted(found, rng)


def _restricted(plain, rng):
    robots, jobs = plain.robots, list(plain.tasks)
    index = robots[0].model.index
    if (draw := rng.random()) < 0.1:
        robots = tuple(replace(robot, finish=frozenset({robot.start})) for robot in robots)
    elif draw < 0.25:
        finish = frozenset({index["h0"], *rng.sample(range(len(index)), len(index) * 2 // 3)})
        robots = tuple(replace(robot, finish=finish) for robot in robots)
    if rng.random() < 0.1:
        jobs[0] = replace(jobs[0], robots=frozenset({rng.choice(robots).name}))
    return replace(plain, robots=robots, tasks=tuple(jobs))
