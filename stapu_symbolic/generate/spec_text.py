"""A generated mission as the text of a spec file."""

from collections.abc import Iterator
from itertools import islice

from .layouts import KINDS, Edge
from .placement import Placement, place
from .recipe import Recipe


def generate_spec(recipe: Recipe) -> str:
    """Equal recipes give equal text. Raises InputError if the map is too small for the rest."""
    placement = place(recipe)
    header = [f"# {KINDS[recipe.kind].summary}. Made by:", f"#   {recipe.command}", ""]
    maps = [*_map(placement, "map", placement.success)]
    if placement.legged_success is not None:
        maps += ["", *_map(placement, "maps.legged", placement.legged_success)]
    return "\n".join([*header, *maps, *_robots(placement), *_mission(recipe, placement)]) + "\n"


def _map(placement: Placement, table: str, success: dict[str, float]) -> Iterator[str]:
    yield f"[{table}]"
    yield "edges = [  # both ways; the cost is 1 unless given"
    yield from (f"  {_edge(edge)}," for edge in placement.layout.edges)
    yield "]"
    if placement.slips:
        yield "actions = [  # nearly safe, but the robot may slip to another neighbour"
        for at, aim, other in placement.slips:
            outcomes = f"to = {{ {aim} = 0.85, {other} = 0.1499 }}, fail = 0.0001"
            yield f'  {{ at = "{at}", name = "dash", {outcomes} }},'
        yield "]"
    if success:
        yield f"\n[{table}.success]  # failure points: the chance to survive a move into the place"
        yield from (f"{name} = {chance!r}" for name, chance in success.items())
    if placement.hazard:
        yield f'\n[{table}.labels]\nhazard = ["{placement.hazard}"]'
    yield f"\n[{table}.positions]  # only for pictures"
    for name, (x, y) in placement.layout.positions.items():
        yield f"{name} = [{_coordinate(x)}, {_coordinate(y)}]"


def _edge(edge: Edge) -> str:
    if edge.cost == 1:
        return f'["{edge.first}", "{edge.second}"]'
    return f'{{ from = "{edge.first}", to = "{edge.second}", cost = {edge.cost} }}'


def _coordinate(value: float) -> str:
    return f"{round(value, 2) + 0:.10g}"  # adding 0 turns -0.0 into 0.0


def _robots(placement: Placement) -> Iterator[str]:
    for number, start in enumerate(placement.starts, 1):
        yield f'\n[[robots]]\nname = "r{number}"\nstart = "{start}"'
        if placement.legged_success is not None and number % 2 == 0:
            yield 'map = "legged"'


def _mission(recipe: Recipe, placement: Placement) -> Iterator[str]:
    if placement.hazard:
        yield '\n[mission]\nsafety = "G !hazard"'
    yield "\n[mission.tasks]  # in shuffled order, which tells the planner nothing about the map"
    targets = iter(placement.targets)
    for number, formula in enumerate(recipe.formulas, 1):
        places = islice(targets, formula.count("{}"))
        yield f't{number} = "{formula.format(*places)}"'
