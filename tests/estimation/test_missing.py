import itertools
from functools import partial

import numpy as np
import pytest
from scipy import optimize, special, stats

from gdm.errors import InputError, LimitError
from gdm.estimation import (
    GroupCounts,
    Guess,
    OrderSet,
    estimate_margins,
    estimate_orders,
    estimate_shocks,
    predict_events,
    predict_mapped,
)
from gdm.estimation.posteriors import effective_size
from gdm.estimation.shocks import expectation_maximisation
from tests.estimation.figures import (
    GENERATORS,
    cells,
    large_table,
    likeliest,
    means,
    pairs,
    scheme,
    small_table,
    totals,
)

close = partial(pytest.approx, rel=1e-9, abs=0)


def log_likelihood(counts, independent, shock, lethal, p):
    shares = special.binom(len(counts), k := np.arange(1, len(counts) + 1)) * p ** (k - 1) * (1 - p) ** (k[::-1] - 1)
    expected = shock * shares / shares.sum()
    expected[[0, -1]] += independent, lethal
    return (special.xlogy(counts, expected) - expected).sum()


def test_em_reaches_the_direct_solution():
    fit = expectation_maximisation(np.array(GENERATORS[4], dtype=float))
    assert fit == pytest.approx(likeliest(GENERATORS[4], 1), rel=1e-7, abs=0)


@pytest.mark.parametrize(
    "counts",
    [
        (4, 6, 4, 1),
        (2, 3, 2, 0),
        (1, 1, 0, 0),
        (0, 0, 1, 0),
        (300, 1, 0, 1),
        (1, 0, 1, 90),
        (5, 10, 10, 5, 7),
        (8, 0, 3, 0, 2),
    ],
)
def test_no_search_finds_a_likelier_fit_on_the_boundary(counts):
    bounds = [(1e-9, 400)] * 3 + [(1e-6, 1 - 1e-6)]
    searches = [
        optimize.minimize(lambda x: -log_likelihood(counts, *x), [1, 3, 1, p], bounds=bounds).fun
        for p in (0.1, 0.5, 0.9)
    ]
    assert log_likelihood(counts, *likeliest(counts, 1)) >= -min(searches) - 1e-7


def test_known_origins_give_conjugate_rates():
    result = estimate_shocks([9, 5, 6], exposure=10, independent=6, lethal=2)
    assert means(result.posterior.values())[:3] == close([0.65, 1.25, 0.25])


def test_small_groups_need_an_expert_and_say_so():
    with pytest.raises(InputError, match="do not identify the model"):
        estimate_shocks(GENERATORS[3], exposure=1)
    result = estimate_shocks(GENERATORS[3], exposure=1, guesses={"fragility": Guess(0.5, 0.1)})
    assert result.likeliest is None
    assert "the prior decides" in result.warnings[0]


def test_shocks_are_not_identified_without_a_partial_failure():
    assert estimate_shocks([9, 0, 0, 2], exposure=1).likeliest is None
    with pytest.raises(InputError, match="do not identify the model"):
        estimate_shocks([9, 0, 0, 2], exposure=1, bayes=False)


def test_the_posterior_of_order_sets_is_the_enumeration_of_the_true_orders():
    doubtful, prior = [(1, 3), (2, 3, 5), (1, 3), (4, 5), (1, 2, 3, 4, 5), (3, 4)], np.array([7.5, 1.5, 0.5, 0.5, 0.5])
    tables = prior + [np.bincount(true, minlength=6)[1:] for true in itertools.product(*doubtful)]
    weights = special.softmax(special.gammaln(tables).sum(axis=1))
    reports = [OrderSet(orders=orders) for orders in [*[(1,)] * 7, (2,), *doubtful]]
    result = estimate_orders(reports, group_size=5)
    assert means(result.alpha) == close(weights @ tables / 16.5)
    assert weights @ stats.beta.cdf(result.alpha[4].high, tables[:, 4], 16.5 - tables[:, 4]) == close(0.95)


