"""Seeded small missions with mixed LTL."""

import random
from dataclasses import replace

from stapu_symbolic.logic.parser import parse_formula
from stapu_symbolic.model.mission import Mission, Task
from stapu_symbolic.model.robot import Action, Robot, RobotModel

VISITS = ["F {a}"]
MONOTONE = [*VISITS, "F ({a} & F {b})", "F {a} & F {b}", "F ({a} | {b})", "F {a} | F {b}"]
MIXED = [*MONOTONE, *VISITS, "!{a} U {b}", "F ({a} & X {b})", "F ({a} & X {a})", "X X F {a}"]
BOUNDED = [*VISITS, "F<=2 {a}", "F[3..4] {a}", "F ({a} & F<=2 {b})", "!{a} U<=3 {b}", "F[2..2] {a}"]
BOUNDED_RULES = [None, "G<=3 !{a}", "G ({a} -> F<=2 {b})", "G[2..4] !{a}"]
RULES = [None, None, "G !{a}", "G ({a} -> X !{a})", "G ({a} -> X !{b})", "!{a} W {b}"]


def random_model(rng, size, general, risky=False):
    actions = [{} for _ in range(size)]
    pairs = [(place, rng.randrange(place)) for place in range(1, size)]
    pairs += [tuple(rng.sample(range(size), 2)) for _ in range(rng.randint(0, 3))]
    for pair in pairs:
        chances = [1.0] if rng.random() < 0.25 else [1.0, 0.9, 0.9, 0.8, 0.8, 0.5]
        chances = [0.9, 0.8, 0.8, *chances[-1:]] if risky else chances
        for source, target in [pair] if rng.random() < 0.1 else [pair, pair[::-1]]:
            chance = rng.choice(chances)
            cost = float(rng.randint(0, 5))
            actions[source][f"p{target}"] = (cost, ((target, chance),), 1 - chance)
    for number in range(rng.randint(1, 4) if general else 0):
        fail = rng.choice([0.0, 0.0, 0.0625, 0.25])
        first, second = rng.sample(range(size), 2)
        outcomes = ((first, 0.625), (second, 0.375 - fail))
        actions[rng.randrange(size)][f"hop{number}"] = (float(rng.randint(0, 5)), outcomes, fail)
    return RobotModel(
        tuple(f"p{place}" for place in range(size)),
        tuple(frozenset({f"p{place}"}) for place in range(size)),
        tuple(tuple(Action(name, *rest) for name, rest in here.items()) for here in actions),
    )


def random_mission(
    seed,
    *,
    general=False,
    shapes=MIXED,
    rules=RULES,
    robots=3,
    tasks=3,
    places=6,
    finishes=False,
    reserved=False,
    risky=False,
    least=1,
):
    """`robots`, `tasks` and `places` are upper bounds, and `least` a lower one for the first two.

    With `finishes` some robots get a finish, and with `reserved` some tasks name their robots.
    With `risky` few moves are safe, so that few values are 1.
    Places are mostly chosen so that there is work to do and a chance to do it.
    """
    rng = random.Random(seed)
    size = rng.randint(min(4, places), places)
    models = [random_model(rng, size, general, risky) for _ in range(rng.choice([1, 1, 2]))]
    team = tuple(
        Robot(f"r{number + 1}", rng.choice(models), rng.randrange(size))
        for number in range(rng.randint(least, robots))
    )
    starts, hazards = {robot.start for robot in team}, set()

    def place(avoided, among=range(size)):
        preferred = [number for number in among if number not in avoided]
        return rng.choice(preferred if preferred and rng.random() < 0.95 else among)

    def formula(shape, first):
        others = [number for number in range(size) if number != first]
        near = [action.outcomes[0][0] for action in models[0].actions[first]]
        near = [number for number in near if number != first and "& X {b}" in shape]
        second = place(starts | hazards, near or others)
        return parse_formula(shape.format(a=f"p{first}", b=f"p{second}"))

    rule = rng.choice(rules)
    if rule:
        junctions = {number for number in range(size) if len(models[0].actions[number]) > 1}
        hazard = place(starts, [n for n in range(size) if n not in junctions] or range(size))
        hazards.add(hazard)
        rule = formula(rule, hazard if "->" not in rule else place(set()))
    jobs = tuple(
        Task(f"t{number + 1}", formula(rng.choice(shapes), place(starts | hazards)))
        for number in range(rng.randint(least, tasks))
    )
    if finishes:
        ends = [frozenset({place(hazards), place(hazards)}), frozenset({place(hazards)}), None]
        team = tuple(replace(r, finish=rng.choice([*ends, frozenset({r.start})])) for r in team)
    if reserved:
        names = [robot.name for robot in team]
        crews = [frozenset(rng.sample(names, rng.randint(1, len(names)))) for _ in jobs]
        jobs = tuple(replace(job, robots=crew) for job, crew in zip(jobs, crews, strict=True))
    return Mission(team, jobs, rule)
