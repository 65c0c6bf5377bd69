"""The team MDP as one PRISM module.

Each command knows the place that it leads to, so it updates only the automata that react to the
labels there. Commands carry no action names: each would cost a variable in a symbolic engine.

The product with the automata is written out here from the DFAs alone, and not taken from `team/`,
so that a model checker's answer is an independent check on the engines.
"""

from collections.abc import Iterator
from functools import cache

from ...logic.dfa import Dfa
from ...model.mission import Mission
from ...semantics.rules import RobotKind, Rules
from . import automata, syntax
from .labels import Labels, Letter
from .order import ordered_tasks
from .syntax import PrismExport, all_of, any_of, certainly, command, quoted, update

_TITLE = "The team MDP: one robot acts at a time, and switches to the next where it may rest."


def export_team_mdp(mission: Mission) -> PrismExport:
    """The value of the property is the mission's `team_probability`."""
    return _TeamWriter(mission).export()


class _TeamWriter:
    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        rules = Rules(mission)
        self._kinds = rules.kinds
        self._numbers = {
            syntax.identifier("task", number, task.name): number - 1
            for number, task in ordered_tasks(rules)
        }
        self._tasks = {name: mission.tasks[number] for name, number in self._numbers.items()}
        self._automata = {"safety": mission.safety_dfa} if mission.safety else {}
        self._automata |= {name: task.dfa for name, task in self._tasks.items()}
        kinds = dict.fromkeys(self._kinds)
        self._maps = {kind: f"map{number}" for number, kind in enumerate(kinds, 1)}
        self._failed = max(len(kind.model.states) for kind in kinds)
        self._successors = cache(self._successors_of)

    def export(self) -> PrismExport:
        robots = len(self._mission.robots)
        violated = automata.is_final(self._mission.safety_dfa, "safety")
        done = [automata.is_final(task.dfa, name) for name, task in self._tasks.items()]
        shared = [
            f"const int FAILED = {self._failed};",
            f"formula stopped = {any_of([f'robot={robots}', 'place=FAILED', violated])};",
        ]
        sections = [
            shared,
            *(self._formulas(kind) for kind in self._maps),
            ["module team", *self._variables()],
            *(list(self._moves(kind)) for kind in self._maps),
            [*self._switches(), command("stopped", "true"), "endmodule"],
            [f'label "{syntax.GOAL_LABEL}" = {all_of([f"robot={robots}", *done])};'],
        ]
        return syntax.assemble(_TITLE, "mdp", syntax.MAXIMUM_PROPERTY, sections)

    def _formulas(self, kind: RobotKind) -> list[str]:
        name, dfa = self._maps[kind], self._mission.safety_dfa
        users = [robot for robot, other in enumerate(self._kinds) if other == kind]
        labels = Labels(kind.model, "place", f"{name}_label")
        rests = labels.cases(dfa, lambda letter: automata.rests(dfa, "safety", letter))
        at_finish = automata.at_finish(kind.finish, "place")
        return [
            f"formula on_{name} = {syntax.among('robot', users)} & !stopped;",
            *labels.declarations(),
            f"formula {name}_may_rest = {all_of([at_finish, rests])};",
        ]

    def _variables(self) -> Iterator[str]:
        yield syntax.variable("robot", len(self._mission.robots) + 1, 0)
        yield syntax.variable("place", self._failed + 1, self._mission.robots[0].start)
        texts = {"safety": str(self._mission.safety)}
        texts |= {name: f"{task.name}: {task.formula}" for name, task in self._tasks.items()}
        for name, initial in self._starts(0).items():
            size = self._automata[name].size
            yield f"{syntax.variable(name, size, initial)} // {quoted(texts[name])}"

    def _moves(self, kind: RobotKind) -> Iterator[str]:
        model, readers = kind.model, self._readers(kind)
        steps = [self._steps(readers, letter) for letter in model.labels]
        readings = [_updates(step) for step in steps]
        for place, actions in enumerate(model.actions):
            guard, state = f"on_{self._maps[kind]} & place={place}", quoted(model.states[place])
            for action in actions:
                branches = [
                    (chance, [update("place", target), *readings[target]])
                    for target, chance in action.outcomes
                ]
                effect = syntax.distribution(branches, (action.fail, [update("place", "FAILED")]))
                yield command(guard, effect, comment=f"{state}: {quoted(action.name)}")
            # The labels were read on arrival. Unless a second reading counts, waiting is a no-op.
            if any(table[once] != once for table in steps[place].values() for once in table):
                yield command(guard, certainly(readings[place]), comment=f"{state}: wait")

    def _readers(self, kind: RobotKind) -> dict[str, Dfa]:
        """The automata that read the robot's labels: not those of tasks kept for others."""
        barred = {name for name, task in self._numbers.items() if kind.barred >> task & 1}
        return {name: dfa for name, dfa in self._automata.items() if name not in barred}

    def _starts(self, number: int) -> dict[str, int]:
        """The state of each automaton once this robot has read the label of its start."""
        robot, readers = self._mission.robots[number], self._readers(self._kinds[number])
        letter = robot.model.labels[robot.start]
        starts = {name: dfa.step(0, letter) for name, dfa in readers.items()}
        return dict.fromkeys(self._automata, 0) | starts

    def _steps(self, readers: dict[str, Dfa], letter: Letter) -> dict[str, tuple[int, ...]]:
        """The successor table of each automaton that reacts to the letter."""
        return {
            name: table
            for name, dfa in readers.items()
            if (table := self._successors(name, letter.intersection(dfa.atoms)))
        }

    def _successors_of(self, name: str, letter: Letter) -> tuple[int, ...] | None:
        table = automata.successors(self._automata[name], letter)
        return None if table == tuple(range(len(table))) else table

    def _switches(self) -> Iterator[str]:
        robots = self._mission.robots
        for number, robot in enumerate(robots, 1):
            updates = [update("robot", number)]
            if number < len(robots):
                starts = self._starts(number).items()
                restarts = {name: _restart(self._automata[name], start) for name, start in starts}
                updates += [update("place", robots[number].start), *_updates(restarts)]
            else:
                updates.append(update("place", 0))  # so that the last place makes no new states
            may_rest = f"{self._maps[self._kinds[number - 1]]}_may_rest"
            guard = f"robot={number - 1} & !stopped & {may_rest}"
            yield command(guard, certainly(updates), comment=f"{quoted(robot.name)} switches")


def _restart(dfa: Dfa, start: int) -> tuple[int, ...]:
    """What is done stays done; all else gives way to the next robot's own progress."""
    return tuple(state if state == dfa.final else start for state in range(dfa.size))


def _updates(tables: dict[str, tuple[int, ...]]) -> list[str]:
    values = {name: syntax.lookup(name, table) for name, table in tables.items()}
    return [update(name, value) for name, value in values.items() if value != name]
