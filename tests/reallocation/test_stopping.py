import json

import pytest
from click.testing import CliRunner
from support.missions import generated
from support.shared import SPECS

import stapu_symbolic as stapu
from stapu_symbolic.cli import main

OFFICE = generated("office", robots=4, tasks=6, seed=1)


def test_planning_stops_at_the_first_guarantee_that_is_enough():
    growth = stapu.plan(OFFICE, reallocations=6).policy.growth
    for count in (0, 3):
        result = stapu.plan(OFFICE, enough=growth[count])
        assert (result.stopped_by, result.policy.growth) == ("enough", growth[: count + 1])
    resumed = stapu.resume(result.policy, enough=growth[5])
    assert (resumed.stopped_by, resumed.reallocations) == ("enough", 5)
    replanned = stapu.replan(result.policy.start(), reallocations=None, enough=growth[2])
    assert (replanned.stopped_by, replanned.reallocations) == ("enough", 2)


def test_a_guarantee_out_of_reach_gives_the_complete_policy():
    result = CliRunner().invoke(main, ["plan", str(SPECS / "first.toml"), "--enough=1", "--json"])
    fields = json.loads(result.stdout)
    assert (fields["complete"], fields["stopped_by"]) == (True, None)
    assert fields["guarantee"] < 1


@pytest.mark.parametrize("enough", [-0.1, 99, float("nan"), "0.9"])
def test_enough_must_be_a_probability(enough):
    with pytest.raises(stapu.InputError, match="probability from 0 to 1"):
        stapu.plan(OFFICE, enough=enough)
