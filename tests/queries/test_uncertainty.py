import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import gdm
from gdm.engines.base import Options
from gdm.engines.choice import solve_exactly
from gdm.model.draws import Drawn, Law, latin_hypercube, uncertain_parameters
from gdm.model.evidence import Evidence
from gdm.model.overrides import override, with_values
from gdm.model.resolve import resolve
from gdm.queries.uncertainty import uncertainty
from tests.brute_force import Truth

COOLING = Path(__file__).parents[2] / "plants" / "cooling-water.yaml"


def near(value, rel):
    return pytest.approx(value, rel=rel, abs=0)


def lognormal(mean, factor):
    return {"lognormal": {"mean": mean, "error_factor": factor}}


def pair(components, **sections):
    data = {"components": components, "gates": {"both": {"and": ["A", "B"]}}, "top": "both"}
    return gdm.Plant.model_validate(data | sections)


def coupled_pair(data, feature, **sections):
    member = {"type": "T", "couplings": {"room": "R"}}
    causes = {"heat": {"coupling": "room", "features": {"R": feature}}}
    return pair({"A": member, "B": member}, types={"T": {"causes": {"heat": data}}}, causes=causes, **sections)


def test_a_product_of_lognormals_has_its_closed_form():
    plant = pair({"A": {"probability": lognormal(1e-3, 3)}, "B": {"probability": lognormal(1e-4, 2)}})
    result = uncertainty(plant, samples=50_000).systems["both"]
    first, second = (math.log(factor) / stats.norm.ppf(0.95) for factor in (3, 2))
    sigma = math.hypot(first, second)
    law = stats.lognorm(sigma, scale=1e-7 * math.exp(-(sigma**2) / 2))
    assert (result.point, result.mean) == (near(1e-7, 1e-12), near(1e-7, 0.01))
    assert [result.p05, result.p50, result.p95] == near(law.ppf([0.05, 0.5, 0.95]).tolist(), 0.02)
    assert [each.parameter for each in result.drivers] == ["components.A.probability", "components.B.probability"]
    shares = [math.expm1(each**2) / math.expm1(sigma**2) for each in (first, second)]
    assert [each.share for each in result.drivers] == near(shares, 0.06)
    assert result.drivers[0].rank_correlation == near(6 / math.pi * math.asin(first / sigma / 2), 0.01)
    assert sum(result.histogram.counts) == 50_000


def test_a_type_is_drawn_once_for_all_its_components():
    plant = pair({"A": {"type": "T"}, "B": {"type": "T"}}, types={"T": {"probability": {"beta": [2, 198]}}})
    result = uncertainty(plant).systems["both"]
    assert result.mean == near(2 * 3 / (200 * 201), 2e-3)
    assert result.p95 == near(stats.beta(2, 198).ppf(0.95) ** 2, 2e-3)


def test_an_assessment_carries_the_draws_through_the_parameters():
    """With a strength of 1, P(B | A failed) is alpha2 itself."""
    plant = coupled_pair({"probability": lognormal(1e-5, 2), "alpha2": {"beta": [20, 380]}}, {"strength": 1})
    result = uncertainty(plant, gdm.Event(failed=["A"])).systems["both"]
    assert [result.p05, result.p50, result.p95] == near(stats.beta(20, 380).ppf([0.05, 0.5, 0.95]).tolist(), 1e-3)
    assert result.drivers[0].parameter == "types.T.causes.heat.alpha2"


@pytest.mark.parametrize(("prior", "added"), [("jeffreys", 0.5), ("uniform", 1), ("improper", 0)])
def test_counts_give_beta_posteriors(prior, added):
    plant = coupled_pair({"events": [90, 10]}, {"strength": 1})
    plant = override(plant, {"T.demands": 1e5, "T.testing": "non-staggered"})
    share, total = stats.beta(10 + added, 90 + added), stats.beta(110 + added, 1e5 - 110 + added)
    expected = total.mean() * share.expect(lambda x: 2 * x / (1 + x))
    assert uncertainty(plant, prior=prior).systems["both"].mean == near(expected, 1e-3)


def test_rates_and_frequencies_reach_the_end_states():
    tree = {"frequency": {"gamma": [4, 100]}, "sequences": {"s": {"failed": ["both"], "end_state": "damage"}}}
    components = {"A": {"probability": {"rate": {"gamma": [3, 1000]}}}, "B": {"probability": 0.5}}
    result = uncertainty(pair(components, mission_time=100, initiators={"trip": tree}))
    fails = 0.5 * (1 - (1000 / 1100) ** 3)
    assert result.sequences["trip/s"].mean == near(fails, 1e-4)
    assert result.end_states["damage"].mean == near(0.04 * fails, 0.01)


def test_cooling_water_has_the_expected_share_of_infeasible_draws():
    result = uncertainty(gdm.load(COOLING))
    assert result.adjusted == near(0.15, 0.06)
    assert "nearest feasible alpha2" in result.warnings[-1]
    assert result.systems["no_cooling"].point == near(2.151686e-4, 1e-6)


