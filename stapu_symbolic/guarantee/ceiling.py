"""An upper bound on the chance of success of any joint policy.

A robot survives until the risk of its moves, -ln p, passes a threshold drawn from Exp(1). So the
failures of a team are a Poisson process in the risk that it has run. If every successful run takes
a risk of R or more, the last of n robots must not fail before R: no policy beats P(Poisson(R) < n).
"""

import math

from ..budget import Budget
from ..markov.precision import PRECISION, rounded
from ..markov.search import BestFirst
from ..policy.data import PolicyData
from ..semantics.progress import DONE
from ..semantics.rules import Local
from ..team.team import Team
from .takeover.roads import Roads, team_roads


def ceiling(policy: PolicyData) -> float:
    """From the policy's origin. 1 where nothing better is known."""
    rules, origin = policy.rules, policy.origin
    if verdict := rules.verdict(origin):
        return float(verdict == "succeeded")
    alive = {robot: local for robot, local in enumerate(origin.robots) if local}
    risk = _risk_of_a_plan(policy)
    if rules.mission.safety or any(kind.finish is not None for kind in rules.kinds) or not risk:
        roads = team_roads(Team(rules, origin, Budget()))
        # Had each robot that failed gone to rest instead, the run would be a team plan.
        ways_home = sum(max(roads[robot].home_risks) for robot in alive)
        risk = risk - ways_home if ways_home < math.inf else 0.0
        open_tasks = rules.bits.all_done & ~origin.done
        risk = max(risk, _risk_of_farthest(roads, alive, open_tasks))
    return min(rounded(_fewer_failures(risk, len(alive)) * (1 + 2 * PRECISION)), 1.0)


def _risk_of_a_plan(policy: PolicyData) -> float:
    """At least. With general robots a lucky run can take less than the best plan expects."""
    if policy.team_bound is None or not policy.mission.is_move_or_fail:
        return 0.0
    return -math.log(policy.team_bound) if policy.team_bound else math.inf


def _risk_of_farthest(roads: list[Roads], alive: dict[int, Local], tasks: int) -> float:
    """The least risk by which each task's last place can be reached, with the luckiest outcomes."""
    search = BestFirst[tuple[Roads, int], float, None](roads[0].graph.budget)
    for robot, local in alive.items():
        search.start((roads[robot], roads[robot].graph.node(local)), 0.0)
    for (kind, node), risk in search:
        graph = kind.graph
        effect = graph.effects[node]
        tasks &= ~effect.finishes & ~sum(1 << t for t, table in effect.tables if DONE in table)
        if not tasks:
            return risk
        actions = graph.model.actions[graph.nodes[node][0]]
        for move in graph.moves[node]:
            fail = 0.0 if move.action is None else actions[move.action].distribution()[1]
            added = -math.log1p(-fail) if fail < 1 else 0.0  # 1 by rounding alone
            for target, _ in move.outcomes:
                search.offer((kind, target), risk + added, None)
    return math.inf


def _fewer_failures(risk: float, robots: int) -> float:
    """P(Poisson(risk) < robots)."""
    if risk in (0, math.inf):
        return float(risk == 0)
    terms = (lost * math.log(risk) - risk - math.lgamma(lost + 1) for lost in range(robots))
    return math.fsum(map(math.exp, terms))
