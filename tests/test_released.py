"""Every name, argument, flag and JSON field in `released.json` is a promise. Only add to it."""

import inspect
import json

import click
import pytest
from click.testing import CliRunner
from support.shared import ROOT, SPECS

import stapu_symbolic as stapu
from stapu_symbolic.cli import main

RELEASED = json.loads((ROOT / "tests/released.json").read_text(encoding="utf-8"))


def test_the_names_are_still_offered():
    assert set(RELEASED["names"]) <= set(stapu.__all__)


@pytest.mark.parametrize(("name", "released"), RELEASED["signatures"].items())
def test_a_call_that_worked_still_works(name, released):
    parameters = inspect.signature(getattr(stapu, name)).parameters.values()
    now = [
        [p.name, p.kind.name.lower(), *([] if p.default is p.empty else [repr(p.default)])]
        for p in parameters
    ]
    assert [entry for entry in now if entry in released] == released
    assert all(entry[1] == "keyword_only" and entry[2:] for entry in now if entry not in released)


def test_the_attributes_are_still_there():
    mission = stapu.load_mission(SPECS / "first.toml")
    result = stapu.plan(mission)
    objects = {
        "Mission": mission,
        "Result": result,
        "Policy": result.policy,
        "Run": result.policy.start(),
        "Simulation": stapu.simulate(result.policy, 10),
        "JointOptimum": stapu.joint_optimum(mission),
        "SymbolicTeamMdp": stapu.SymbolicTeamMdp(mission),
    }
    for kind, names in RELEASED["attributes"].items():
        assert set(names) <= set(dir(objects[kind])), kind


@pytest.mark.parametrize(("name", "flags"), RELEASED["flags"].items())
def test_the_flags_and_their_choices_are_still_taken(name, flags):
    parameters = main.get_command(click.Context(main), name).params
    now = {flag: p for p in parameters for flag in p.opts + p.secondary_opts}
    for flag, choices in flags.items():
        assert set(choices) <= set(getattr(now[flag].type, "choices", ())), flag


@pytest.mark.parametrize(("name", "fields"), RELEASED["fields"].items())
def test_the_json_fields_are_still_printed(name, fields):
    file = ROOT / "tests/policy/version-1.json" if name == "simulate" else SPECS / "first.toml"
    printed = CliRunner().invoke(main, [name, str(file), "--json"]).stdout
    assert set(fields) <= json.loads(printed).keys()
