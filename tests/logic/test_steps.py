"""Step bounds against their unrolled form, and against their meaning on a trace."""

import random
from dataclasses import replace

import pytest

from stapu_symbolic.errors import InputError, LimitError
from stapu_symbolic.logic.dfa import safety_dfa, task_dfa
from stapu_symbolic.logic.formula import Formula, Op, atom
from stapu_symbolic.logic.parser import parse_formula
from stapu_symbolic.logic.steps import ANY_TIME, Steps

LETTERS = [set(), {"a"}, {"b"}, {"a", "b"}]
BOUNDED = [Op.EVENTUALLY, Op.ALWAYS, Op.UNTIL]
BINARY = [Op.AND, Op.OR, Op.IMPLIES, Op.IFF, Op.UNTIL]


def random_formula(rng, depth, endless=0.3):
    if depth == 0:
        return atom(rng.choice("ab"))
    op = rng.choice([*BOUNDED, *BOUNDED, *BINARY, Op.NOT, Op.NEXT])
    operands = tuple(random_formula(rng, depth - 1, endless) for _ in range(1 + (op in BINARY)))
    first = rng.choice([0, 0, 0, 1, 2])
    steps = Steps(first, None if rng.random() < endless else first + rng.randrange(4))
    return Formula(op, operands, steps=steps if op in BOUNDED else ANY_TIME)


def unrolled(formula):
    operands = tuple(map(unrolled, formula.operands))
    (first, last), op = formula.steps, formula.op
    if formula.steps == ANY_TIME:
        return replace(formula, operands=operands)
    result = Formula(op, operands) if last is None else operands[-1]
    for step in reversed(range(first if last is None else last)):
        result = Formula(Op.NEXT, (result,))
        if op is Op.UNTIL:
            result = Formula(Op.AND, (operands[0], result))
        if step >= first:
            result = Formula(Op.AND if op is Op.ALWAYS else Op.OR, (operands[-1], result))
    return result


def holds(formula, trace, now=0):
    """For a formula whose bounds all end, and a trace that is long enough."""

    def at(side, step=0):
        return holds(formula.operands[side], trace, now + step)

    window = range(formula.steps.first, (formula.steps.last or 0) + 1)
    return {
        Op.ATOM: lambda: formula.name in trace[now],
        Op.NOT: lambda: not at(0),
        Op.AND: lambda: at(0) and at(1),
        Op.OR: lambda: at(0) or at(1),
        Op.IMPLIES: lambda: not at(0) or at(1),
        Op.IFF: lambda: at(0) == at(1),
        Op.NEXT: lambda: at(0, 1),
        Op.EVENTUALLY: lambda: any(at(0, step) for step in window),
        Op.ALWAYS: lambda: all(at(0, step) for step in window),
        Op.UNTIL: lambda: any(at(1, n) and all(at(0, m) for m in range(n)) for n in window),
    }[formula.op]()


def decided(dfa, trace):
    state = 0
    for letter in trace:
        state = dfa.step(state, letter)
    return state == dfa.final


@pytest.mark.parametrize("build", [task_dfa, safety_dfa])
def test_a_bound_gives_the_very_automaton_of_its_unrolled_form(backend, build):
    rng, compared, refused = random.Random(5), 0, 0
    for _ in range(80):
        formula = random_formula(rng, rng.choice([2, 2, 3]))
        assert parse_formula(str(formula)) == formula
        try:
            expected = build(unrolled(formula))
        except InputError:
            with pytest.raises(InputError):
                build(formula)
            refused += 1
            continue
        if expected.atoms == formula.atoms():  # `a U<=0 b` unrolls to `b` alone
            assert build(formula) == expected, str(formula)
            compared += formula.has_step_bounds and expected.size > 3
    assert compared > 25
    assert refused > 10


def test_automata_agree_with_the_meaning_on_traces():
    rng, verdicts = random.Random(6), []
    for _ in range(60):
        formula = random_formula(rng, 3, endless=0)
        task, rule = task_dfa(formula), safety_dfa(formula)
        for _ in range(20):
            trace = rng.choices(LETTERS, k=16)
            verdicts.append(holds(formula, trace))
            assert decided(task, trace) == verdicts[-1] != decided(rule, trace), str(formula)
    assert 300 < sum(verdicts) < 900


def test_a_thousand_steps():
    deadline = task_dfa(parse_formula("F<=1000 a"))
    assert decided(deadline, [set()] * 1000 + [{"a"}])
    assert not decided(deadline, [set()] * 1001 + [{"a"}])
    response = safety_dfa(parse_formula("G (a -> F<=1000 b)"))
    assert response.size == 1002
    assert not decided(response, [{"a"}] * 1000 + [{"b"}])
    assert decided(response, [{"a"}] * 1001 + [{"b"}])


@pytest.mark.parametrize(
    ("spellings", "printed"),
    [
        (["F <= 12 a", "F<13 a", "F[0..12] a", "F[0, 12]a", "F[0:12] a", "◇≤12 a"], "F<=12 a"),
        (["G[3] a", "G=3 a", "[][3..3] a"], "G[3..3] a"),
        (["a U>1 b", "a U[2..] b"], "a U>=2 b"),
        (["F>=0 a"], "F a"),
        (["<><=3(3)"], "F<=3 3"),
        (["F<>3 <=>3 <->3"], "(F (F 3)) <-> (3 <-> 3)"),
    ],
)
def test_spellings(spellings, printed):
    for text in [*spellings, printed]:
        assert str(parse_formula(text)) == printed


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("F<=4001 a", LimitError, "limit of 4,000 steps"),
        (f"F[{'9' * 5000}..] a", LimitError, "limit of 4,000 steps"),
        ("F<=1000 a & F[100..200] (b & F[100..200] a)", LimitError, "smaller step bounds"),
        ("F[5..2] a", InputError, "holds no step"),
        ("F<0 a", InputError, "holds no step"),
        ("F<=-1 a", InputError, "`<=-1` is no step bound"),
        ("F<=2.5 a", InputError, "no step bound"),
        ("F<=2a b", InputError, "no step bound"),
        ("a W<=2 b", InputError, "only F, G and U take a step bound"),
        ("G>=2 a", InputError, "must be co-safe"),
    ],
)
def test_bad_bounds(text, error, message):
    with pytest.raises(error, match=message):
        task_dfa(parse_formula(text))
