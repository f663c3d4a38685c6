"""Tables of the empirical Bayes estimates: across plants, units, group sizes and subsets."""

from collections.abc import Iterator

from gdm.schema.estimation.results import (
    METHODS,
    CombinedSizes,
    PlantVariation,
    RateEstimate,
    RateEstimates,
    Reliability,
    SubsetEstimates,
    SubsetStudy,
)
from gdm.views.tables.estimation.logs import MOST_ROWS, by_order, interval, interval_columns
from gdm.views.tables.table import Cell, Table

_NARROW = "The intervals take the fitted prior as known, so they are somewhat narrow."


def plant_tables(result: PlantVariation) -> Iterator[Table]:
    yield Table(
        "All plants", ["Failed", "Pooled alpha", "Dirichlet prior"], by_order(result.pooled_alpha, result.prior)
    )
    rows: list[list[Cell]] = [
        [name, *row, *interval(alpha)]
        for name, own in result.plants.items()
        for row, alpha in zip(by_order(own.counts, own.plain_alpha), own.alpha, strict=True)
    ]
    columns = ["Plant", "Failed", "Events", "Plain", *interval_columns(result.level, "Alpha")]
    note = "The intervals have the Kass–Steffey adjustment for the uncertainty of the prior."
    yield Table("Alpha factors of each plant", columns, rows, note if result.prior else "", MOST_ROWS)
    orders = range(1, len(result.pooled_alpha) + 1)
    labels = ["unadjusted", *(f"means, variance {order}" for order in orders), "all variances"]
    matched: list[list[Cell]] = [
        [name, label, *(values or [None] * len(orders))]
        for name, own in result.plants.items()
        for label, values in zip(labels, [own.posterior, *own.matching_means, own.matching_variances], strict=True)
    ]
    note = "No Dirichlet has all the adjusted moments. Matching all variances moves the means."
    yield Table("Dirichlet posteriors", ["Plant", "Matches", *(f"A{k}" for k in orders)], matched, note, MOST_ROWS)


def _rate(own: RateEstimate) -> list[Cell]:
    return [own.events, own.exposure, own.plain, *interval(own.rate)]


def _rate_columns(level: float) -> list[str]:
    return ["Events", "Exposure", "Plain", *interval_columns(level, "Rate")]


def rate_tables(result: RateEstimates) -> Iterator[Table]:
    yield Table("All units", ["Pooled rate", "Prior shape", "Prior rate"], [[result.pooled, *result.prior]])
    rows = [[name, *_rate(own)] for name, own in result.units.items()]
    note = f"By the {METHODS[result.method]} estimator. {_NARROW}"
    yield Table("Rate of each unit", ["Unit", *_rate_columns(result.level)], rows, note, MOST_ROWS)
    if compared := result.compared:
        columns = ["Unit", "Plain", "SD", *(title for method in compared for title in (METHODS[method], "SD"))]
        rows = [
            [
                name,
                own.plain,
                own.plain_sd,
                *(cell for each in compared.values() for cell in (each[name].mean, each[name].sd)),
            ]
            for name, own in result.units.items()
        ]
        yield Table("The estimators compared", columns, rows, most_rows=MOST_ROWS)


def size_tables(result: CombinedSizes) -> Iterator[Table]:
    yield Table(
        f"Alpha factors for groups of {result.group_size}",
        ["Failed", "Mapped events", "Pooled", "Specific"],
        by_order(result.pooled_counts, result.pooled_alpha, result.specific_alpha),
        f"Specific: of the target ({result.target}), by empirical Bayes across the sources.",
    )
    rows = [
        [name, order, *_rate(rates.units[name])]
        for name in result.orders[0].units
        for order, rates in enumerate(result.orders, 1)
    ]
    note = f"Mapped counts are treated as if they had been observed. {_NARROW}"
    yield Table(
        "Rates of each source, mapped", ["Source", "Failed", *_rate_columns(result.level)], rows, note, MOST_ROWS
    )


def subset_tables(result: SubsetEstimates) -> Iterator[Table]:
    level = result.level
    rows = [[name, result.families[name], *_rate(own)] for name, own in result.subsets.items()]
    yield Table("Rate of each subset", ["Subset", "Family", *_rate_columns(level)], rows, _NARROW, MOST_ROWS)
    totals = [[name, *interval(own)] for name, own in result.component_rates.items()]
    yield Table("Total rate of each component", ["Component", *interval_columns(level, "Rate")], totals)
    plain = by_order(result.plain_alpha or [None] * len(result.alpha))
    factors = [[*row, *interval(alpha)] for row, alpha in zip(plain, result.alpha, strict=True)]
    yield Table("Alpha factors", ["Failed", "Plain", *interval_columns(level, "Alpha")], factors)
    if result.reliability and result.plain_reliability:
        own, other = result.reliability, result.plain_reliability
        columns = ["Must work", "Reliability", "Unreliability", "Plain unreliability"]
        yield Table(_at(own), columns, by_order(own.reliability, own.unreliability, other.unreliability))


def _at(result: Reliability) -> str:
    return f"The group of {len(result.reliability)} at time {result.time:g}, without repair"


def reliability_tables(result: Reliability) -> Iterator[Table]:
    yield Table(
        _at(result), ["Must work", "Reliability", "Unreliability"], by_order(result.reliability, result.unreliability)
    )


def study_tables(result: SubsetStudy) -> Iterator[Table]:
    scores = result.estimators
    yield Table(
        f"Estimators over {result.trials:,} trials",
        ["Estimator", "Mean squared error", "Share of trials won"],
        [[name, score.squared_error, score.wins] for name, score in scores.items()],
        f"The errors are summed over the subsets. Seed {result.seed}.",
    )
    rows: list[list[Cell]] = [
        [name, rate, scores["grouped"].mean[name], *(own.relative_error[name] for own in scores.values()), covered]
        for (name, rate), covered in zip(result.rates.items(), result.coverage.values(), strict=True)
    ]
    columns = ["Subset", "True rate", "Mean, grouped", *(f"Error, {name}" for name in scores), "Coverage"]
    note = f"Errors are mean absolute, over the true rate. Coverage is of the grouped {100 * result.level:g}% interval."
    yield Table("Each subset", columns, rows, note, MOST_ROWS)
