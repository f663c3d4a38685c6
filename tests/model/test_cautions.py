"""Warnings where a result undercuts the plant's own data, or a key has no effect."""

import re

import pytest

import gdm
from gdm.formats.examples import FOLDER
from gdm.model.resolve import resolve

COUNTS = [906.8, 12.6, 4.024, 2.315]


def alike(data, size, strength=1, **more):
    names = list("ABCDEFGH"[:size])
    return {
        "causes": {"c": {"coupling": "k", "strength": strength}},
        "types": {"T": {"causes": {"c": data}, **more}},
        "components": {name: {"type": "T", "couplings": {"k": "F"}} for name in names},
        "gates": {"all": {"and": names}},
        "top": "all",
    }


def all_fail(data, **options):
    return gdm.quantify(gdm.Plant(**data), engine="diagram", **options).systems["all"].probability


def figures(data):
    (warning,) = gdm.quantify(gdm.Plant(**data), engine="diagram").warnings
    return [float(each) for each in re.search(r"\((\S+) against (\S+)\)", warning).groups()]


@pytest.mark.parametrize("testing", ["staggered", "non-staggered"])
def test_a_result_below_the_counts_gives_both_figures(testing):
    data = alike({"events": COUNTS}, 4, demands=1e6, testing=testing)
    assert figures(data) == pytest.approx([all_fail(data), all_fail(data, model="alpha")], rel=5e-3, abs=0)
    if testing == "staggered":
        assert figures(data) == [2.43e-9, 2.39e-6]


def test_counts_of_a_larger_group_are_compared_for_the_members_that_there_are():
    data = alike({"events": COUNTS}, 3, demands=1e6, testing="non-staggered")
    assert figures(data)[1] == pytest.approx((4.024 + 4 * 2.315) / 1e6, rel=0.01, abs=0)


def test_a_pair_below_the_alpha_factor_model_gives_both_figures():
    data = alike({"probability": 0.013, "alpha2": 0.0138}, 2)
    assert figures(data) == [1.79e-4, 3.44e-4]
    assert all_fail(data) == pytest.approx(0.013 * 0.0138, rel=1e-9, abs=0)


@pytest.mark.parametrize("total", [1e-4, 1e-3, 2e-3, 0.01, 0.03])
@pytest.mark.parametrize("strength", [0.02, 0.1, 0.5, 1])
def test_a_pair_is_warned_of_just_where_it_is_a_tenth_lower(total, strength):
    data = alike({"probability": total, "alpha2": 0.0138}, 2, strength)
    if total * strength < 0.0138:
        assert bool(resolve(gdm.Plant(**data)).warnings) == (all_fail(data) < 0.9 * all_fail(data, model="alpha"))
    else:
        with pytest.raises(gdm.InputError):
            all_fail(data)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"types.T.testing": "non-staggered"}, "testing on T"),
        ({"types.T.demands": 100}, "demands on T"),
        ({"components.A.testing": "staggered"}, "testing on A"),
        ({"mission_time": 72}, "mission_time"),
        ({"types.U": {"probability": 0.1}}, "type U"),
        ({"causes.d": {"coupling": "k", "strength": 0.5}}, "cause d"),
        (
            {
                "causes.d": {"coupling": "k", "features": {"F": {"lethal": 1e-6, "strength": 0.5}}},
                "influences.heat": {"probability": 0.1, "multiplies": {"d": 3}},
            },
            r"condition of F \(d\).* influence of heat on d",
        ),
        (
            {"components.V": {"probability": 0.1}, "components.W": {"probability": 0.1}}
            | {"groups.G": {"members": ["V", "W"]}},
            "group G",
        ),
    ],
)
def test_a_key_without_effect_is_reported(settings, words):
    plant = gdm.Plant(**alike({"probability": 1e-3, "alpha2": 0.025}, 2))
    before, after = (gdm.quantify(each, engine="diagram") for each in (plant, gdm.override(plant, settings)))
    assert before.warnings == ()
    assert re.search(f"no effect: .*{words}", after.warnings[-1])
    if "causes.d" not in settings:
        assert after.systems == before.systems


def test_a_types_testing_serves_the_counts_of_its_components():
    data = alike({"probability": 1e-3, "alpha2": 0.025}, 2, demands=1e5, testing="staggered")
    for component in data["components"].values():
        component["causes"] = {"c": {"events": [40, 1]}}
    assert resolve(gdm.Plant(**data)).warnings == ()


def test_a_degradation_of_0_is_reported():
    result = gdm.assess(gdm.example("two-diesels"), gdm.Event(degraded={"A": 0}), engine="diagram")
    assert any("degradation of 0" in each for each in result.warnings)


@pytest.mark.parametrize(
    "name", ["starter", "feedwater", "two-diesels", "cooling-water", "data-centre", "estimation/generators"]
)
def test_the_examples_have_nothing_to_warn_of(name):
    assert resolve(gdm.load(FOLDER / f"{name}.yaml")).warnings == ()
