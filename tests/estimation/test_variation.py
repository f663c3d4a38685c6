import itertools
import math
from functools import partial

import numpy as np
import pytest
from scipy import stats

from gdm.errors import InputError, LimitError
from gdm.estimation import (
    GroupCounts,
    SubsetCount,
    SubsetRate,
    UnitCount,
    estimate_plants,
    estimate_rates,
    estimate_sizes,
    estimate_subsets,
    group_reliability,
    simulate_subsets,
)
from tests.estimation.figures import case_1, plants, true_rates

close = partial(pytest.approx, rel=1e-9, abs=0)


def fleet(*rows):
    return estimate_plants([GroupCounts(name=str(at), counts=row) for at, row in enumerate(rows)])


def units(*pairs):
    return estimate_rates([UnitCount(name=str(at), events=n, exposure=time) for at, (n, time) in enumerate(pairs)])


def test_the_matched_dirichlets_have_the_adjusted_moments():
    for plant in plants().plants.values():
        variances = [alpha.sd**2 for alpha in plant.alpha]
        assert stats.dirichlet.var(plant.matching_variances) == pytest.approx(variances, rel=1e-7, abs=0)
        for order, matched in enumerate(plant.matching_means):
            assert stats.dirichlet.mean(matched) == close(stats.dirichlet.mean(plant.posterior))
            assert stats.dirichlet.var(matched)[order] == close(variances[order])
    assert "more than a fifth at plant 2, 3 and 4" in plants().warnings[0]


def test_plants_that_do_not_differ_get_the_pooled_estimate():
    result = fleet((90, 10), (180, 20), (46, 4))
    assert result.prior is None
    assert "pooled estimate" in result.warnings[0]
    assert [plant.alpha[1].mean for plant in result.plants.values()] == close([34 / 350] * 3)


def test_an_order_that_no_plant_saw_is_not_ruled_out():
    result = fleet((90, 2, 0), (60, 20, 0), (80, 6, 0))
    assert all(plant.alpha[2].mean > 0 for plant in result.plants.values())
    assert "No plant had an event of order 3" in result.warnings[0]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([(9, 1)], "two or more plants"),
        ([(9, 1), (9, 1, 1)], "groups of 2 and 3"),
        ([(9, 0), (0, 2)], "just one order"),
    ],
)
def test_plants_that_cannot_be_compared_are_refused(rows, words):
    with pytest.raises(InputError, match=words):
        fleet(*rows)


@pytest.mark.parametrize(
    ("pairs", "prior"),
    [([(0, 2), (0, 3), (0, 9)], (0.5, 5)), ([(4, 2), (6, 3), (18, 9)], (10.5, 5)), ([(3, 7)], (0.5, 0))],
    ids=["no events", "equal rates", "one unit"],
)
def test_vaurio_at_its_edges(pairs, prior):
    assert units(*pairs).prior == close(prior)


def test_the_priors_of_case_1_are_the_recomputed_ones():
    """They were recomputed from mapped counts that are rounded to four decimals."""
    recomputed = [7.00481, 1902.23, 0.843656, 2534.15, 0.311838, 377.207, 0.379825, 2429.63]
    assert np.ravel([order.prior for order in case_1().orders]) == pytest.approx(recomputed, rel=2e-4, abs=0)


def test_a_plant_kept_apart_is_one_source_however_it_is_spelled():
    rows = [("Own", (5, 1)), ("OWN", (4, 0)), ("Other", (50, 1))]
    result = estimate_sizes([GroupCounts(name=n, counts=c, exposure=10) for n, c in rows], group_size=2, plant="own")
    target = result.orders[0].units[result.target]
    assert (target.events, target.exposure) == (9, 20)


def test_reliability_is_the_enumeration_of_the_events():
    rates = {"A": 1e-5, "B": 2e-5, "C": 3e-5, "D": 1e-5, "AB": 1e-9, "BD": 2e-9, "ACD": 4e-12, "ABCD": 1e-16}
    failing = np.zeros(5)
    for struck in itertools.product((0, 1), repeat=len(rates)):
        chances = (-math.expm1(-r) if hit else math.exp(-r) for hit, r in zip(struck, rates.values(), strict=True))
        failing[len(set("".join(itertools.compress(rates, struck))))] += math.prod(chances)
    result = group_reliability([SubsetRate(components=tuple(names), rate=r) for names, r in rates.items()], time=1)
    assert result.unreliability == close([failing[5 - k :].sum() for k in (1, 2, 3, 4)])


def test_a_family_that_pulls_a_rate_down_is_pointed_out_and_can_be_left():
    events = {"A": 50, "B": 45, "C": 48}
    counts = [SubsetCount(components=tuple(names), events=n) for names, n in events.items()]
    together = estimate_subsets([*counts, SubsetCount(components=("c", "b", "a"), events=1)], exposure=100)
    assert together.subsets["A+B+C"].plain == 0.01
    assert "pulls the rate of A+B+C" in together.warnings[0]
    apart = estimate_subsets([*counts, SubsetCount(components=tuple("ABC"), events=1, family="all")], exposure=100)
    assert apart.subsets["A+B+C"].rate.mean == close(0.015)


def test_a_rare_triple_is_overstated_threefold_and_the_study_repeats():
    rates = [*true_rates()[:-1], SubsetRate(components=("1", "2", "3"), rate=1e-4)]
    first, again, other = (simulate_subsets(rates, exposure=5000, seed=seed) for seed in (1, 1, 2))
    assert first.estimators["grouped"].mean["1+2+3"] == pytest.approx(3.01e-4, rel=0.02, abs=0)
    assert first == again
    assert first.estimators != other.estimators


def test_a_group_too_large_for_subsets_is_refused():
    with pytest.raises(LimitError, match="limit of 10"):
        estimate_subsets([SubsetCount(components=tuple("ABCDEFGHIJK"))], exposure=1)
