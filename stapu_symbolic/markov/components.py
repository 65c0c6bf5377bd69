"""The graph structure of an MDP, in which a move is just its set of possible successors."""

from collections.abc import Callable, Collection, Iterable, Mapping

from ..budget import Budget


def reachable(starts: Iterable[int], successors: Callable[[int], Iterable[int]]) -> set[int]:
    """The starts, and all the states that they lead to."""
    seen = set(starts)
    stack = list(seen)
    while stack:
        for target in successors(stack.pop()):
            if target not in seen:
                seen.add(target)
                stack.append(target)
    return seen


def strong_components(
    successors: Mapping[int, Iterable[int]], budget: Budget | None = None
) -> dict[int, int]:
    """For each state, a number that it shares with the states that it can reach and return from.

    The states come in the order of these numbers, and no move leads to a greater one. This is
    Tarjan's algorithm (1972), written out because importing networkx takes longer than most plans.
    """
    component: dict[int, int] = {}
    low: dict[int, int] = {}  # the lowest place on the stack that a state is known to reach
    stack: list[int] = []
    for root in successors:
        if root in low:
            continue
        low[root] = 0
        stack.append(root)
        path = [(root, 0, iter(successors[root]))]
        while path:
            if budget and not len(low) % 256:
                budget.check()
            state, place, targets = path[-1]
            for target in targets:
                if target not in low:
                    low[target] = len(stack)
                    path.append((target, len(stack), iter(successors.get(target, ()))))
                    stack.append(target)
                    break
                if low[target] < low[state] and target not in component:
                    low[state] = low[target]
            else:
                path.pop()
                if low[state] == place:
                    component.update(dict.fromkeys(stack[place:], len(component)))
                    del stack[place:]
                elif low[state] < low[parent := path[-1][0]]:
                    low[parent] = low[state]
    return component


def end_components(
    moves: Mapping[int, Iterable[Collection[int]]], budget: Budget | None = None
) -> dict[int, int]:
    """The maximal sets in which a policy can stay for ever and visit every state.

    Gives each state of such a set the set's number. Pass only moves that cannot fail. Moves that
    may leave their strong component are dropped until none is left (de Alfaro, 1997).
    """
    kept = {state: list(options) for state, options in moves.items()}
    while True:
        targets = {state: {target for move in kept[state] for target in move} for state in kept}
        component = strong_components(targets, budget)
        inner = {
            state: [move for move in options if all(component[t] == component[state] for t in move)]
            for state, options in kept.items()
        }
        if inner == kept:
            return {state: component[state] for state, options in kept.items() if options}
        kept = inner
