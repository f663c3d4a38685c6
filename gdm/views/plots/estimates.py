"""Estimated distributions: the mean and interval of each, and its density where that has a closed form."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, get_args

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from pydantic import ValidationError
from scipy import stats

from gdm.errors import InputError, Problem
from gdm.formats.text import FilePath, read_text
from gdm.schema.estimation import results
from gdm.views.figures import scientific
from gdm.views.plots.rows import height_of, label_rows, log_scale, panels, width_for
from gdm.views.plots.style import BLUE, INK, chart, check_most, cut_note, styled

Estimates = (
    results.CauseEstimates
    | results.PlantVariation
    | results.RateEstimates
    | results.ConditionEstimates
    | results.CombinedSizes
    | results.SubsetEstimates
    | results.ShockEstimates
    | results.OrderEstimates
    | results.MarginEstimates
)

_ROW, _MOST_PANELS, _DECADES = 21.0, 8, 4


class _Row(NamedTuple):
    label: str
    estimate: results.Estimate
    law: Any = None
    """A frozen scipy distribution."""


def load_estimates(path: FilePath) -> Estimates:
    """Read what `gdm estimate ... --json` printed."""
    text = read_text(path)[0]
    for kind in get_args(Estimates):
        try:
            found: Estimates = kind.model_validate_json(text)
        except ValidationError:
            continue
        return found
    remedy = "Write one with --json and a method of gdm estimate that gives intervals, such as causes or rates."
    raise InputError(Problem("this is not a file of estimated distributions.", remedy, file=str(path)))


@styled
def plot_estimates(result: Estimates, *, most: int = 15) -> Figure:
    """Draw the posterior distributions of estimated parameters.

    Args:
        result: What an estimator of `gdm.estimation` gave.
        most: How many distributions of each kind to draw.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If the result has no distributions, or `most` is below 1.

    Examples:
        >>> from gdm.estimation import estimate_shocks
        >>> plot_estimates(estimate_shocks([11, 10, 7, 6], exposure=180)).get_label()
        'Estimated distributions'
    """
    check_most(most)
    every = [(title, rows) for title, rows in _groups(result) if rows]
    if not every:
        raise InputError(Problem("This result holds no distribution.", "Its warnings say why."))
    groups = [(title, rows[:most]) for title, rows in every[:_MOST_PANELS]]
    shown = [row for _, rows in groups for row in rows]
    note = cut_note(len(shown), sum(len(rows) for _, rows in every), "first distributions")
    note += "A curve is the density on this scale, and each is drawn to the same height." * any(
        row.law for row in shown
    )
    subtitle = f"The mean, and the {100 * result.level:g}% interval, on logarithmic scales."
    counts, width = [len(rows) for _, rows in groups], width_for((row.label for row in shown), map(_text, shown))
    figure = chart(height_of(counts, _ROW), "Estimated distributions", subtitle, note, width)
    for axes, (title, rows) in zip(panels(figure, counts), groups, strict=True):
        _draw(axes, title, rows)
    return figure


def _text(row: _Row) -> str:
    return f"{scientific(row.estimate.mean)}  ({scientific(row.estimate.low)} to {scientific(row.estimate.high)})"


def _draw(axes: Axes, title: str, rows: Sequence[_Row]) -> None:
    """A lower end near 0 runs off the scale, which would otherwise squeeze all else."""
    label_rows(axes, title, [row.label for row in rows], [_text(row) for row in rows])
    floor = min((row.estimate.mean for row in rows if row.estimate.mean), default=1.0) / 10**_DECADES
    ends = [each for row in rows for each in (row.estimate.low, row.estimate.mean, row.estimate.high)]
    ends += [float(each) for row in rows if row.law for each in row.law.ppf([0.01, 0.998])]
    log_scale(axes, [max(each, floor) for each in ends])
    left, right = axes.get_xlim()
    for place, (_, estimate, law) in enumerate(rows):
        level = place + 0.25 * bool(law)
        if law:
            grid = np.geomspace(max(law.ppf(1e-4), left), min(max(law.ppf(1 - 1e-4), left), right), 120)
            density = np.nan_to_num(law.pdf(grid) * grid, posinf=0.0)
            axes.fill_between(grid, level, level - 0.78 * density / (density.max() or 1), color="#bcdcf0", lw=0)
        axes.plot([max(estimate.low, left), max(estimate.high, left)], [level] * 2, color=INK, lw=1.3)
        axes.plot(estimate.mean or np.nan, level, "o", color=BLUE, ms=5.5)


def _groups(result: Estimates) -> Iterator[tuple[str, list[_Row]]]:
    match result:
        case results.CauseEstimates():
            for name, each in result.types.items():
                yield from _of_type(name, each)
        case results.PlantVariation():
            for order in range(1, len(result.pooled_alpha)):
                yield f"Alpha {order + 1}", [_Row(name, each.alpha[order]) for name, each in result.plants.items()]
        case results.RateEstimates():
            yield "Rate", _rates(result.units)
        case results.ConditionEstimates():
            for name, causes in result.types.items():
                for key in ("condition", "fragility"):
                    found = {cause: getattr(each, key) for cause, each in causes.items()}
                    yield f"{name}: {key}", [_Row(cause, each, _beta(each)) for cause, each in found.items()]
        case results.CombinedSizes():
            for order, rates in enumerate(result.orders, 1):
                yield f"Rate of events that fail {order}", _rates(rates.units)
        case results.SubsetEstimates():
            yield "Rate of each subset", _rates(result.subsets)
            yield "Alpha factors", _orders(result.alpha)
        case results.ShockEstimates():
            yield "Binomial failure rate model", [_Row(*pair) for pair in (result.posterior or {}).items()]
        case results.OrderEstimates():
            yield "Alpha factors", _orders(result.alpha)
        case results.MarginEstimates():
            for name, margins in result.rates.items():
                yield (
                    f"{name}: rates",
                    [_Row(f"{order} failed", rate) for order, rate in zip(result.orders, margins, strict=True)],
                )
        case _:
            raise InputError(Problem(f"A {type(result).__name__} holds no estimated distribution."))


def _of_type(name: str, estimate: results.TypeEstimate) -> Iterator[tuple[str, list[_Row]]]:
    """Both are conjugate posteriors, so their mean and standard deviation fix them."""
    law = _beta if estimate.per == "demand" else _gamma
    totals = [_Row(cause, each.total, law(each.total)) for cause, each in estimate.causes.items() if each.total]
    yield f"{name}: failures per {estimate.per}", totals
    for order in range(1, estimate.group_size):
        alphas = [_Row(cause, each.alpha[order], _beta(each.alpha[order])) for cause, each in estimate.causes.items()]
        yield f"{name}: partial alpha {order + 1}", alphas


def _beta(estimate: results.Estimate) -> Any:
    weight = estimate.mean * (1 - estimate.mean) / estimate.sd**2 - 1 if estimate.sd else 0.0
    return stats.beta(weight * estimate.mean, weight * (1 - estimate.mean)) if weight > 0 else None


def _gamma(estimate: results.Estimate) -> Any:
    mean, sd = estimate.mean, estimate.sd
    return stats.gamma((mean / sd) ** 2, scale=sd**2 / mean) if mean and sd else None


def _rates(units: dict[str, results.RateEstimate]) -> list[_Row]:
    return [_Row(name, each.rate, _gamma(each.rate)) for name, each in units.items()]


def _orders(factors: Sequence[results.Estimate]) -> list[_Row]:
    return [_Row(f"{order} failed", each) for order, each in enumerate(factors, 1)]
