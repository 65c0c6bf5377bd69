"""Hopeless tasks, and the reasons that are given for them."""

import json
from collections import Counter
from dataclasses import replace

import pytest
from click.testing import CliRunner
from support.brute_force import alone
from support.missions import edge, mission
from support.random_missions import random_mission

import stapu_symbolic as stapu
from stapu_symbolic.budget import Budget
from stapu_symbolic.cli.check import command
from stapu_symbolic.semantics.rules import Rules
from stapu_symbolic.team.team import Team


def test_hopeless_tasks_are_those_that_brute_force_cannot_do():
    seen = Counter()
    for seed in range(500):
        task = random_mission(seed, general=seed % 2, tasks=4, finishes=seed % 3, reserved=seed % 5)
        rules = Rules(task)
        obstacles = Team(rules, rules.start, Budget()).obstacles
        robots = list(rules.start.robots)
        robots[0] = robots[0] if seed % 4 else None
        state = rules.start._replace(robots=tuple(robots))
        alive = [robot for robot, local in zip(task.robots, robots, strict=True) if local]
        hopeless = obstacles.hopeless_tasks(state)
        for number, job in enumerate(task.tasks):
            crew = [robot for robot in alive if not job.robots or robot.name in job.robots]
            is_open = not state.done >> number & 1
            expected = is_open and not any(alone(task, robot, [job]) for robot in crew)
            assert hopeless >> number & 1 == expected, (seed, number)
            seen[expected, job.dfa.size > 2] += bool(crew)
        assert obstacles.visits_out_of_reach(state) == hopeless & ~rules.bits.coded
        stranded = [task.robots[robot] for robot in obstacles.stranded_robots(state)]
        assert stranded == [robot for robot in alive if not alone(task, robot, [])]
        assert bool(obstacles.findings(state)) == bool(hopeless or stranded)
    assert len(seen) == 4
    assert min(seen.values()) >= 20


def fork(tasks, safety=None, finish=None, kept_for=None):
    """r1 starts at a, r2 at e. Moves lead one way only."""
    pairs = ("ab", "bc", "bd", "ef", ("island", "a"), ("island", "shore"))
    edges = [edge(*pair, one_way=True) for pair in pairs]
    plain = mission(["a", "e"], tasks, safety, edges=edges)
    first, second = plain.robots
    first = replace(first, finish=finish and frozenset({first.model.index[finish]}))
    jobs = tuple(replace(job, robots=kept_for and frozenset({kept_for})) for job in plain.tasks)
    return replace(plain, robots=(first, second), tasks=jobs)


@pytest.mark.parametrize(
    ("task", "reason"),
    [
        (fork(["F b", "F island"], "G !d"), "'t2' is out of reach: no robot can get to 'island', "),
        (fork(["F (b & F island)"], "G !d"), "'island', which has no way in"),
        (fork(["F shore"], "G !d"), "no robot has a way from where it stands to 'shore'"),
        (fork(["!b U c"], "G !d"), "in the order and time that it asks"),
        (fork(["F (b & F f)"], "G !d"), "in the order and time that it asks"),
        (fork(["!(a | e) U b"], "G !d"), "any more, after the places that it has been in"),
        (fork(["F (b & c)"], "G !d"), "no robot has places with the labels that it needs"),
        (fork(["F (b & !b)"], "G !d"), "its formula can never hold"),
        (fork(["F c"], "G !b"), "no robot can do it without violating the safety rule"),
        (fork(["F c"], "G (c -> X !c)"), "and then get to a place where the safety rule lets it"),
        (fork(["F c"], finish="d"), "can do it and then come to rest at its finish."),
        (fork(["F c"], "G !d", kept_for="r2"), "kept for 'r2', and no such robot has a way from"),
        (fork(["F b"], "G !a"), "'r1' starts at 'a', which violates"),
        (fork(["F b"], "G (a -> X X X island)"), "no place where the safety rule lets it rest"),
        (fork(["F b"], "G !d", finish="f"), "the map has no way from there to its finish, 'f'"),
        (fork(["F f"], "G !b", finish="d"), "cannot get to its finish, 'd', without violating"),
        (fork(["F f"], "G (d -> X !d)", finish="d"), "does not let it rest at its finish, 'd'"),
        (fork(["F c", "F d"], "G !f"), "cannot do them all"),
    ],
)
def test_a_probability_of_zero_has_its_true_reason(task, reason):
    result = stapu.plan(task)
    assert (result.team_probability, result.guarantee, result.uncovered) == (0, 0, 0)
    assert result.complete
    assert result.policy.start().status == "failed"
    assert reason in result.notes[0]


def test_a_task_is_hopeless_once_its_robots_have_failed():
    rules = Rules(fork(["F f"], kept_for="r2"))
    obstacles = Team(rules, rules.start, Budget()).obstacles
    assert obstacles.hopeless_tasks(rules.start) == 0
    (reason,) = obstacles.explain(rules.advance(rules.start, [0, None]))
    assert "kept for 'r2', and no such robot is left" in reason


def test_check_warns_of_tasks_out_of_reach_or_done(tmp_path):
    spec = tmp_path / "spec.toml"
    spec.write_text(
        'map = { edges = [["a", "b"]], places = ["attic"] }\n'
        'robots = [{ name = "ada", start = "a" }]\n'
        'mission.tasks = { up = "F attic", work = "F b", here = "F a", free = "F (b | !b)" }\n'
    )
    expected = [
        "task 'up' is out of reach: no robot can get to 'attic', which has no way in.",
        "task 'here' is already done at the start: robot 'ada' starts at 'a'.",
        "task 'free' is already done at the start: its formula always holds.",
    ]
    result = CliRunner().invoke(command, [str(spec), "--json"])
    assert (result.exit_code, json.loads(result.stdout)["warnings"]) == (0, expected)
    result = CliRunner().invoke(command, [str(spec)])
    assert result.stderr.splitlines() == [f"Warning: {warning}" for warning in expected]


def test_check_shows_finishes_and_who_may_do_a_task(tmp_path):
    spec = tmp_path / "spec.toml"
    spec.write_text(
        'map = { edges = [["a", "b"], ["b", "c"]], labels = { home = ["a", "b"] } }\n'
        'robots = [{ name = "ada", start = "a", finish = "home", traits = ["arm"] },\n'
        '  { name = "bob", start = "a", finish = "b" }, { name = "cy", start = "a" }]\n'
        'mission.tasks = { lift = { formula = "F c", robots = ["arm"] }, look = "F b" }\n'
    )
    text = CliRunner().invoke(command, [str(spec)]).stdout
    assert "ada: starts at a, ends at one of a, b;" in text
    assert "bob: starts at a, ends at b;" in text and "cy: starts at a;" in text
    assert "lift: F c   [2 states]   only for ada\n  look: F b   [2 states]\n" in text