def test_gibbs_sampling_agrees_with_the_exact_posterior():
    drawn = scheme(4, method="sample", seed=3)
    assert means(drawn.alpha) == pytest.approx(means(scheme(4).alpha), rel=0.02, abs=0)
    assert 1000 < drawn.effective_samples < 20_000
    assert drawn == scheme(4, method="sample", seed=3)


def test_orders_that_only_appear_together_are_not_separated():
    result = estimate_orders([OrderSet(orders=(1,), events=6), OrderSet(orders=(2, 3), events=2)], group_size=3)
    assert result.likeliest == (close(0.75), None, None)
    assert "do not separate the orders 2 and 3" in result.warnings[0]
    with pytest.raises(InputError, match="no place for 0"):
        OrderSet(orders=(0, 1))


def test_the_margins_mix_the_published_tables_by_the_published_weights():
    """Nguyen (2019), Table 4.5: the first rows of the eleven tables, and their probabilities."""
    first_rows = [row for row in itertools.product(range(4), range(6), range(3)) if sum(row) == 4]
    weights = [0.10608204, 0.07072136, 0.12376238, 0.07425743, 0.04243281, 0.06364922]
    weights += [0.13366337, 0.04950495, 0.06364922, 0.14851485, 0.12376238]
    assert cells(small_table())[0] == pytest.approx((np.dot(weights, first_rows) + 0.5) / 10, rel=1e-7, abs=0)
    assert (small_table().tables, large_table().tables) == (11, 736_560)
    assert "do not rank the causes" in small_table().warnings[0]


@pytest.mark.parametrize("guesses", [{}, {(1, "2"): Guess(0.05, 0.5), (2, "3"): Guess(0.4, 0.3)}])
def test_metropolis_hastings_agrees_with_the_exact_sum(guesses):
    estimate = partial(estimate_margins, totals((4, 6), (3, 5, 2)), exposure=10, guesses=guesses)
    drawn = estimate(method="sample")
    assert cells(drawn) == pytest.approx(cells(estimate(method="exact")), rel=0.03, abs=0)
    assert 1000 < drawn.effective_samples < drawn.tables


def test_the_effective_sample_size_is_that_of_an_autoregression():
    draws = np.random.default_rng(0).normal(size=(4000, 32))
    for step in range(1, len(draws)):
        draws[step] += 0.8 * draws[step - 1]
    assert effective_size(draws) == pytest.approx(draws.size * 0.2 / 1.8, rel=0.1, abs=0)


def test_margins_that_disagree_or_are_too_many_to_sum_are_refused():
    with pytest.raises(InputError, match="10 events by order and 11 by cause"):
        estimate_margins(totals((4, 6), (3, 8)), exposure=1)
    with pytest.raises(LimitError, match="--method sample"):
        estimate_margins(totals([400] * 4, [400] * 4), exposure=1, method="exact")


@pytest.mark.parametrize("period", [1, 5])
def test_the_frequentist_bound_covers_at_any_rate(period):
    bounds = [predict_events(x, exposure=1, periods=[period]).forecasts[0].frequentist_bound for x in range(70)]
    for rate in np.geomspace(0.05, 20, 30):
        assert stats.poisson.pmf(range(70), rate) @ stats.poisson.cdf(bounds, rate * period) >= 0.95


def test_the_bayesian_bound_is_a_negative_binomial_quantile():
    (forecast,) = predict_events(7.3, exposure=12, periods=[30], prior=(2, 3), level=0.99).forecasts
    law = stats.nbinom(9.3, 15 / 45)
    assert (forecast.bound, forecast.mean, forecast.at_least_one) == close((law.ppf(0.99), law.mean(), law.sf(0)))


def test_direct_mapping_is_the_default_and_the_transformation_is_called_unsafe():
    assert predict_mapped([GroupCounts(counts=(1, 1), exposure=1)], group_size=2, periods=[1]).method == "direct"
    assert "unsafe" in pairs("transformed").warnings[0]
    assert pairs("transformed").forecasts[0].frequentist_bound == 1
