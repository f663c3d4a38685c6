"""Other programs solve what is exported, and must agree."""

import re
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest

from gdm.errors import InputError, LimitError
from gdm.formats.load import load
from gdm.model import independent
from gdm.queries.assess import assess
from gdm.queries.export import export
from gdm.queries.quantify import quantify
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from tests.openpsa_text import probabilities
from tests.random_plants import random_plant
from tests.scram import PRECISION, scram

PLANTS = Path(__file__).parents[2] / "plants"
PUBLISHED = ["two-diesels", "cooling-water"]
ODD = ["Pompe à eau", "Pompe_a_eau", "pompe_a_eau", '1.10 "<&>" \\N', "насос", "table", "a--b", "/* x */ {y}; 5%"]


def everything():
    """A plant with each kind of dependence and gate, the limits of the parameters, and awkward names."""
    a, b, c, d, e, f, g, h = ODD
    coupled = {"type": "T", "couplings": {"room": "R", "crew": "K"}}
    certain = {"heat": {"condition": 0.05, "fragility": 1}, "always": {"condition": 1, "fragility": 0.01}}
    return Plant(
        name="Usine n° 1",
        causes={
            "heat": {"coupling": "room", "features": {"R": {"probability": 0.05, "lethal": 1e-3}}},
            "slip": {"coupling": "crew", "strength": 0.3},
            "always": {"coupling": "crew", "strength": 1},
        },
        types={
            "T": {
                "causes": {"heat": {"condition": 0.1, "fragility": 0.3}, "slip": {"probability": 0.02, "alpha2": 0.1}}
            }
        },
        components={
            a: coupled | {"label": "Bell \x07 and\nline"},
            b: coupled | {"causes": certain, "probability": 0.01},
            c: coupled | {"causes": {"always": certain["always"]}},
            "never": {"probability": 0},
        },
        groups={
            "valves": {"model": "mgl", "members": [d, e, f], "probability": 0.05, "factors": [0.2, 0.4]},
            "fans": {
                "model": "bfr",
                "members": [g, h],
                "independent": 0.01,
                "shock": 0.1,
                "fragility": 0.3,
                "lethal": 1e-3,
            },
        },
        influences={
            "weak training": {"probability": 0.1, "multiplies": {"slip": 4, "heat": 2}},
            "summer": {"probability": 0.3, "multiplies": {"heat": 3}},
        },
        gates={
            "most": {"atleast": 3, "of": [a, b, c, d, e]},
            "one": {"atleast": 1, "of": [f, "never"]},
            "all": {"atleast": 2, "of": [g, h]},
            "odd": {"xor": [a, "one", "all", "on", "just"]},
            "on": {"constant": True},
            "just": {"and": [c]},
            "fine": {"not": "odd"},
            "système": {"or": ["most", "fine"]},
        },
        top=["système", "most", a],
        initiators={
            "loss of grid": {
                "frequency": 0.02,
                "sequences": {
                    "S 1": {"failed": ["most"], "succeeded": ["all", d], "end_state": "core damage"},
                    "S2": {},
                },
            },
            "fire": {"sequences": {"S 1": {"failed": [b, "one"]}}},
        },
    )


def plant_named(name):
    return everything() if name == "everything" else load(PLANTS / f"{name}.yaml")


def written(plant, folder, to, **options):
    result = export(plant, to, **options)
    (path := folder / f"exported.{'xml' if to == 'openpsa' else to}").write_text(result.text, encoding="utf-8")
    return path, result


def check_fault_tree(plant, folder):
    path, result = written(plant, folder, "openpsa")
    expected = probabilities(plant)
    assert probabilities(load(path)) == pytest.approx(expected, rel=1e-9, abs=0)
    peer = scram(path)
    for top in plant.top:
        identifier = result.identifiers.get(top, top)
        assert peer.get(identifier, peer.get(f"top_{identifier}")) == pytest.approx(expected[top], rel=PRECISION, abs=0)
    ours, theirs = (sorted(value for key, value in each.items() if isinstance(key, tuple)) for each in (expected, peer))
    assert ours == pytest.approx(theirs, rel=PRECISION, abs=0)


@pytest.mark.parametrize("name", [*PUBLISHED, "everything"])
def test_scram_and_an_import_agree_with_the_fault_tree(name, tmp_path):
    check_fault_tree(plant_named(name), tmp_path)


@pytest.mark.parametrize("seed", range(25))
def test_random_plants_keep_their_probability(seed, tmp_path):
    check_fault_tree(plant := random_plant(seed), tmp_path)
    path, result = written(plant, tmp_path, "xdsl")
    assert {top: agrum(path, result, top) for top in plant.top} == pytest.approx(probabilities(plant), rel=1e-9, abs=0)


@pytest.mark.parametrize("model", ["independent", "alpha", "pafm"])
def test_a_conventional_model_is_exported(model, tmp_path):
    plant = plant_named("cooling-water")
    expected = quantify(plant, model=model, engine="diagram").systems["no_cooling"].probability
    found = scram(written(plant, tmp_path, "openpsa", model=model)[0])
    assert found == pytest.approx({"no_cooling": expected}, rel=PRECISION, abs=0)


