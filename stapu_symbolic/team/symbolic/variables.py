"""The variables of a team state, their order, and the steps of the task bits as relations."""

from collections.abc import Iterable, Sequence

from ...diagrams.bdd import Bdd, BddManager
from ...semantics.rules import RobotKind
from ..encoding import Encoding, Update, task_variables
from ..team import Team


def prime(name: str) -> str:
    return name + "'"


class TeamVariables:
    """From the root down: the robot, its state, the safety DFA's state, and the task bits.

    The first three are numbers in binary, highest bit first. Each variable is followed by its
    primed copy, which keeps "this bit stays" at three nodes.
    """

    def __init__(self, team: Team, backend: str | None) -> None:
        mission, bits = team.mission, team.bits
        self.robot = _field("robot", len(mission.robots))
        self.state = _field("state", max(len(robot.model.states) for robot in mission.robots))
        self.safety = _field("safety", mission.safety_dfa.size)
        self.position = (*self.robot, *self.state, *self.safety)
        self.of_task = {task: tuple(task_variables(bits, [task])) for task in team.task_order}
        task_bits = task_variables(bits, team.task_order)
        self.current = (*self.position, *task_bits)
        interleaved = (copy for name in self.current for copy in (name, prime(name)))
        self.manager = BddManager(interleaved, backend)
        self.encoding = Encoding(bits, task_bits, self.manager)
        self._kinds = team.rules.kinds

    def equals(self, field: Sequence[str], number: int, *, primed: bool = False) -> Bdd:
        names = map(prime, reversed(field)) if primed else reversed(field)
        return self.manager.cube({name: bool(number >> k & 1) for k, name in enumerate(names)})

    def among(self, field: Sequence[str], numbers: Iterable[int], *, primed: bool = False) -> Bdd:
        return self.manager.union(self.equals(field, n, primed=primed) for n in numbers)

    def at(self, robot: int, state: int, safety: int, *, primed: bool = False) -> Bdd:
        """One position: the part of a team state that is not about tasks."""
        fields = (self.safety, safety), (self.state, state), (self.robot, robot)
        return self.manager.intersection(self.equals(*field, primed=primed) for field in fields)

    def keeps_turn(self, robot: int) -> Bdd:
        return self.equals(self.robot, robot) & self.equals(self.robot, robot, primed=True)

    def robots_by_kind(self) -> dict[RobotKind, Bdd]:
        """For each kind, the condition that a robot of that kind has the turn."""
        robots: dict[RobotKind, list[int]] = {}
        for number, kind in enumerate(self._kinds):
            robots.setdefault(kind, []).append(number)
        return {kind: self.among(self.robot, numbers) for kind, numbers in robots.items()}

    def task_states(self, task: int) -> Bdd:
        """The values of a task's bits that stand for a state of its DFA."""
        encoding, done = self.encoding, self.manager.var(self.of_task[task][0])
        codes = (encoding.has_code(task, code) for code in range(encoding.bits.codes[task]))
        states = ~done & self.manager.union(codes)
        if encoding.bits.dfas[task].final is None:
            return states
        return states | done & encoding.has_code(task, 0)

    def task_step(self, task: int, update: Update) -> Bdd:
        """What the update does to one task, as a relation between its bits and their copies.

        The engines never read the code of a task that is done, so updates leave any code there.
        Here it is cleared: each state must have one encoding, or counts would be wrong.
        """
        done, *codes = self.of_task[task]
        is_done = self._next_value(done, update)
        step = self.manager.var(prime(done)).equiv(is_done)
        for name in codes:
            step &= self.manager.var(prime(name)).equiv(~is_done & self._next_value(name, update))
        return step

    def _next_value(self, name: str, update: Update) -> Bdd:
        if name in update.constants:
            return self.manager.true if update.constants[name] else self.manager.false
        return update.functions[name] if name in update.functions else self.manager.var(name)


def _field(name: str, values: int) -> tuple[str, ...]:
    return tuple(f"{name}{bit}" for bit in reversed(range((values - 1).bit_length())))
