import itertools

import pytest
from support.missions import action, edge, engines_for, generated, mission
from support.random_missions import MONOTONE, random_mission
from support.shared import close_to

import stapu_symbolic as stapu


def routes(result):
    robots = zip(result.policy.mission.robots, result.policy.plans[0].parts, strict=True)
    return [[robot.model.states[step.state] for step in part.steps] for robot, part in robots]


def completes(task, robot, route):
    state = 0
    for place in route:
        state = task.dfa.step(state, robot.model.labels[robot.model.index[place]])
    return state == task.dfa.final


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_routes_do_their_tasks_and_no_loop_or_tail_can_be_cut(first):
    tried = 0
    for seed in range(first, first + 50):
        task = random_mission(seed, shapes=MONOTONE, rules=[None], tasks=5, places=9)
        result = stapu.plan(task, reallocations=0)
        if not result.policy.plans:
            continue
        assert result.guarantee == result.team_probability
        assert sorted(itertools.chain(*result.allocation.values())) == [t.name for t in task.tasks]
        found = routes(result)
        for robot, route in zip(task.robots, found, strict=True):
            others = [pair for pair in zip(task.robots, found, strict=True) if pair[0] is not robot]
            needed = [t for t in task.tasks if not any(completes(t, *pair) for pair in others)]
            share = [t for t in task.tasks if t.name in result.allocation[robot.name]]
            assert all(completes(t, robot, route) for t in share), seed
            loops = itertools.combinations(range(len(route)), 2)
            cuts = [route[:i] + route[j:] for i, j in loops if route[i] == route[j]]
            for cut in [*cuts, route[:-1]] if len(route) > 1 else []:
                assert not all(completes(t, robot, cut) for t in needed), (seed, route, cut)
            tried += len(cuts)
    assert tried >= 20, tried


def test_work_without_risk_goes_to_the_nearest_robot():
    line = [[f"p{n}", f"p{n + 1}"] for n in range(8)]
    result = stapu.plan(mission(["p3", "p5"], ["F p0", "F p8"], edges=line))
    assert routes(result) == [["p3", "p2", "p1", "p0"], ["p5", "p6", "p7", "p8"]]


def test_all_engines_make_the_same_policy_every_time():
    task = generated("office", robots=3, tasks=6, seed=2)
    first, *others = (stapu.plan(task, engine).policy for engine in engines_for(task) * 2)
    assert len(first.plans) > 5
    assert all(other.plans == first.plans for other in others)


def test_minimising_cost_never_trades_probability():
    edges = [edge("a", "b", 0.9, cost=1), edge("a", "c", cost=5), edge("c", "b", cost=5)]
    edges += [edge("a", "d", cost=2), edge("d", "b", cost=2)]
    result = stapu.plan(mission(["a"], ["F b"], edges=edges), minimize_cost=True)
    assert (result.team_probability, result.team_cost, result.expected_cost) == (1, 4, 4)
    assert routes(result) == [["a", "d", "b"]]


def test_a_robot_waits_only_until_its_part_is_known():
    task = mission(
        ["a", "d", "e"],
        ["F left", "F right", "F f"],
        actions=[action("a", {"left": 0.5, "right": 0.5})],
        edges=[
            edge("d", "left", 0.9, one_way=True),
            edge("d", "right", 0.8, one_way=True),
            ["e", "f"],
        ],
    )
    result = stapu.plan(task)
    assert result.guarantee == close_to(0.85)
    assert any("not unique" in note for note in result.notes)
    run = result.policy.start()
    assert run.actions() == {"r1": "try", "r3": "f"}
    run.observe({"r1": "left", "r3": "f"})
    assert run.actions() == {"r2": "right"}


@pytest.mark.parametrize(
    ("starts", "tasks", "expected"),
    [
        (["p2"], ["F (p1 & F far) | F p4"], [["p2", "p3", "p4"]]),
        (["p2"], ["F (p1 | p5)", "F p6"], [["p2", "p3", "p4", "p5", "p6"]]),
        (["p0", "p6"], ["F p1", "F p5"], [["p0", "p1"], ["p6", "p5"]]),
    ],
)
def test_general_robots_make_no_detours(starts, tasks, expected):
    line = [[f"p{n}", f"p{n + 1}"] for n in range(6)]
    slip = [action("far", {"far": 0.5, "p0": 0.5})]
    assert routes(stapu.plan(mission(starts, tasks, edges=line, actions=slip))) == expected
