"""Property files, and the options that go with them."""

import click
import pytest
from click.testing import CliRunner
from support.shared import SPECS

import stapu_symbolic as stapu
from stapu_symbolic.cli.mission_argument import mission_argument
from stapu_symbolic.errors import InputError
from stapu_symbolic.formats.mission_files import load_mission

MODEL = """mdp
module m
  s : [-1..4] init 0;
  [go] s>=0 & s<4 -> 0.5 : (s'=s+1) + 0.5 : (s'=-1);
endmodule
label "a" = s=0; label "b" = s=1; label "c" = s=2;
rewards "time" true : 2; endrewards
rewards "wear" true : 3; endrewards
"""


def stated(mission):
    return [str(task.formula) for task in mission.tasks], mission.safety and str(mission.safety)


@pytest.mark.parametrize(
    ("prop", "tasks", "safety"),
    [
        (
            'partial(R{"time"}min=? [F "a"], Pmax=? [F "b"], Pmax=? [G !"c"])',
            ["F a", "F b"],
            "G (!c)",
        ),
        ("Pmax=? [ (F s=1) & (F (s = 2)) & (G !(s=3)) ]", ['F "s=1"', 'F "s=2"'], 'G (!"s=3")'),
        ('Pmax=? [ "a" & "b" U "c" ]', ["(a & b) U c"], None),
        ('Pmax=? [ F "a" & "b" ]', ["F (a & b)"], None),
        ('Pmax=? [ F "a" U X "b" ]', ["(F a) U (X b)"], None),
        ("Pmax=? [ F (s+1)*2>4 & !(s=3) ]", ['F "(s+1)*2>4 & !(s=3)"'], None),
        ('Pmax=? [ (F "a") & ((G !"b") & ("a" W "c")) ]', ["F a"], "(G (!b)) & (a W c)"),
        ('partial(Pmax=? [ (F "a") & (F "b") & (G !"c") ])', ["(F a) & (F b)"], "G (!c)"),
        ('const k = 3; Pmax=? [ F<=k ("a") & "b" ]', ["F<=3 (a & b)"], None),
        ('const k = 3; Pmax=? [ "a" U<2*k+1 s=1 ]', ['a U<=6 "s=1"'], None),
        ('Pmax=? [ (F[1,min(2,3)] "a") & (F>(1) "b") ]', ["F[1..2] a", "F>=2 b"], None),
        (
            'Pmax=? [ (F=2 "a") & (G<=5 !"b") & (G[1..2] F<=1 "c") ]',
            ["F[2..2] a", "G[1..2] (F<=1 c)"],
            "G<=5 (!b)",
        ),
        ('Pmax=? [ (G<=5 "a") & (G !"b") ]', ["G<=5 a"], "G (!b)"),
        ('P max =? [ !(G "a" => s=1) ]', ['!(G (a -> "s=1"))'], None),
    ],
)
def test_tasks_and_safety_rule(prop, tasks, safety, load_prism):
    assert stated(load_prism(MODEL, prop=prop)) == (tasks, safety)


def test_partial_is_explained(load_prism):
    (note,) = load_prism(MODEL, prop='partial(Pmax=? [F "a"])').notes
    assert '"complete every task"' in note
    assert load_prism(MODEL, prop='Pmax=? [F "a"]').notes == ()


@pytest.mark.parametrize(
    ("query", "cost"), [("Pmax", 2), ("Rmin", 2), ('R{"wear"}min', 3), ("R{2}min", 3)]
)
def test_the_reward_gives_the_costs(query, cost, load_prism):
    model = load_prism(MODEL, prop=f'{query}=? [F "c"]').robots[0].model
    assert model.actions[0][0].cost == cost


@pytest.mark.parametrize(
    ("formula", "kept"),
    [
        ("F s=4", True),
        ("F s>=3 & s!=3", True),
        ('(F "c") & (G s!=4)', True),
        ('(F "c") & (G s<4)', True),
        ('(F "c") & (G s!=3)', False),
        ("s!=3 U s=2", False),
        ("s<2 U s=2", False),
        ('(F "c") & (G (s=0 => (X s=1 | s=0)))', False),
    ],
)
def test_an_expression_keeps_only_the_dead_end_that_it_looks_for(formula, kept, load_prism):
    mission = load_prism(MODEL, prop=f"Pmax=? [ {formula} ]")
    states = mission.robots[0].model.states
    assert "s=-1" not in states
    assert ("s=4" in states) == kept == any("s=4 is an ordinary" in note for note in mission.notes)


def chance(mission):
    return pytest.approx(stapu.plan(mission, reallocations=0).team_probability)


