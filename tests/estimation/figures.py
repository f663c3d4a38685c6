"""Our figure for each entry of published.yaml, which holds the sources' own and credits them."""

from functools import cache, partial
from pathlib import Path

import numpy as np
from scipy import stats

from gdm import estimation as e
from gdm.estimation.impact import number_failed
from gdm.estimation.subsets import family_posteriors
from gdm.formats.tables import counts as read
from gdm.model.mapping import mapping_matrix

EXAMPLES = Path(__file__).parents[2] / "plants" / "estimation"
FIGURES = {}


def means(estimates):
    return [each.mean for each in estimates]


# O'Connor (2013), sections 6.4 and 6.5


def logged(cause, counts, **fields):
    return [
        e.LoggedEvent(type="EDG", cause=cause, group_size=len(counts), failed=order, count=count, **fields)
        for order, count in enumerate(counts, 1)
    ]


def weighted(weight):
    sources = {
        "own": {"IP": (1, 0), "MH": (0, 0), "EE": (1, 0)},
        "generic": {"IP": (3, 1), "MH": (14, 2), "EE": (8, 2)},
    }
    log = [row for plant, own in sources.items() for cause, n in own.items() for row in logged(cause, n, plant=plant)]
    return e.estimate_causes(log, prior="improper", weights={"generic": weight}).types["EDG"].causes["EE"]


def two_couplings():
    """Ten events: nine could use factor 1 and six factor 2; one and three double failures did."""
    rows = [(2, 1, "1", "1"), (2, 3, "2", "12"), (1, 3, "", "1"), (1, 2, "", "12"), (1, 1, "", "2")]
    event = partial(e.LoggedEvent, type="EDG", cause="MH", group_size=2)
    log = [event(failed=k, count=n, coupling=used, potential_couplings=tuple(could)) for k, n, used, could in rows]
    return e.estimate_causes(log, prior="improper").types["EDG"]


def coupling_figures():
    cause = two_couplings().causes["MH"]
    factors = cause.couplings.values()
    return [*(own.alpha[1].mean for own in factors), *(own.gamma.mean for own in factors), cause.alpha[1].mean]


FIGURES["doubt"] = lambda: [
    e.impact_vector(e.LoggedEvent(type="EDG", cause="MH", group_size=2, failed=2, timing=q)) for q in (0.9, 0.5, 0.2)
]
FIGURES["weighted_alpha"] = lambda: [weighted(w).alpha[1].mean for w in (0.2, 0.3, 0.4, 1)]
FIGURES["weighted_gamma"] = lambda: [weighted(w).gamma.mean for w in (0.2, 0.4, 1)]
FIGURES["weighted_gamma_misprint"] = lambda: weighted(0.3).gamma.mean
FIGURES["couplings"] = coupling_figures


# Song and Kim


@cache
def plants():
    return e.estimate_plants(read.read_groups(EXAMPLES / "plants.csv"))


FIGURES["plants_prior"] = lambda: plants().prior
FIGURES["plants_all_variances"] = lambda: plants().plants["1"].matching_variances
FIGURES |= {f"plants_variance_{k + 1}": lambda k=k: plants().plants["1"].matching_means[k] for k in range(4)}


# Yu (2013)


def three_valves(*by_size):
    subsets = ["A", "B", "C", "AB", "AC", "BC", "ABC"]
    rates = [e.SubsetRate(components=tuple(names), rate=by_size[len(names) - 1]) for names in subsets]
    return e.group_reliability(rates, time=100).reliability


def diesels():
    return e.convert_parameters(counts=[3, 19, 2, 8], demands=4 * 2_910_000, testing="non-staggered")


def diesels_through(model):
    given = {"probability": diesels().probability} if model != "basic" else {}
    return e.convert_parameters(testing="non-staggered", **{model: getattr(diesels(), model)}, **given).any_set


def pairs(pooling):
    groups = read.read_groups(EXAMPLES / "generator-groups.csv")
    return e.predict_mapped(groups, group_size=2, periods=[1], pooling=pooling)


def unit_figures(result, *parts):
    return [[part(unit) for unit in result.units.values()] for part in parts]


def valves():
    return e.estimate_rates(read.read_units(EXAMPLES / "valve-units.csv"))


