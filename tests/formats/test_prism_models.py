"""PRISM models as robots. `test_against_storm.py` checks their transitions."""

import pytest
from support.shared import SPECS

from stapu_symbolic.errors import InputError
from stapu_symbolic.formats.mission_files import load_mission
from stapu_symbolic.model.robot import Action

MODEL = """mdp
const double p = 0.75;
module m
  s : [-1..2] init 0;
  [go] s=0 -> p : (s'=1) + 1-p : (s'=-1);
  [back] s=1 -> (s'=0);
  [on] s=1 -> (s'=2);
  [lost] s=-1 -> true;
endmodule
label "end" = s=2;
"""


def test_failure_is_a_dead_end_with_no_label(load_prism):
    robot = load_prism(MODEL).robots[0]
    assert (robot.name, robot.model.states) == ("r0", ("s=0", "s=1", "s=2"))
    assert robot.model.actions[0] == (Action("go", 1.0, ((1, 0.75),), 0.25),)
    assert robot.model.labels[2] == {"end"}
    assert robot.model.is_move_or_fail


def test_a_label_that_abolishes_failure_is_pointed_out(load_prism):
    mission = load_prism(MODEL + 'label "away" = s!=0;')
    assert "s=-1" in mission.robots[0].model.states
    assert 's=-1 is an ordinary state, not failure, because of `label "away"`' in mission.notes[0]


def test_models_that_differ_in_their_start_alone_are_one(load_prism):
    one_way = MODEL.replace("[back] s=1 -> (s'=0);", "")
    later = "// later\n" + one_way.replace("init 0", "init 1").replace("0.75", "3/4")
    first, second, other = load_prism(later, one_way, one_way.replace("0.75", "0.5")).robots
    assert first.model is second.model
    assert (first.start, second.start) == (1, 0)
    assert other.model != first.model


def test_actions_keep_readable_and_distinct_names(load_prism):
    more = "[on] s=1 -> (s'=0); [on] s=1 -> (s'=0); [] s=1 -> true; endmodule"
    model = load_prism(MODEL.replace("endmodule", more)).robots[0].model
    assert [action.name for action in model.actions[1]] == ["back", "on", "on#2", "m.7"]


def test_decimals_are_exact(load_prism):
    branches = "0.7 : (s'=1) + 0.3 : (s'=2) + 1-0.7-0.3 : (s'=-1)"
    model = load_prism(MODEL.replace("p : (s'=1) + 1-p : (s'=-1)", branches)).robots[0].model
    assert model.actions[0][0].fail == 0


@pytest.mark.parametrize(
    "truth",
    [
        "2^3^2 = 512 & (2^3)^2 = 64 & -2^2 = 4 & 2*3^2 = 18",
        "round(-1.5) = -1 & round(2.5) = 3",
        "mod(-1, 3) = 2",
        "func(max, 1, 2) = 2",
        "!1 = 2",
        "(false <=> true & false) & (false => false <=> false) & (true | true & false)",
        "7/2 = 3.5 & 8/2/2 = 2 & 1-2+3 = 2",
        "pow(2.0, -1) = 0.5 & pow(9, 0.5) = 3",
        "(false ? 1 : false ? 2 : 3) = 3",
        "true | mod(1, 0) > 0",
        "min(0.9, 1/s) = 0.9 & max(-1/s, 2) = 2 & 1/(1+1/s) = 0 & log(s, 2) < 0 & 0.0^-1 > 9",
        "!(0/s >= 0) & !(min(1, 0/s) <= 1) & !(max(0/s, 1) >= 1)",
        "min(4) = 4 & max(s) = 0",
        "false => false => false",
        "+".join(["1"] * 2000) + " = 2000",
    ],
    ids=lambda truth: truth[:30],
)
def test_expressions(truth, load_prism):
    mission = load_prism(MODEL + f'label "true" = s=0 & ({truth});')
    assert mission.robots[0].model.labels[0] == {"true"}


