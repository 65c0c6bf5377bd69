"""The note that an action's outcome is no shared door."""

import pytest

import stapu_symbolic as stapu

DOOR = {"at": "door", "name": "push", "to": {"open": 0.5, "shut": 0.5}}


@pytest.mark.parametrize(
    ("action", "robots", "noted"),
    [
        (DOOR, "ab", True),
        (DOOR, "a", False),
        (DOOR | {"robots": "a"}, "ab", False),
        (DOOR | {"to": {"open": 0.5}, "fail": 0.5}, "ab", False),
    ],
)
def test_only_an_outcome_that_two_robots_can_draw_has_the_note(action, robots, noted):
    data = {
        "map": {"actions": [action]},
        "robots": [{"name": name, "start": "door"} for name in robots],
        "mission": {"tasks": {"t": "F open"}},
    }
    notes = stapu.plan(stapu.mission_from_data(data)).notes
    assert sum("'push' at 'door' anew" in note for note in notes) == noted


def test_prism_robots_have_it_too(load_prism):
    model = (
        "mdp module m s:[0..2]; [push] s=0 -> 0.5:(s'=1) + 0.5:(s'=2); [] s>0 -> (s'=0); endmodule"
    )
    assert "no shared door" in load_prism(model, model).notes[0]
    assert not load_prism(model).notes