@pytest.mark.parametrize(
    ("formulas", "expected"),
    [
        (["F s!=0", "F !(s=0)", "F s<0 | s>0", 'F !"init"', 'F "a"=false', 'F "deadlock"'], 1),
        (['F "c" & s!=0', 'F "c" & (s<0 | s>0)', 'F ("c" ? 1 : 0) + s = 3', 'F "two"'], 0.25),
        (["F<=1 s=2", 'F "deadlock" & "init"'], 0),
    ],
)
def test_equivalent_expressions_have_one_value(formulas, expected, load_prism):
    for formula in formulas:
        text = f'Pmax=? [ {formula} ] "two": "more" & s<3 label "more" = s>0 & !"b";'
        assert chance(load_prism(MODEL, prop=text, property=1)) == expected, formula


def test_equivalent_expressions_keep_the_same_dead_ends(load_prism):
    def states(formula):
        return load_prism(MODEL, prop=f"Pmax=? [ {formula} ]").robots[0].model.states

    assert states('F "c" & s!=0') == states('F "c" & (s<0 | s>0)') == states('F "c"')
    assert states('(F "b") & (G s=0 | s=1)') == states('(F "b") & (G s>=0 & s<=1)')


def test_failure_that_prism_would_count_as_leaving_a_label_has_a_note(load_prism):
    mission = load_prism(MODEL, prop='Pmax=? [ F !"a" ]')
    assert chance(mission) == 0.5
    assert 's=-1 is failure, so entering it does not count as `!"a"`' in mission.notes[0]


def test_each_robot_has_its_own_init(load_prism):
    later = MODEL.replace("init 0", "init 1")
    for robot in load_prism(MODEL, later, prop='Pmax=? [ F "init" & "b" ]').robots:
        labels = robot.model.labels
        assert [state for state in range(len(labels)) if "init" in labels[state]] == [robot.start]


@pytest.mark.parametrize(
    "others",
    [
        ["P>=1 [ F s>0 ]\n & P>=1 [ G s<3 ]", 'R{"time"}\nmin=?\n[ F "a" ]', "s=1", '!"a"'],
        [
            '(P>0.5 [ F "a" ])\n=> s!=1',
            '"x" // y\n : filter\n(max, s)',
            "(s)\n-1",
            "P max=? [ F s=1 ]",
        ],
        ['"a"', '"name": true', "(1.5)", '<<1>> Pmax=? [ F "a" ]'],
    ],
)
@pytest.mark.parametrize("gap", [" ", "\n", ";;\n"])
def test_properties_are_counted_as_prism_does(others, gap, load_prism):
    text = gap.join([*others, 'Pmax=?\n[ F "c" ]', "const k = 1;", 'Pmax=? [ F "b" ]'])
    assert stated(load_prism(MODEL, prop=text, property=5)) == (["F c"], None)
    with pytest.raises(InputError, match="has 6 properties"):
        load_prism(MODEL, prop=text)


def test_the_only_query_needs_no_picking(load_prism):
    text = '"two": s=2; Pmax=? [ F "two" ]'
    assert chance(load_prism(MODEL, prop=text)) == 0.25
    with pytest.raises(InputError, match="line 1: this property is no query"):
        load_prism(MODEL, prop=text, property="two")


def test_a_reference_to_a_query_is_refused(load_prism):
    with pytest.raises(InputError, match=r'line 2: .*refers to "sure", and nested queries'):
        load_prism(MODEL, prop='Pmax=? [ F "sure" ]\n"sure": P>=1 [ F "a" ]', property=1)


BELT = """mdp module m s : [0..3]; [roll] s<3 -> (s'=s+1); {} endmodule
label "a" = s=1; label "end" = s=3;"""


@pytest.mark.parametrize(
    ("formula", "more", "wait"),
    [
        ('X X "a"', "", "r0 waits at s="),
        ('X X "a"', "[stay] s<2 -> true;", None),
        ('X X X X "end"', "[stay] s<3 -> true;", None),
        ('F "a"', "", None),
        ('(F "a") & (G !"end")', "", "r0 stops at s=1"),
        ('(F "a") & (G !"end")', "[back] s=2 -> (s'=0);", None),
    ],
)
def test_a_wait_that_the_model_lacks_has_a_note(formula, more, wait, load_prism):
    result = stapu.plan(load_prism(BELT.format(more), prop=f"Pmax=? [ {formula} ]"))
    assert result.team_probability == 1
    notes = [note for note in result.notes if "wait that the PRISM model lacks" in note]
    assert [wait in note for note in notes] == [True] * bool(wait)


def test_a_variable_named_like_a_label(load_prism):
    model = 'module m a : bool; [go] true -> (a\'=!a); endmodule label "a" = !a;'
    mission = load_prism(model, prop='Pmax=? [ "a" U a ]')
    assert mission.robots[0].model.labels == ({"a"}, {"(a)"})


def test_a_variable_that_one_robot_lacks(load_prism):
    other = "module m t : [0..1]; [go] true -> (t'=1-t); endmodule"
    mission = load_prism(MODEL, other, prop="Pmax=? [ F t=1 ]")
    assert mission.robots[1].model.labels[1] == {"t=1"}
    assert "`t=1` is false in every state of" in mission.notes[0]