def small_sample():
    data = [(4, 1), (3, 1), (2, 1), (1, 0.2)]
    return e.estimate_rates([e.UnitCount(name=str(n), events=n, exposure=time) for n, time in data])


def true_rates():
    return read.read_subset_rates(EXAMPLES / "subset-rates.csv")


@cache
def study():
    return e.simulate_subsets(true_rates(), exposure=5000, trials=50_000)


@cache
def study_wins():
    """Yu's contest has a fourth estimator, that of Quigley, Bedford and Walls, which is written out here."""
    true, time = np.array([each.rate for each in true_rates()]), 5000
    n = np.random.default_rng(0).poisson(true * time, (200_000, 7)).astype(float)
    u, w = n.mean(axis=1, keepdims=True) / time, (n * (n - 1)).mean(axis=1, keepdims=True) / time**2
    others = [(u**2 / (w - u**2) + n) / (u / (w - u**2) + time), np.divide(*family_posteriors(n, time, [0] * 7))]
    errors = (np.array([n / time, np.divide(*family_posteriors(n, time, "sssmmmm")), *others]) - true) ** 2
    by_rate, summed = errors.argmin(axis=0), errors.sum(axis=2).argmin(axis=0)
    return [100 * np.mean([best == 0, best == 1], axis=1).T for best in (by_rate, summed)]


def true_alpha():
    counts = [e.SubsetCount(components=each.components, events=each.rate * 1e10) for each in true_rates()]
    return means(e.estimate_subsets(counts, exposure=1e10).alpha)


def already_mapped(rows, exposures):
    """Sources that have been mapped to groups of 4, as the tables print them. The second is the target."""
    groups = [e.GroupCounts(name=str(at), counts=row, exposure=exposures[at]) for at, row in enumerate(rows)]
    return e.estimate_sizes(groups, group_size=4, plant="1")


def case_1():
    return e.estimate_sizes(read.read_groups(EXAMPLES / "valve-groups.csv"), group_size=4, rho=0.2)


def case_1_by_source(part):
    return np.transpose([unit_figures(order, part)[0] for order in case_1().orders])


def case_1_as_printed():
    rows = [(36, 0.64, 0.32, 0.04), (18, 2, 10, 1), (3.5714, 0.2143, 0, 0), (4.0456, 0.4209, 0.1099, 0.0082)]
    return already_mapped(rows, (10584, 3672, 1728, 1080))


def case_2():
    """Table 5.6 is already mapped, and its exposures are confidential; the pooled figures need none."""
    rows = [(154, 5.12, 2.56, 0.32), (209, 10, 12, 11), (170.3571, 2.3571, 0.1429, 0)]
    rows += [(10.6909, 1.0182, 0.1939, 0.0061), (5.167, 0.5995, 0.117, 0.0082), (3.2464, 0.0435, 0, 0)]
    return already_mapped(rows, [1] * 6)


def mapped_down():
    for size in (4, 3, 2):
        for target in range(size - 1, 0, -1):
            yield from np.transpose([e.map_to_size(row.tolist(), target).mapped for row in np.eye(size)]).ravel()


def mapped_up():
    """A non-lethal shock in a group of 1 or 2; a single failure among them is not an independent one."""
    return [
        *mapping_matrix(1, 4, 0.2)[:, 0],
        *mapping_matrix(2, 4, 0.2)[:, 0],
        *e.map_to_size([0, 1], 4, rho=0.2).mapped,
    ]


