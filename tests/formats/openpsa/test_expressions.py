import math

import pytest
from scipy import stats

from gdm.formats.importing import import_openpsa
from gdm.formats.load import load
from gdm.queries.check import check
from tests.openpsa_text import define, events, tag, tree
from tests.scram import PRECISION, scram

TIME = "<system-mission-time/>"
YES, NO = '<bool value="true"/>', '<bool value="false"/>'
LOGNORMAL = tag("lognormal-deviate", 1e-5, 3, 0.95)


def use(name):
    return f'<parameter name="{name}"/>'


def parameters(**values):
    return tag("model-data", *(define("parameter", name, value) for name, value in values.items()))


EXPRESSIONS = [
    tag("exponential", 1e-4, TIME),
    tag("exponential", 1e-4, 24),
    tag("exponential", tag("mul", 2, LOGNORMAL), TIME),
    tag("GLM", 0.01, 1e-3, 2e-3, TIME),
    tag("Weibull", 2000, 1.7, 100, TIME),
    tag("periodic-test", 1e-4, 300, 50, TIME),
    tag("periodic-test", 1e-4, 250, 250, TIME),
    tag("periodic-test", 1e-4, 300, 5000, TIME),
    tag("periodic-test", 1e-3, 4e-3, 300, 50, TIME),
    tag("periodic-test", 1e-3, 1e-3, 300, 50, TIME),
    tag("periodic-test", 1e-3, 1e-4, 300, 50, TIME),
    tag("uniform-deviate", 0.1, 0.4),
    tag("normal-deviate", 0.3, 0.01),
    tag("lognormal-deviate", 1e-3, 3, 0.9),
    tag("lognormal-deviate", -7, 0.5),
    tag("gamma-deviate", 2, 1e-3),
    tag("beta-deviate", 2, 500),
    tag("div", tag("sub", tag("add", 1, 2, 3), 1, 2), tag("mul", 2, "<pi/>"), '<int value="4"/>'),
    tag("mean", tag("min", 0.3, 0.2), tag("max", 0.1, 0.4), tag("abs", tag("neg", 0.5)), tag("pow", 0.5, 3)),
    tag("div", tag("add", tag("mod", 17, 5), tag("ceil", 1.2), tag("floor", 3.9)), 10),
    *(
        tag("min", 1, tag("max", 0, tag(name, 0.7)))
        for name in ("acos", "asin", "atan", "cos", "sin", "sinh", "tan", "tanh", "sqrt")
    ),
    tag("div", tag("add", tag("cosh", 1), tag("exp", 1), tag("log", 5), tag("log10", 5)), 10),
    *(tag("ite", tag(name, 1, right), 0.1, 0.2) for name in ("eq", "df", "lt", "gt", "leq", "geq") for right in (1, 2)),
    tag("ite", tag("and", YES, tag("or", NO, tag("not", NO))), 0.1, 0.2),
    tag("switch", tag("case", NO, 0.1), tag("case", YES, 0.2), tag("case", YES, 0.3), 0.4),
    tag("switch", tag("case", NO, 0.1), 0.4),
]


def test_expressions_agree_with_scram(model):
    values = {f"e{number}": expression for number, expression in enumerate(EXPRESSIONS)}
    gates = (define("gate", f"g{name}", name) for name in values)
    path = model(define("fault-tree", "T", *gates) + events(**values))
    components = check(import_openpsa(path, mission_time=1000).plant).probabilities
    found = {f"g{name}": chance for name, chance in components.items()}
    assert found == pytest.approx(scram(path, mission_time=1000), rel=PRECISION, abs=0)


def test_a_tiny_rate_keeps_its_digits(model):
    plant = load(model(tree("a") + events(a=tag("exponential", 1e-20, 2))))
    assert plant.components["a"].probability == pytest.approx(2e-20, rel=1e-12, abs=0)


def test_a_rate_over_the_mission_stays_a_rate_and_the_assumed_time_is_told(model):
    plant = load(model(tree("a") + events(a=tag("exponential", use("rate"), use("t"))) + parameters(rate=1e-5, t=TIME)))
    assert (plant.components["a"].probability.rate, plant.mission_time) == (1e-5, 8760)
    (warning,) = plant.origin.warnings
    assert "gives no mission time, so it is 8760 hours" in warning


