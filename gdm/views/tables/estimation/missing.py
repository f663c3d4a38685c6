"""Tables of the estimates from incomplete reports, and of predictions."""

from collections.abc import Iterator

from gdm.schema.estimation.results import MarginEstimates, OrderEstimates, Prediction, ShockEstimates
from gdm.views.tables.estimation.logs import MOST_ROWS, by_order, interval, interval_columns
from gdm.views.tables.table import Cell, Table, number


def shock_tables(result: ShockEstimates) -> Iterator[Table]:
    likeliest, posterior = result.likeliest or {}, result.posterior or {}
    columns = ["Parameter", "Likeliest", *interval_columns(result.level), "Prior"]
    rows: list[list[Cell]] = [
        [name, likeliest.get(name), *interval(posterior.get(name)), f"{kind}({a:.4g}, {b:.4g})"]
        for name, (a, b) in result.priors.items()
        for kind in ["beta" if name == "fragility" else "gamma"]
    ]
    width = len(columns) if posterior else 2
    note = (
        "Rates are for the whole group, and shock counts only those that fail something. "
        f"Independent failures of one component: {number(result.per_component_independent)}."
    )
    if result.all_shocks is not None:
        note += f" Shocks with the harmless ones: {number(result.all_shocks)}."
    title = f"Binomial failure rate model of a group of {result.group_size}"
    yield Table(title, columns[:width], [row[:width] for row in rows], note)


def _how(result: OrderEstimates | MarginEstimates, sampler: str) -> str:
    if result.effective_samples is None:
        return "The posterior is exact."
    return f"By {sampler}, seed {result.seed}, with an effective sample size of {result.effective_samples:.0f}."


def order_tables(result: OrderEstimates) -> Iterator[Table]:
    rows = zip(by_order(result.likeliest), result.alpha, result.prior, strict=True)
    yield Table(
        "Alpha factors",
        ["Failed", "Likeliest", *interval_columns(result.level), "Dirichlet prior"],
        [[*row, *interval(alpha), prior] for row, alpha, prior in rows],
        f"{_how(result, 'Gibbs sampling')} A doubtful report is taken to be as likely whichever number is true.",
    )


def margin_tables(result: MarginEstimates) -> Iterator[Table]:
    rows: list[list[Cell]] = [
        [cause, order, *interval(rate), alpha]
        for cause, rates in result.rates.items()
        for order, rate, alpha in zip(result.orders, rates, result.alpha[cause], strict=True)
    ]
    columns = ["Cause", "Failed", *interval_columns(result.level, "Rate"), "Alpha"]
    note = f"{_how(result, 'Metropolis–Hastings')} It mixes {result.tables:,} tables that have these totals."
    yield Table("Rates by cause and order", columns, rows, note, MOST_ROWS)


def prediction_tables(result: Prediction) -> Iterator[Table]:
    if result.sources:
        rows: list[list[Cell]] = [[name, count, time, count / time] for name, (count, time) in result.sources.items()]
        rows.append(["All", result.events, result.exposure, result.events / result.exposure])
        yield Table(f"Complete failures, by {result.method} pooling", ["Source", "Events", "Exposure", "Rate"], rows)
    note = f"Prior gamma({result.prior[0]:g}, {result.prior[1]:g}); method: {result.method}."
    if result.forecasts[0].frequentist_bound is None:
        note += " There is no frequentist bound for an uncertain count or exposure."
    yield Table(
        f"Future events: {100 * result.level:g}% upper bounds",
        ["Period", "Expected", "P(at least one)", "Bayesian bound", "Frequentist bound"],
        [[f"{own.period:g}", own.mean, own.at_least_one, own.bound, own.frequentist_bound] for own in result.forecasts],
        note,
    )
