"""Results against time: over the test cycle or the mission, and over the periods of an event."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

from gdm.errors import InputError, Problem
from gdm.model.targets import by_concern
from gdm.queries.over_time import SIL_LIMITS
from gdm.schema.results import Assessment, Curves
from gdm.views.figures import magnitude
from gdm.views.measures import averaging_words, measure_of, measures_of
from gdm.views.plots.style import (
    BLUE,
    INK,
    RED,
    SKY,
    SMALL,
    SOFT,
    chart,
    check_most,
    cut_note,
    short,
    styled,
    subject,
    tick,
)

_PANEL = 135.0
_HEADROOM = 1.25
"""The top of an axis over the highest value, which leaves room for the words above it."""


@styled
def plot_curves(result: Curves, *, most: int = 3) -> Figure:
    """Draw each target against time, with its average and the limits of the SIL bands.

    Args:
        result: What `curves` gave.
        most: How many targets to draw.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If `most` is below 1.

    Examples:
        >>> import gdm
        >>> plot_curves(gdm.curves(gdm.example("safety-loop"))).get_label()
        'Risk over time'
    """
    check_most(most)
    names = list(result.values)[:most]
    note = f"{cut_note(most, len(result.values), 'leading targets')}The dashed line is the average. "
    note += averaging_words(result.averaging)
    figure = chart(_PANEL * len(names) + 20, "Risk over time", subject(result.plant, result.evidence), note)
    panels = figure.subplots(len(names), sharex=True, squeeze=False)[:, 0]
    span = result.averaging.hours or 1.0
    for axes, name in zip(panels, names, strict=True):
        estimate, values = result.systems[name], result.values[name]
        times, values = (result.times, values) if result.averaging.hours else ((0.0, span), values[:1] * 2)
        axes.plot(times, values, color=BLUE, lw=1.4)
        axes.axhline(estimate.value, color=RED, lw=1.2, ls="--")
        measure = "average" if estimate.sil is None else measure_of(estimate)
        axes.set_title(f"{short(name)}: {measure} {magnitude(estimate.value)}, peak {magnitude(max(values))}")
        _scale(axes, span, max(values), "Per year" if estimate.probability is None else "Probability")
        for band, limit in enumerate(SIL_LIMITS if estimate.sil is not None else (), 1):
            if max(values) / 10 < limit < max(values) * 1.1:
                axes.axhline(limit, color=SOFT, lw=0.7, ls=":")
                axes.text(span, limit, f" SIL {band} limit", size=SMALL, color=SOFT, va="center")
    panels[-1].set_xlabel("Hours")
    return figure


@styled
def plot_periods(result: Assessment) -> Figure:
    """Draw the leading end state or top event during each period, with the total increase shaded.

    Args:
        result: What `assess` gave for an event with periods.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If the event has no periods.

    Examples:
        >>> import gdm
        >>> event = gdm.Event(failed=["P1"], periods=[{"duration": "12d"}, {"failed": ["E2"], "duration": "2d"}])
        >>> plot_periods(gdm.assess(gdm.example("cooling-water"), event, engine="diagram")).get_label()
        'The event over time'
    """
    state = next(iter(by_concern(result.end_state_increase or ())), None)
    if not result.periods or not (state or result.systems):
        raise InputError(Problem("There are no periods with a result to show.", "List periods in the event file."))
    name = state or next(iter(result.systems))
    values = [(each.end_states or {})[name] if state else each.systems[name].value for each in result.periods]
    baseline = (result.baseline_end_states or {})[name] if state else result.systems[name].baseline or 0.0
    hours = result.exposure or 1.0
    unit, word = (24.0, "Days") if hours > 72 else (1.0, "Hours")
    edges = [each.start / unit for each in result.periods] + [hours / unit]
    note = f"The dashed line is the baseline, {magnitude(baseline)}."
    if state:
        rise = magnitude((result.end_state_increase or {})[name])
        note += f" The shaded area is the total {measures_of(name).increase.replace('Inc', 'inc')}, {rise}."
    figure = chart(210, "The event over time", subject(result.plant), note)
    axes = figure.subplots()
    axes.stairs(values, edges, baseline=baseline, fill=True, color=SKY, alpha=0.35)
    axes.stairs(values, edges, baseline=None, color=BLUE, lw=1.6)
    axes.axhline(baseline, color=INK, lw=1, ls="--")
    for each, value in zip(result.periods, values, strict=True):
        if each.duration > hours / 12:
            words = f"{short(each.name, max(int(115 * each.duration / hours), 8))}\n{magnitude(value)}"
            axes.annotate(
                words,
                ((each.start + each.duration / 2) / unit, value),
                (0, 3),
                textcoords="offset points",
                ha="center",
                size=SMALL,
            )
    _scale(
        axes, edges[-1], max(*values, baseline), f"{measures_of(name).frequency}, per year" if state else "Probability"
    )
    axes.set(title=short(name), xlabel=word)
    return figure


def _scale(axes: Axes, span: float, highest: float, label: str) -> None:
    axes.set(xlim=(0, span), ylim=(0, _HEADROOM * highest or 1), ylabel=label)
    axes.yaxis.set_major_formatter(FuncFormatter(tick))
