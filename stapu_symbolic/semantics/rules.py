"""The state of a whole team, how one step changes it, and when the mission is decided."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ..model.mission import Mission
from ..model.robot import RobotModel
from .progress import Effect, TaskBits
from .safety import may_rest


class Local(NamedTuple):
    """One robot, after it has read the label of its state."""

    state: int
    safety: int  # the state of the safety DFA
    codes: int  # its progress on the open tasks, without the done bits; see `TaskBits`


class JointState(NamedTuple):
    """The whole team between two steps."""

    done: int  # bit t: some robot has completed task t
    robots: tuple[Local | None, ...]  # None: the robot has failed


class RobotKind(NamedTuple):
    """All that tells robots apart, but for their names and where they are."""

    model: RobotModel
    finish: frozenset[int] | None
    barred: int  # bit t: task t is kept for other robots


class Rules:
    """The one definition of a step. Each restatement for another medium is tested against it."""

    def __init__(self, mission: Mission) -> None:
        self.mission = mission
        self.bits = TaskBits([task.dfa for task in mission.tasks])
        self.kinds = [  # by robot
            RobotKind(robot.model, robot.finish, _barred(mission, robot.name))
            for robot in mission.robots
        ]
        self._safety_atoms = frozenset(mission.safety_dfa.atoms)
        self._safety_steps: dict[tuple[int, frozenset[str]], tuple[int, bool]] = {}
        unread = JointState(self.bits.initial, (Local(0, 0, 0),) * len(mission.robots))
        self.start = self.advance(unread, [robot.start for robot in mission.robots])

    def safety_step(self, safety: int, labels: frozenset[str]) -> int:
        return self._read(safety, labels)[0]

    def may_rest(self, kind: RobotKind, state: int, safety: int) -> bool:
        """Whether the robot may end here: it is at its finish, and waiting for ever is safe."""
        at_finish = kind.finish is None or state in kind.finish
        return at_finish and self._read(safety, kind.model.labels[state])[1]

    def effect(self, kind: RobotKind, state: int) -> Effect:
        """What arriving in the state does to the tasks that the robot may do."""
        return self.bits.effect(kind.model.labels[state], kind.barred)

    def enter(self, robot: int, local: Local, done: int, target: int) -> tuple[Local, int]:
        """The robot and the done tasks after it moves to, or waits in, the state `target`."""
        kind = self.kinds[robot]
        labels = kind.model.labels[target]
        progress = self.bits.apply(self.effect(kind, target), local.codes | done)
        done = progress & self.bits.all_done
        return Local(target, self.safety_step(local.safety, labels), progress ^ done), done

    def advance(self, state: JointState, targets: Sequence[int | None]) -> JointState:
        """One step of all robots. A robot that waits has its own state as target; None fails."""
        done, moved = state.done, list[Local | None]()
        for robot, (local, target) in enumerate(zip(state.robots, targets, strict=True)):
            if local is None or target is None:
                moved.append(None)
            else:
                local, by_robot = self.enter(robot, local, state.done, target)
                moved.append(local)
                done |= by_robot
        return self.join(done, moved)

    def join(self, done: int, robots: Sequence[Local | None]) -> JointState:
        """Drops the robots' progress on tasks that others have done, so equal states are equal."""
        if self.bits.fields:
            robots = [self.forget(local, done) for local in robots]
        return JointState(done, tuple(robots))

    def violates(self, local: Local) -> bool:
        return local.safety == self.mission.safety_dfa.final

    def rests(self, robot: int, local: Local) -> bool:
        return self.may_rest(self.kinds[robot], local.state, local.safety)

    def verdict(self, state: JointState) -> Literal["succeeded", "failed"] | None:
        """None while the mission is open."""
        alive = [(robot, local) for robot, local in enumerate(state.robots) if local]
        if any(self.violates(local) for _, local in alive):
            return "failed"
        if state.done == self.bits.all_done and all(self.rests(*robot) for robot in alive):
            return "succeeded"
        return None if alive else "failed"

    def forget(self, local: Local | None, done: int) -> Local | None:
        """The robot without its progress on the tasks that are done."""
        if local is None or not local.codes:
            return local
        return local._replace(codes=self.bits.with_done(local.codes, done) ^ done)

    def _read(self, safety: int, labels: frozenset[str]) -> tuple[int, bool]:
        key = safety, labels & self._safety_atoms
        if key not in self._safety_steps:
            dfa = self.mission.safety_dfa
            self._safety_steps[key] = dfa.step(*key), may_rest(dfa, *key)
        return self._safety_steps[key]


def _barred(mission: Mission, robot: str) -> int:
    tasks = enumerate(mission.tasks)
    return sum(1 << number for number, task in tasks if task.robots and robot not in task.robots)
