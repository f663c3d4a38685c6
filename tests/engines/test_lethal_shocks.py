"""A lethal shock is its cause, present and responsible: in findings, in the diagnosis and in the network."""

import random

import pytest

import gdm
from gdm.engines.base import Options
from gdm.engines.choice import diagnose
from gdm.model.evidence import Evidence, Findings, resolve_event
from gdm.model.resolve import resolve
from tests.brute_force import Truth
from tests.random_plants import random_plant

PUMPS = gdm.Plant(
    causes={"flood": {"coupling": "room", "strength": 0.5, "features": {"R": {"lethal": 1e-5}}}},
    types={"Pump": {"probability": 9e-4, "causes": {"flood": {"probability": 1e-4, "alpha2": 0.05}}}},
    components={name: {"type": "Pump", "couplings": {"room": "R"}} for name in "ABCD"},
    gates={"all": {"and": list("ABCD")}},
    top="all",
)
SIGNS = ["present", "absent", {"odds": [90, 10]}, {"odds": [1, 70]}]


def close(value, rel=1e-9):
    return pytest.approx(value, rel=rel, abs=0)


def finding(word):
    return gdm.Event(failed=["A"], causes={"A": {"flood": word}})


def plant_and_signs(seed):
    """A plant in which every cause has a lethal shock, and an event with many signs of those causes."""
    plant, rng = random_plant(seed, lethal=1.0, extremes=seed % 2 == 0), random.Random(seed)
    causes = {
        name: {cause: rng.choice(SIGNS) for cause in entry.causes if rng.random() < 0.5}
        for name, entry in plant.components.items()
    }
    return plant, gdm.Event(failed=[name for name in plant.components if rng.random() < 0.3], causes=causes)


@pytest.mark.parametrize("engine", ["network", "diagram"])
@pytest.mark.parametrize(("word", "expected"), [("responsible", 0.09138), ("absent", 8.573e-10)])
def test_four_pumps_in_a_room_that_floods(engine, word, expected):
    assert gdm.assess(PUMPS, finding(word), engine=engine).systems["all"].probability == close(expected, 1e-4)


@pytest.mark.parametrize(("engine", "seed"), [("diagram", n) for n in range(60)] + [("network", n) for n in range(12)])
def test_signs_of_a_cause_against_enumeration(engine, seed):
    plant, event = plant_and_signs(seed)
    truth, model = Truth(plant, event), resolve(plant)
    if not truth.possible:
        with pytest.raises(gdm.ImpossibleEvidenceError):
            gdm.assess(plant, event, engine=engine)
        return
    for top, estimate in gdm.assess(plant, event, engine=engine).systems.items():
        assert estimate.probability == close(truth.probability(top))
    found = diagnose(model, resolve_event(model, event), Options(engine))
    assert found.components == close({name: truth.probability(name) for name in model.components})
    assert found.shared == close({index: truth.of("shared", index) for index in range(len(model.shared))})
    for kind in ("conditions", "responsible"):
        assert getattr(found, kind) == close({pair: truth.of(kind, *pair) for pair in found.conditions})


@pytest.mark.parametrize("seed", range(60))
def test_a_confirmed_cause_never_makes_its_own_shared_events_less_likely(seed):
    model = resolve(random_plant(seed, lethal=0.7, extremes=False, components=6))
    for name, unit in model.components.items():
        before = diagnose(model, Evidence(Findings(failed=(name,))), Options("diagram")).shared
        for cause in unit.causes:
            own = [each.shared for each in unit.susceptibilities if model.shared[each.shared].cause == cause]
            for word in ("responsible", "present"):
                event = gdm.Event(failed=[name], causes={name: {cause: word}})
                after = diagnose(model, resolve_event(model, event), Options("diagram")).shared
                assert all(after[index] >= before[index] * (1 - 1e-12) for index in own), (name, cause, word)


@pytest.mark.parametrize("word", SIGNS[:3], ids=str)
def test_cut_sets_and_importance_agree_with_enumeration(word):
    event = finding(word)
    truth, result = Truth(PUMPS, event), gdm.importance(PUMPS, event)
    assert result.components["B"].raw_observed * result.probability == close(
        truth.probability("all") / truth.probability("B")
    )
    assert gdm.cutsets(PUMPS, event).cut_sets[0].probability == close(truth.probability("all"))
    alone = gdm.check(PUMPS).probabilities["B"]
    assert result.causes["flood"].decoupled == close(result.probability - alone**3)


def test_a_component_that_only_the_shock_reaches_has_the_cause_too():
    data = PUMPS.model_dump(exclude_defaults=True)
    data["components"]["D"] = {"probability": 1e-3, "couplings": {"room": "R"}}
    model = resolve(gdm.Plant(**data))
    for engine in ("network", "diagram"):
        found = diagnose(model, Evidence(Findings(failed=("D",))), Options(engine))
        assert found.responsible["D", "flood"] == close(1e-5 / (1e-5 + (1 - 1e-5) * 1e-3))


def test_the_partial_alpha_factor_model_blames_the_shock_too():
    unknown, blamed, cleared = (
        gdm.assess(PUMPS, event, model="pafm").systems["all"].probability
        for event in (gdm.Event(failed=["A"]), finding("responsible"), finding("absent"))
    )
    assert cleared < 1e-6 < 1e-5 / 1.1e-3 < unknown < 1e-5 / 1.2e-4 < blamed


@pytest.mark.parametrize("full", [True, False])
def test_the_node_of_a_cause_in_the_network_includes_its_shock(full):
    from pgmpy.inference import VariableElimination

    network = gdm.compile_network(PUMPS, full=full)
    for state, word in (("yes", "present"), ("no", "absent")):
        seen = network.evidence | {"A": "yes", "C[A, flood]": state}
        found = VariableElimination(network.model).query(["all"], seen, show_progress=False).get_value(all="yes")
        assert found == close(Truth(PUMPS, finding(word)).probability("all"))
