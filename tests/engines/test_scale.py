"""Whole plants, against values that the separate program in trains_reference.py gives."""

import math
import random
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import gdm
from tests import trains_reference

FOLDER = Path(__file__).parents[1] / "data" / "bench"
EXPECTED = yaml.safe_load((FOLDER / "expected.yaml").read_text())
FAILURE = gdm.Event(failed=["F0_pump0_0"])


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def load(name):
    return gdm.load(FOLDER / f"{name}.yaml")


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("trains")])
def test_the_trains_plants_are_exact(name):
    plant = load(name)
    result = gdm.assess(plant, FAILURE)
    assert result.systems["damage"].exact
    assert result.systems["damage"].baseline == close(EXPECTED[name]["probability"])
    assert result.systems["damage"].probability == close(EXPECTED[name]["given_failure"])
    assert result.components.keys() == plant.components.keys()


@pytest.mark.parametrize("name", ["trains-30", "trains-72"])
def test_the_separate_program_gives_the_expected_values(name):
    """It takes minutes on the larger plants."""
    data = yaml.safe_load((FOLDER / f"{name}.yaml").read_text())
    assert trains_reference.probability(data) == close(EXPECTED[name]["probability"])
    assert trains_reference.probability(data, "F0_pump0_0") == close(EXPECTED[name]["given_failure"])


@pytest.mark.parametrize("name", ["trains-30", "trains-72"])
def test_the_network_does_not_underflow(name):
    from gdm.engines.base import Options
    from gdm.engines.choice import solve
    from gdm.queries.question import pose

    for event, key in ((None, "probability"), (FAILURE, "given_failure")):
        solution = solve(*pose(load(name), event)[:3], Options("network"))
        assert solution.engine == "network"
        assert solution.answers["damage"].value == close(EXPECTED[name][key])


def test_the_crossed_plant_is_sampled_to_one_per_cent():
    result, expected = gdm.quantify(load("crossed-1000")), EXPECTED["crossed-1000"]
    top = result.systems["damage"]
    assert (result.engine, top.exact) == ("sample", False)
    assert top.interval[0] < expected["probability"] < top.interval[1]
    assert top.interval[1] - top.interval[0] <= 0.0201 * top.probability


def test_nothing_is_keyed_to_names_or_their_order():
    data, rng = yaml.safe_load((FOLDER / "trains-1000.yaml").read_text()), random.Random(0)
    names = [*data["components"], *data["gates"]]
    new = dict(zip(names, map("n{}".format, rng.sample(range(10**6), len(names))), strict=True))
    for gate in data["gates"].values():
        for key in gate.keys() - {"atleast"}:
            gate[key] = [new[each] for each in rng.sample(gate[key], len(gate[key]))]
    for section in ("components", "gates"):
        data[section] = dict(sorted((new[name], entry) for name, entry in data[section].items()))
    (top,) = gdm.quantify(gdm.Plant(**data | {"top": new["damage"]})).systems.values()
    assert top.exact
    assert top.probability == close(EXPECTED["trains-1000"]["probability"])


def test_a_large_plant_never_imports_pgmpy():
    script = f"""
import sys, gdm
gdm.assess(gdm.load({str(FOLDER / "trains-216.yaml")!r}), gdm.Event(failed=["F0_pump0_0"]))
try:
    gdm.quantify(gdm.load({str(FOLDER / "trains-1000.yaml")!r}), engine="network")
except gdm.LimitError as error:
    print(error)
print("pgmpy" in sys.modules)
"""
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "too large for the network engine" in output
    assert output.split()[-1] == "False"


def test_a_chain_of_ten_thousand_gates(tmp_path):
    depth, lines = 10_000, ["top: G9999", "components:"]
    lines += [f"  C{index}: {{probability: 1e-6}}" for index in range(depth)]
    lines += ["gates:", *(f"  G{index}: {{or: [G{index - 1}, C{index}]}}" for index in range(depth - 1, 0, -1))]
    (tmp_path / "chain.yaml").write_text("\n".join([*lines, "  G0: {or: [C0]}"]))
    top = gdm.assess(gdm.load(tmp_path / "chain.yaml"), gdm.Event(working=["C0"])).systems["G9999"]
    assert top.baseline == close(-math.expm1(depth * math.log1p(-1e-6)))
    assert top.probability == close(-math.expm1((depth - 1) * math.log1p(-1e-6)))


def test_a_deep_chain_of_alternating_gates():
    gates, expected = {"G0": {"or": ["C0"]}}, 0.3
    for index in range(1, 10_000):
        gates[f"G{index}"] = {"and" if index % 2 else "or": [f"G{index - 1}", f"C{index}"]}
        expected = expected * 0.3 if index % 2 else expected + 0.3 * (1 - expected)
    plant = gdm.Plant(
        components={f"C{index}": {"probability": 0.3} for index in range(10_000)}, gates=gates, top="G9999"
    )
    assert gdm.quantify(plant).systems["G9999"].probability == close(expected)
