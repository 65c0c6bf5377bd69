import pytest
from support.delivery import delivered
from support.shared import close_to

from stapu_symbolic import load_policy
from stapu_symbolic.logic.parser import parse_formula
from stapu_symbolic.model.mission import Mission, Task
from stapu_symbolic.model.robot import Action, Robot, RobotModel


@pytest.fixture(params=["explicit", "symbolic"])
def engine(request):
    return request.param


@pytest.fixture
def make_mission():
    """`moves` are (place, {place or "fail": chance}). Each start gets a robot on that one map."""

    def make(moves, starts, tasks, safety=None, finish=None):
        named = (place for source, to in moves for place in (source, *to) if place != "fail")
        places = list(dict.fromkeys([*starts, *named]))
        actions = [[] for _ in places]
        for number, (source, to) in enumerate(moves):
            outcomes = tuple((places.index(p), chance) for p, chance in to.items() if p != "fail")
            action = Action(f"move{number}", 1.0, outcomes, to.get("fail", 0.0))
            actions[places.index(source)].append(action)
        labels = tuple(frozenset({place}) for place in places)
        model = RobotModel(tuple(places), labels, tuple(map(tuple, actions)))
        ends = finish and frozenset({places.index(finish)})
        return Mission(
            tuple(Robot(f"r{n}", model, places.index(at), ends) for n, at in enumerate(starts)),
            tuple(Task(f"t{n}", parse_formula(task)) for n, task in enumerate(tasks)),
            safety and parse_formula(safety),
        )

    return make


@pytest.fixture
def check_policy(tmp_path):
    """Saves a result's policy, loads it, and runs every branch of it."""

    def check(result):
        result.policy.save(tmp_path / "policy.json")
        policy = load_policy(tmp_path / "policy.json")
        success, uncovered, cost = delivered(policy)
        assert policy.guarantee == result.joint_optimum == close_to(success, rel=1e-9)
        assert uncovered == pytest.approx(0, abs=1e-15)
        assert policy.expected_cost == pytest.approx(cost, rel=1e-8)
        assert (policy.complete, policy.uncovered, policy.team_probability) == (True, 0, None)
        return policy

    return check
