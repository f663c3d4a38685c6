"""The two plants of O'Connor (2013): his printed figures, and exact ones from a separate enumeration."""

from decimal import Decimal
from pathlib import Path

import pytest
import yaml

import gdm
from tests.brute_force import Truth

EXPECTED = yaml.load((Path(__file__).parent / "data" / "published.yaml").read_text(), yaml.BaseLoader)
ENGINES = pytest.mark.parametrize("engine", ["network", "diagram"])


def check(value, case):
    assert value == pytest.approx(float(case["exact"]), rel=1e-9, abs=0)
    if "published" in case:
        assert Decimal(value).quantize(Decimal(case["published"])) == Decimal(case["published"])


@ENGINES
@pytest.mark.parametrize("case", EXPECTED["system_probability"], ids=lambda case: str(case["event"]))
def test_system_probability(case, engine):
    plant = gdm.example(case["plant"])
    if case["event"]:
        result = gdm.assess(plant, gdm.Event(**case["event"]), engine=engine)
    else:
        result = gdm.quantify(plant, engine=engine)
    (top,) = result.systems.values()
    assert result.engine == engine
    check(top.probability, case)


@pytest.mark.parametrize("case", EXPECTED["system_probability"], ids=lambda case: str(case["event"]))
def test_enumeration_gives_the_exact_figures(case):
    plant = gdm.example(case["plant"])
    check(Truth(plant, gdm.Event(**case["event"])).probability(*plant.top), case)


@ENGINES
@pytest.mark.parametrize("case", EXPECTED["diagnosis"], ids=lambda case: str(case["event"]))
def test_diagnosis(case, engine):
    found = gdm.assess(gdm.example(case["plant"]), gdm.Event(**case["event"]), engine=engine).components
    component = found[case["component"]]
    check({"present": component.conditions, "responsible": component.responsible}[case["finding"]][case["cause"]], case)


def test_parameters():
    found = gdm.check(gdm.example("cooling-water")).components
    assert found.keys() == EXPECTED["parameters"].keys()
    for name, causes in EXPECTED["parameters"].items():
        assert found[name].keys() == causes.keys()
        for cause, numbers in causes.items():
            for key, exact in zip(("condition", "fragility", "strength"), numbers, strict=True):
                check(getattr(found[name][cause], key), {"exact": exact})


def test_importance():
    found = gdm.importance(gdm.example("cooling-water")).components
    assert found.keys() == EXPECTED["importance"].keys()
    for name, measures in EXPECTED["importance"].items():
        for key, exact in measures.items():
            check(getattr(found[name], key), {"exact": exact})


def test_cut_sets():
    found = gdm.cutsets(gdm.example("cooling-water")).cut_sets
    for cut_set, expected in zip(found, EXPECTED["cut_sets"], strict=True):
        assert sorted(cut_set.components) == expected["components"]
        check(cut_set.probability, {"exact": expected["probability"]})
