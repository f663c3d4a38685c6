import math
from dataclasses import replace

import pytest

import gdm
from tests.brute_force import Truth
from tests.random_plants import random_event, random_plant


def close(value, rel=1e-9):
    return pytest.approx(float(value), rel=rel, abs=0)


def remedied(model, events, removed):
    """The remedy applied by hand to a resolved model."""
    change = {"strength": 0.0, "condition": 0.0} if removed else {"strength": 0.0}
    components = {
        name: unit._replace(
            susceptibilities=[
                each._replace(**change) if each.shared in events else each for each in unit.susceptibilities
            ]
        )
        for name, unit in model.components.items()
    }
    shared = [each._replace(probability=0.0) if index in events else each for index, each in enumerate(model.shared)]
    return replace(model, components=components, shared=shared)


def given_its_failure(plant, event, truth, top, name):
    """A further failure leaves the weights of a degraded component as they were stated, so it is no plain ratio."""
    if not (chance := truth.exact(name)):
        return None
    if event is None or not event.degraded or name in (*event.failed, *event.out_of_service):
        return truth.exact(top, name) / chance
    degraded = {other: share for other, share in event.degraded.items() if other != name}
    seen = Truth(plant, event.model_copy(update={"failed": (*event.failed, name), "degraded": degraded}))
    return seen.exact(top) if seen.possible else None


@pytest.mark.parametrize("seed", range(120))
def test_against_enumeration(seed):
    plant = random_plant(seed)
    event = random_event(seed, plant) if seed % 2 else None
    top, truth = plant.top[0], Truth(plant, event)
    if not truth.possible or not (total := truth.exact(top)):
        with pytest.raises(gdm.InputError):
            gdm.importance(plant, event)
        return
    result = gdm.importance(plant, event)
    assert result.probability == close(total)
    assert set(result.components) == truth.model.below([top]) & set(truth.model.components)
    for name, each in result.components.items():
        failed, working = (truth.exact(top, setting={name: state}) for state in (True, False))
        assert each.raw == close(failed / total)
        assert each.rrw == (close(total / working) if working else math.inf)
        # A difference is held to the size of what it is the difference of.
        assert working + each.birnbaum == close(failed) or failed - each.birnbaum == close(working)
        assert each.fussell_vesely + working / total == close(1) or 1 - each.fussell_vesely == close(working / total)
        observed = given_its_failure(plant, event, truth, top, name)
        assert each.raw_observed == (None if observed is None else close(observed / total))
    worths = {(cause, None): worth for cause, worth in result.causes.items()}
    worths |= {(cause, name): worth for cause, each in result.features.items() for name, worth in each.items()}
    for (cause, feature), worth in list(worths.items())[:: 1 if seed < 30 else 100]:
        events = {
            i for i, each in enumerate(truth.model.shared) if each.cause == cause and feature in (None, each.feature)
        }
        for removed, saved in ((False, worth.decoupled), (True, worth.removed)):
            after = Truth(remedied(truth.model, events, removed), event)
            assert after.possible == (saved is not None)
            if after.possible:
                assert saved + after.probability(top) == close(total) or total - saved == close(after.probability(top))


@pytest.mark.parametrize("seed", range(12))
def test_larger_plants_agree_with_one_assessment_at_a_time(seed):
    plant = random_plant(seed, components=30, causes=3, features=5, extremes=False)
    result = gdm.importance(plant, features=False)
    assessor = gdm.Assessor(plant, top=result.top, engine="diagram")
    for name, each in list(result.components.items())[:6]:
        assert each.raw == close(assessor.assess(gdm.Event(out_of_service=[name])).systems[result.top].ratio)
        assert each.raw_observed == close(assessor.assess(gdm.Event(failed=[name])).systems[result.top].ratio)


def test_a_tiny_share_keeps_its_digits():
    components = {"A": {"probability": 0.1}, "B": {"probability": 1e-15}}
    plant = gdm.Plant.model_validate({"components": components, "gates": {"G": {"or": ["A", "B"]}}, "top": "G"})
    assert gdm.importance(plant).components["B"].fussell_vesely == close(0.9e-15 / 0.1)


def test_an_infinite_worth_prints_as_infinite(cli):
    assert cli("importance", "plants/two-diesels.yaml", "--json").json["components"]["A"]["rrw"] == "inf"
    assert "infinite" in cli("importance", "plants/two-diesels.yaml").out
    assert cli("importance", "plants/two-diesels.yaml", "--csv", "-").out.splitlines()[2].endswith(",inf")


def test_a_component_behind_a_house_event_has_no_importance():
    components = {"A": {"probability": 0.1}, "B": {"probability": 0.2}}
    gates = {"off": {"constant": False}, "unused": {"and": ["B", "off"]}, "G": {"or": ["A", "unused"]}}
    plant = gdm.Plant.model_validate({"components": components, "gates": gates, "top": "G"})
    idle = gdm.importance(plant).components["B"]
    assert (idle.raw, idle.rrw, idle.raw_observed, idle.birnbaum) == (close(1), close(1), close(1), 0)


def test_a_cause_that_was_found_present_still_ranks_first(cli):
    event = "--event", "plants/auxiliary-feedwater-event.yaml"
    table = cli("importance", "plants/auxiliary-feedwater.yaml", *event).out.split("Features")[1]
    assert table.splitlines()[3].startswith("Mechanical crew")
