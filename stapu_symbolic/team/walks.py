"""Orders of a map's regions, which give the order of the variables and of the updates."""

from collections.abc import Callable, Sequence

from ..budget import Budget

Neighbours = Sequence[Sequence[int]]


def breadth_first(neighbours: Neighbours, budget: Budget | None = None) -> list[int]:
    """From a far end of the map. It crosses a grid as a straight front."""
    return _each_piece(neighbours, _spread, budget)


def tour(neighbours: Neighbours, budget: Budget | None = None) -> list[int]:
    """Depth first from a far end, small branches first, listing regions on the way back too."""
    return _each_piece(neighbours, _down_and_back, budget)


def depth_first(neighbours: Neighbours, budget: Budget | None = None) -> list[int]:
    """The regions in the order in which the `tour` first meets them."""
    return list(dict.fromkeys(tour(neighbours, budget)))


def widths(neighbours: Neighbours, order: Sequence[int]) -> list[int]:
    """For each cut of the order, how many regions before it have a neighbour after it.

    A diagram must remember how routes cross each cut, so its size is exponential in these.
    """
    position = {region: index for index, region in enumerate(order)}
    closing = [0] * len(order)
    result, width = [], 0
    for index, region in enumerate(order):
        closing[max([index, *(position[other] for other in neighbours[region])])] += 1
        width += 1 - closing[index]
        result.append(width)
    return result


def _each_piece(
    neighbours: Neighbours, walk: Callable[[Neighbours, int], list[int]], budget: Budget | None
) -> list[int]:
    order: list[int] = []
    seen: set[int] = set()
    for region in range(len(neighbours)):
        if region not in seen:
            far_end = region
            for _ in range(2):  # the farthest region, and then the farthest from that
                far_end = _spread(neighbours, far_end)[-1]
                if budget:
                    budget.check()
            piece = walk(neighbours, far_end)
            order += piece
            seen.update(piece)
    return order


def _spread(neighbours: Neighbours, root: int) -> list[int]:
    order, seen = [root], {root}
    for region in order:
        new = [other for other in neighbours[region] if other not in seen]
        order += sorted(new, key=lambda other: len(neighbours[other]))
        seen.update(new)
    return order


def _down_and_back(neighbours: Neighbours, root: int) -> list[int]:
    children: dict[int, list[int]] = {}
    stack = [(root, root)]
    while stack:
        region, parent = stack.pop()
        if region not in children:
            children[region] = []
            if region != root:
                children[parent].append(region)
            stack += [(other, region) for other in reversed(neighbours[region])]
    size: dict[int, int] = {}
    for region in reversed(children):
        size[region] = 1 + sum(size[child] for child in children[region])
        children[region].sort(key=size.__getitem__, reverse=True)
    walk, path, passed = [], [root], set()
    while path:
        walk.append(path[-1])
        if path[-1] not in passed:
            passed.add(path[-1])
            # A glance across each edge that closes a cycle lets values cross it in this same tour.
            closing = [n for n in neighbours[path[-1]] if n in passed and n not in path[-2:]]
            walk += [region for other in closing for region in (other, path[-1])]
        if children[path[-1]]:
            path.append(children[path[-1]].pop())
        else:
            path.pop()
    return walk
