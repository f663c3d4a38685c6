"""The compiled network, used with pgmpy alone."""

import pytest

import gdm
from tests.brute_force import Truth
from tests.random_plants import random_plant


def query(network, node, **more):
    from pgmpy.inference import VariableElimination

    factor = VariableElimination(network.model).query([node], network.evidence | more, show_progress=False)
    return factor.get_value(**{node: "yes"})


def test_the_published_figures():
    network = gdm.compile_network(gdm.example("cooling-water"))
    from pgmpy.models import DiscreteBayesianNetwork

    assert isinstance(network.model, DiscreteBayesianNetwork)
    assert network.model.check_model()
    assert f"{query(network, 'no_cooling'):.3e}" == "2.152e-04"
    assert f"{query(network, 'no_cooling', **{'P1': 'yes', 'C[P1, MH]': 'yes'}):.4g}" == "0.05265"


def test_the_control_nodes_are_there_and_exclusive():
    network = gdm.compile_network(gdm.example("two-diesels"))
    model, ways = network.model, ["N[A, MH]", "I[A, MH]", "X[MH, Team X]"]
    assert set(model.get_parents("L[A, MH]")) == set(ways)
    assert set(model.get_children("L[A, MH]")) == {"V[A, MH]", "C[A, MH]"}
    assert set(model.get_children("X[MH, Team X]")) == {"L[A, MH]", "L[B, MH]"}
    assert [query(network, node) for node in ways] == pytest.approx([0.973, 0.8 * 0.027, 0.2 * 0.027], rel=1e-9, abs=0)
    assert query(network, ways[1], **{ways[2]: "yes"}) == 0


@pytest.mark.parametrize("full", [True, False])
@pytest.mark.parametrize("seed", range(40))
def test_against_enumeration(seed, full):
    plant = random_plant(seed)
    network, truth = gdm.compile_network(plant, full=full), Truth(plant)
    assert network.model.check_model()
    assert full or not network.evidence
    for top in plant.top:
        assert query(network, top) == pytest.approx(truth.probability(top), rel=1e-9, abs=0)


def test_no_table_grows_with_the_width_of_a_gate():
    components = {f"C{index}": {"probability": 0.1} for index in range(60)}
    gates = {"any": {"or": list(components)}, "three": {"atleast": 3, "of": list(components)}}
    model = gdm.compile_network(gdm.Plant(components=components, gates=gates, top=list(gates))).model
    assert max(table.values.size for table in model.cpds) <= 4 * 4 * 2
