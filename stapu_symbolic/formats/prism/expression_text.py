"""The text of a PRISM expression, in one spelling however it was spaced and bracketed."""

from itertools import cycle

from .syntax import BINDING, CONDITIONAL, LABEL, NEGATIVE, Expression


def expression_text(expression: Expression) -> str:
    op = expression.op
    if not expression.operands:
        return f'"{expression.text}"' if op == LABEL else expression.text
    if op.endswith("()"):
        return f"{op[:-2]}({','.join(map(expression_text, expression.operands))})"
    parts = []
    for operand in expression.operands:
        text = expression_text(operand)
        looser = operand.op in BINDING and BINDING[operand.op] <= BINDING[op]
        parts.append(f"({text})" if looser or (op == "!" and operand.operands) else text)
    if op in ("!", NEGATIVE):
        return ("!" if op == "!" else "-") + parts[0]
    if op == CONDITIONAL:
        marks = cycle((" ? ", " : "))
        return parts[0] + "".join(next(marks) + part for part in parts[1:])
    return (f" {op} " if BINDING[op] < BINDING["!"] else op).join(parts)
