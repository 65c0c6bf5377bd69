"""A model with its modules copied, its names looked up and its types checked.

Lines are left out of comparisons: two files that say the same give equal programs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import InputError, did_you_mean
from . import syntax
from .faults import Fault, faults_in
from .grouping import grouping_notes
from .module_copies import written_out
from .operators import BOOL, DOUBLE, INT
from .scope import Scope
from .syntax import Declarations, Value
from .terms import State, Term, literal


class Variable(NamedTuple):
    """A bounded variable. Its *slot* is its position in a state."""

    name: str
    type: str
    low: Value
    high: Value


class Branch(NamedTuple):
    """One update of a command, with its probability."""

    weight: Term
    assignments: tuple[tuple[int, Term], ...]  # by slot


@dataclass(frozen=True, slots=True)
class Command:
    """A guarded command of the module with the number `module`."""

    module: int
    action: str  # empty if it has none
    name: str  # the action, or else one made from the module's name
    guard: Term
    branches: tuple[Branch, ...]
    line: int = field(compare=False)


@dataclass(frozen=True, slots=True)
class Reward:
    """A cost where the guard holds."""

    action: str | None  # None for a state reward
    guard: Term
    value: Term
    line: int = field(compare=False)


@dataclass(frozen=True, slots=True)
class Label:
    name: str
    guard: Term
    line: int = field(compare=False)


@dataclass(frozen=True)
class Program:
    """A model that is ready to explore. Those that differ only in `initial` are equal."""

    variables: tuple[Variable, ...]
    commands: tuple[Command, ...]
    labels: tuple[Label, ...]
    rewards: tuple[Reward, ...] | None  # of the chosen structure; None if the model has none
    initial: State = field(compare=False)
    file: str = field(compare=False)
    scope: Scope = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)

    def describe(self, state: State) -> str:
        pairs = zip(self.variables, state, strict=True)
        return ",".join(f"{variable.name}={str(value).lower()}" for variable, value in pairs)


def build_program(
    model: Declarations,
    constants: Mapping[str, Term],
    reward: str | int | None,
    extra: Sequence[Declarations] = (),
) -> Program:
    """`extra` has further names, from a property file. Raises InputError or LimitError."""
    with faults_in(model.file):
        modules = written_out(model)
        declared = [(variable, None) for variable in model.globals] + [
            (variable, module) for module in modules for variable in module.variables
        ]
        if not declared:
            raise InputError(f"{model.file} has no module with a variable. Check the file.")
        scope = Scope([model, *extra], [variable for variable, _ in declared], constants)
        scope.check(model)
        variables, initial = zip(*(_variable(scope, *pair) for pair in declared), strict=True)
        slots = {variable.name: slot for slot, variable in enumerate(variables)}
        commands = []
        for number, module in enumerate(modules):
            visible = [*model.globals, *module.variables]
            writable = {v.name: (slots[v.name], INT if v.bounds else BOOL) for v in visible}
            commands += _commands(scope, module, number, writable)
        labels = tuple(
            Label(name, scope.term(label.value, BOOL), label.line)
            for name, label in labels_by_name(model).items()
        )
        rewards = _rewards(scope, model, reward)
    notes = tuple(grouping_notes(model.unbracketed, model.file))
    return Program(variables, tuple(commands), labels, rewards, initial, model.file, scope, notes)


def labels_by_name(file: Declarations) -> dict[str, syntax.Definition]:
    labels: dict[str, syntax.Definition] = {}
    for label in file.labels:
        if labels.setdefault(label.name, label) is not label:
            raise Fault(label.line, f'the label "{label.name}" is declared twice. Keep one.')
    return labels


def _variable(
    scope: Scope, variable: syntax.WrittenVariable, module: syntax.Module | None
) -> tuple[Variable, Value]:
    name, bounds, start, line = variable
    renaming = dict(module.renaming if module else ())
    kind = INT if bounds else BOOL
    low, high = (scope.value(end, INT, renaming) for end in bounds) if bounds else (False, True)
    initial = low if start is None else scope.value(start, kind, renaming)
    if not low <= initial <= high:
        raise Fault(line, f"{name} starts at {initial}, outside its range [{low}..{high}].")
    return Variable(name, kind, low, high), initial


def _commands(
    scope: Scope, module: syntax.Module, number: int, writable: dict[str, tuple[int, str]]
) -> list[Command]:
    renaming = dict(module.renaming)

    def branch(written: syntax.WrittenBranch, line: int) -> Branch:
        assignments = {}
        for name, value in written.assignments:
            name = renaming.get(name, name)
            if name not in writable:
                hint = did_you_mean(name, writable)
                raise Fault(line, f"module {module.name} has no variable {name!r} to update.{hint}")
            slot, kind = writable[name]
            if slot in assignments:
                raise Fault(line, f"{name} is updated twice in one step. Keep one update.")
            assignments[slot] = scope.term(value, kind, renaming)
        weight = scope.term(written.weight, DOUBLE, renaming) if written.weight else literal(1, INT)
        return Branch(_as_double(weight), tuple(assignments.items()))

    commands = []
    for count, (action, guard, branches, line) in enumerate(module.commands, 1):
        action = renaming.get(action, action)
        name = action or f"{module.name}.{count}"
        built = tuple(branch(written, line) for written in branches)
        commands.append(
            Command(number, action, name, scope.term(guard, BOOL, renaming), built, line)
        )
    return commands


def _as_double(term: Term) -> Term:
    """So that `5` and `5.0` compare equal, and a fixed weight is converted only once."""
    return Term(term.op, DOUBLE, (), float(term.value)) if term.op == syntax.LITERAL else term


def _rewards(
    scope: Scope, model: Declarations, pick: str | int | None
) -> tuple[Reward, ...] | None:
    if pick is None and not model.rewards:
        return None
    for number, rewards in enumerate(model.rewards, 1):
        if pick in (None, number, rewards.name):
            return tuple(
                Reward(
                    action,
                    scope.term(guard, BOOL),
                    _as_double(scope.term(value, DOUBLE)),
                    guard.line,
                )
                for action, guard, value in rewards.items
            )
    hint = did_you_mean(str(pick), (rewards.name for rewards in model.rewards))
    raise InputError(f"{model.file} has no reward structure {pick!r}.{hint or ' Add it.'}")
