"""The tasks, the safety rule and the cost structure that a property states."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError, LimitError
from ...logic.dfa import safety_dfa
from ...logic.formula import Formula, Op, atom
from ...logic.fragments import check_co_safe, check_no_patrol, check_safe
from ...model.mission import Task
from . import syntax
from .atoms import Atom
from .expression_text import expression_text
from .faults import Fault, faults_in
from .program import Program
from .property_file import Property
from .references import References
from .step_bounds import read_steps
from .syntax import Expression

_OPS = {op: Op(op) for op in ("!", "&", "|", *syntax.TEMPORAL)} | {"=>": Op.IMPLIES, "<=>": Op.IFF}


class Goals(NamedTuple):
    """A property as a mission has it. `atoms` are the expressions that must become labels."""

    tasks: tuple[Task, ...]
    safety: Formula | None
    atoms: dict[str, Atom]


def chosen_reward(stated: Property) -> str | int | None:
    """The reward structure that the property names, if any. Raises InputError."""
    rewards = list(dict.fromkeys(q.reward for q in stated.queries if q.reward is not None))
    if len(rewards) > 1:
        with faults_in(stated.declarations.file):
            line = stated.queries[0].path.line
            raise Fault(line, f"the property names the rewards {rewards}. Use one of them.")
    return rewards[0] if rewards else None


def read_goals(stated: Property, programs: Collection[Program]) -> Goals:
    """Raises InputError or LimitError."""
    tasks: list[Task] = []
    rules: list[Formula] = []
    first_line = stated.queries[0].path.line
    with faults_in(stated.declarations.file):
        translator = _Translator(stated, programs)
        for query in stated.queries:
            formula = translator.formula(query.path)
            with _at(query.path.line):
                parts = _sort(_conjuncts(formula), rules)
                # Each argument of `partial` is one task, for one robot.
                for part in [_all_of(parts)] if stated.is_partial and parts else parts:
                    tasks.append(Task(f"t{len(tasks) + 1}", part))
        with _at(first_line):
            if not tasks:  # a rule that ends, such as `G<=5 a`, can be a task too
                ending = [rule for rule in rules if _passes(check_co_safe, rule)]
                tasks = [Task(f"t{number}", rule) for number, rule in enumerate(ending, 1)]
                rules = [rule for rule in rules if rule not in ending]
            if not tasks:
                raise InputError('the property has no task. Add one, such as F "goal".')
            safety = _all_of(rules) if rules else None
            safety_dfa(safety)
    return Goals(tuple(tasks), safety, translator.atoms)


@contextmanager
def _at(line: int) -> Iterator[None]:
    try:
        yield
    except (InputError, LimitError) as error:
        raise Fault(line, str(error), type(error)) from None


def _conjuncts(formula: Formula) -> list[Formula]:
    if formula.op is not Op.AND:
        return [formula]
    return [part for operand in formula.operands for part in _conjuncts(operand)]


def _all_of(parts: list[Formula]) -> Formula:
    return parts[0] if len(parts) == 1 else Formula(Op.AND, tuple(parts))


def _sort(conjuncts: list[Formula], rules: list[Formula]) -> list[Formula]:
    """Returns the conjuncts that are tasks, and adds the others to `rules`.

    Step bounds can put a conjunct in both fragments. It then goes where it would without them.
    """
    parts = []
    for conjunct in conjuncts:
        endless = _without_bounds(conjunct)
        if _passes(check_co_safe, endless):
            parts.append(conjunct)
        elif _passes(check_safe, endless):
            rules.append(conjunct)
        elif _passes(check_co_safe, conjunct):
            parts.append(conjunct)
        elif _passes(check_safe, conjunct):
            rules.append(conjunct)
        else:
            check_no_patrol(conjunct)
            raise InputError(
                f"`{conjunct}` is neither a task (co-safe: X, F, U) nor a safety rule (safe: X, G, "
                "W, R). State each in its own brackets, as in (F a) & (G !b)."
            )
    return parts


def _without_bounds(formula: Formula) -> Formula:
    return Formula(formula.op, tuple(map(_without_bounds, formula.operands)), formula.name)


def _passes(check: Callable[[Formula], None], formula: Formula) -> bool:
    try:
        check(formula)
    except InputError:
        return False
    return True


class _Translator:
    """Each largest part without labels and temporal operators becomes one atom.

    So does a part that calculates with labels, such as `"a"=true`.
    """

    def __init__(self, stated: Property, programs: Collection[Program]) -> None:
        self._file = stated.declarations.file
        self._programs = programs
        labels = {label.name for program in programs for label in program.labels}
        self._references = References(stated, labels)
        self.atoms: dict[str, Atom] = {}

    def formula(self, expression: Expression) -> Formula:
        op, operands, line, text, _ = expression
        if op == syntax.LABEL:
            is_known = text in self._references.model_labels
            return atom(text) if is_known else self._atom(text, expression)
        if op == syntax.LITERAL and text in ("true", "false"):
            return Formula(Op(text))
        if op == syntax.BOUNDED:
            with _at(line):
                steps = read_steps(expression, self._programs)
            return replace(self.formula(operands[0]), steps=steps)
        if op == "!" or (op in _OPS and _has(expression, {syntax.LABEL, *syntax.TEMPORAL})):
            return Formula(_OPS[op], tuple(map(self.formula, operands)))
        if _has(expression, syntax.TEMPORAL):
            raise Fault(line, "temporal formulas combine only with !, &, |, => and <=>.")
        name = expression_text(expression)
        while name in self._references.names:  # a Boolean variable may be named like a label
            name = f"({name})"
        return self._atom(name, expression)

    def _atom(self, name: str, expression: Expression) -> Formula:
        self.atoms[name] = Atom(self._references.written_out(expression), self._file)
        return atom(name)


def _has(expression: Expression, ops: Collection[str]) -> bool:
    return expression.op in ops or any(_has(operand, ops) for operand in expression.operands)
