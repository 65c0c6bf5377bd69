"""Turns the automaton of a progression into the minimal DFA of its good prefixes."""

from collections import defaultdict

from ..diagrams.bdd import Bdd
from ..diagrams.guard import Guard
from .progression import RawDfa

Transitions = tuple[tuple[tuple[Guard, int], ...], ...]


def minimise(raw: RawDfa) -> tuple[Transitions, int | None]:
    """The edges of the minimal DFA, numbered breadth first, and its final state."""
    blocks = _equivalent_states(raw)
    member = {block: state for state, block in enumerate(blocks)}
    queue, numbers, transitions = [blocks[0]], {blocks[0]: 0}, []
    for block in queue:
        edges = []
        for target, guard in _merge(raw.transitions[member[block]], blocks).items():
            if target not in numbers:
                numbers[target] = len(queue)
                queue.append(target)
            edges.append((Guard.freeze(raw.manager, guard), numbers[target]))
        transitions.append(tuple(edges))
    return tuple(transitions), None if raw.satisfied is None else numbers[blocks[raw.satisfied]]


def _equivalent_states(raw: RawDfa) -> list[int]:
    """By state, its block. This is partition refinement with whole guards as signatures.

    As in Hopcroft's algorithm, the largest piece of a block keeps its number, and only the
    predecessors of the other pieces are looked at again. A countdown of n steps takes n rounds.
    """
    predecessors = _predecessors(raw)
    good = _good_states(raw, predecessors)
    stale = set(range(len(raw.transitions)))
    members = [stale - good, good]
    blocks = [int(state in good) for state in range(len(raw.transitions))]
    while stale:
        pieces: dict[int, dict[object, set[int]]] = defaultdict(lambda: defaultdict(set))
        for state in stale:
            signature = frozenset(_merge(raw.transitions[state], blocks).items())
            pieces[blocks[state]][signature].add(state)
        stale = set()
        for block, by_signature in pieces.items():
            # The states that were not stale lead to no new block, and so form one more piece.
            for piece in by_signature.values():
                members[block] -= piece
            *smaller, members[block] = sorted([members[block], *by_signature.values()], key=len)
            for piece in filter(None, smaller):
                for state in piece:
                    blocks[state] = len(members)
                    stale.update(predecessors[state])
                members.append(piece)
    return blocks


def _predecessors(raw: RawDfa) -> list[list[int]]:
    predecessors: list[list[int]] = [[] for _ in raw.transitions]
    for state, edges in enumerate(raw.transitions):
        for target in edges:
            predecessors[target].append(state)
    return predecessors


def _merge(edges: dict[int, Bdd], blocks: list[int]) -> dict[int, Bdd]:
    merged: dict[int, Bdd] = {}
    for target, guard in edges.items():
        block = blocks[target]
        merged[block] = merged[block] | guard if block in merged else guard
    return merged


def _good_states(raw: RawDfa, predecessors: list[list[int]]) -> set[int]:
    """The states from which every word satisfies the formula: `X a | X !a` is done at once."""
    if raw.satisfied is None:
        return set()
    undecided = [len(edges) for edges in raw.transitions]
    good = [raw.satisfied]
    for state in good:
        for source in predecessors[state]:
            undecided[source] -= 1
            if undecided[source] == 0 and source != raw.satisfied:
                good.append(source)
    return set(good)