def test_the_model_may_state_its_mission_time(model):
    note = '<attributes><attribute name="mission-time" value="24"/></attributes>'
    plant = load(model(note + tree("a") + events(a=tag("Weibull", 100, 1, 0, TIME))))
    assert plant.components["a"].probability == pytest.approx(1 - math.exp(-0.24), rel=1e-12, abs=0)
    (warning,) = plant.origin.warnings
    assert "that at 24 hours, and will not follow mission_time" in warning


def test_an_error_factor_at_another_level_keeps_its_spread(model):
    spread = load(model(tree("a") + events(a=tag("lognormal-deviate", 1e-3, 3, 0.9)))).components["a"].probability
    law = stats.lognorm(math.log(spread.lognormal.error_factor) / stats.norm.ppf(0.95))
    assert law.ppf(0.9) / law.median() == pytest.approx(3, rel=1e-9, abs=0)


def test_a_gamma_deviate_has_a_scale_where_a_plant_has_a_rate(model):
    plant = load(model(tree("a") + events(a=tag("exponential", tag("div", tag("gamma-deviate", 2, 1e-5), 4), TIME))))
    assert plant.components["a"].probability.rate.gamma == pytest.approx((2, 4e5), rel=1e-12, abs=0)


def test_events_with_one_uncertain_parameter_get_one_type(model):
    rate = tag("exponential", use("pump"), TIME)
    data = events(a=rate, b=rate, c=tag("exponential", LOGNORMAL, TIME)) + parameters(pump=LOGNORMAL)
    plant = load(model(tree(tag("and", *"abc")) + data))
    assert [each.type for each in plant.components.values()] == ["pump", "pump", None]
    assert plant.types["pump"].probability == plant.components["c"].probability


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        (events(a=tag("normal-deviate", 0.1, 0.01), b=0.1), "cannot hold the uncertainty of a,"),
        (events(a=use("p"), b=tag("mul", 2, use("p"))) + parameters(p=LOGNORMAL), "will draw p apart"),
    ],
    ids=["normal", "uses"],
)
def test_what_is_lost_is_told(model, data, warning):
    assert warning in "".join(load(model(tree(tag("or", *"ab")) + data)).origin.warnings)


def test_a_long_chain_of_parameters(model):
    chain = parameters(**{f"p{n}": use(f"p{n + 1}") for n in range(5000)}, p5000=0.25)
    assert load(model(tree("a") + events(a=use("p0")) + chain)).components["a"].probability == 0.25


def test_the_branch_not_taken_need_have_no_value(model):
    plant = load(model(tree("a") + events(a=tag("ite", YES, 0.25, tag("div", 1, 0)))))
    assert plant.components["a"].probability == 0.25


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (1.5, "1.5 is not a probability"),
        ('<float value="0,5"/>', "0,5 is not a number"),
        ('<float value="NaN"/>', "NaN is not a number"),
        (tag("ite", tag("lt", tag("div", 1, 0), 1), 0.1, 0.2), "<div> has no value for 1, 0"),
        (tag("exp", 1e9), "<exp> has no value"),
        (tag("exponential", -1, 2), "it needs a rate and a time of at least 0"),
        (tag("exponential", 1), "<exponential> has 1 element inside"),
        (tag("periodic-test", *[0.1] * 7), "4, 5 or 11 arguments"),
        (tag("extern-function", name="f"), "<extern-function> is not supported"),
        ('<system-mission-time unit="fit"/>', 'unit="fit" is not supported'),
        ('<test-initiating-event name="I"/>', "<test-initiating-event> is not supported in this expression"),
        (tag("not", "top"), "<event> is not supported in this expression"),
        (use("lamda"), "there is no parameter lamda"),
    ],
)
def test_refusals(refusal, expression, message):
    text = refusal(tree("a") + "\n" + events(a=expression))
    assert "model.xml:2: " in text
    assert message in text


def test_a_cycle_of_parameters_is_refused(refusal):
    assert "cycle: p -> q -> p" in refusal(tree("a") + events(a=use("p")) + parameters(p=use("q"), q=use("p")))