def test_an_infeasible_draw_keeps_its_total_and_takes_the_nearest_alpha2():
    plant = coupled_pair({"probability": 0.01, "alpha2": {"uniform": [0, 0.2]}}, {"strength": 0.2})
    numbers = Drawn({("types", "T", "causes", "heat", "alpha2"): np.array([1e-4, 0.1, 0.5])})
    (exposure,) = resolve(plant, numbers).components["A"].susceptibilities
    assert (exposure.condition * exposure.fragility).tolist() == near([0.01] * 3, 1e-12)
    assert (exposure.strength * exposure.fragility).tolist() == near([0.01 * 0.2, 0.1, 0.2], 1e-12)
    assert [each.tolist() for each in numbers.moved.values()] == [[True, False, True]]


def test_a_draw_that_an_influence_would_take_above_one_keeps_its_total():
    data = {"condition": {"uniform": [0, 0.3]}, "fragility": 0.1}
    plant = coupled_pair(data, {"strength": 0.5}, influences={"W": {"probability": 0.1, "multiplies": {"heat": 10}}})
    numbers = Drawn({("types", "T", "causes", "heat", "condition"): np.array([0.1, 0.3])})
    values = solve_exactly(resolve(plant, numbers), Evidence(), ["A"], Options())
    assert values["A"].tolist() == near([0.01, 0.03], 1e-12)
    assert np.any(list(numbers.moved.values()), axis=0).tolist() == [False, True]


def test_each_feasible_draw_is_what_brute_force_gives_for_those_numbers():
    spread = {"uniform": [0.05, 0.1]}
    plant = override(
        gdm.example("two-diesels"),
        {
            "EDG.IP": {"probability": lognormal(1e-3, 3), "alpha2": spread},
            "EDG.MH": {"condition": spread, "fragility": spread},
            "EDG.EE": {"probability": 1e-3, "alpha2": spread},
            "B.EE": {"probability": lognormal(2e-3, 1.5), "alpha2": 0.05},
            "Room Y.probability": {"uniform": [0.001, 0.002]},
            "Room Y.lethal": lognormal(1e-5, 3),
            "MH.strength": {"beta": [2, 8]},
            "influences.W": {"probability": spread, "multiplies": {"MH": 3}},
            "groups.g": {"model": "beta", "members": ["V", "W"], "probability": lognormal(1e-3, 3), "beta": spread},
            "gates.no_power": {"atleast": 2, "of": ["A", "B", "V", "W"]},
        },
    )
    draws = latin_hypercube(uncertain_parameters(plant, "jeffreys"), 4, seed=1)
    values = solve_exactly(resolve(plant, numbers := Drawn(draws)), Evidence(), ["no_power"], Options())["no_power"]
    plants = [with_values(plant, [(where, float(each[n])) for where, each in draws.items()]) for n in range(4)]
    assert not numbers.moved
    assert values.tolist() == near([Truth(each).probability("no_power") for each in plants], 1e-9)


def test_mostly_infeasible_draws_are_refused():
    plant = coupled_pair({"probability": 0.1, "alpha2": {"beta": [0.05, 0.25]}}, {"strength": 0.2})
    with pytest.raises(gdm.InputError, match=r"9\d% of the draws .* causes.heat.features.R"):
        uncertainty(plant, samples=1000)


def test_each_slice_of_a_distribution_is_drawn_once():
    (values,) = latin_hypercube({("x",): Law("uniform", 0, 1)}, 100, seed=5).values()
    assert sorted((values * 100).astype(int)) == list(range(100))


def test_doubtful_results_carry_a_warning():
    certain = uncertainty(pair({"A": {"probability": 0.1}, "B": {"probability": 0.5}}), samples=30)
    assert (certain.systems["both"].p05, certain.systems["both"].p95) == near((0.05, 0.05), 1e-12)
    assert "states no uncertainty" in certain.warnings[-1]
    wide = uncertainty(pair({"A": {"probability": lognormal(0.5, 10)}, "B": {"probability": 1}}), samples=1000)
    assert wide.systems["both"].p95 == 1
    assert "above 1" in wide.warnings[-1]


def test_the_command_is_repeatable_for_a_seed(cli):
    first, again, other = (cli("uncertainty", COOLING, "-n", 3000, "--seed", n, "--json").json for n in (1, 1, 2))
    assert first == again
    assert first["systems"]["no_cooling"]["p50"] != other["systems"]["no_cooling"]["p50"]
    assert (first["samples"], first["seed"]) == (3000, 1)
    shown = cli("uncertainty", COOLING, "-n", 500, "--failed", "P1", "--cause", "P1=MH", "--csv", "-").out
    assert "no_cooling,0.05265" in shown


@pytest.mark.parametrize(
    ("option", "value", "status"), [("-n", 1, 2), ("-n", 10**10, 3), ("--prior", "jefreys", 2), ("--seed", -1, 2)]
)
def test_bad_options_are_refused(cli, option, value, status):
    assert cli("uncertainty", COOLING, option, value).status == status
