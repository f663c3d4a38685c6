"""What must hold on any plant: a cause points to its own shared events, and all analyses agree with `assess`."""

import random

import pytest

import gdm
from gdm.engines.base import Options
from gdm.engines.choice import diagnose
from gdm.model.attribution import cause_of
from gdm.model.evidence import resolve_event
from gdm.model.overrides import override
from gdm.model.resolve import resolve
from tests.random_plants import random_event, random_plant

SEEDS = range(25)


def close(value):
    return pytest.approx(value, rel=1e-8, abs=0)


def assessed(plant, event, **options):
    """The probability of each top, or None if the event cannot be."""
    try:
        result = gdm.assess(plant, event, engine="diagram", **options)
    except gdm.ImpossibleEvidenceError:
        return None
    return {name: each.probability for name, each in result.systems.items()}


def case(seed):
    """A plant, an event that it allows, and what `assess` gives. Half of the plants have lethal shocks throughout."""
    for attempt in range(seed * 100, seed * 100 + 100):
        plant = random_plant(attempt, components=5, extremes=seed % 3 == 0, lethal=seed % 2)
        event = random_event(attempt, plant)
        if event != gdm.Event() and (values := assessed(plant, event)) and any(values.values()):
            return plant, event, values
    raise AssertionError("No event was possible.")


def changed(event, **fields):
    return gdm.Event(**event.model_dump(exclude_none=True) | fields)


def with_state(event, name, state):
    """The event with a component in this state, in place of any other."""
    fields = {key: [each for each in getattr(event, key) if each != name] for key in ("failed", "out_of_service")}
    fields[state].append(name)
    return changed(event, **fields, degraded={key: share for key, share in event.degraded.items() if key != name})


def shared_events(model, event):
    try:
        return diagnose(model, resolve_event(model, event), Options("diagram")).shared
    except gdm.ImpossibleEvidenceError:
        return None


@pytest.mark.parametrize("finding", ["present", "responsible"])
def test_a_confirmed_cause_never_makes_its_own_shared_events_less_likely(finding):
    """Its presence does not, whatever else is known. Nor does its responsibility for a lone failure."""
    rises = 0
    for seed in range(60):
        plant = random_plant(seed, extremes=seed % 3 == 0, lethal=0.7)
        model = resolve(plant)
        for name, unit in model.components.items():
            event = gdm.Event(failed=[name])
            if finding == "present":
                event = changed(random_event(seed, plant), causes={}, degraded={})
            before = shared_events(model, event)
            for cause in unit.causes if before else ():
                after = shared_events(model, changed(event, causes={name: {cause: finding}}))
                for index in (
                    each.shared for each in unit.susceptibilities if after and cause_of(model, each) == cause
                ):
                    assert after[index] >= before[index] * (1 - 1e-9), (seed, name, cause, model.shared[index].kind)
                    rises += model.shared[index].kind == "lethal" and after[index] > before[index] * 1.01
    assert rises > 20


@pytest.mark.parametrize("seed", SEEDS)
def test_the_risk_achievement_worths_are_ratios_of_assessments(seed):
    plant, event, values = case(seed)
    top = max(values, key=values.get)
    result = gdm.importance(plant, event, top=top, features=False)
    assert result.probability == close(values[top])
    decided = {*event.failed, *event.working, *event.degraded}
    for name, each in result.components.items():
        if name not in decided:
            assert each.raw * values[top] == close(assessed(plant, with_state(event, name, "out_of_service"))[top])
        if name not in (*event.working, *event.out_of_service):
            observed = assessed(plant, with_state(event, name, "failed"))
            assert (each.raw_observed is None) == (observed is None)
            assert observed is None or each.raw_observed * values[top] == close(observed[top])


