"""The relations that let a waiting robot begin once its part is known; see `Plan.advance`.

A robot's *hand-overs* are the sets of done tasks that the robots before it may still leave to it.
They depend on those robots' cursors, so they are worked out from the first robot to the last.
"""

from collections import defaultdict
from collections.abc import Hashable

from ...diagrams.weighted import Diagram
from ...policy.plan import WAITING
from ..tracks import Tracks
from .product import Product

# A partition of the joint states, by one robot's hand-overs in them.
StatesByHandOvers = dict[frozenset[int], Diagram]


def releases(product: Product) -> list[tuple[Tracks, Diagram]]:
    """For each robot that waits at the start, a relation to apply after every step."""
    waiting = [robot for robot in product.robots if robot.all[0].cursor == WAITING]
    relations: list[tuple[Tracks, Diagram]] = []
    partition = {frozenset({product.plan.start.done}): product.everything}
    for robot in product.robots:
        if robot in waiting:
            relations.append((robot, _release(product, robot, partition)))
        if len(relations) == len(waiting):
            break
        partition = _for_next_robot(product, robot, partition)
    return relations


def _release(product: Product, robot: Tracks, partition: StatesByHandOvers) -> Diagram:
    """Moves a waiting cursor to the entry that its hand-overs select. Other tracks stay."""
    states_by_entry = defaultdict(list)  # the entry is WAITING while the hand-overs disagree
    for hand_overs, states in partition.items():
        states_by_entry[robot.part.entry(hand_overs)].append(states)

    staying, waiting = {}, {}
    for number, track in enumerate(robot.all):
        if track.cursor == WAITING and track.local and not product.rules.violates(track.local):
            waiting[number] = track
        else:
            staying[number, number] = 1.0

    relation = product.relation(robot, staying)
    for entry, sets in states_by_entry.items():
        beginning = {
            (number, robot.number(track._replace(cursor=entry))): 1.0
            for number, track in waiting.items()
        }
        relation = relation.maximum(product.any_of(sets) * product.relation(robot, beginning))
    return relation


def _for_next_robot(
    product: Product, robot: Tracks, partition: StatesByHandOvers
) -> StatesByHandOvers:
    """The partition by the next robot's hand-overs, from that by this robot's."""
    pieces = defaultdict(list)
    for numbers in _tracks_that_promise_the_same(robot):
        product.budget.check()
        cursor = robot.all[numbers[0]].cursor
        sets_by_result = defaultdict(list)
        for hand_overs, states in partition.items():
            sets_by_result[robot.part.hand_over(hand_overs, cursor)].append(states)
        on_these_tracks = product.function(robot, dict.fromkeys(numbers, 1.0))
        for hand_overs, sets in sets_by_result.items():
            pieces[hand_overs].append(product.any_of(sets) * on_these_tracks)
    return {hand_overs: product.any_of(sets) for hand_overs, sets in pieces.items()}


def _tracks_that_promise_the_same(robot: Tracks) -> list[list[int]]:
    """The tracks' numbers, in groups that `Part.hand_over` cannot tell apart."""
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for number, (cursor, _, _) in enumerate(robot.all):
        promise = robot.part.contributions[cursor] if cursor >= 0 else cursor
        groups[promise].append(number)
    return list(groups.values())
