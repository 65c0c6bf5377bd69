"""Builds `syntax` from the rules of `prism.lark`, while the text is parsed."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import Any

from lark import Token, Transformer

from ... import limits
from . import syntax
from .faults import Fault
from .syntax import Expression

NEEDS_BRACKETS = "F, G and X need brackets here, as in (F a) & (G !b)"
_RUNS = {"|", "&", "+", "-", "*", "/"}
_TO_THE_RIGHT = ("=>", "^")


def _line(token: Token) -> int:
    return token.line or 1


def _literal(text: str, line: int) -> Expression:
    return Expression(syntax.LITERAL, (), line, text.strip())


def _node(op: str, operands: Sequence[Expression]) -> Expression:
    depth, line = 1 + max([operand.depth for operand in operands]), operands[0].line
    if depth > limits.EXPRESSION_NESTING:
        raise too_deep(line)
    return Expression(op, tuple(operands), line, "", depth)


def too_deep(line: int) -> Fault:
    return Fault(
        line, f"an expression is nested more than {limits.EXPRESSION_NESTING} deep. Flatten it."
    )


class TreeBuilder(Transformer[Token, Any]):
    """Builds `syntax` while Lark parses. Each method is named after a rule of `prism.lark`."""

    def number(self, parts: list[Token]) -> Expression:
        return Expression(syntax.LITERAL, (), _line(parts[0]), str(parts[0]))

    truth = number

    def name(self, parts: list[Token]) -> Expression:
        return Expression(syntax.NAME, (), _line(parts[0]), str(parts[0]))

    def label_name(self, parts: list[Token]) -> Expression:
        return Expression(syntax.LABEL, (), _line(parts[0]), parts[0][1:-1])

    def call(self, parts: list[Any]) -> Expression:
        name, *operands = parts
        if name in ("F", "G", "X"):
            raise Fault(_line(name), f"{NEEDS_BRACKETS}.")
        if name == "func" and len(operands) > 1:  # the old spelling: func(min, a, b)
            name = operands.pop(0).text
        return _node(f"{name}()", operands)

    def prefix(self, parts: list[Any]) -> Expression:
        return _node(syntax.NEGATIVE if parts[0] == "-" else str(parts[0]), parts[1:])

    def bound(self, parts: list[Any]) -> tuple[str, list[Expression]]:
        return str(parts[0]), parts[1:]

    def interval(self, parts: list[Any]) -> tuple[str, list[Expression]]:
        return syntax.INTERVAL, parts[1::2]

    def bounded_prefix(self, parts: list[Any]) -> Expression:
        op, (relation, ends), *operands = parts
        return _node(syntax.BOUNDED, [_node(str(op), operands), *ends])._replace(text=relation)

    def bounded_until(self, parts: list[Any]) -> Expression:
        left, op, bound, right = parts
        return self.bounded_prefix([op, bound, left, right])

    def conditional(self, parts: list[Expression]) -> Expression:
        return _node(syntax.CONDITIONAL, parts)

    def chain(self, parts: list[Any]) -> Expression:
        """Groups operands and the operators between them: the loosest last."""
        if len(parts) <= 3:
            return _node(str(parts[1]), parts[::2]) if parts[1:] else parts[0]
        loosest = min(syntax.BINDING[op] for op in parts[1::2])
        cuts = [at for at in range(1, len(parts), 2) if syntax.BINDING[parts[at]] == loosest]
        if len(cuts) > 1 and parts[cuts[0]] in _TO_THE_RIGHT:
            spans = pairwise([-1, *cuts, len(parts)])
            *lefts, right = (self.chain(parts[start + 1 : end]) for start, end in spans)
            for left in reversed(lefts):
                right = _node(str(parts[cuts[0]]), [left, right])
            return right._replace(text=syntax.UNBRACKETED)
        left = self.chain(parts[: cuts[0]])
        for op, run in groupby(pairwise([*cuts, len(parts)]), lambda span: str(parts[span[0]])):
            rights = [self.chain(parts[start + 1 : end]) for start, end in run]
            for operands in [rights] if op in _RUNS else [[right] for right in rights]:
                left = _node(op, [left, *operands])
        return left

    def constant(self, parts: list[Any]) -> syntax.Constant:
        kind, name, value = parts
        kind = "double" if kind in ("rate", "prob") else str(kind or "int")
        return syntax.Constant(str(name), kind, value, _line(name))

    def formula(self, parts: list[Any]) -> syntax.Definition:
        return syntax.Definition("formula", str(parts[0]), parts[1], _line(parts[0]))

    def label(self, parts: list[Any]) -> syntax.Definition:
        return syntax.Definition("label", parts[0][1:-1], parts[1], _line(parts[0]))

    def variable(self, parts: list[Any]) -> syntax.WrittenVariable:
        name, low, high, initial = parts
        return syntax.WrittenVariable(str(name), (low, high), initial, _line(name))

    def boolean_variable(self, parts: list[Any]) -> syntax.WrittenVariable:
        return syntax.WrittenVariable(str(parts[0]), None, parts[1], _line(parts[0]))

    def module(self, parts: list[Any]) -> syntax.Module:
        variables = tuple(part for part in parts if isinstance(part, syntax.WrittenVariable))
        commands = tuple(part for part in parts if isinstance(part, syntax.WrittenCommand))
        return syntax.Module(str(parts[0]), variables, commands, _line(parts[0]))

    def copy(self, parts: list[Token]) -> syntax.Module:
        name, base, *names = map(str, parts)
        renaming = tuple(zip(names[::2], names[1::2], strict=True))
        return syntax.Module(name, (), (), _line(parts[0]), renaming, base)

    def command(self, parts: list[Any]) -> syntax.WrittenCommand:
        action, guard, *branches = parts
        return syntax.WrittenCommand(action, guard, tuple(branches), guard.line)

    def action(self, parts: list[Any]) -> str:
        return str(parts[0] or "")

    def short_action(self, parts: list[Token]) -> str:
        return parts[0][1:-1].strip()

    def short_guard(self, parts: list[Token]) -> Expression:
        line, tests = _line(parts[0]), []
        for test in parts[0].split("&"):
            name, value = test.split("=")
            variable = Expression(syntax.NAME, (), line, name.strip())
            tests.append(_node("=", (variable, _literal(value, line))))
        return _node("&", tests) if tests[1:] else tests[0]

    def certain(self, parts: list[Any]) -> syntax.WrittenBranch:
        return syntax.WrittenBranch(None, parts[0])

    def branch(self, parts: list[Any]) -> syntax.WrittenBranch:
        return syntax.WrittenBranch(*parts)

    def short_branch(self, parts: list[Any]) -> syntax.WrittenBranch:
        return syntax.WrittenBranch(_literal(parts[0][:-1], _line(parts[0])), parts[1])

    def update(self, parts: list[Any]) -> tuple[Any, ...]:
        return tuple(part for part in parts if not isinstance(part, Token))

    def assignment(self, parts: list[Any]) -> tuple[str, Expression]:
        return parts[0][:-1].rstrip(), parts[1]

    def short_assignment(self, parts: list[Token]) -> tuple[str, Expression]:
        primed, value = parts[0][1:-1].replace(" ", "").split("=")
        number = _literal(value.removeprefix("-"), _line(parts[0]))
        return primed[:-1], _node(syntax.NEGATIVE, [number]) if value[0] == "-" else number

    def rewards(self, parts: list[Any]) -> syntax.Rewards:
        return syntax.Rewards((parts[0] or "")[1:-1], tuple(parts[1:]))

    def action_reward(self, parts: list[Any]) -> syntax.WrittenReward:
        return syntax.WrittenReward(*parts)

    def state_reward(self, parts: list[Any]) -> syntax.WrittenReward:
        return syntax.WrittenReward(None, parts[0], parts[1])

    def probability_query(self, parts: list[Any]) -> syntax.Query:
        return syntax.Query(parts[-1], None)

    def first_reward_query(self, parts: list[Any]) -> syntax.Query:
        return syntax.Query(parts[-1], 1)

    def reward_query(self, parts: list[Any]) -> syntax.Query:
        reward, path = parts
        numbered = reward.isdigit() and len(reward) < 9
        return syntax.Query(path, int(reward) if numbered else reward.strip('"'))

    def last(self, parts: list[Any]) -> Any:
        return parts[-1]

    global_variable = property_part = expression = named_expression = last

    def model(self, parts: list[Any]) -> list[Any]:
        return parts

    partial = model
