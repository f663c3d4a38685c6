import itertools
import math
from functools import partial

import numpy as np
import pytest
from scipy import stats

from gdm.errors import InputError, LimitError
from gdm.estimation import (
    LoggedEvent,
    Service,
    convert_parameters,
    estimate_causes,
    impact_vector,
    map_to_size,
    plant_types,
)
from gdm.model.groups import alpha_events
from tests.estimation.figures import logged, two_couplings

event = partial(LoggedEvent, type="EDG", cause="MH", group_size=2)
close = partial(pytest.approx, rel=1e-9, abs=0)
DEMANDS = [Service(type="EDG", demands=1000)]


def estimate(log, **options):
    return estimate_causes(log, **{"service": DEMANDS, "testing": "staggered"} | options)


def written(log, **options):
    return plant_types(estimate(log, **options))["EDG"].causes


@pytest.mark.parametrize("target", [2, 3, 5])
def test_an_impact_vector_is_the_enumeration_of_failures_and_of_subgroups(target):
    states, expected = (1, 0.5, 0.1, 0, 0), np.zeros(target + 1)
    for failed in itertools.product((0, 1), repeat=5):
        chance = math.prod(p if down else 1 - p for p, down in zip(states, failed, strict=True))
        for kept in itertools.combinations(failed, target):
            expected[sum(kept)] += 0.4 * chance / math.comb(5, target)
            expected[1] += 0.6 * sum(kept) * chance / math.comb(5, target)
    doubtful = event(group_size=5, degradation=[1, 0.5, 0.1], shared_cause=0.8, timing=0.5)
    assert impact_vector(doubtful, group_size=target) == close(expected[1:])


def test_each_class_of_event_maps_up_in_its_own_way():
    up = partial(impact_vector, group_size=4, rho=0.2)
    assert up(event(failed=1)) == (2, 0, 0, 0)
    assert up(event(failed=2)) == close((0, 0.64, 0.32, 0.04))
    assert up(event(failed=2, lethal=True)) == (0, 0, 0, 1)
    assert map_to_size([1, 2], 4, rho=0.2, lethal=1).mapped == close((2, 0.64, 0.32, 1.04))


def test_binomial_counts_of_shocks_map_to_binomial_counts():
    small, large = (100 * stats.binom.pmf(range(1, size + 1), size, 0.3) for size in (3, 6))
    assert map_to_size(small.tolist(), 6, rho=0.3, all_shocks=True).mapped == close(large)
    assert map_to_size(large.tolist(), 3).mapped == close(small)


def test_the_intervals_are_those_of_the_conjugate_posteriors():
    result = estimate(logged("MH", (18, 2)) + logged("EE", (4, 1)), level=0.8).types["EDG"]
    own = result.causes["MH"]
    for ours, a, b in [
        (own.alpha[1], 2.5, 18.5),
        (own.gamma, 20.5, 5.5),
        (own.total, 22.5, 978.5),
        (result.alpha[1], 3.5, 22.5),
    ]:
        law = stats.beta(a, b)
        assert (ours.mean, ours.sd, ours.low, ours.high) == close((law.mean(), law.std(), *law.interval(0.8)))


@pytest.mark.parametrize("size", [2, 3, 8])
def test_what_a_plant_gets_does_not_depend_on_the_size_that_is_shown(size):
    causes = written(logged("MH", (30, 6, 2, 1)), prior="improper", group_size=size, rho=0.1)
    assert causes["MH"].probability.mean == close(52 / 1000)
    assert causes["MH"].alpha2.beta == close((1 + 1 + 1, 15 + 4 + 1))


def test_non_staggered_testing_is_converted_before_it_is_written():
    alpha2 = written(
        logged("MH", (900, 100)), prior="improper", testing="non-staggered", service=[Service(type="EDG", demands=1e5)]
    )["MH"].alpha2
    assert alpha2.mean == close(0.2 / 1.1)
    drawn = stats.beta(100, 900).ppf([0.05, 0.95])
    assert stats.beta(*alpha2.beta).ppf([0.05, 0.95]) == pytest.approx(2 * drawn / (1 + drawn), rel=2e-3, abs=0)


def test_hours_give_a_rate():
    causes = written(logged("MH", (8, 1)), service=[Service(type="EDG", hours=5e4)])
    assert causes["MH"].probability.rate.gamma == (10.5, 5e4)


