"""Probabilities side by side on a log scale: before and after an event, and under each model."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from gdm.errors import InputError, Problem, listing
from gdm.schema.comparison import Comparison
from gdm.schema.results import Assessment, Estimate
from gdm.views.figures import factor, scientific
from gdm.views.plots.rows import LEGEND, Shift, draw_shifts, height_of, panels, shift_legend, width_for, worded
from gdm.views.plots.style import chart, check_most, cut_note, styled, subject

MODELS = {
    "independent": "Independent",
    "beta": "Beta factor",
    "mgl": "Multiple Greek letter",
    "alpha": "Alpha factor",
    "pafm": "Partial alpha factor",
    "gdm": "General dependency",
}
_PER_YEAR = ", per year"
_SAMPLED = "NOT EXACT: a figure after ≈ was sampled, and a bar is its 95% interval. "


@styled
def plot_assessment(result: Assessment, *, most: int = 15) -> Figure:
    """Draw the baseline of each top event against its probability given the event, on a log scale.

    Args:
        result: What `assess` gave.
        most: How many components to add, of those that move most.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If `most` is below 1.

    Examples:
        >>> import gdm
        >>> result = gdm.assess(gdm.example("cooling-water"), gdm.Event(failed=["P1"]), engine="diagram")
        >>> plot_assessment(result).get_label()
        'Before and after the event'
    """
    check_most(most)
    estimates: dict[str, Estimate] = {
        name: each for name, each in result.systems.items() if each.probability is not None
    }
    title = "Systems" if estimates else "Sequences"
    yearly = {name: each for name, each in result.systems.items() if name not in estimates} | (
        result.end_state_estimates or {}
    )
    if not result.systems:
        trees = (result.sequences or {}).items()
        estimates = {f"{initiator}/{name}": each for initiator, tree in trees for name, each in tree.items()}
    moved = [
        (name, each)
        for name, each in result.components.items()
        if abs(each.probability - each.baseline) > 1e-9 * each.baseline
    ]
    groups = {
        f"End states{_PER_YEAR}": [_estimated(name, each) for name, each in yearly.items()],
        title: [_estimated(name, each) for name, each in estimates.items()],
        "Components": [
            _shift(f"{name} ({each.status})" if each.status else name, each.baseline, each.probability)
            for name, each in moved
        ],
        "Shared conditions": [
            _shift(f"{link.feature} ({link.cause or 'group'})", link.baseline, link.probability)
            for link in result.links
        ],
    }
    note = _SAMPLED * any(each.range is not None for each in (*estimates.values(), *yearly.values()))
    for title, rows in groups.items():
        rows.sort(key=lambda row: -abs((row.now or 0) - (row.before or 0)))
        note += cut_note(most, len(rows), f"{title.removesuffix(_PER_YEAR).lower()} that move most")
    shown = {title: rows[:most] for title, rows in groups.items() if rows}
    return _draw(shown, "Before and after the event", subject(result.plant, result.evidence, result.model), note, True)


def _estimated(name: str, estimate: Estimate) -> Shift:
    return _shift(name, estimate.baseline, estimate.value, worded(estimate))._replace(interval=estimate.range)


def _shift(label: str, before: float | None, now: float, text: str = "") -> Shift:
    return Shift(
        label, (text or scientific(now)) + (f"  {factor(now / before)}" if before and now else ""), now, before
    )


@styled
def plot_comparison(result: Comparison, *, most: int = 4) -> Figure:
    """Draw the top events and end states under each model.

    Args:
        result: What `compare` gave.
        most: How many top events and end states to draw.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If `most` is below 1.

    Examples:
        >>> import gdm.queries.compare
        >>> plot_comparison(gdm.queries.compare.compare(gdm.example("cooling-water"), engine="diagram")).get_label()
        'The models compared'
    """
    check_most(most)
    solved = {MODELS[kind]: each for kind, each in result.models.items() if each.refused is None}
    reference = result.models["gdm"]

    def text(figure: str, value: float, gdm: float) -> str:
        return figure + (f"  {factor(value / gdm)}" if gdm and value and value != gdm else "")

    def shifts(estimates: Mapping[str, Estimate], gdm: Estimate) -> list[Shift]:
        return [
            Shift(name, text(worded(each), each.value, gdm.value), each.value, each.baseline, each.range)
            for name, each in estimates.items()
        ]

    groups = {
        top + _PER_YEAR * (gdm.probability is None): shifts(
            {name: each.systems[top] for name, each in solved.items()}, gdm
        )
        for top, gdm in reference.systems.items()
    }
    for state, gdm in (reference.end_state_estimates or {}).items():
        groups[state + _PER_YEAR] = shifts(
            {name: (each.end_state_estimates or {})[state] for name, each in solved.items()}, gdm
        )
    note = cut_note(most, len(groups), "first results") + _SAMPLED * (result.seed is not None)
    note += "× compares a model's figure with that of the general dependency model. "
    if refused := [MODELS[kind].lower() for kind, each in result.models.items() if each.refused]:
        note += f"The plant's data or size do not allow: {listing(refused)}."
    shown = dict(list(groups.items())[:most])
    return _draw(shown, "The models compared", subject(result.plant, result.evidence), note, bool(result.evidence))


def _draw(groups: Mapping[str, list[Shift]], title: str, subtitle: str, note: str, assessed: bool) -> Figure:
    if not groups:
        raise InputError(Problem("There is no top or end state to show.", "Name a gate with --top."))
    counts, every = [len(rows) for rows in groups.values()], [row for rows in groups.values() for row in rows]
    width = width_for((row.label for row in every), (row.text for row in every))
    figure = chart(height_of(counts) + LEGEND * assessed, title, subtitle, f"The scales are logarithmic. {note}", width)
    for axes, (name, rows) in zip(every_axes := panels(figure, counts), groups.items(), strict=True):
        draw_shifts(axes, name, rows, float("inf") if name.endswith(_PER_YEAR) else 1.0)
    if assessed:
        shift_legend(every_axes[-1], "Given the event")
    return figure