@pytest.mark.parametrize("value", [0.75, "0.75", "7.5e-1"])
def test_open_constants(value, load_prism):
    mission = load_prism(MODEL.replace(" = 0.75", ""), constants={"p": value})
    assert mission == load_prism(MODEL)


@pytest.mark.parametrize(
    ("constants", "message"),
    [
        ({}, "line 2: the constant 'p' has no value. Set it with --const p="),
        ({"P": 1}, "no model has an open constant 'P'. Did you mean 'p'"),
        ({"p": "high"}, "'p' must be true, false or a number"),
        ({"p": True}, "line 2: 'p' must be a number"),
        ({"p": 1, "n": 2}, "'n' already has a value"),
    ],
)
def test_faulty_constants(constants, message, load_prism):
    with pytest.raises(InputError, match=message):
        load_prism(MODEL.replace(" = 0.75", "") + "const n = 1;", constants=constants)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1-p :", "0.2 :", "line 5: in state s=0, action 'go' has probabilities .* up to 0.95"),
        ("0.75", "1.25", "line 5: .* the probability 1.25"),
        ("0.75", "-0.25", "line 5: .* the probability -0.25"),
        ("(s'=2)", "(s'=3)", r"line 7: in state s=1, action 'on' sets s to 3, .* \[-1..2\]"),
        ("(s'=2)", "(s'=floor(1/(s-1)))", "line 7: in state s=1: .*division by zero"),
        ("0.75", "1/0", "line 5: .* the probability inf .a division by zero"),
        ("0.75", "pow(10, 400)", "line 2: a number is too large"),
        ("0.75", "log(0, 2)", "line 5: .* the probability -inf"),
        ("0.75", "s", "line 2: .* cannot use a variable"),
        ("0.75", "1-p", "line 2: 'p' is defined by itself"),
        ("0.75", "flor(1)", "line 2: unknown function 'flor'. Did you mean 'floor'"),
        ("1-p", "1-P", "line 5: undefined constant, formula or variable 'P'. Did you mean 'p'"),
        ("(s'=2)", "(t'=2)", "line 7: module m has no variable 't'"),
        ("(s'=2)", "(s'=4/2)", "line 7: .* must be a whole number"),
        ("(s'=2)", "(s'=2) & (s'=1)", "line 7: s is updated twice"),
        ("[on] s=1", "[on] s", "line 7: .* must be true or false"),
        ("[on] s=1", '[on] "end"', "line 7: the label"),
        ("(s'=2)", "(s'=mod(1, s-1))", "line 7: in state s=1: division by zero"),
        ("label", "rewards true : 1e101; endrewards label", r"line 10: .* up to 1e\+100"),
        ("label", "formula f=1; module n = m [s=t, f=p] endmodule label", "line 10: .*not valid"),
        ("label", "formula f=1; module n = m [s=t, p=f] endmodule label", "line 10: .*not valid"),
        ("label", "module n = n [s=t] endmodule label", "line 10: module n is a copy of itself"),
        ("init 0", "init 5", "line 4: s starts at 5"),
        ("init 0", "init -1", ": the robot starts in s=-1"),
        ("double p", "double s", "line 2: the name 's' is declared twice"),
        ("(s'=0);", "(s'=0)", r"line 7: '\[' is unexpected"),
        ('endmodule\nlabel "end" = s=2;', "", "line 8: the text ends too early"),
        ("label", "rewards true : -1; endrewards label", "line 10: .* must be 0 or more"),
        ("label", "module n = m [go=run] endmodule label", "line 10: .* rename the variable 's'"),
        ("label", "module n = k [s=t] endmodule label", "line 10: there is no module 'k'"),
        ("label", "module n [] true -> (s'=0); endmodule label", "line 10: .* no variable 's'"),
        ("mdp", "dtmc", "line 1: the model type `dtmc` is not supported"),
        ("mdp", "pomdp", "line 1: the model type `pomdp` is not supported"),
        ("label", "init s=0 endinit label", "line 10: `init ... endinit` is not supported"),
        ("label", "system m endsystem label", "line 10: `system ... endsystem` is not supported"),
        ("label", "observables s endobservables label", "line 10: `observables` is not supported"),
        ("[-1..2] init 0", "int", "line 4: unbounded `int` variables are not supported"),
        ("[-1..2] init 0", "clock", "line 4: `clock` variables are not supported"),
        ("[back]", "invariant true endinvariant [back]", "line 6: `invariant` is not supported"),
        ("-> p :", "-> [0.1,0.2] :", "line 5: probability intervals are not supported"),
    ],
)
def test_faults(old, new, message, load_prism):
    assert old in MODEL
    with pytest.raises(InputError, match=f"r0.prism(, )?{message}"):
        load_prism(MODEL.replace(old, new, 1))


