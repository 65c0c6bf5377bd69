"""Drawings are read back, and must mean what they were drawn from."""

import itertools
import json
import random
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from support.shared import SPECS, close_to

import stapu_symbolic as stapu
from stapu_symbolic.cli import main
from stapu_symbolic.diagrams.bdd import BddManager
from stapu_symbolic.diagrams.guard import Guard
from stapu_symbolic.logic.dfa import safety_dfa
from stapu_symbolic.logic.formula import quote
from stapu_symbolic.logic.parser import parse_formula
from stapu_symbolic.views.dot.automata import dfa_dot
from stapu_symbolic.views.dot.guards import GuardWriter
from stapu_symbolic.views.words import printable

FIRST = SPECS / "first.toml"
STRING = r'"(?:\\.|[^"\\])*"'
NAMES = ['a "b"', "end\\", "\\N\\l", "a\nb", "<b>{x|y}", "&lt;", '"]; x [y="', "Kü:che", "é" * 9000]


def draw(path, what):
    result = CliRunner().invoke(main, ["inspect", str(path), "--dot", what])
    assert result.exit_code == 0, result.output
    return result.stdout_bytes.decode()


def read(dot):
    """The nodes' attributes, and each node's edges as (target, attributes)."""
    nodes, edges = {}, {}
    for source, target, listed in re.findall(r"(?m)^  (\w+)(?: -> (\w+))?(?: \[(.*)\])?;$", dot):
        pairs = re.findall(rf"(\w+)=({STRING})", listed)
        attributes = {name: json.loads(value) for name, value in pairs}
        if target:
            edges.setdefault(source, []).append((target, attributes))
        else:
            nodes[source] = attributes
    return nodes, edges


def path(nodes, edges, node, true_variables):
    """The attributes of the edges that an assignment takes, and the terminal's label."""
    taken = []
    while node in edges:
        is_true = nodes[node]["label"].split("\n")[0] in true_variables
        node, attributes = edges[node][-1 if is_true else 0]
        taken.append(attributes)
    return taken, nodes[node]["label"]


@pytest.mark.parametrize("seed", range(30))
def test_a_guard_means_its_bdd(seed):
    rng, manager = random.Random(seed), BddManager("abcdefg")
    parts = [manager.var(name) for name in [*manager.variables, *rng.choices("abcdefg", k=seed)]]
    while len(parts) > 1:
        left, right = (parts.pop(rng.randrange(len(parts))) for _ in range(2))
        parts.append(rng.choice([left & ~right, left | right, left.equiv(right)]))
    writer = GuardWriter(manager.variables)
    text = writer.write(Guard.freeze(manager, parts[0]))
    for formula, name in reversed(writer.definitions.items()):
        text = re.sub(rf"{name}\b", f"({formula})", text)
    assert manager.dd.add_expr(text.replace("true", "TRUE").replace("false", "FALSE")) == parts[0]


def test_a_dfa():
    nodes, edges = read(draw(FIRST, "safety"))
    assert (nodes["q1"]["shape"], nodes["q1"]["label"]) == ("doublecircle", "1\nviolated")
    assert dict(edges["q0"]) == {"q0": {"label": "!hazard"}, "q1": {"label": "hazard"}}
    assert dict(read(draw(FIRST, "task:sample"))[1]["q0"])["q1"] == {"label": "lab"}


@pytest.mark.parametrize(
    "bad",
    [
        " | ".join(f"p{k}" for k in range(40)),
        " | ".join(f"(p{k} & p{k + 1})" for k in range(0, 40, 2)),
    ],
)
def test_a_rule_over_forty_labels_reads_as_it_was_written(bad):
    _, edges = read(dfa_dot(safety_dfa(parse_formula(f"G !({bad})")), "", ""))
    assert dict(edges["q0"])["q1"]["label"].split() == bad.split()


def test_parity_of_forty_labels_stays_short():
    manager = BddManager([f"p{k}" for k in range(40)])
    parity = manager.true
    for name in manager.variables:
        parity = parity.equiv(manager.var(name))
    writer = GuardWriter(manager.variables)
    assert len(writer.write(Guard.freeze(manager, parity)) + "".join(writer.definitions)) < 10_000


@pytest.mark.parametrize("what", ["states", "reachable", "switch", "move:bob"])
def test_a_drawn_bdd_is_the_function(what, backend):
    mdp = stapu.SymbolicTeamMdp(stapu.load_mission(FIRST))
    function = mdp.moves["bob"] if what == "move:bob" else getattr(mdp, what)
    nodes, edges = read(draw(FIRST, what))

    def target(node, attributes):
        drawn = mdp.bdd.true
        if node in edges:
            low, high = sorted(edges[node], key=lambda edge: edge[1].get("style") != "dashed")
            variable = mdp.bdd.var(nodes[node]["label"].split("\n")[0])
            drawn = mdp.bdd.ite(variable, target(*high), target(*low))
        return ~drawn if attributes.get("arrowhead") == "odot" else drawn

    assert target(*edges["root0"][0]) == function


def test_the_weights_on_a_path_multiply_to_the_value():
    nodes, edges = read(draw(FIRST, "value:bob"))
    roots = {nodes[name]["label"]: name for name in nodes if name.startswith("root")}
    assert all(label.startswith("bob at ") for label in roots)
    for sample, count in itertools.product([False, True], repeat=2):
        done = {"done0", *["done1"] * sample, *["done2"] * count}
        taken, terminal = path(nodes, edges, roots["bob at store"], done)
        value = float(terminal)
        for attributes in taken:
            value *= float(attributes.get("label", 1))
        assert value == close_to(1 if sample else 0.9 * 0.8)  # through the door, up the ramp


@pytest.mark.parametrize("name", NAMES, ids=range(len(NAMES)))
def test_names_stay_text(tmp_path, name):
    own, visit = json.dumps(name), json.dumps(f"F {quote(name)}")
    spec = tmp_path / "mission.toml"
    spec.write_text(
        f"""
        map.edges = [{{ from = "home", to = {own}, success = 0.5 }}]
        robots = [{{ name = {own}, start = "home" }}]
        mission.tasks = {{ {own} = {visit} }}
        """
    )
    for what in (f"task:{name}", f"move:{name}", "value"):
        dot = draw(spec, what)
        assert re.fullmatch(r"[a-z0-9\s\[\]{};,=>+-]*", re.sub(STRING, "", dot), re.IGNORECASE)
        assert "é" * 2000 not in dot
        if shutil.which("dot") and len(name) < 100:
            svg = subprocess.run(["dot", "-Tsvg"], input=dot.encode(), capture_output=True)
            assert (svg.returncode, svg.stderr) == (0, b"")
            texts = ElementTree.fromstring(svg.stdout).findall(".//{*}text")
            assert any(printable(name) in text.text for text in texts)
