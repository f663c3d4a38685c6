"""The sampler finds every route to the top, and gives certain bounds where it cannot vouch for an interval."""

import random

import numpy as np
import pytest

import gdm
from benchmarks.coverage import trial
from gdm.engines.base import Kind, Options
from gdm.engines.choice import solve
from gdm.engines.sampling import estimate, formula
from gdm.engines.sampling.routes import evaluated
from gdm.queries.question import pose
from tests.brute_force import Truth
from tests.random_plants import random_event, random_plant

SMALL = 1e-9 + 0.15**10 * (1 - 1e-9)


def close(value, rel):
    return pytest.approx(value, rel=rel, abs=0)


def two_routes(rare=1e-9, common=0.15, **sections):
    """One rare condition fails the top, and so do ten common ones at once. Each condition fails a pair."""
    features = {"e": rare} | {f"h{index}": common for index in range(10)}
    components = {
        f"{name}{twin}": {"couplings": {"k": name}, "causes": {"c": {"condition": chance, "fragility": 1}}}
        for name, chance in features.items()
        for twin in "ab"
    }
    names = list(components)
    return gdm.Plant(
        causes={"c": {"coupling": "k", "features": {name: {"probability": each} for name, each in features.items()}}},
        components=components,
        gates={"rare": {"and": names[:2]}, "many": {"and": names[2:]}, "top": {"or": ["rare", "many"]}},
        top="top",
        **sections,
    )


def crossing_teams():
    """Sixty systems, each of ten units that are kept by ten of sixty teams; and one lethal shock for the site."""
    rng = random.Random(1)
    teams = {f"s{index}": rng.sample(range(60), 10) for index in range(60)}
    units = {f"{name}_{team}": f"t{team}" for name, each in teams.items() for team in each}
    gates = {name: {"and": [f"{name}_{team}" for team in each]} for name, each in teams.items()}
    return gdm.Plant(
        causes={
            "c": {"coupling": "team", "strength": 1},
            "q": {"coupling": "site", "features": {"S": {"lethal": 1e-9}}},
        },
        types={"U": {"causes": {"c": {"condition": 0.12, "fragility": 1}}}},
        components={name: {"type": "U", "couplings": {"team": team, "site": "S"}} for name, team in units.items()},
        gates=gates | {"top": {"or": list(gates)}},
        top="top",
    )


@pytest.mark.parametrize("seed", range(3))
def test_ten_common_conditions_beside_one_rare_one(seed):
    top = gdm.quantify(two_routes(), engine="sample", seed=seed).systems["top"]
    assert top.interval == close((SMALL, SMALL), 0.02)


def test_sixty_crossing_routes_beside_a_lethal_shock():
    """Two routes seldom hold together, so their sum is right to a thousandth."""
    top = gdm.quantify(crossing_teams(), engine="sample").systems["top"]
    assert top.interval == close((1e-9 + 60 * 0.12**10,) * 2, 0.02)


def test_an_observed_failure_shortens_a_route():
    top = gdm.assess(two_routes(), gdm.Event(failed=["h0a"], tested=["ea"]), engine="sample").systems["top"]
    assert top.interval == close((0.15**9,) * 2, 0.02)
    assert top.without_credit == close(0.15**9 + 1e-9, 0.02)


def test_a_route_that_needs_a_likely_condition_to_be_absent():
    sequences = {"s": {"failed": ["rare"], "succeeded": ["h0a", "h0b", "h1a", "h1b"], "end_state": "melt"}}
    plant = two_routes(common=0.9999, initiators={"I": {"frequency": 2, "sequences": sequences}})
    melt = gdm.quantify(plant, top="melt", engine="sample").systems["melt"]
    assert melt.frequency == close(2e-9 * 1e-4**2, 0.02)


def test_a_sampled_end_state_keeps_an_interval():
    sequences = {
        "first": {"failed": ["rare"], "end_state": "melt"},
        "second": {"failed": ["many"], "succeeded": ["rare"], "end_state": "melt"},
    }
    plant = two_routes(initiators={"I": {"frequency": 0.5, "sequences": sequences}})
    melt = gdm.quantify(plant, engine="sample").end_state_estimates["melt"]
    assert not melt.exact
    assert melt.interval[0] < melt.interval[1]
    assert melt.interval == close((0.5 * SMALL,) * 2, 0.02)


def test_plants_with_rare_and_competing_routes():
    """A few of the plants of the coverage benchmark, chosen for being quick."""
    trials = [trial(seed, 0.02) for seed in (1, 3, 5, 7, 9, 11, 13, 15, 16, 20, 22, 24, 30, 34, 36)]
    assert sum(each.has_evidence for each in trials) >= 5
    assert all(each.answer.kind == Kind.SAMPLED and each.factor < 1.05 for each in trials)
    assert sum(each.covered for each in trials) >= 12


@pytest.mark.parametrize("seed", range(60))
def test_the_bounds_hold_whatever_the_sample_shows(seed, monkeypatch):
    monkeypatch.setattr(estimate.Estimator, "_sampled", lambda *_, **__: None)
    monkeypatch.setattr(estimate, "_TUNING", ())
    plant = random_plant(seed, components=5, extremes=seed % 2)
    if not (truth := Truth(plant, event := random_event(seed, plant) if seed % 3 else None)).possible:
        truth = Truth(plant, event := None)
    for top, answer in solve(*pose(plant, event)[:3], Options("sample")).answers.items():
        assert answer.kind != Kind.SAMPLED
        assert answer.low * (1 - 1e-9) <= truth.probability(top) <= answer.high * (1 + 1e-9)


def test_a_proposal_that_misses_a_route_is_not_believed(monkeypatch):
    """It is built from the rare route alone, as the proposal of the first release was."""
    first_proposal = estimate.first_proposal

    def blinkered(_, integrand, rng):
        rarest = np.eye(len(integrand.usual))[:, [integrand.usual.argmin()]]
        proposal = first_proposal(evaluated(integrand, rarest), integrand, rng)
        return estimate.Proposal(proposal.shares, np.minimum(proposal.chances, np.where(rarest.T, 1, 0.15)))

    monkeypatch.setattr(estimate, "first_proposal", blinkered)
    monkeypatch.setattr(estimate, "_TUNING", ())
    top = gdm.quantify(two_routes(), engine="sample").systems["top"]
    assert top.interval is None
    assert top.bounds[0] <= SMALL <= top.bounds[1] == top.probability
    assert top.bounds == close((SMALL, SMALL), 0.01)


def test_logic_too_large_to_search_gets_bounds_and_says_so(monkeypatch, tmp_path, cli):
    monkeypatch.setattr(formula, "MOST_PARTS", 3)
    gdm.save(two_routes(), tmp_path / "plant.yaml")
    arguments = "quantify", tmp_path / "plant.yaml", "--engine", "sample"
    top = cli(*arguments, "--json").json["systems"]["top"]
    assert top["bounds"][0] <= SMALL <= top["bounds"][1] == top["probability"]
    outcome = cli(*arguments)
    assert "NOT EXACT" in outcome.out
    assert "could not vouch for an interval" in " ".join(outcome.err.split())
