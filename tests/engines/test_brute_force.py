"""Every exact engine against enumeration, and against each other on plants too large for that."""

import pytest

import gdm
from gdm.engines.base import Options
from gdm.engines.choice import diagnose
from gdm.queries.question import pose
from tests.brute_force import Truth
from tests.random_plants import random_event, random_plant


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


def check_against_enumeration(seed, engine):
    plant = random_plant(seed)
    event = random_event(seed, plant)
    truth = Truth(plant, event)
    if not truth.possible:
        with pytest.raises(gdm.ImpossibleEvidenceError):
            gdm.assess(plant, event, engine=engine)
        return
    result, before = gdm.assess(plant, event, engine=engine), Truth(plant)
    assert result.engine == engine
    for top, estimate in result.systems.items():
        assert estimate.probability == close(truth.probability(top))
        assert estimate.baseline == close(before.probability(top))
    for name, each in result.components.items():
        assert each.probability == close(truth.probability(name))
        assert each.baseline == close(before.probability(name))
        for kind in ("conditions", "responsible"):
            for cause, probability in getattr(each, kind).items():
                assert probability == close(truth.of(kind, name, cause)), (kind, name, cause)
    for name, probability in (result.influences or {}).items():
        assert probability == close(truth.of("influences", name))
    model, evidence, _ = pose(plant, event)[:3]
    for index, probability in diagnose(model, evidence, Options("diagram")).shared.items():
        assert probability == close(truth.of("shared", index))


@pytest.mark.parametrize("seed", range(60))
def test_network(seed):
    check_against_enumeration(seed, "network")


@pytest.mark.parametrize("seed", range(200))
def test_diagram(seed):
    check_against_enumeration(seed, "diagram")


def test_the_random_cases_reach_the_awkward_numbers_and_every_finding():
    plants = [random_plant(seed) for seed in range(60)]
    events = [random_event(seed, plant) for seed, plant in enumerate(plants)]
    numbers = [each for plant in plants for causes in gdm.check(plant).components.values() for each in causes.values()]
    assert {0, 1} <= {each.strength for each in numbers}
    assert {0, 1, 1e-12} <= {each.condition for each in numbers}
    for key in ("failed", "working", "tested", "out_of_service", "degraded", "causes", "shared", "influences"):
        assert any(getattr(event, key) for event in events), key
    assert 0 < sum(not Truth(*pair).possible for pair in zip(plants, events, strict=True)) < 30


@pytest.mark.parametrize("seed", range(30))
def test_diagram_against_network_on_larger_plants(seed):
    plant = random_plant(seed, components=24, causes=3, features=4, extremes=False)
    model, evidence, tops = pose(plant, random_event(seed, plant))[:3]
    from gdm.engines.choice import solve

    try:
        expected = solve(model, evidence, tops, Options("network")).answers
    except gdm.ImpossibleEvidenceError:
        model, evidence, tops = pose(plant)[:3]
        expected = solve(model, evidence, tops, Options("network")).answers
    for top, value in solve(model, evidence, tops, Options("diagram")).answers.items():
        assert value.value == close(expected[top].value)
