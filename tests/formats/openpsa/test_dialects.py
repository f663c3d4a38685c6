"""Models as other programs and their users write them."""

import math

import pytest

import gdm
from tests.openpsa_text import define, events, probabilities, tag, tree
from tests.scram import PRECISION, scram

XFTA = """<?xml version="1.0"?>
<!DOCTYPE open-psa>
<open-psa pure="true">
  <define-gate name="T"><and><basic-event name="A.f"/><basic-event name="B"/><gate name="on"/></and></define-gate>
  <define-gate name="on"><or><true/><false/></or></define-gate>
  <define-basic-event name="A.f"><exponential><parameter name="A.l"/><mission-time/></exponential></define-basic-event>
  <define-basic-event name="B"><ite><false/><float value="0"/><float value="0.2"/></ite></define-basic-event>
  <define-parameter name="A.l"><float value="1e-5"/></define-parameter>
</open-psa>
"""


def test_the_dialect_of_xfta(tmp_path):
    (tmp_path / "model.xml").write_text(XFTA)
    expected = {"T": 0.2 * -math.expm1(-0.0876)}
    assert probabilities(gdm.load(tmp_path / "model.xml")) == pytest.approx(expected, rel=1e-12, abs=0)


def group(kind, factors):
    members = tag("members", *(tag("basic-event", name=name) for name in "abc"))
    levels = tag("factors", *(tag("factor", factor, level=level) for level, factor in enumerate(factors, 1)))
    return tree(tag("and", *"abc")) + define("CCF-group", "G", members, tag("distribution", 0.01), levels, model=kind)


@pytest.mark.parametrize("kind", ["alpha-factor", "phi-factor"])
@pytest.mark.parametrize("factors", [(0.98, 0.0126, 0.0031), (0.99, 0.02, 0.01)])
def test_rounded_factors_are_normalised(model, kind, factors):
    plant = gdm.load(model(group(kind, factors)))
    assert "normalised" in "".join(gdm.quantify(plant).warnings)
    exact = model(group(kind, [factor / sum(factors) for factor in factors]), "exact.xml")
    assert probabilities(plant) == pytest.approx(scram(exact), rel=PRECISION, abs=0)


@pytest.mark.parametrize("kind", ["alpha-factor", "phi-factor"])
def test_factors_that_rounding_cannot_explain_are_refused(refusal, kind):
    assert "sum to 0.979" in refusal(group(kind, (0.96, 0.012, 0.007)) + events())


def test_rounded_staggered_factors_in_a_plant_file():
    pair = {"model": "alpha", "members": ["A", "B"], "probability": 0.01, "testing": "staggered"}
    plant = gdm.Plant(groups={"G": pair | {"factors": [0.95, 0.04]}}, gates={"T": {"and": ["A", "B"]}}, top="T")
    common, alone = 0.01 * 0.04 / 0.99, 0.01 * 0.95 / 0.99
    found = gdm.quantify(plant).systems["T"].probability
    assert found == pytest.approx(common + (1 - common) * alone**2, rel=1e-12, abs=0)
