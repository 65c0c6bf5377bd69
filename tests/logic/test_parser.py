import random

import pytest

from stapu_symbolic.errors import InputError
from stapu_symbolic.logic.formula import atom
from stapu_symbolic.logic.fragments import check_co_safe, check_safe
from stapu_symbolic.logic.hints import atom_hint
from stapu_symbolic.logic.parser import parse_formula


@pytest.mark.parametrize(
    ("text", "understood"),
    [
        ("a & b U c", "a & (b U c)"),
        ("a U b W c R d", "a U (b W (c R d))"),
        ("!a U F b", "(!a) U (F b)"),
        ("a | b & c -> d <-> e", "((a | (b & c)) -> d) <-> e"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("<> a && [] ~b || true => false <=> c", "((((F a) & (G (!b))) | true) -> false) <-> c"),
        (r"<>a /\ []b \/ c", "((F a) & (G b)) | c"),
        ("◇a∧□¬b∨○⊤→⊥↔c", "((((F a) & (G (!b))) | (X true)) -> false) <-> c"),  # noqa: RUF001
        ("F Floor U Up", "(F Floor) U Up"),
        ('F "r5.3-c2" & F küche & F "F"', '(F "r5.3-c2") & (F küche) & (F "F")'),
    ],
)
def test_precedence_and_spellings(text, understood):
    assert str(parse_formula(text)) == understood
    assert parse_formula(understood) == parse_formula(text)


@pytest.mark.parametrize("name", ['say "hi"', "back\\slash", "it's", "true", "two\nlines", "\\"])
def test_quotes_hold_any_name(name):
    assert parse_formula(str(atom(name))) == atom(name)


@pytest.mark.parametrize(("text", "column"), [("F (a & )", 8), ("F (a", 5), ("a $ b", 3), ("", 1)])
def test_errors_show_the_column(text, column):
    with pytest.raises(InputError, match=f"column {column}:"):
        parse_formula(text)


def test_deep_nesting_is_refused():
    with pytest.raises(InputError, match="nested"):
        parse_formula("X " * 5000 + "a")


def test_damaged_text_parses_or_gives_an_input_error():
    rng = random.Random(1)
    refused = 0
    for _ in range(1000):
        text = list('F (a & X "b c") U !(d -> e)')
        for _ in range(rng.randint(1, 4)):
            text[rng.randrange(len(text))] = rng.choice(["", *"()\"'\\&|!U-<>[ é\0\n"])
        try:
            formula = parse_formula("".join(text))
        except InputError:
            refused += 1
        else:
            assert parse_formula(str(formula)) == formula
    assert refused > 500


@pytest.mark.parametrize("text", ["!G !a", "!(a W b)", "G a -> F b", "!(a R b)", "F (a <-> X b)"])
def test_co_safe_only(text):
    check_co_safe(parse_formula(text))
    with pytest.raises(InputError, match="must be safe"):
        check_safe(parse_formula(text))


@pytest.mark.parametrize("text", ["!F a", "a W b", "a R b", "F a -> G b", "!(a U b)"])
def test_safe_only(text):
    check_safe(parse_formula(text))
    with pytest.raises(InputError, match="must be co-safe"):
        check_co_safe(parse_formula(text))


@pytest.mark.parametrize("check", [check_safe, check_co_safe])
@pytest.mark.parametrize("text", ["G F a", "F a <-> b"])
def test_in_neither_fragment(text, check):
    with pytest.raises(InputError):
        check(parse_formula(text))


@pytest.mark.parametrize("check", [check_safe, check_co_safe])
@pytest.mark.parametrize("text", ["G F a", "[]<>a & []<>b", "G (a -> F b)"])
def test_a_patrol_is_told_what_to_write(text, check):
    with pytest.raises(InputError, match="Write one round as a task"):
        check(parse_formula(text))


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("F a and F b", "`&`"),
        ("F a OR F b", r"`\|`"),
        ("a V b", "`R`"),
        ("G not(a)", "`!`"),
        ("eventually a", "`F`"),
        ("f a", "`F`"),
        ("XF a", "`X F`"),
    ],
)
def test_words_stay_names_and_get_a_hint(text, hint):
    with pytest.raises(InputError, match=f"is read as a name. Write {hint} for"):
        parse_formula(text)
    assert parse_formula("F and U V").atoms() == ("and", "V")


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("Fdesk", "`F desk`"),
        ("XFdesk", "`X F desk`"),
        ("Fdsek", "`F desk`"),
        ("GGate", "`G Gate`"),
        ("hallUdesk", "`hall U desk`"),
        ("Fridge", "'fridge'"),
        ("Gte", "'Gate'"),
        ("True", "`true`"),
    ],
)
def test_a_hint_keeps_a_glued_operator(name, hint):
    assert f"Did you mean {hint}" in atom_hint(name, ["desk", "hall", "fridge", "Gate"])
