"""The relations that let a waiting robot begin once its part is known; see `Plan.advance`."""

from collections import defaultdict

from ..diagrams.weighted import Diagram
from ..policy.plan import WAITING
from .product import Product
from .tracks import Tracks

# For each set of hand-overs that is still possible, the joint states in which it is that set.
Possible = dict[frozenset[int], Diagram]


def releases(product: Product) -> list[tuple[Tracks, Diagram]]:
    waiting = [own for own in product.robots if own.all[0].cursor == WAITING]
    relations = []
    possible = {frozenset({product.plan.start.done}): product.everything}
    for own in product.robots if waiting else ():
        if own in waiting:
            relations.append((own, _release(product, own, possible)))
        if own is waiting[-1]:
            break
        possible = _handed_over(product, own, possible)
    return relations


def _release(product: Product, own: Tracks, possible: Possible) -> Diagram:
    known = defaultdict(list)
    for hand_overs, states in possible.items():
        known[own.part.entry(hand_overs)].append(states)
    violates = product.rules.violates
    waiting = set(own.where(lambda t: t.cursor == WAITING and t.local and not violates(t.local)))

    def begin(entry: int) -> Diagram:
        pairs = ((number, own.number(own.all[number]._replace(cursor=entry))) for number in waiting)
        return product.relation(own, dict.fromkeys(pairs, 1.0))

    begun = product.any_of(product.any_of(sets) * begin(entry) for entry, sets in known.items())
    others = {(number, number): 1.0 for number in range(len(own.all)) if number not in waiting}
    return begun.maximum(product.relation(own, others))


def _handed_over(product: Product, own: Tracks, possible: Possible) -> Possible:
    alike: dict[object, list[int]] = defaultdict(list)  # tracks that promise the same
    for number, (cursor, _, _) in enumerate(own.all):
        alike[cursor if cursor < 0 else own.part.contributions[cursor]].append(number)
    after = defaultdict(list)
    for numbers in alike.values():
        before = defaultdict(list)
        for hand_overs, states in possible.items():
            before[own.part.hand_over(hand_overs, own.all[numbers[0]].cursor)].append(states)
        tracks = product.function(own, dict.fromkeys(numbers, 1.0))
        for hand_overs, sets in before.items():
            after[hand_overs].append(product.any_of(sets) * tracks)
    return {hand_overs: product.any_of(sets) for hand_overs, sets in after.items()}
