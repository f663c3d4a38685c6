"""Charts with one row for each named thing. Figures stand in a column at the right, where they cover nothing."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from gdm.schema.results import Estimate
from gdm.views.figures import scientific
from gdm.views.plots.style import BLUE, FAINT, INK, RED, SOFT, WIDTH, log_range, log_ticks, short, width_of

ROW, FRAME, LEGEND = 17.0, 52.0, 18.0
"""The height of a row; of a panel's title and axis; and of a legend."""
_LONGEST = 44


class Shift(NamedTuple):
    """A value, and perhaps the baseline that it has moved from."""

    label: str
    text: str
    now: float | None
    before: float | None = None
    interval: tuple[float, float] | None = None


def worded(estimate: Estimate) -> str:
    return "≈" * (estimate.interval is not None) + "≤" * (estimate.bounds is not None) + scientific(estimate.value)


def height_of(counts: Iterable[int], row: float = ROW) -> float:
    return sum(FRAME + row * count for count in counts)


def width_for(labels: Iterable[str], texts: Iterable[str]) -> float:
    """Enough for the words on both sides and a chart between them."""
    sides = ((short(label, _LONGEST) for label in labels), texts)
    return max(WIDTH, 300 + sum(max(map(width_of, side), default=0) for side in sides))


def panels(figure: Figure, counts: Sequence[int]) -> list[Axes]:
    return list(figure.subplots(len(counts), squeeze=False, height_ratios=[count + 0.2 for count in counts])[:, 0])


def label_rows(axes: Axes, title: str, labels: Sequence[str], texts: Sequence[str]) -> None:
    places = range(len(labels))
    axes.set_title(short(title, 52))
    axes.set_ylim(len(labels) - 0.4, -0.6)
    axes.set_yticks(places, [short(label, _LONGEST) for label in labels])
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(axis="x")
    for place, text in zip(places, texts, strict=True):
        axes.annotate(text, (1, place), (8, 0), axes.get_yaxis_transform(), "offset points", va="center")


def log_scale(axes: Axes, values: Iterable[float | None], ceiling: float = float("inf")) -> None:
    low, high = log_range(values, ceiling)
    axes.set_xscale("log")
    axes.set_xlim(low, high)
    log_ticks(axes.xaxis, low, high)


def draw_shifts(axes: Axes, title: str, rows: Sequence[Shift], ceiling: float = float("inf")) -> None:
    """On a log scale, which has no place for 0: that is only in the text."""
    label_rows(axes, title, [row.label for row in rows], [row.text for row in rows])
    log_scale(axes, (value for row in rows for value in (row.now, row.before, *(row.interval or ()))), ceiling)
    for place, (_, _, now, before, interval) in enumerate(rows):
        if before:
            axes.plot([before, now or before], [place] * 2, color=FAINT, lw=3, solid_capstyle="butt")
            axes.plot(before, place, "o", mfc="white", mec=SOFT, ms=7)
        if now:
            axes.plot(now, place, "D", color=BLUE if before is None else RED, ms=5.5)
        if interval:
            axes.plot(interval, [place] * 2, "|-", color=INK, lw=1, ms=5)


def shift_legend(axes: Axes, now: str) -> None:
    """Put the legend under the last panel."""
    marks = [
        Line2D([], [], ls="", marker="o", mfc="white", mec=SOFT, ms=7),
        Line2D([], [], ls="", marker="D", color=RED, ms=5.5),
    ]
    legend_below(axes, marks, ["Baseline", now])


def legend_below(axes: Axes, marks: Sequence[Line2D], labels: Sequence[str]) -> None:
    axes.legend(
        marks,
        labels,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        ncols=len(labels),
        borderaxespad=2.2,
        handletextpad=0.2,
    )
