"""Plans that branch, for general robots.

Among the moves that keep the value, a robot follows the cheapest policy that ends. For the `whole`
team MDP, "ends" means at the goal. Otherwise it means at the next milestone or at the switch, which
keeps each of these problems as small as the map.
"""

import math

from ....markov.chain import Chain
from ....markov.mdp import Choice, cheapest_optimal
from ....markov.precision import MAY_KEEP_VALUE
from ....policy.plan import Part, Plan, Step
from ....team.graph import Move
from ..team_values import TeamState, TeamValues


class TooManyTies(Exception):
    """So many states lie on optimal policies that the cheapest is not quick to find."""


class Strategy:
    """A move for each team state that can be reached, and the `plan` that these moves make."""

    def __init__(self, values: TeamValues, whole: bool, most_states: float = math.inf) -> None:
        """Raises TooManyTies if one problem has more than `most_states` states."""
        self._values, self.is_whole, self._most_states = values, whole, most_states
        self._bits = values.team.bits
        self._moves: dict[TeamState, Move | None] = {}  # None is the switch
        self._costs: dict[TeamState, float] = {}
        self._worth: dict[TeamState, float] = {}
        self.plan = self._plan()

    def cost(self) -> float:
        """The plan's expected cost in the team MDP."""
        values = self._values
        states = [values.entry(0, values.start.done)]
        if self.is_whole:
            return self._costs[states[0]]
        numbers, rows, leaks, costs = {states[0]: 0}, [], [], []
        for state in states:  # grows as outcomes find new states
            values.team.budget.check()
            move = self._moves[state]
            row, leak = {}, move.lost if move else 0.0
            for after, chance in self._outcomes(state, move):
                if self._is_final(after):
                    leak += chance
                    continue
                if numbers.setdefault(after, len(states)) == len(states):
                    states.append(after)
                row[numbers[after]] = chance
            rows.append(row)
            leaks.append(leak)
            costs.append(move.cost if move else 0.0)
        return Chain(rows, leaks, values.team.budget).totals(costs)[0]

    def _plan(self) -> Plan:
        parts: list[Part | None] = [None] * len(self._values.start.robots)
        possible = [self._values.start.done]
        for number, turn in enumerate(self._values.turns):
            steps = {done: self._steps(number, done) for done in possible}
            parts[turn.robot] = _part(steps)
            ends = {done | step.done for done in possible for step in steps[done] if step.is_end}
            possible = sorted(ends)
        return Plan(self._values.start, tuple(parts))

    def _steps(self, turn: int, done: int) -> tuple[Step, ...]:
        graph = self._values.turns[turn].regions.graph
        states = [self._values.entry(turn, done)]
        numbers, steps = {states[0]: 0}, []
        for state in states:  # grows as outcomes find new states
            self._values.team.budget.check()
            if state not in self._moves:
                self._decide(state)
            move, place = self._moves[state], graph.nodes[state[1]][0]
            if move is None:
                steps.append(Step(place, done=state[2] & self._bits.all_done & ~done))
                continue
            successors = [after for after, _ in self._outcomes(state, move) if self._value(after)]
            for after in successors:
                if numbers.setdefault(after, len(states)) == len(states):
                    states.append(after)
            steps.append(Step(place, move.action, tuple(numbers[after] for after in successors)))
        return tuple(steps)

    def _decide(self, root: TeamState) -> None:
        """Chooses a move for every state that value-keeping moves reach from `root`."""
        budget = self._values.team.budget
        dominance = self._values.turns[root[0]].regions.dominance
        states, numbers = [root], {root: 0}
        mdp: list[list[Choice]] = []
        moves: dict[int, Move | None] = {}  # by the identity of the choice
        for state in states:
            budget.check()
            if len(states) > self._most_states:
                raise TooManyTies
            mdp.append([])
            for move, outcomes in self._keeping(state):
                leak, gain, cost = (move.lost, 0.0, move.cost) if move else (0.0, 0.0, 0.0)
                successors = {}
                for after, chance in outcomes:
                    ends_leg = not self.is_whole and (
                        move is None or dominance.is_milestone(root[2], after[2])
                    )
                    if ends_leg or after in self._moves or self._is_final(after):
                        leak += chance
                        gain += chance * self._value(after)
                        cost += chance * self._costs.get(after, 0.0)
                    else:
                        if numbers.setdefault(after, len(states)) == len(states):
                            states.append(after)
                        successors[numbers[after]] = chance
                mdp[-1].append(Choice(successors, leak, gain, cost))
                moves[id(mdp[-1][-1])] = move
        solution = cheapest_optimal(mdp, [self._value(state) for state in states], budget)
        for state, choice, cost in zip(states, *solution, strict=True):
            self._moves[state], self._costs[state] = moves[id(choice)], cost

    def _is_final(self, state: TeamState) -> bool:
        """Whether it is past the last switch, or has no chance. No cost accrues there."""
        return state[0] == len(self._values.turns) or not self._value(state)

    def _keeping(self, state: TeamState) -> list[tuple[Move | None, list[tuple[TeamState, float]]]]:
        """The moves that keep the value, with their outcomes. A leg takes the switch if it can."""
        turn, node, _ = state
        graph, due = self._values.turns[turn].regions.graph, self._value(state) * MAY_KEEP_VALUE
        keeping: list[tuple[Move | None, list[tuple[TeamState, float]]]] = []
        switch = self._outcomes(state, None)
        if graph.rests[node] and self._value(switch[0][0]) >= due:
            keeping.append((None, switch))
        for move in graph.moves[node] if self.is_whole or not keeping else ():
            outcomes = self._outcomes(state, move)
            if move.action is None and self._values.is_idle(state, outcomes[0][0]):
                continue
            if sum(chance * self._value(after) for after, chance in outcomes) >= due:
                keeping.append((move, outcomes))
        return keeping

    def _outcomes(self, state: TeamState, move: Move | None) -> list[tuple[TeamState, float]]:
        turn, _, progress = state
        if move is None:
            return [(self._values.entry(turn + 1, progress & self._bits.all_done), 1.0)]
        effects = self._values.turns[turn].regions.graph.effects
        return [((turn, n, self._bits.apply(effects[n], progress)), p) for n, p in move.outcomes]

    def _value(self, state: TeamState) -> float:
        if state not in self._worth:
            self._worth[state] = self._values.value(state)
        return self._worth[state]


def _part(steps_by_entry: dict[int, tuple[Step, ...]]) -> Part:
    """Lays the different cases end to end. A robot that acts alike in all need not wait."""
    steps: list[Step] = []
    first: dict[tuple[Step, ...], int] = {}
    for case in dict.fromkeys(steps_by_entry.values()):
        offset = first[case] = len(steps)
        steps += [s._replace(successors=tuple(offset + n for n in s.successors)) for s in case]
    entries = {done: first[case] for done, case in steps_by_entry.items()}
    return Part(tuple(steps), entries if len(first) > 1 else {})