def test_the_observed_worth_of_one_diesel_beside_a_degraded_pump():
    plant, event = gdm.example("cooling-water"), gdm.Event(degraded={"P1": 0.1})
    result = gdm.importance(plant, event, features=False)
    implied = result.components["E2"].raw_observed * result.probability
    assert implied == close(assessed(plant, with_state(event, "E2", "failed"))["no_cooling"])
    assert implied == pytest.approx(0.132, rel=4e-3, abs=0)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_sweep_and_a_difference_are_assessments_of_the_changed_plant(seed):
    plant, event, values = case(seed)
    path = f"components.{random.Random(seed).choice(list(plant.components))}.probability"
    plants = [override(plant, {path: chance}) for chance in (1e-4, 0.3)]
    first, second = (assessed(each, event) for each in plants)
    swept = gdm.sweep(plant, path, event, values=[1e-4, 0.3], engine="diagram")
    effects = gdm.diff(*plants, event, engine="diagram").systems
    for top, value in values.items():
        assert swept.baseline[top] == close(value)
        assert swept.parameters[0].outcomes[top].results == close((first[top], second[top]))
        assert (effects[top].before, effects[top].after) == close((first[top], second[top]))


@pytest.mark.parametrize("seed", SEEDS)
def test_an_uncertainty_with_no_spread_is_the_assessment(seed):
    plant, event, _ = case(seed)
    path = f"components.{next(iter(plant.components))}.probability"
    narrow = override(plant, {path: {"uniform": [0.01, 0.01 * (1 + 1e-12)]}})
    for each, expected in ((plant, plant), (narrow, override(plant, {path: 0.01}))):
        values = assessed(expected, event)
        for top, found in gdm.uncertainty(each, event, samples=4).systems.items():
            assert (found.point, found.mean, found.p05, found.p95) == close((values[top],) * 4)


def typed_case(seed):
    """The conventional models need like components, so this is a shipped plant with a random event."""
    plant = gdm.example(("cooling-water", "two-diesels")[seed % 2])
    events = (random_event(attempt, plant) for attempt in range(seed * 100, seed * 100 + 100))
    return plant, next(event for event in events if assessed(plant, event))


@pytest.mark.parametrize("seed", SEEDS)
def test_a_comparison_is_an_assessment_under_each_model(seed):
    plant, event = typed_case(seed) if seed < 10 else case(seed)[:2]
    models = gdm.compare(plant, event, engine="diagram").models
    assert seed >= 10 or not models["alpha"].refused
    for kind, result in models.items():
        if not result.refused:
            expected = assessed(plant, event, model=kind)
            assert {top: each.probability for top, each in result.systems.items()} == close(expected)
    for top, each in gdm.assess(plant, event, engine="diagram").systems.items():
        assert each.alpha_factor is None or each.alpha_factor == close(models["alpha"].systems[top].probability)


@pytest.mark.parametrize("full", [True, False])
@pytest.mark.parametrize("seed", SEEDS)
def test_the_exported_network_gives_the_assessment_when_it_is_told_the_findings(seed, full):
    from pgmpy.inference import VariableElimination

    plant, rng = random_plant(seed, extremes=False, lethal=seed % 2), random.Random(seed)
    values = None
    while values is None:  # pgmpy does not refuse impossible evidence
        failed, other = rng.sample(list(plant.components), 2)
        causes = {cause: rng.random() < 0.7 for cause in plant.components[failed].causes if rng.random() < 0.6}
        findings = {cause: "present" if present else "absent" for cause, present in causes.items()}
        event = gdm.Event(failed=[failed], working=[other] * rng.randint(0, 1), causes={failed: findings})
        values = assessed(plant, event)
    told = {failed: "yes"} | dict.fromkeys(event.working, "no")
    told |= {f"C[{failed}, {cause}]": "yes" if present else "no" for cause, present in causes.items()}
    network = gdm.compile_network(plant, full=full)
    for top in plant.top:
        factor = VariableElimination(network.model).query([top], network.evidence | told, show_progress=False)
        assert factor.get_value(**{top: "yes"}) == close(values[top])
