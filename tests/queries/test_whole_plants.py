"""Boundary conditions and the analyses of an end state, against enumeration."""

import math

import pytest

import gdm
from gdm.queries import cutsets
from tests.random_plants import random_event
from tests.whole_plants import WholeTruth, whole_plant


def close(value, rel=1e-9):
    return pytest.approx(float(value), rel=rel, abs=0)


def posed(seed, **options):
    plant, base = whole_plant(seed, **options)
    event = random_event(seed, base) if seed % 3 else gdm.Event()
    return plant, event, WholeTruth(plant, base, event)


@pytest.mark.parametrize("seed", range(60))
def test_sequences_and_end_states(seed):
    plant, event, truth = posed(seed)
    options = {"engine": "network" if seed % 10 == 1 else "diagram", "exposure": 876, "initiator": "I0"}
    if not truth.possible:
        with pytest.raises(gdm.ImpossibleEvidenceError):
            gdm.assess(plant, event, **options)
        return
    result = gdm.assess(plant, event, **options)
    for initiator, tree in result.sequences.items():
        assert {name: each.probability for name, each in tree.items()} == {
            name: close(truth.probability(initiator, [name])) for name in ("one", "two", "fine")
        }
    usual = WholeTruth(*whole_plant(seed)).frequency()
    assert (result.end_states["CD"], result.baseline_end_states["CD"]) == (close(truth.frequency()), close(usual))
    assert result.end_state_increase["CD"] == close((result.end_states["CD"] - result.baseline_end_states["CD"]) / 10)
    assert result.end_states_given_initiator["CD"] == close(truth.probability("I0", ["one", "two"]))


@pytest.mark.parametrize("seed", range(40))
def test_importance_for_an_end_state(seed):
    plant, event, truth = posed(seed, components=3, extremes=False)
    if not truth.possible or not (total := truth.frequency()):
        with pytest.raises(gdm.InputError):
            gdm.importance(plant, event, top="CD")
        return
    result = gdm.importance(plant, event, top="CD", features=False)
    assert (result.frequency, result.probability) == (close(total), None)
    for name in plant.components:
        failed, working = (truth.frequency({name: state}) for state in (True, False))
        if name not in result.components:
            assert failed == working
            continue
        each = result.components[name]
        assert (each.raw, each.rrw) == (close(failed / total), close(total / working) if working else math.inf)
        assert working + each.birnbaum == close(failed) or failed - each.birnbaum == close(working)
        if name not in (*event.failed, *event.working, *event.out_of_service, *event.degraded):
            seen = event.model_copy(update={"failed": (*event.failed, name)})
            after = WholeTruth(*whole_plant(seed, components=3, extremes=False), seen)
            assert each.raw_observed == (close(after.frequency() / total) if after.possible else None)


@pytest.mark.parametrize("nodes", [1500, 3], ids=["whole", "pruned"])
@pytest.mark.parametrize("seed", range(30))
def test_cut_sets_of_an_end_state(seed, nodes, monkeypatch):
    monkeypatch.setattr(cutsets, "_FIRST_NODES", nodes)
    plant, base = whole_plant(seed, components=6, causes=1, extremes=False)
    wanted = sorted(WholeTruth(plant, base).cut_sets(), key=lambda each: -each[2])
    result = gdm.cutsets(plant, top="CD", count=3)
    assert [each.frequency for each in result.cut_sets] == [close(each[2]) for each in wanted[:3]]
    assert all((each.initiator, sorted(each.components), close(each.frequency)) in wanted for each in result.cut_sets)
    search = result.systems["CD"]
    assert search.complete
    assert search.total in (len(wanted), None if nodes == 3 else len(wanted))
    assert all(each[2] <= search.unlisted_at_most * (1 + 1e-9) for each in wanted[3:])


def test_a_setting_that_hides_a_failure_or_removes_a_coupling_is_named():
    plant = gdm.override(gdm.example("small-reactor"), ["initiators.fire.set.PUMP-B=false"])
    warnings = " ".join(gdm.assess(plant, gdm.Event(failed=["PUMP-B"]), engine="diagram").warnings)
    assert "remove the couplings of PUMP-B (set to false in fire)" in warnings
    assert warnings.count("PUMP-B (set to false in fire)") == 2
    assert gdm.quantify(gdm.example("small-reactor"), engine="diagram").warnings == ()
