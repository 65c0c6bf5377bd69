"""Value iteration on one diagram, as in PRISM (de Alfaro, Kwiatkowska, Norman, Parker and Segala,
"Symbolic model checking of probabilistic processes using MTBDDs and the Kronecker representation",
2000). Each sweep updates all states at once:

    V(s) = max( V(s),  max over a of  sum over s' of  T(a, s, s') * V(s') )
"""

from ...diagrams.weighted import Diagram, keep_within
from ...markov.iteration import TwoSidedIteration
from ...markov.precision import AT_REST, BONUS, PRECISION
from ...team.team import Team
from .model import DiagramMdp, TeamDiagrams


class MonolithicIteration:
    """Solves one team MDP. Afterwards `lower` bounds each state's value from below.

    `has_converged` says that an upper bound meets it everywhere. Only a slow cycle prevents that.
    """

    def __init__(self, team: Team, diagrams: TeamDiagrams, mdp: DiagramMdp) -> None:
        self._budget, self._diagrams, self._transitions = team.budget, diagrams, mdp.transitions
        self.sweeps = 0
        self._is_rising = False
        # A value may have to cross a map once for each robot and each bit of the progress.
        places = max(len(robot.model.states) for robot in team.mission.robots)
        depth = places * (len(team.mission.robots) + team.bits.size)
        self._phases = TwoSidedIteration(is_finite=not diagrams.branching, depth=depth)
        lower = [mdp.goal]  # in a list, which the phases change in place
        upper = self._phases.solve(lower, self._rise, list)
        self.lower = lower[0]
        self.has_converged = upper is not None and not upper[0].exceeds(self.lower, PRECISION)

    def _rise(self, values: list[Diagram], optimistic: bool) -> None:
        manager = self._diagrams.manager
        self._is_rising = True
        for _ in self._phases.sweeps(lambda: self._is_rising):
            keep_within(manager, self._budget)
            work = manager.work
            offers = self._best_offers(values[0], optimistic)
            self._is_rising = offers.exceeds(values[0], AT_REST)
            if self._is_rising:
                values[0] = values[0].maximum(offers)
            manager.reserve_cache(manager.work - work)  # the next sweep repeats much of this one
            self.sweeps += 1

    def _best_offers(self, values: Diagram, optimistic: bool) -> Diagram:
        diagrams = self._diagrams
        after = values.compose(diagrams.to_primed)
        offers = self._transitions.product_sum(after, diagrams.primed)
        if optimistic:
            branches = (self._transitions * diagrams.branching).support()
            best_outcome = branches.product_max(after, diagrams.primed)
            offers = offers.maximum(offers.scale(BONUS).minimum(best_outcome))
        return offers.max_out(diagrams.action)
