"""The rules of `Plan.advance` and `Rules.verdict`, as sets of joint states."""

from collections import defaultdict

from ...diagrams.weighted import Diagram
from ...policy.plan import ASTRAY
from ..tracks import Tracks, may_do_without
from .product import Product


def endings(product: Product) -> tuple[Diagram, Diagram, Diagram]:
    """Where the mission has succeeded, where the plan goes on, and the reallocation states."""
    rules, where, robots = product.rules, product.where, product.robots

    def resting(robot: Tracks) -> Diagram:
        return where(robot, lambda track: not track.local or rules.rests(robot.index, track.local))

    def acting(robot: Tracks) -> Diagram:
        return where(robot, lambda track: track.local and robot.part.step(track.cursor))

    safe = product.all_of(
        where(robot, lambda t: not (t.local and rules.violates(t.local))) for robot in robots
    )
    succeeded = product.with_done(rules.bits.all_done) * product.all_of(map(resting, robots))
    alive = product.any_of(where(robot, lambda track: track.local) for robot in robots)
    undecided = product.without(safe * alive, succeeded)
    broken = product.any_of(_breaking(product, robot) for robot in robots)
    going = product.without(undecided * product.any_of(map(acting, robots)), broken)
    return succeeded, going, product.without(undecided, going)


def _breaking(product: Product, robot: Tracks) -> Diagram:
    """The robot is astray, or has failed while it owes a task that nobody has done."""
    by_others = may_do_without(robot, product.robots)
    owing: dict[int | None, dict[int, float]] = defaultdict(dict)  # None: nobody can make up for it
    for number, (cursor, local, done) in enumerate(robot.all):
        owed = 0 if local else robot.part.owed(cursor) & ~done
        if owed and not owed & ~by_others:
            owing[owed][number] = 1.0
        elif owed or cursor == ASTRAY:
            owing[None][number] = 1.0
    return product.any_of(
        product.without(
            product.function(robot, tracks), product.with_done(owed) if owed else product.nothing
        )
        for owed, tracks in owing.items()
    )
