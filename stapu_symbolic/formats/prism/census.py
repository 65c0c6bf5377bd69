"""Counts a program's states without building them into a model, to refuse a huge one early.

A huge model is usually a product: most actions use only a few of its variables. What they do is
worked out once for each value of those few, and then looked up.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate
from operator import itemgetter, mul

from ... import limits
from ...errors import LimitError
from ..maps.place_graph import check_state_count
from .faults import Fault
from .program import Command, Program
from .stepper import Stepper, too_many_transitions
from .syntax import Value
from .terms import AMONG, VARIABLE, State, Term

Move = tuple[int, list[tuple[int, Value]]]  # the change to a state's code, and new values by slot


def check_states(program: Program, count: int) -> None:
    try:
        check_state_count(count)
    except LimitError as error:
        raise LimitError(f"{program.file}: {error}") from None


def check_size(program: Program, starts: Sequence[State]) -> None:
    """Raises LimitError or a Fault if the model is too large. Passing proves nothing."""
    sizes = [int(variable.high - variable.low) + 1 for variable in program.variables]
    if math.prod(sizes) <= limits.ROBOT_STATES // 10:
        return  # too small to be worth a second pass
    grouped = _by_slots(program.commands)
    if any(len(slots) == len(sizes) for slots in grouped):
        return  # no look-up would repeat, so counting would be as slow as exploring
    strides = list(accumulate(sizes[:-1], mul, initial=1))
    groups = [_Group(program, members, slots, strides) for slots, members in grouped.items()]
    queue = [(_code(state, strides), state) for state in starts]
    seen = {code for code, _ in queue}
    transitions = 0
    for code, state in queue:
        for group in groups:
            try:
                count, line, moves = group.known.get(group.key(state)) or group.learn(state)
            except Fault:
                return  # exploring reports the first fault
            transitions += count
            if transitions > limits.PRISM_TRANSITIONS:
                raise too_many_transitions(line)
            for shift, changes in moves:
                if code + shift not in seen:
                    values = list(state)
                    for slot, value in changes:
                        values[slot] = value
                    seen.add(code + shift)
                    queue.append((code + shift, tuple(values)))
        check_states(program, len(queue))


def _code(state: State, strides: list[int]) -> int:
    """A number that no other state has."""
    return sum(map(mul, map(int, state), strides))


class _Group:
    """The actions that use the same variables."""

    def __init__(
        self, program: Program, commands: list[Command], slots: frozenset[int], strides: list[int]
    ) -> None:
        self._stepper = Stepper(replace(program, commands=tuple(commands), labels=(), rewards=None))
        self._lines = {command.name: command.line for command in reversed(commands)}
        self._slots = slots
        self._strides = strides
        self.key = itemgetter(*slots or [0])
        self.known: dict[object, tuple[int, int, list[Move]]] = {}

    def learn(self, state: State) -> tuple[int, int, list[Move]]:
        """The number of transitions from here, the line of one of them, and where they lead."""
        before, line = self._stepper.transitions, 0
        code = _code(state, self._strides)
        moves = {}
        for name, _, outcomes in self._stepper.steps(state):
            line = self._lines[name]
            for successor in outcomes:
                if shift := _code(successor, self._strides) - code:
                    moves[shift] = [(slot, successor[slot]) for slot in self._slots]
        found = self._stepper.transitions - before, line, list(moves.items())
        self.known[self.key(state)] = found
        return found


def _by_slots(commands: Sequence[Command]) -> dict[frozenset[int], list[Command]]:
    """The commands, by the variables that their whole action reads or writes."""
    actions: dict[str, list[Command]] = {}
    for command in commands:
        actions.setdefault(command.name, []).append(command)
    read: dict[int, frozenset[int]] = {}  # by identity, since many commands may share a formula

    def reads(term: Term) -> frozenset[int]:
        if term.op in (VARIABLE, AMONG):
            return frozenset([term.value if term.op == VARIABLE else term.value[0]])
        if id(term) not in read:
            read[id(term)] = frozenset().union(*map(reads, term.operands))
        return read[id(term)]

    def uses(command: Command) -> Iterator[int]:
        yield from reads(command.guard)
        for weight, assignments in command.branches:
            yield from reads(weight)
            for slot, term in assignments:
                yield from (slot, *reads(term))

    grouped: dict[frozenset[int], list[Command]] = {}
    for members in actions.values():
        slots = frozenset(slot for command in members for slot in uses(command))
        grouped.setdefault(slots, []).extend(members)
    return grouped