def test_rounding_may_take_a_probability_just_past_its_range(load_prism):
    model = load_prism(MODEL.replace("0.75", "pow(pow(2, 0.5), 2) / 2")).robots[0].model
    assert model.actions[0][0][2:] == (((1, 1.0),), 0.0)


@pytest.mark.parametrize(
    ("old", "new", "noted"),
    [
        ("0.75", "0.5^2^1", "line 2: `a^b^c` is read as `a^(b^c)`"),
        ("0.75", "0.5^(2^1)", None),
        ("[on] s=1", "[on] s=1 & (s=1 => s=1 => s=1)", "line 7: `a => b => c` is read as"),
    ],
)
def test_a_run_that_tools_group_differently_has_a_note(old, new, noted, load_prism):
    notes = load_prism(MODEL.replace(old, new)).notes
    assert [noted in note for note in notes] == [True] * bool(noted)


def test_a_copy_of_a_copy_renames_twice_and_functions_too(load_prism):
    text = """mdp const double a = 0.1; const double b = 0.2; const double c = 0.9;
    module third = second [y=z, b=c, two=three] endmodule
    module first x : bool; [one] !x -> min(a, 0.5) : (x'=true) + 1-min(a, 0.5) : true; endmodule
    module second = first [x=y, a=b, one=two, min=max] endmodule label "any" = true;"""
    actions = load_prism(text).robots[0].model.actions[0]
    chances = {action.name: action.outcomes[0][1] for action in actions}
    assert chances == {"one": 0.1, "two": 0.5, "three": 0.9}


def test_models_in_a_spec():
    mission = load_mission(SPECS / "doors.toml")
    ada, bob = mission.robots
    assert ada.model is bob.model
    assert ada.model.states[bob.start] == "at=3,door=0"
    assert ada.model.labels[ada.model.index["at=5,door=2"]] == {"store", "at=store"}
    assert not mission.is_move_or_fail
    (note,) = mission.notes
    assert note.startswith("each robot has its own copy of its model's variables (at, door)")
    assert (
        len({r.start for r in load_mission(SPECS / "doors.toml", constants={"start": 1}).robots})
        == 1
    )


def test_a_team_of_a_model_and_a_map(samples, write):
    spec = """map.places = ["roof"]
        robots = [{ name = "a", model = "expressions.prism", reward = "steps" },
                  { name = "b", start = "roof" }]
        mission.tasks.t = 'F (roof | far | "x=3")'"""
    first, second = load_mission(write("mixed.toml", spec)).robots
    assert {action.cost for own in first.model.actions for action in own} == {1}
    assert second.model.states == ("roof",)
    for slip, message in [("fare", "Did you mean 'far'"), ('"y=3"', "undefined .* 'y'")]:
        with pytest.raises(InputError, match=f"line 4, mission.tasks.t: .*{message}"):
            load_mission(write("mixed.toml", spec.replace("far", slip)))