def test_an_import_restores_names_frequencies_and_end_states(tmp_path):
    plant = everything()
    path, result = written(plant, tmp_path, "openpsa")
    again = load(path)
    assert set(ODD) <= {*again.gates, *again.components}
    assert (again.name, again.top, again.initiators) == (plant.name, plant.top, plant.initiators)
    assert "an outage, not an observed failure" in again.label
    assert "an outage, not an observed failure" in result.warnings[-1]


def agrum(path, result, target, **findings):
    gum = pytest.importorskip("pyagrum", reason="pyAgrum is not installed")
    network = gum.loadBN(str(path))
    inference = gum.LazyPropagation(network)
    inference.setEvidence(result.evidence | findings)
    return inference.posterior(target if result.to == "xdsl" else result.identifiers.get(target, target))[1]


@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize("to", ["xdsl", "bif"])
@pytest.mark.parametrize("name", [*PUBLISHED, "everything"])
def test_pyagrum_agrees_with_the_network(name, to, full, tmp_path):
    plant = plant_named(name)
    path, result = written(plant, tmp_path, to, full=full)
    found = {top: agrum(path, result, top) for top in plant.top}
    expected = probabilities(plant)
    assert found == pytest.approx({top: expected[top] for top in plant.top}, rel=1e-6, abs=0)  # it reads BIF as float32
    assert bool(result.evidence) == full
    assert all(f"{node} = yes" in " ".join(result.text.replace("//", "").split()) for node in result.evidence)


def test_evidence_in_the_network_is_an_observed_failure(tmp_path):
    plant = plant_named("cooling-water")
    expected = assess(plant, Event(failed=["P1"]), engine="diagram").systems["no_cooling"].probability
    assert agrum(*written(plant, tmp_path, "xdsl"), "no_cooling", P1="yes") == pytest.approx(expected, rel=1e-9, abs=0)


def test_pgmpy_reads_the_bif_file_and_the_names_can_be_had_back(tmp_path):
    from pgmpy.inference import VariableElimination
    from pgmpy.readwrite import BIFReader

    path, result = written(plant := everything(), tmp_path, "bif", top="most")
    found = VariableElimination(BIFReader(str(path)).get_model()).query(["most"], show_progress=False).values[1]
    assert found == pytest.approx(probabilities(plant)["most"], rel=1e-9, abs=0)
    names = {unquote(name): identifier for identifier, name in re.findall(r"// (\w+) stands for (.*)", result.text)}
    assert result.identifiers.items() <= names.items()
    assert "odd" not in result.text


def test_xdsl_is_right_in_the_order_that_genie_reads(tmp_path):
    """The last parent varies fastest. pyAgrum takes the first to, and pgmpy follows GeNIe."""
    from pgmpy.inference import VariableElimination
    from pgmpy.readwrite import XDSLReader

    path, result = written(plant := everything(), tmp_path, "xdsl", top="most", full=True)
    inference = VariableElimination(XDSLReader(str(path)).get_model())
    found = inference.query(["most"], result.evidence, show_progress=False).values[1]
    assert found == pytest.approx(probabilities(plant)["most"], rel=1e-9, abs=0)


def test_xdsl_keeps_names_beside_identifiers_that_genie_accepts():
    root = ElementTree.fromstring(export(everything(), "xdsl").text)
    assert set(ODD) <= {node.findtext("name") for node in root.iter("node")}
    assert all(re.fullmatch(r"[A-Za-z]\w*", each.get("id"), re.ASCII) for each in root.iter() if "id" in each.attrib)
    assert len({node.get("id").lower() for node in root.iter("cpt")}) == len(list(root.iter("cpt")))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_the_graph_has_the_arcs_of_the_network():
    pydot = pytest.importorskip("pydot", reason="pyAgrum, which brings pydot, is not installed")
    plant = everything()
    (graph,) = pydot.graph_from_dot_data(export(plant, "dot").text)
    tables = re.findall(r"probability \( (\w+) \| (.*) \)", export(plant, "bif").text)
    arcs = {(parent, node) for node, parents in tables for parent in parents.split(", ")}
    assert {(edge.get_source().strip('"'), edge.get_destination().strip('"')) for edge in graph.get_edges()} == arcs


def test_the_command(cli, tmp_path):
    plant, path = PLANTS / "two-diesels.yaml", tmp_path / "net.bif"
    outcome = cli("export", plant, "-o", path, "--full")
    assert (outcome.status, "far too low" in outcome.err) == (0, True)
    assert path.read_text(encoding="utf-8") == cli("export", plant, "--to", "bif", "--full").out
    assert cli("export", plant, "-o", path).status == 2
    assert cli("export", plant, "-o", path, "--force", "--json").json["to"] == "bif"
    assert "Add --to" in cli("export", plant).err


@pytest.mark.parametrize(
    ("to", "options", "message"),
    [
        ("xsdl", {}, "Did you mean xdsl"),
        ("openpsa", {"full": True}, "no control nodes"),
        ("dot", {"top": "x"}, "no gate"),
    ],
)
def test_refusals(to, options, message):
    with pytest.raises(InputError, match=message):
        export(plant_named("two-diesels"), to, **options)


def test_a_tree_too_large_to_write_is_refused(monkeypatch):
    monkeypatch.setattr(independent, "MOST_EVENTS", 10)
    with pytest.raises(LimitError, match="--top"):
        export(everything(), "openpsa")
