"""Puts robots, tasks, failure points and the hazard on a map.

Each takes the first few of a list that the seed shuffles. So on a map of fixed size, a mission
with more tasks or failure points contains the one with fewer, and a series measures one thing.
"""

from typing import NamedTuple

from ..errors import InputError
from .chance import Chance
from .layouts import KINDS, Layout
from .recipe import Recipe

_EVEN_SUCCESS = 0.998
_LEAST_VARIED_SUCCESS = 0.99


class Placement(NamedTuple):
    layout: Layout
    starts: list[str]
    targets: list[str]
    success: dict[str, float]  # by failure point
    hazard: str | None
    legged_success: dict[str, float] | None  # on the second map of a mixed team
    slips: list[tuple[str, str, str]]  # where a dash begins, where it aims, and where it may end


def place(recipe: Recipe) -> Placement:
    """Raises InputError if the map is too small for what is to go on it."""
    layout = KINDS[recipe.kind].build(recipe.size, Chance(recipe.seed, "map"))
    hazard = _hazard(recipe, layout) if recipe.hazard else None
    starts = _starts(recipe, layout, hazard)
    targets = _targets(recipe, layout, hazard, set(starts))
    chances = _small_risks if recipe.risks else _failure_points
    success = chances(recipe, layout, "")
    legged = chances(recipe, layout, " on legs") if recipe.mixed_team else None
    return Placement(layout, starts, targets, success, hazard, legged, _slips(recipe, layout))


def _hazard(recipe: Recipe, layout: Layout) -> str:
    """A place that the robots can do without, so that the mission stays possible."""
    import networkx

    needed = set(networkx.articulation_points(networkx.Graph(edge[:2] for edge in layout.edges)))
    places = Chance(recipe.seed, "hazard").shuffled(layout.positions)
    return next(name for name in places if name not in needed)


def _starts(recipe: Recipe, layout: Layout, hazard: str | None) -> list[str]:
    corridor = [name for name in layout.start_sites if name != hazard]
    if corridor and not recipe.random_starts:
        return [corridor[n * len(corridor) // recipe.robots] for n in range(recipe.robots)]
    anywhere = (name for name in layout.positions if name != hazard)
    sites = Chance(recipe.seed, "starts").shuffled(corridor or anywhere)
    return [sites[number % len(sites)] for number in range(recipe.robots)]


def _targets(recipe: Recipe, layout: Layout, hazard: str | None, starts: set[str]) -> list[str]:
    sites = Chance(recipe.seed, "tasks").shuffled(layout.task_sites or layout.positions)
    # A task at a robot's start is done from the outset, so those places come last.
    sites = sorted((name for name in sites if name != hazard), key=starts.__contains__)
    if len(sites) < recipe.targets:
        what = "tasks" if recipe.targets == recipe.tasks else "places of tasks"
        raise InputError(
            f"this map has room for {len(sites)} {what}, not {recipe.targets}. "
            "Raise --places, or leave it out."
        )
    return sites[: recipe.targets]


def _slips(recipe: Recipe, layout: Layout) -> list[tuple[str, str, str]]:
    if not recipe.slips:
        return []
    neighbours: dict[str, list[str]] = {name: [] for name in layout.positions}
    for first, second, _ in layout.edges:
        neighbours[first].append(second)
        neighbours[second].append(first)
    chance = Chance(recipe.seed, "slips")
    sites = chance.shuffled(name for name, near in neighbours.items() if len(near) > 1)
    if len(sites) < recipe.slips:
        raise InputError(
            f"this map has room for {len(sites)} slips, not {recipe.slips}. "
            "Raise --places, or lower --slips."
        )
    ends = {name: chance.shuffled(neighbours[name]) for name in sites[: recipe.slips]}
    return [(name, near[0], near[1]) for name, near in ends.items()]


def _small_risks(recipe: Recipe, layout: Layout, stream: str) -> dict[str, float]:
    if recipe.risks == "even":
        return dict.fromkeys(layout.positions, recipe.success or _EVEN_SUCCESS)
    least = recipe.success or _LEAST_VARIED_SUCCESS
    chance = Chance(recipe.seed, "success" + stream)
    # The cube leaves most places nearly safe, and a few risky.
    drawn = {name: 1 - (1 - least) * chance.between(0, 1) ** 3 for name in layout.positions}
    return {name: max(least, round(success, 5)) for name, success in drawn.items()}


def _failure_points(recipe: Recipe, layout: Layout, stream: str) -> dict[str, float]:
    count = recipe.failure_points
    if count is None:
        count = len(layout.failure_sites) or len(layout.positions) // 2
    if count > len(layout.positions):
        raise InputError(
            f"this map has {len(layout.positions)} places, too few for {count} failure points. "
            "Raise --places, or lower --failure-points."
        )
    usual = set(layout.failure_sites)
    sites = Chance(recipe.seed, "failure points" + stream).shuffled(layout.positions)
    sites.sort(key=lambda name: name not in usual)
    least = recipe.success or KINDS[recipe.kind].success
    chance = Chance(recipe.seed, "success" + stream)
    chosen = {
        name: max(least, round(chance.between(least, 1), 6)) if recipe.varied else least
        for name in sites[:count]
    }
    return {name: chosen[name] for name in layout.positions if name in chosen}