def test_picking_a_property(samples):
    def load(pick):
        model, props = samples / "expressions.prism", samples / "expressions.prop"
        return load_mission(model, props=props, property=pick)

    assert load("both") == load(1) == load("1")
    assert stated(load("both")) == (["F far", '(!low) U "x=goal"'], "G (!home)")
    model = load("both").robots[0].model
    assert "home" in model.labels[model.index["x=0,seen=true"]]
    assert stated(load(2)) == (['F "x=3"', 'F "seen & x>0"'], 'G "x!=8"')
    for pick, message in [
        (None, 'has 3 properties. .*--property:\n  1: "both"'),
        ("bot", "no property 'bot'. Did you mean 'both'"),
        (4, "no property 4"),
        (3, "line 8: `filter` is not supported"),
    ]:
        with pytest.raises(InputError, match=message):
            load(pick)


@pytest.mark.parametrize(
    ("prop", "message"),
    [
        ("// nothing", "m.prop has no property"),
        ('\nPmax=? [ F "A" ]', "m.prop, line 2: undefined label 'A'. Did you mean 'a'"),
        ("\nPmax=? [ F t=1 ]", "m.prop, line 2: undefined constant, formula or variable 't'"),
        ("Pmax=? [ F s+1 ]", "line 1: .* must be true or false"),
        ("Pmax=? [ F mod(1,s)>0 ]", "line 1: mod.*, in state s=0 .*: division by zero"),
        ('Pmax=? [ G !"a" ]', "line 1: the property has no task"),
        ('Pmax=? [ G F "a" ]', "line 1: .* as a patrol does"),
        ('Pmax=? [ F G "a" ]', "line 1: .* neither a task"),
        ('Pmax=? [ F "a" & G "b" ]', "line 1: F, G and X need brackets"),
        ("Pmax=? [ F s=1 & F (s=2) ]", "line 1: F, G and X need brackets"),
        ('Pmax=? [ (F "a") = "b" ]', "line 1: temporal formulas combine only"),
        ('Pmax=? [ "b" W<=5 "a" ]', "line 1: only F, G and U take a step bound"),
        ('Pmax=? [ F<=0.5 "a" ]', "line 1: .* must be a whole number"),
        ('Pmax=? [ F<=s "a" ]', "line 1: .* cannot use a variable"),
        ('Pmax=? [ F<=k "a" ]', "line 1: undefined constant"),
        ('\nPmax=? [ F[3,2] "a" ]', "line 2: the step bound holds no step"),
        ('label "x" = !"x"; Pmax=? [ F "x" ]', 'line 1: "x" is defined by itself'),
        ('Pmin=? [ F "a" ]', "line 1: `Pmin` is not supported"),
        ('P>=1 [ F "a" ]', "line 1: `P` is not supported"),
        ('R{"time"}max=? [ F "a" ]', "line 1: `max` is not supported"),
        ('multi(Pmax=? [ F "a" ])', "line 1: `multi` is not supported"),
        ('Pmax=? [ F P>0.5 [ F "a" ] ]', "line 1: .*nested queries are not supported"),
        ('R{"tim"}min=? [ F "a" ]', "r0.prism has no reward structure 'tim'. Did you mean 'time'"),
        ('partial(R{"time"}min=? [F "a"], R{"wear"}min=? [F "b"])', "Use one of them"),
        ('label "a" = s=3; Pmax=? [ F "a" ]', 'line 1: a model has the label "a" already'),
    ],
)
def test_faults(prop, message, load_prism):
    with pytest.raises(InputError, match=message):
        load_prism(MODEL, prop=prop)


@pytest.mark.parametrize(
    ("names", "options", "message"),
    [
        (["doors.prism"], {}, "with --props"),
        (["doors.prop"], {}, "is a property file"),
        (["grid.map"], {}, "name it in a spec"),
        (["grid.toml", "doors.toml"], {}, "Name one spec"),
        (["grid.toml"], {"props": "doors.prop"}, "Leave --props out"),
        (["grid.toml"], {"property": 1}, "picks from a property file"),
        (["grid.toml"], {"constants": {"p": 1}}, "no robot has one"),
    ],
)
def test_files_in_the_wrong_role(names, options, message):
    with pytest.raises(InputError, match=message):
        load_mission(*(SPECS / name for name in names), **options)


@click.command()
@mission_argument
def show(mission):
    click.echo([(robot.name, robot.model.states[robot.start]) for robot in mission.robots])


def test_command_line_options():
    model = str(SPECS / "doors.prism")
    arguments = [model, model, "--props", str(SPECS / "doors.prop"), "--property", "rounds"]
    result = CliRunner().invoke(show, [*arguments, "--const", "start = 3"])
    assert result.stdout == "[('doors', 'at=3,door=0'), ('doors_2', 'at=3,door=0')]\n"
    assert result.stderr.count("Note: ") == 2
    for faulty in ("start", "start=1,start=2"):
        assert CliRunner().invoke(show, [*arguments, "--const", faulty]).exit_code == 2
