"""The diagrams' variables: the done bits once, and the code bits once for each robot."""

from collections.abc import Sequence

from ...diagrams.bdd import BddManager
from ...diagrams.weighted import Substitution, from_bdd, new_manager, substitution_from_bdds
from ...semantics.progress import Effect
from ...team.encoding import Encoding, task_variables
from ...team.order import task_order
from ..model import JointModel
from ..reduced_robot import NO_EFFECT


class JointVariables:
    """Each robot's DFA steps are those of the team MDP's encoding, on its own copy of the codes."""

    def __init__(self, model: JointModel) -> None:
        bits, robots = model.bits, range(len(model.robots))
        self._robots = model.robots
        self._tasks, self._width = len(bits.dfas), bits.size - len(bits.dfas)
        maps = [reduced.region_graph for reduced in dict.fromkeys(model.robots)]
        tasks = task_order(model.rules.mission, maps, "auto")
        order = []
        for task in tasks:
            order += [task, *(self._of(r, bit) for r in robots for bit in bits.code_bits(task))]
        self.manager = new_manager(order)
        names = task_variables(bits, tasks)
        self._encoding = Encoding(bits, names, BddManager(names))
        self._copies = [{name: self._of(r, bit) for name, bit in names.items()} for r in robots]
        self.goal = from_bdd(
            self.manager, self._encoding.goal(model.start.done), list(names.values())
        )
        self._steps: dict[tuple[int, Effect], Substitution] = {}
        self._renamings: dict[tuple[int, ...], Substitution] = {}

    def assignment(self, done: int, codes: Sequence[int]) -> int:
        return done | sum(code << robot * self._width for robot, code in enumerate(codes))

    def step(self, robot: int, region: int) -> Substitution | None:
        """The robot reads the labels of the region. None if that changes nothing."""
        effect = self._robots[robot].effects[region]
        if effect == NO_EFFECT:
            return None
        robot = robot if effect.tables else 0  # done bits are the same for all robots
        if (robot, effect) not in self._steps:
            self._steps[robot, effect] = substitution_from_bdds(
                self.manager, *self._encoding.step(effect), self._copies[robot]
            )
        return self._steps[robot, effect]

    def renaming(self, sources: tuple[int, ...]) -> Substitution | None:
        """Gives each robot r the codes of robot `sources[r]`. None if that changes nothing."""
        if not self._width or sources == tuple(range(len(sources))):
            return None
        if sources not in self._renamings:
            self._renamings[sources] = self.manager.substitution(
                {
                    self._of(robot, bit): self.manager.variable(self._of(source, bit))
                    for robot, source in enumerate(sources)
                    for bit in range(self._tasks, self._tasks + self._width)
                    if source != robot
                }
            )
        return self._renamings[sources]

    def _of(self, robot: int, bit: int) -> int:
        return bit if bit < self._tasks else bit + robot * self._width