def test_a_weight_discounts_failures_only_together_with_their_demands():
    log = logged("MH", (8, 1), plant="Own") + logged("MH", (100, 0), plant="Fleet")
    total = lambda **options: estimate(log, prior="improper", weights={"fleet": 0.1}, **options).types["EDG"].total  # noqa: E731
    own = Service(type="EDG", plant="own", demands=1000)
    assert total().mean == close(110 / 1000)
    assert total(service=[own, Service(type="EDG", plant="Fleet", demands=5000)]).mean == close(20 / 1500)
    assert total(service=[own, Service(type="EDG", plant="Fleet")]).mean == close(10 / 1000)
    with pytest.raises(InputError, match="events at Fleet, but no demands"):
        total(service=[own])


def test_lone_components_count_for_the_total_and_do_not_dilute_alpha():
    result = estimate([*logged("MH", (9, 1)), event(group_size=1, failed=1, count=50)], prior="improper")
    assert (result.types["EDG"].alpha[1].mean, result.types["EDG"].total.mean) == close((0.1, 0.061))


def test_several_couplings_become_causes_that_keep_every_failure():
    entries = two_couplings().plant_causes
    assert {name: entry.pair_counts for name, entry in entries.items()} == {"MH via 1": (4, 1), "MH via 2": (2, 3)}


def test_names_in_any_case_or_spacing_are_one_name():
    log = [event(failed=1, count=9, cause="Human error"), event(failed=2, cause="HUMAN_ERROR", type="e d g")]
    assert estimate(log).types["EDG"].causes["Human error"].counts == (9, 1)


def test_a_listed_cause_that_was_never_seen_gets_its_prior():
    assert written(logged("mh", (9, 1)), causes=["MH", "EE"])["EE"].probability.beta == (0.5, 1000.5)


@pytest.mark.parametrize(
    ("log", "options", "words"),
    [
        (logged("MH", (9, 0)), {}, "the prior decides alpha 2"),
        (logged("MH", (1, 3)), {}, "leaves out the independent failures"),
        (logged("MH", (9, 1, 1)), {}, "struck three or more"),
        (logged("MH", (9, 1)), {"group_size": 4}, "rho = 0.5"),
        ([event(failed=1), event(failed=2, cause="M.H.")], {}, "M.H. and MH are counted apart"),
        ([event(failed=(1, 2))], {}, "equally likely"),
        ([event(failed=2, weight=0.5)], {}, "counts every failure in full"),
        ([event(failed=1), event(failed=1, type="Pump", cause="EE")], {"service": []}, "as if that could not fail it"),
    ],
)
def test_what_may_mislead_is_said(log, options, words):
    assert words in " ".join(estimate(log, **options).warnings)


@pytest.mark.parametrize(
    ("log", "options", "words"),
    [
        (logged("MH", (9, 0)), {"prior": "improper"}, "weak evidence"),
        (logged("MH", (9, 1)), {"testing": None}, "nothing says how EDG is tested"),
        (logged("MH", (9, 1)), {"service": []}, "needs its demands"),
        (logged("MH", (999, 1)), {}, "1001 component failures in 1000 demands"),
        (logged("MH", (9, 1)), {"causes": ["MX"]}, "MH is not among the causes"),
        (logged("MH", (9, 1)), {"weights": {"Fleet": 0.5}}, "no plant Fleet"),
        (logged("MH", (9, 1)), {"prior": "jefreys"}, "Did you mean jeffreys"),
        (logged("MH", (9, 1)), {"prior": "generic", "group_size": 9}, "covers groups of 2 to 8"),
        ([event(failed=1, type="Pump")], {}, "no demands for Pump"),
        ([event(failed=2), event(failed=1, potential_couplings=("team", "room"))], {}, "through which coupling"),
    ],
)
def test_what_cannot_go_into_a_plant_is_refused(log, options, words):
    with pytest.raises(InputError, match=words):
        written(log, **options)


def test_too_many_factors_are_refused():
    with pytest.raises(LimitError, match="limit"):
        estimate_causes([event(failed=1, cause=str(n), group_size=100) for n in range(1001)])


@pytest.mark.parametrize("testing", ["staggered", "non-staggered"])
def test_conversions_agree_with_the_groups_of_a_plant_and_go_both_ways(testing):
    alpha = (0.95, 0.03, 0.015, 0.005)
    group = convert_parameters(alpha=alpha, probability=1e-3, testing=testing)
    assert group.basic == close(alpha_events(1e-3, alpha, testing))
    assert convert_parameters(basic=group.basic, testing=testing).alpha == close(alpha)
    assert convert_parameters(mgl=group.mgl, probability=1e-3, testing=testing).basic == close(group.basic)
    beta = convert_parameters(beta=0.1, probability=1e-3, group_size=3, testing=testing)
    assert beta.basic == close((9e-4, 0, 1e-4))
