"""What drives the risk."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import PercentFormatter

from gdm.schema.importance import ComponentImportance, Importance, Worth
from gdm.views.figures import factor, percent, scientific
from gdm.views.plots.rows import LEGEND, height_of, label_rows, legend_below, log_scale, panels, width_for
from gdm.views.plots.style import BLUE, FAINT, INK, RED, SKY, SOFT, chart, check_most, cut_note, styled, subject


@styled
def plot_importance(result: Importance, *, most: int = 10) -> Figure:
    """Draw the components by Fussell–Vesely importance and by RAW, and the features by what they add.

    Args:
        result: What `importance` gave.
        most: How many components and features to draw.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If `most` is below 1.

    Examples:
        >>> import gdm
        >>> plot_importance(gdm.importance(gdm.example("cooling-water"))).get_label()
        'What drives no_cooling, of probability 2.15e-4'
    """
    check_most(most)
    shares = dict(list(result.components.items())[:most])
    worths = dict(sorted(result.components.items(), key=lambda pair: -(pair[1].raw_observed or pair[1].raw))[:most])
    every = [(f"{name} ({cause})", worth) for cause, each in result.features.items() for name, worth in each.items()]
    features = dict(sorted(every, key=lambda pair: pair[1].rank)[:most])
    counts = [max(len(shares), 1), max(len(worths), 1), *([len(features)] if features else [])]
    note = "NOT EXACT: these measures were sampled. " * (not result.exact)
    note += cut_note(most, len(result.components), "highest components by each measure")
    note += cut_note(most, len(every), "features that would save most")
    note += "Decoupled: each member keeps the condition, but no longer shares it." * bool(features)
    ruled_out = any(None in (worth.removed, worth.decoupled) for worth in features.values())
    note += " n/a: the evidence rules that out." * ruled_out
    measure = "frequency" if result.probability is None else "probability"
    figure = chart(
        height_of(counts) + LEGEND * (len(counts) - 1),
        f"What drives {result.top}, of {measure} {scientific(result.value)}",
        subject(result.plant, result.evidence, result.model),
        note,
        width_for([*shares, *worths, *features], ["×1,000 / ×1,000"]),
    )
    first, second, *third = panels(figure, counts)
    values = [each.fussell_vesely for each in shares.values()]
    label_rows(first, "Share of the risk (Fussell-Vesely)", list(shares), [percent(value) for value in values])
    first.barh(range(len(values)), values, 0.62, color=BLUE)
    first.xaxis.set_major_formatter(PercentFormatter(1))
    _draw_worths(second, worths)
    if features:
        _draw_savings(third[0], features, result.value)
    return figure


def _draw_worths(axes: Axes, worths: dict[str, ComponentImportance]) -> None:
    pairs = [(each.raw, each.raw_observed) for each in worths.values()]
    texts = [" / ".join(factor(value) for value in pair if value is not None) for pair in pairs]
    label_rows(axes, "Factor on the risk (achievement worth)", list(worths), texts)
    log_scale(axes, [1.0, *(value for pair in pairs for value in pair)])
    marks = [
        Line2D([], [], ls="", marker="s", mfc="white", mec=SOFT, ms=6.5),
        Line2D([], [], ls="", marker="D", color=RED, ms=5.5),
    ]
    for place, (imposed, observed) in enumerate(pairs):
        axes.plot([imposed, observed or imposed], [place] * 2, color=FAINT, lw=3, solid_capstyle="butt")
        axes.plot(imposed or float("nan"), place, "s", mfc="white", mec=SOFT, ms=6.5)
        axes.plot(observed or float("nan"), place, "D", color=RED, ms=5.5)
    legend_below(axes, marks, ["Out of service", "Observed failed"])


def _draw_savings(axes: Axes, features: dict[str, Worth], probability: float) -> None:
    pairs = [(worth.removed, worth.decoupled) for worth in features.values()]
    texts = [" / ".join("n/a" if saved is None else percent(saved / probability) for saved in pair) for pair in pairs]
    label_rows(axes, "Share of the risk that a feature would save", list(features), texts)
    for side, (height, colour) in enumerate(((0.68, SKY), (0.3, INK))):
        axes.barh(range(len(pairs)), [(pair[side] or 0.0) / probability for pair in pairs], height, color=colour)
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    marks = [
        Line2D([], [], color=SKY, lw=8, solid_capstyle="butt"),
        Line2D([], [], color=INK, lw=3.5, solid_capstyle="butt"),
    ]
    legend_below(axes, marks, [" If removed", " If decoupled"])
