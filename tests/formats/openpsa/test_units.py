"""Declared units and fixed times, against values worked out by hand."""

import math

import pytest

import gdm
from tests.openpsa_text import define, events, tag, tree

TIME = "<system-mission-time/>"
MISSION = '<attributes><attribute name="mission-time" value="876"/></attributes>'
DECLARED = {
    "per_year": (1e-3, "years-1"),
    "per_hour": (1e-6, "hours-1"),
    "fit": (500, "fit"),
    "years": (2, "years"),
    "hours": (24, "hours"),
    "days": (30, "days"),
    "uncertain": (tag("lognormal-deviate", 1e-3, 3, 0.95), "years-1"),
    "restated": ('<parameter name="per_year"/>', "hours-1"),
    "by_hand": (tag("div", '<parameter name="per_year"/>', 8760), "hours-1"),
}
PARAMETERS = tag("model-data", *(define("parameter", k, value, unit=unit) for k, (value, unit) in DECLARED.items()))
PER_YEAR, PER_HOUR, FIT, YEARS, HOURS, DAYS, UNCERTAIN, RESTATED, BY_HAND = (
    f'<parameter name="{name}"/>' for name in DECLARED
)


def within(expected_failures):
    return -math.expm1(-expected_failures)


def text(expression):
    return MISSION + tree("a") + events(a=expression) + PARAMETERS


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (tag("exponential", PER_HOUR, YEARS), within(1e-6 * 17520)),
        (tag("exponential", PER_YEAR, TIME), within(1e-4)),
        (tag("exponential", PER_YEAR, YEARS), within(2e-3)),
        (tag("exponential", PER_HOUR, DAYS), within(720e-6)),
        (tag("exponential", FIT, TIME), within(500e-9 * 876)),
        (tag("exponential", UNCERTAIN, TIME), within(1e-4)),
        (tag("exponential", RESTATED, 876), within(1e-4)),
        (tag("exponential", PER_YEAR, '<system-mission-time unit="years"/>'), within(1e-4)),
        (tag("exponential", PER_HOUR, '<parameter name="years" unit="hours"/>'), within(1e-6 * 17520)),
        (tag("exponential", tag("mul", 24, PER_HOUR), tag("div", YEARS, 2)), within(24e-6 * 8760)),
        (tag("exponential", tag("add", PER_YEAR, PER_HOUR, FIT), TIME), within(1e-4 + 876e-6 + 438e-6)),
        (tag("exponential", tag("div", 1, YEARS), HOURS), within(24 / 17520)),
        (tag("mul", 0.5, PER_HOUR, YEARS), 0.5e-6 * 17520),
        (tag("sub", 1, tag("exp", tag("neg", tag("mul", PER_HOUR, YEARS)))), within(1e-6 * 17520)),
        (tag("add", 0.01, tag("mul", PER_HOUR, YEARS)), 0.01 + 1e-6 * 17520),
        (tag("div", HOURS, YEARS), 24 / 17520),
        (tag("ite", tag("gt", YEARS, HOURS), 0.2, 0.1), 0.2),
        (tag("Weibull", YEARS, 2, 0, TIME), within((876 / 17520) ** 2)),
        (tag("GLM", 0, PER_YEAR, 0, TIME), within(1e-4)),
        (tag("periodic-test", PER_HOUR, DAYS, DAYS, TIME), within(1e-6 * (876 - 720))),
        # The author's own conversions are not made a second time.
        (tag("exponential", BY_HAND, TIME), within(1e-4)),
        (tag("exponential", tag("div", PER_YEAR, 8760), 876), within(1e-4)),
        (tag("exponential", tag("div", tag("div", PER_YEAR, 365), 24), TIME), within(1e-4)),
        (tag("exponential", PER_YEAR, tag("div", TIME, 8760)), within(1e-4)),
        (tag("exponential", tag("mul", FIT, 1e-9), TIME), within(500e-9 * 876)),
        (tag("exponential", 1e-6, tag("mul", YEARS, 8766)), within(1e-6 * 17532)),
        (tag("div", tag("mul", PER_YEAR, TIME), 8760), 1e-4),
        (tag("mul", PER_HOUR, 8760), 8760e-6),
    ],
)
def test_known_units_are_converted(model, expression, expected):
    found = gdm.check(gdm.load(model(text(expression)))).probabilities["a"]
    assert found == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    "expression",
    [
        tag("exponential", 1e-6, YEARS),
        tag("exponential", PER_YEAR, 24),
        tag("exponential", YEARS, TIME),
        tag("exponential", tag("div", PER_YEAR, 17520), TIME),
        tag("exponential", tag("add", PER_YEAR, 1e-6), TIME),
        tag("mul", 1e-6, YEARS),
        tag("sub", 1, tag("exp", tag("mul", -1e-6, YEARS))),
        FIT,
    ],
)
def test_a_value_that_could_be_in_either_unit_is_refused(refusal, expression):
    assert "has no certain value" in refusal(text(expression))


def test_a_frequency_that_stands_for_a_basic_event_keeps_its_number(model):
    plant = gdm.load(model(text(PER_YEAR)))
    assert plant.components["a"].probability == 1e-3
    assert "per_year is a rate or a frequency" in plant.origin.warnings[0]


def test_an_unknown_unit_is_told(model):
    body = tree("a") + events(a=tag("exponential", 1e-6, YEARS)) + define("parameter", "years", 2, unit="Jahre")
    assert "the unit of years (Jahre) is not known" in gdm.load(model(body)).origin.warnings[0]


def test_a_converted_rate_keeps_its_distribution(model):
    spread = gdm.load(model(text(tag("exponential", UNCERTAIN, TIME)))).components["a"].probability.rate.lognormal
    assert (spread.mean, spread.error_factor) == pytest.approx((1e-3 / 8760, 3), rel=1e-12, abs=0)


def test_only_the_mission_time_follows_the_mission(model, cli, tmp_path):
    standby = tag("exponential", tag("lognormal-deviate", 1e-4, 3, 0.95), 24)
    data = events(a=standby, b=tag("exponential", 1e-4, TIME), c=tag("exponential", 1e-2, tag("div", TIME, 4)))
    cli("import", model(tree(tag("and", *"abc")) + data), "--mission-time", 24, "-o", tmp_path / "plant.yaml")
    found = cli("quantify", tmp_path / "plant.yaml", "--set", "mission_time=72", "--json").json["systems"]["top"]
    assert found["probability"] == pytest.approx(within(24e-4) * within(72e-4) * within(0.18), rel=1e-9, abs=0)
