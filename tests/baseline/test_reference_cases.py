"""The missions of `../shared` whose joint optimum is known."""

import pytest
from support.shared import close_to, shared_cases

from stapu_symbolic import joint_optimum, load_mission


def known(slow):
    def where(name, expected):
        return "joint_optimum" in expected and not slow(name)

    return shared_cases("traps", "random", "paper", where=where)


@pytest.mark.parametrize(("path", "expected"), known(lambda name: "robots4-formulas9-f" in name))
def test_the_explicit_engine(path, expected, check_policy):
    result = joint_optimum(load_mission(path), "explicit")
    assert result.joint_optimum == close_to(expected["joint_optimum"])
    check_policy(result)


@pytest.mark.parametrize(("path", "expected"), known(lambda name: "robots4" in name))
def test_the_symbolic_engine(path, expected, check_policy):
    result = joint_optimum(load_mission(path), "symbolic")
    assert result.joint_optimum == close_to(expected["joint_optimum"])
    check_policy(result)
