"""The two larger examples: their data against the sources, and their results across the engines."""

from math import expm1
from pathlib import Path

import pytest

from gdm.engines.base import Options
from gdm.engines.choice import solve
from gdm.formats.load import load
from gdm.formats.native.documents import load_event
from gdm.model.conventional import as_model
from gdm.queries.assess import assess
from gdm.queries.check import check
from gdm.queries.quantify import quantify
from gdm.queries.question import pose
from gdm.schema.event import Event

PLANTS = Path(__file__).parents[1] / "plants"
GENERIC = (22.41, 0.4685)


def close(value, rel):
    return pytest.approx(value, rel=rel, abs=0)


def on_demand(a, b):
    return a / (a + b)


def in_a_day(shape, hours):
    return -expm1(-24 * shape / hours)


@pytest.mark.parametrize(
    ("component", "total", "pair"),
    [
        ("DG-A-start", on_demand(23.8, 10700), (175.8, 1.469)),
        ("DG-A-run", in_a_day(3.83, 3250), (132.5, 1.848)),
        ("MDP-A-start", on_demand(2.07, 3520), (167.3, 1.82)),
        ("MDP-A-run", in_a_day(0.511, 62900), GENERIC),
        ("TDP-C-start", on_demand(0.831, 218), GENERIC),
        ("MOV-A", on_demand(2.48, 7220), (198.4, 0.7185)),
        ("AOV-C", on_demand(50.5, 166000), GENERIC),
        ("CKV-A", on_demand(0.5, 44800), GENERIC),
        ("BAT-A", in_a_day(0.634, 1570000), GENERIC),
    ],
)
def test_feedwater_data_are_the_industry_averages(component, total, pair):
    """Totals of INL/EXT-21-65055, and the Dirichlet parameters for a pair of INL/EXT-21-62940 Rev. 1."""
    plant = load(PLANTS / "auxiliary-feedwater.yaml")
    assert check(plant).probabilities[component] == close(total, 2e-3)
    entry = plant.components[component]
    twins = {"components": {"A": entry, "B": entry}, "gates": {}, "top": ("A", "B"), "initiators": {}}
    causes = {name: cause.model_copy(update={"features": {}, "strength": 0.3}) for name, cause in plant.causes.items()}
    model, _ = as_model(plant.model_copy(update={**twins, "causes": causes}), "alpha")
    common = model.shared[0].probability
    assert common / (common + model.components["A"].independent) == close(pair[1] / sum(pair), 0.01)


def test_the_feedwater_event_tree_is_whole():
    result = quantify(load(PLANTS / "auxiliary-feedwater.yaml"), engine="diagram")
    assert sum(result.end_states.values()) == close(1.3 / 52.8, 1e-12)


@pytest.mark.parametrize(
    ("name", "baseline", "probability"),
    [("auxiliary-feedwater", 9.888e-6, 4.531e-3), ("data-centre", 3.203e-4, 0.1058)],
)
@pytest.mark.parametrize(("engine", "rel"), [("network", 5e-4), ("diagram", 5e-4), ("sample", 0.15)])
def test_each_engine_gives_the_figures_of_the_manual(name, baseline, probability, engine, rel):
    plant, event = load(PLANTS / f"{name}.yaml"), load_event(PLANTS / f"{name}-event.yaml")
    for question, expected in (
        (pose(plant, top=plant.top), baseline),
        (pose(plant, event, top=plant.top), probability),
    ):
        (value,) = solve(*question[:3], Options(engine, precision=0.05)).answers.values()
        assert value.value == close(expected, rel)
        assert question.warnings == ()


def test_the_data_centres_heat_wave_follows_bayes_rule():
    plant = load(PLANTS / "data-centre.yaml")
    result = assess(plant, Event(causes={"CH1": {"heat": "present"}}), engine="diagram")
    assert result.influences["heat_wave"] == close(0.05 * 10 / (0.05 * 10 + 0.95), 1e-9)