_PLAIN = (lambda unit: unit.plain, lambda unit: unit.plain_sd)
_POSTERIOR = (lambda unit: unit.rate.mean, lambda unit: unit.rate.sd)
FIGURES |= {
    "rel_no_ccf": lambda: three_valves(0.04321, 0, 0),
    "rel_ccf": lambda: three_valves(0.04321, 0.001543, 0.00463),
    "diesel_alpha": lambda: diesels().alpha,
    "diesel_rates_bp": lambda: diesels_through("basic"),
    "diesel_rates_mgl": lambda: diesels_through("mgl"),
    "diesel_rates_alpha": lambda: diesels_through("alpha"),
    "map_down_coefficients": lambda: list(mapped_down()),
    "map_up_coefficients": mapped_up,
    "map_down_2of2": lambda: [events / time for events, time in pairs("direct").sources.values()],
    "km_rate": lambda: pairs("transformed").events / pairs("transformed").exposure,
    "km_totals": lambda: [pairs("direct").events, pairs("transformed").events, pairs("transformed").exposure],
    "km_bounds": lambda: [
        e.predict_events(x, exposure=1, periods=[1]).forecasts[0].frequentist_bound for x in range(30)
    ],
    "valves_mle": lambda: unit_figures(valves(), *_PLAIN),
    "valves_vaurio_prior": lambda: valves().prior,
    "valves_vaurio": lambda: unit_figures(valves(), *_POSTERIOR),
    "valve4_interval": lambda: [valves().units["4"].rate.low, valves().units["4"].rate.high],
    "small_mle": lambda: unit_figures(small_sample(), *_PLAIN),
    "small_vaurio_prior": lambda: small_sample().prior,
    "small_vaurio": lambda: unit_figures(small_sample(), *_POSTERIOR),
    "mc_wins_mle_grouped": lambda: study_wins()[0],
    "mc_sse_mle_grouped": lambda: study_wins()[1],
    "mc_mean_error": lambda: [100 * error for error in study().estimators["grouped"].relative_error.values()],
    "mvp_true_reliability": lambda: e.group_reliability(true_rates(), time=200).reliability,
    "mvp_true_alpha": true_alpha,
    "case1_mapping": lambda: case_1_by_source(lambda unit: unit.events),
    "case1_pooled_counts": lambda: case_1_as_printed().pooled_counts,
    "case1_pooled_alpha": lambda: case_1_as_printed().pooled_alpha,
    "case1_eb_rates": lambda: case_1_by_source(lambda unit: unit.rate.mean),
    "case1_eb_alpha": lambda: case_1().specific_alpha,
    "case2_pooled_counts": lambda: case_2().pooled_counts,
    "case2_pooled_alpha": lambda: case_2().pooled_alpha,
}


# Nguyen (2019), chapter 2

GENERATORS = {2: (17, 14), 3: (9, 5, 6), 4: (11, 10, 7, 6), 5: (2, 2, 1, 2, 1)}
SHOCKS = ("independent", "shock", "lethal", "fragility")
_EXPERTS = {  # Table 2.6: independent failures, shocks by order and lethal shocks in 180 months; and the CVs
    1: (3, (5, 6, 4, 1), 1, (0.4, 0.2, 0.4, 0.3)),
    2: (5, (8, 10, 7, 3), 2, (0.2, 0.4, 0.4, 0.4)),
    3: (4, (15, 13, 10, 5), 3, (0.4, 0.2, 0.4, 0.2)),
}


def likeliest(counts, exposure, **options):
    return list(e.estimate_shocks(counts, exposure=exposure, bayes=False, **options).likeliest.values())


_PRINTED_PRIORS = {  # Table 2.7
    1: [(6.25, 375), (25, 281), (6.25, 1125), (5.33, 5.84)],
    2: [(25, 900), (6.25, 40.17), (6.25, 562.5), (2.52, 2.38)],
    3: [(6.25, 281.25), (25, 104.65), (6.25, 375), (12.14, 12.41)],
    4: [],
}


def elicited(expert):
    independent, shocks, lethal, spreads = _EXPERTS[expert]
    best = likeliest(np.add(shocks, [independent, 0, 0, lethal]), 180, independent=independent, lethal=lethal)
    guesses = dict(zip(SHOCKS, map(e.Guess, best, spreads), strict=True))
    return np.ravel(list(e.estimate_shocks(GENERATORS[4], exposure=180, guesses=guesses).priors.values()))


def as_guesses(priors):
    """The mean and coefficient of variation of three gamma distributions and a beta."""
    rates = [e.Guess(a / b, a**-0.5) for a, b in priors[:3]]
    fragility = [e.Guess(a / (a + b), (b / a / (a + b + 1)) ** 0.5) for a, b in priors[3:]]
    return dict(zip(SHOCKS, rates + fragility, strict=False))


@cache
def with_expert(expert, level=0.9):
    return e.estimate_shocks(GENERATORS[4], exposure=180, guesses=as_guesses(_PRINTED_PRIORS[expert]), level=level)


