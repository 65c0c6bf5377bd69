"""Plans the specs in the current folder. Between them, the calls here use every dependency."""

from math import isclose
from pathlib import Path

import networkx

import stapu_symbolic as stapu
from stapu_symbolic.cli import main
from stapu_symbolic.engines.registry import ENGINES

for path in sorted(Path().glob("*.toml")):
    result = stapu.plan(stapu.load_mission(path), reallocations=2)
    print(f"{path}: {result.team_probability:.6g} by {result.engine}")
    assert 0 < result.team_probability <= result.team_bound <= 1

ring = networkx.cycle_graph(6)
networkx.set_edge_attributes(ring, 0.5, "success")
visits = stapu.mission_from_graph(ring, {"a": 0, "b": 0}, {"near": "F 1", "far": "F 4"})
for engine in ENGINES:
    assert isclose(stapu.plan(visits, engine).team_probability, 0.5**3), engine

first, slippery = stapu.load_mission("first.toml"), stapu.load_mission("slippery.toml")
assert stapu.plan(slippery, minimize_cost=True, reallocations=0).team_cost
for mission, engine in [(first, "symbolic"), (first, "explicit"), (slippery, "auto")]:
    best = stapu.joint_optimum(mission, engine)
    assert isclose(best.policy.guarantee, best.joint_optimum), engine

Path("site.yaml").write_text("levels: {L: {vertices: [[0, 0], [3, 4]], lanes: [[0, 1]]}}")
site = {"map": {"file": "site.yaml"}, "robots": [{"name": "r", "start": "L_0"}]}
result = stapu.plan(stapu.mission_from_data(site | {"mission": {"tasks": {"t": "F L_1"}}}))
assert result.expected_cost == 5

stapu.plan(stapu.load_mission("hospital.toml"), reallocations=2).policy.save("policy.json")
for output in ("plan.html", "plan.svg"):
    main(["report", "policy.json", "-o", output], standalone_mode=False)
    assert "<svg" in Path(output).read_text(encoding="utf-8")
