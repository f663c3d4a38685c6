"""How a result moves with the parameters: along a sweep, and over their distributions."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from gdm.errors import InputError, Problem, listing
from gdm.schema.decisions import Spread, Sweep, SweptParameter, Uncertainty
from gdm.views.figures import percent, scientific
from gdm.views.plots.rows import LEGEND, height_of, label_rows, legend_below, log_scale, panels, width_for
from gdm.views.plots.style import (
    BLUE,
    INK,
    RED,
    SKY,
    SOFT,
    chart,
    check_most,
    cut_note,
    log_range,
    log_ticks,
    short,
    styled,
    subject,
    tick,
)

_OUTCOMES, _DRIVERS = 3, 6
_CURVE, _HISTOGRAM = 11, 7
"""Heights, in rows."""


@styled
def plot_sweep(result: Sweep, *, most: int = 15) -> Figure:
    """Draw the result along one parameter, or the range over which each of several moves it.

    Args:
        result: What `sweep` gave.
        most: How many parameters to draw, of those that move the result most.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If `most` is below 1.

    Examples:
        >>> import gdm.queries.sweep
        >>> plot_sweep(gdm.queries.sweep.sweep(gdm.example("two-diesels"), "MH.strength")).get_label()
        'Sweep of causes.MH.strength'
    """
    check_most(most)
    moving = [name for name in result.baseline if _moves(result, name)]
    outcomes = (moving or list(result.baseline))[:_OUTCOMES]
    if not outcomes or not result.parameters:
        raise InputError(Problem("There is no sweep to show.", "Name a parameter, and a gate with --top."))
    words = subject(result.plant, result.evidence, result.model)
    note = cut_note(_OUTCOMES, len(moving or result.baseline), "first results")
    if moving and (still := [name for name in result.baseline if name not in moving]):
        note += f"Left out, as moving by less than 0.1%: {listing(still, 4)}. "
    if any(curve.intervals for swept in result.parameters for curve in swept.outcomes.values()):
        note += "NOT EXACT: the results were sampled. "
    if len(result.parameters) == 1:
        (swept,), counts = result.parameters, [_CURVE] * len(outcomes)
        note += "The diamond and the dashed line are the plant as it is."
        note += " The band is the 95% interval." * bool(swept.outcomes[outcomes[0]].intervals)
        figure = chart(height_of(counts), f"Sweep of {swept.parameter}", words, note)
        for axes, name in zip(every := panels(figure, counts), outcomes, strict=True):
            _draw_curve(axes, result, swept, name)
        every[-1].set_xlabel(short(swept.parameter, 70))
        return figure
    counts = [min(most, len(result.parameters))] * len(outcomes)
    note += cut_note(most, len(result.parameters), "parameters that move each most")
    note += "A bar is the result over one feature's feasible range. The dashed line is the plant as it is."
    width = width_for((_named(each.parameter) for each in result.parameters), ["0.00e-00 to 0.00e-00"])
    figure = chart(height_of(counts), "What the judged strengths are worth", words, note, width)
    for axes, name in zip(panels(figure, counts), outcomes, strict=True):
        _draw_ranges(axes, result, name, most)
    return figure


def _moves(result: Sweep, name: str) -> bool:
    curves = (each.outcomes[name] for each in result.parameters)
    return any(not math.isclose(curve.lowest, curve.highest, rel_tol=1e-3) for curve in curves)


def _named(path: str) -> str:
    """A parameter's path without the words that all have.

    >>> _named("causes.MH.features.Team X.strength"), _named("types.EDG.causes.MH.alpha2")
    ('MH · Team X · strength', 'EDG · MH · alpha2')
    """
    path = path.partition(".")[2] or path
    return " · ".join(path.replace(".features.", " · ").replace(".causes.", " · ").rsplit(".", 1))


def _title(result: Sweep, outcome: str) -> str:
    return f"{outcome}, per year" if outcome in result.per_year else outcome


def _draw_curve(axes: Axes, result: Sweep, swept: SweptParameter, name: str) -> None:
    curve, baseline = swept.outcomes[name], result.baseline[name]
    axes.plot(swept.values, curve.results, "o-", color=BLUE, ms=3.5)
    if curve.intervals:
        axes.fill_between(swept.values, *np.transpose(curve.intervals), color=SKY, alpha=0.35, lw=0)
    axes.axhline(baseline, color=SOFT, ls="--", lw=0.9)
    if swept.value is not None and (swept.value > 0 or not swept.log):
        axes.plot(swept.value, baseline, "D", color=RED, ms=6.5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(tick))
    if swept.log:
        axes.set_xscale("log")
        log_ticks(axes.xaxis, *axes.get_xlim())
    low, high = min(curve.lowest, baseline), max(curve.highest, baseline)
    if 0 < 10 * low < high:
        axes.set_yscale("log")
        axes.set_ylim(log_range([low, high]))
        log_ticks(axes.yaxis, low, high)
    else:
        axes.set_ylim(0, 1.12 * high or 1)
    axes.set_title(short(_title(result, name), 60))
    axes.grid()


def _draw_ranges(axes: Axes, result: Sweep, name: str, most: int) -> None:
    ranked = sorted(result.parameters, key=lambda each: each.outcomes[name].lowest - each.outcomes[name].highest)[:most]
    ends = [(each.outcomes[name].lowest, each.outcomes[name].highest) for each in ranked]
    texts = [" to ".join(dict.fromkeys(map(scientific, pair))) for pair in ends]
    label_rows(axes, _title(result, name), [_named(each.parameter) for each in ranked], texts)
    axes.use_sticky_edges = False
    axes.barh(range(len(ends)), [high - low for low, high in ends], 0.6, [low for low, _ in ends], color=BLUE)
    axes.axvline(result.baseline[name], color=INK, ls="--", lw=0.9)
    if 0 < 10 * min(low for low, _ in ends) < max(high for _, high in ends):
        log_scale(axes, [value for pair in ends for value in pair])
    else:
        axes.xaxis.set_major_locator(MaxNLocator(4))
        axes.xaxis.set_major_formatter(FuncFormatter(tick))


@styled
def plot_uncertainty(result: Uncertainty, *, most: int = _OUTCOMES) -> Figure:
    """Draw the distribution of each result, with the parameters that drive its spread.

    Args:
        result: What `uncertainty` gave.
        most: How many results to draw.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If `most` is below 1.

    Examples:
        >>> import gdm.queries.uncertainty
        >>> plot_uncertainty(gdm.queries.uncertainty.uncertainty(gdm.example("two-diesels"), samples=500)).get_label()
        'Uncertainty'
    """
    check_most(most)
    every = {name + ", per year" * (name in result.per_year): each for name, each in result.systems.items()}
    every |= {f"{name}, per year": each for name, each in (result.end_states or {}).items()}
    every = every or result.sequences or {}
    fixed = [name for name, each in every.items() if math.isclose(each.percentiles[0], each.percentiles[-1])]
    every = {name: each for name, each in every.items() if name not in fixed}
    if not every:
        remedy = "Give event counts, or a distribution such as {lognormal: {mean: 1e-3, error_factor: 3}} for a number."
        raise InputError(Problem("There is no spread to show: no result depends on an uncertain number.", remedy))
    spreads = dict(list(every.items())[:most])
    drivers = {
        name: [each for each in spread.drivers[:_DRIVERS] if each.share >= 0.005] for name, spread in spreads.items()
    }
    counts = [count for each in drivers.values() for count in (_HISTOGRAM, len(each)) if count]
    note = (
        cut_note(most, len(every), "first results")
        + f"{result.samples:,} Latin hypercube samples, seed {result.seed}. "
    )
    note += "The dark part runs from the 5th to the 95th percentile."
    note += f" The plant states no uncertainty that bears on {listing(fixed, 4)}." * bool(fixed)
    width = width_for((_named(each.parameter) for rows in drivers.values() for each in rows), ["Point value: 0.00e-00"])
    figure = chart(height_of(counts) + LEGEND, "Uncertainty", subject(result.plant, result.evidence), note, width)
    free = iter(panels(figure, counts))
    for index, (name, spread) in enumerate(spreads.items()):
        _draw_histogram(axes := next(free), name, spread)
        if index == 0:
            marks = [Line2D([], [], color=RED, lw=1.5), Line2D([], [], color=INK, ls="--", lw=1)]
            legend_below(axes, marks, [" Mean", " Point value"])
        if rows := drivers[name]:
            labels, shares = [_named(each.parameter) for each in rows], [each.share for each in rows]
            label_rows(axes := next(free), "Share of its variance", labels, [percent(share) for share in shares])
            axes.barh(range(len(rows)), shares, 0.6, color=SOFT)
            axes.xaxis.set_major_formatter(PercentFormatter(1))
    return figure


def _draw_histogram(axes: Axes, name: str, spread: Spread) -> None:
    edges, counts = np.array(spread.histogram.edges), spread.histogram.counts
    axes.set_title(short(name, 52))
    axes.set_yticks([])
    axes.spines["left"].set_visible(False)
    axes.stairs(counts, edges, fill=True, color="#cfe6f5")
    axes.stairs(counts, np.clip(edges, spread.p05, spread.p95), fill=True, color=SKY)
    axes.axvline(spread.mean, color=RED, lw=1.5)
    axes.axvline(spread.point, color=INK, ls="--", lw=1)
    if spread.histogram.log:
        log_scale(axes, [*edges, spread.point])
    else:
        axes.xaxis.set_major_locator(MaxNLocator(4))
        axes.xaxis.set_major_formatter(FuncFormatter(tick))
    figures = {
        "95%": spread.p95,
        "Mean": spread.mean,
        "Point value": spread.point,
        "Median": spread.p50,
        "5%": spread.p05,
    }
    lines = "\n".join(f"{word}: {scientific(value)}" for word, value in figures.items())
    axes.annotate(lines, (1, 0.5), (8, 0), "axes fraction", "offset points", va="center", linespacing=1.6)