def simulated_shocks(priors):
    """Table 2.4: the mean estimate over groups of 5 that are watched for 120 months."""
    shares = stats.binom.pmf(np.arange(1, 6), 5, 0.4) / (1 - 0.6**5)
    counts = np.random.default_rng(0).poisson(120 * (0.1 * shares + [0.0833, 0, 0, 0, 0.0556]), (300, 5))
    results = (e.estimate_shocks(row, exposure=120, guesses=as_guesses(priors)) for row in counts)
    return np.mean([means(result.posterior.values()) for result in results], axis=0)


def shock_limits(expert, level):
    return [[each.low, each.high] for each in with_expert(expert, level).posterior.values()]


FIGURES |= {
    "bfr_mle": lambda: likeliest(GENERATORS[4], 1),
    "bfr_mle_15y": lambda: likeliest(GENERATORS[4], 15),
    "bfr_mle_table_row": lambda: likeliest(GENERATORS[4], 180),
    "bfr_mle_table_row_T240": lambda: likeliest(GENERATORS[4], 240),
    "bfr_sim_I_A": lambda: simulated_shocks([]),
    "bfr_sim_I_C": lambda: simulated_shocks([(25, 277.7), (25, 227.27), (25, 500), (14.99, 23.94)]),
    "bfr_mle_m5": lambda: likeliest(GENERATORS[5], 1),
    "bfr_mle_boundary": lambda: likeliest((1, 10, 7, 6), 1),
}
for n in (1, 2, 3, 4):
    if n in _EXPERTS:
        FIGURES[f"bfr_elicit_{n}"] = partial(elicited, n)
    FIGURES[f"bfr_bayes_mean_{n}"] = lambda n=n: means(with_expert(n).posterior.values())
    FIGURES[f"bfr_bayes_ci90_{n}"] = lambda n=n: shock_limits(n, 0.9)[1:]
    FIGURES[f"bfr_bayes_ci90_lambda_{n}"] = lambda n=n: shock_limits(n, 0.9)[0]
    FIGURES[f"bfr_bayes_ci95_{n}"] = lambda n=n: shock_limits(n, 0.95)


# Nguyen (2019), chapter 3

SCHEMES = {
    1: {(1, 2): 3, (1, 2, 3): 2},
    2: {(1, 2): 3, (2, 3): 4, (1, 2, 3): 2},
    3: {(1, 2): 4, (3, 4): 2},
    4: {(1, 2): 3, (3, 4): 2, (2, 3): 4},
}


def scheme(number, **options):
    events = {(1,): 5, (2,): 3, (3,): 1} | SCHEMES[number]
    return e.estimate_orders([e.OrderSet(orders=key, events=n) for key, n in events.items()], group_size=4, **options)


def averaged(counts):
    reports = [e.OrderSet(orders=(order,), events=n) for order, n in enumerate(counts, 1)]
    result = e.estimate_orders(reports, group_size=3)
    return [result.likeliest, means(result.alpha)]


FIGURES["impact_average_alpha_1"] = lambda: averaged((1, 2.4, 4.1))
FIGURES["impact_average_alpha_2"] = lambda: averaged((0.5, 2.9, 2.9))
for n in SCHEMES:
    FIGURES[f"sets{n}_mle"] = lambda n=n: scheme(n).likeliest
    FIGURES[f"sets{n}_jeffreys"] = lambda n=n: means(scheme(n).alpha)
    mean = np.array((0.58, 0.32, 0.07, 0.03) if n % 2 else (0.5, 0.3, 0.15, 0.05))
    for s in (1.19 if n == 1 else 1, 2, 10):
        FIGURES[f"sets{n}_s{s}"] = lambda n=n, prior=tuple(s * mean): means(scheme(n, prior=prior).alpha)


# Nguyen (2019), chapter 4


def totals(by_order, by_cause):
    rows = [e.Margin(order=order, events=n) for order, n in enumerate(by_order, 1)]
    return rows + [e.Margin(cause=str(cause), events=n) for cause, n in enumerate(by_cause, 1)]


def cells(result, part=lambda rate: rate.mean):
    """Row by row: an order, and within it each cause."""
    return np.array([[part(rates[k]) for rates in result.rates.values()] for k in range(len(result.orders))])


def small_table():
    return e.estimate_margins(totals((4, 6), (3, 5, 2)), exposure=10)


@cache
def large_table(prior="jeffreys"):
    return e.estimate_margins(read.read_margins(EXAMPLES / "totals.csv"), exposure=120, prior=prior, level=0.95)


