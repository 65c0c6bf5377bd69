"""Step bounds from a file to a probability, against references that use none of our automata."""

import math
import random
from functools import cache

from support.missions import edge, mission
from support.shared import close_to
from support.storm import needs_storm, storm_value

import stapu_symbolic as stapu
from stapu_symbolic.views.prism.team_mdp import export_team_mdp

PLACES = 5


def likeliest_walk(chances, first, last, avoid, goal):
    """The best chance of `!avoid U[first..last] goal` from place 0, over all walks and waits."""

    @cache
    def best(place, step):
        if place == goal and step >= first:
            return 1.0
        if place == avoid or step == last:
            return 0.0
        moves = [(to, chance) for (at, to), chance in chances.items() if at == place]
        return max(chance * best(to, step + 1) for to, chance in [(place, 1.0), *moves])

    return best(0, 0)


def test_specs_and_property_files_against_all_walks(load_prism):
    rng, binding = random.Random(3), 0
    for _ in range(40):
        chances = {(at, at + 1): 0.95 for at in range(PLACES - 1)}
        chances |= {tuple(rng.sample(range(PLACES), 2)): rng.choice([0.3, 0.6])}
        first, goal = rng.choice([0, 0, 1, 2]), rng.choice([3, 4, 4])
        chances[rng.randrange(2), goal] = 0.4  # a risky short cut
        last, avoid = first + rng.randint(1, 2), rng.choice([None, None, None, 2])
        expected = likeliest_walk(chances, first, last, avoid, goal)
        binding += 0 < expected < likeliest_walk(chances, 0, 9, avoid, goal)
        before = "F" if avoid is None else f'!"p{avoid}" U'
        edges = [edge(f"p{at}", f"p{to}", p, one_way=True) for (at, to), p in chances.items()]
        spec = mission(["p0"], [f"{before}[{first}..{last}] p{goal}"], edges=edges)
        commands = (f"[] s={a} -> {p}:(s'={b}) + 1-{p}:(s'=-1);" for (a, b), p in chances.items())
        labels = (f'label "p{at}" = s={at};' for at in range(PLACES))
        model = f"module m s:[-1..4] init 0; {' '.join(commands)} endmodule {' '.join(labels)}"
        prism = load_prism(model, prop=f'Pmax=? [ {before}[{first},{last}] "p{goal}" ]')
        for read in (spec, prism):
            assert stapu.plan(read, reallocations=0).team_probability == close_to(expected)
    assert binding >= 10


SLOW = """mdp module m s : [0..2]; [try] s<2 -> 0.002:(s'=s+1) + 0.998:true; endmodule
label "goal" = s=2;"""


def test_a_thousand_steps_in_a_property_file(load_prism, tmp_path):
    read = load_prism(SLOW, prop='const k = 500; Pmax=? [ F<=2*k "goal" ]')
    two_successes = 1 - sum(math.comb(1000, n) * 0.002**n * 0.998 ** (1000 - n) for n in (0, 1))
    stapu.plan(read).policy.save(tmp_path / "p.json")
    assert stapu.load_policy(tmp_path / "p.json").guarantee == close_to(two_successes)


@needs_storm
def test_storm_confirms_the_export_of_a_thousand_steps():
    edges = [edge(f"p{at}", f"p{at + 1}", 0.9) for at in range(3)] + [edge("p0", "p3", 0.5)]
    for formula, expected in [("F[998..1000] p3", 0.9**3), ("F<=2 p3 & G<=1000 !p1", 0.5)]:
        read = mission(["p0"], [formula], edges=edges)
        planned = stapu.plan(read, reallocations=0).team_probability
        assert storm_value(export_team_mdp(read)) == close_to(expected) == planned
