"""A PRISM program to a `RobotModel`: which states are failure, and what things are called."""

from collections import Counter
from collections.abc import Collection, Sequence

from ...errors import InputError
from ...model.robot import Action, RobotModel
from .aims import Aims
from .atoms import ResolvedAtom
from .guard_index import GuardIndex
from .program import Program
from .state_space import EnabledAction, StateSpace, explore


def build_model(
    programs: Sequence[Program], atoms: Sequence[ResolvedAtom], aims: Aims
) -> tuple[RobotModel, list[str]]:
    """One model, and notes on it, for programs that differ only in their initial states."""
    program = programs[0]
    space = explore(program, [each.initial for each in programs])
    index = GuardIndex(atoms)
    extended = (
        (*state, not choices) for state, choices in zip(space.states, space.choices, strict=True)
    )
    holding = [
        frozenset(atom.name for atom in index.candidates(state) if atom.holds(program, state))
        for state in extended
    ]
    dead_ends = {
        state
        for state, choices in enumerate(space.choices)
        if all(choice.outcomes.keys() == {state} for choice in choices)
    }
    unlabelled = {state for state in dead_ends if not space.labels[state]}
    sought = _sought_dead_ends(space, unlabelled, holding, atoms, aims)
    failures = unlabelled - sought.keys()
    for robot in programs:
        if space.states.index(robot.initial) in failures:
            raise InputError(
                f"{robot.file}: the robot starts in {robot.describe(robot.initial)}, which has no "
                "label and cannot be left, and so is failure. Correct the `init`, or label it."
            )
    kept = [state for state in range(len(space.states)) if state not in failures]
    numbers = {state: number for number, state in enumerate(kept)}
    model = RobotModel(
        tuple(program.describe(space.states[state]) for state in kept),
        tuple(space.labels[state] | holding[state] for state in kept),
        tuple(_actions(space.choices[state], numbers) for state in kept),
        waiting_is_added=True,
    )
    # Without any failure, a dead end that is entered by chance may well have been meant as one.
    doubtful = {} if failures else _chance_dead_ends(space, dead_ends - unlabelled)
    notes = [
        f"{program.file}: the dead end {program.describe(space.states[state])} is an ordinary "
        f"state, not failure, because of `{reason}`."
        for state, reason in list((sought | doubtful).items())[:3]
    ]
    for state, label in list(_escapes(space, failures, aims.shunned).items())[:1]:
        notes.append(
            f"{program.file}: the dead end {program.describe(space.states[state])} is failure, so "
            f'entering it does not count as `!"{label}"`. Give it a label if it should.'
        )
    return model, notes


def _escapes(space: StateSpace, failures: set[int], shunned: Collection[str]) -> dict[int, str]:
    """The failures by which a robot leaves a label that a task needs to be false."""
    return {
        target: label
        for labels, choices in zip(space.labels, space.choices, strict=True)
        for label in sorted(labels.intersection(shunned))
        for choice in choices
        for target in sorted(failures.intersection(choice.outcomes))
    }


def _sought_dead_ends(
    space: StateSpace,
    dead_ends: set[int],
    holding: list[frozenset[str]],
    atoms: Sequence[ResolvedAtom],
    aims: Aims,
) -> dict[int, str]:
    """Those where an expression turns to a value that the mission looks for, with its name."""
    by_name = {atom.name: atom for atom in atoms}
    found: dict[int, str] = {}
    for source, choices in enumerate(space.choices):
        for choice in choices:
            for target in dead_ends.intersection(choice.outcomes):
                for name in sorted(holding[source] ^ holding[target]):
                    if target not in found and aims.include(by_name[name], holding[target]):
                        found[target] = name
    return found


def _chance_dead_ends(space: StateSpace, dead_ends: set[int]) -> dict[int, str]:
    return {
        target: f'label "{min(space.labels[target])}"'
        for choices in space.choices
        for choice in choices
        for target, chance in choice.outcomes.items()
        if target in dead_ends and chance <= 0.5
    }


def _actions(choices: list[EnabledAction], numbers: dict[int, int]) -> tuple[Action, ...]:
    distinct: dict[Action, None] = {}  # generated models repeat their commands
    for name, cost, chances in choices:
        outcomes = tuple((numbers[to], chance) for to, chance in chances.items() if to in numbers)
        fail = sum((chance for to, chance in chances.items() if to not in numbers), 0.0)
        distinct[Action(name, cost, outcomes, min(fail, 1.0))] = None
    uses: Counter[str] = Counter()
    actions = []
    for action in distinct:
        uses[action.name] += 1
        use = uses[action.name]
        actions.append(action if use == 1 else action._replace(name=f"{action.name}#{use}"))
    return tuple(actions)