FIGURES |= {
    "table_means_except_22": lambda: np.delete(cells(small_table()), 4),
    "table_mean_22": lambda: cells(small_table())[1, 1],
    "table_spread": lambda: cells(small_table(), lambda rate: rate.sd),
    "table_mh_means": lambda: cells(small_table()),
    "pooled_means_except_23": lambda: np.delete(cells(large_table()), 5),
    "pooled_mean_23": lambda: cells(large_table())[1, 2],
    "pooled_sd": lambda: cells(large_table(), lambda rate: rate.sd).ravel(),
    "pooled_quantiles": lambda: cells(large_table(), lambda rate: (rate.low, rate.high)).reshape(9, 2),
    "pooled_alpha_by_cause": lambda: np.transpose(list(large_table().alpha.values())),
    "pooled_alpha_prior_sensitivity": lambda: np.transpose(list(large_table("proportional").alpha.values())),
}


# Nguyen (2019), chapter 5

_PRIORS = {"0": (0, 0), "0.5": (0.5, 0), "1": (1, 0), "4.67": (4.67, 4.78)}
_SHORT, _LONG = (0.5, 1, 2, 3, 4, 5), (1, 2, 5, 10, 15)
_DOUBTFUL = (0, 0.05, 0.25, 0, 0.25)
_TIME = {"exposure": 10, "error_factor": 1.5, "periods": _LONG}
_PREDICTIONS = {
    "complete": {"events": 1, "exposure": 1, "periods": _SHORT},
    "direct": {"events": 20.74, "exposure": 60, "periods": _LONG},
    "transformed": {"events": 29, "exposure": 161, "periods": _LONG},
    "uncertain_count": {"events": 0, "doubtful": _DOUBTFUL, "exposure": 1, "periods": _SHORT},
    "time_mixture": {"events": 1, **_TIME},
    "time_gamma": {"events": 1, "shortcut": True, **_TIME},
    "both_mixture": {"events": 0, "doubtful": _DOUBTFUL, **_TIME},
    "both_gamma": {"events": 0, "doubtful": _DOUBTFUL, "shortcut": True, **_TIME},
}


def forecasts(case, prior, part):
    return [getattr(each, part) for each in e.predict_events(**_PREDICTIONS[case], prior=prior).forecasts]


def fours(pooling, prior=(0.5, 0)):
    groups = [e.GroupCounts(counts=counts, exposure=15) for counts in GENERATORS.values()]
    return e.predict_mapped(groups, group_size=4, periods=_LONG, pooling=pooling, rho={2: 0.74, 3: 0.52}, prior=prior)


def corrected_transformation():
    result = fours("transformed-up")
    return [result.events, result.exposure, result.events / result.exposure]


for name, prior in _PRIORS.items():
    for case in _PREDICTIONS if name != "0" else ["complete"]:
        if (case, name) != ("complete", "1"):
            FIGURES[f"upb_{case}_{name}"] = partial(forecasts, case, prior, "bound")
            if case in ("complete", "direct", "transformed"):
                FIGURES[f"mean_{case}_{name}"] = partial(forecasts, case, prior, "mean")
    if name != "0":
        FIGURES[f"upb_direct_corrected_{name}"] = lambda prior=prior: [
            f.bound for f in fours("direct", prior).forecasts
        ]
FIGURES |= {
    "upb_pivotal_correct": lambda: forecasts("complete", (0.5, 0), "frequentist_bound"),
    "map_5_to_4": lambda: e.map_to_size(GENERATORS[5], 4).mapped,
    "map_3_to_4": lambda: e.map_to_size(GENERATORS[3], 4, rho=0.52, all_shocks=True).mapped,
    "map_2_to_4": lambda: e.map_to_size(GENERATORS[2], 4, rho=0.74, all_shocks=True).mapped,
    "map_total": lambda: fours("direct").events,
    "transformed_time": lambda: fours("transformed").exposure,
    "transformed_time_corrected": corrected_transformation,
    "zeta": lambda: number_failed(_DOUBTFUL)[:4],
    "gamma_fit_time": lambda: e.predict_events(**_PREDICTIONS["time_gamma"]).posterior,
    "gamma_fit_both": lambda: e.predict_events(**_PREDICTIONS["both_gamma"]).posterior,
}
