"""The answer at a glance, as the report and the dashboard both give it."""

from collections.abc import Mapping
from typing import NamedTuple, TypeVar

from gdm.errors import listing
from gdm.model.targets import is_safe
from gdm.schema.results import Assessment, Estimate, Quantification
from gdm.views.figures import factor, scientific
from gdm.views.measures import OTHER, by_concern, measures_of
from gdm.views.tables.results import method, quantification_tables
from gdm.views.tables.table import Table, shown

T = TypeVar("T")
_MOST_END_STATES = 3


class Headline(NamedTuple):
    """One figure to decide on, and the titled figures that stand beside it."""

    name: str
    value: float
    text: str
    beside: list[tuple[str, str]]
    measure: str = "Probability of"
    """The words before the name."""
    unit: str = ""
    """The words after it."""


def headlines(result: Quantification, assessed: bool) -> list[Headline]:
    """CCDP, ΔCDP and CDF, or what stands for them, and then the other targets."""
    found = []
    if isinstance(result, Assessment):
        for name, each in _adverse(result.given_initiator_estimates or {}):
            found.append(_headline(name, each, assessed, measures_of(name).conditional, f" after {result.initiator}"))
        for name, rise in _adverse(result.end_state_increase or {}):
            span = (result.end_state_increase_ranges or {}).get(name)
            estimate = Estimate(probability=rise, exact=span is None, interval=span)
            found.append(_headline(name, estimate, False, measures_of(name).increase, f" over {result.exposure:g} h"))
    for name, each in (dict(_adverse(result.end_state_estimates or {})) | result.systems).items():
        measure = "Probability" if each.probability is not None else measures_of(name).frequency
        found.append(_headline(name, each, assessed, measure, " per year" * (each.probability is None)))
    return found


def _adverse(by_end_state: Mapping[str, T]) -> list[tuple[str, T]]:
    return [(name, by_end_state[name]) for name in by_concern(by_end_state) if not is_safe(name)][:_MOST_END_STATES]


def _headline(name: str, estimate: Estimate, assessed: bool, measure: str, unit: str) -> Headline:
    beside = {
        "95% interval": " to ".join(map(scientific, estimate.interval or ())),
        "Certain bounds": " to ".join(map(scientific, estimate.bounds or ())),
        "Baseline": _worded(estimate.baseline if assessed else None),
        "Change": factor(estimate.ratio) if assessed and estimate.ratio is not None else "",
        "Without credit for success": _worded(estimate.without_credit),
        "Alpha factor model": _worded(estimate.alpha_factor),
    }
    text = "≈ " * (estimate.interval is not None) + "≤ " * (estimate.bounds is not None) + scientific(estimate.value)
    figures = [(title, figure) for title, figure in beside.items() if figure]
    lead = (
        "Increase in the probability of"
        if measure == OTHER.increase
        else f"{measure} of"
        if measure.istitle()
        else f"{measure},"
    )
    return Headline(name, estimate.value, text, figures, lead, unit)


def _worded(value: float | None) -> str:
    return "" if value is None else scientific(value)


def method_note(result: Quantification) -> str:
    """How it was solved, and the findings that the alpha-factor figure of a headline leaves out."""
    ignored = result.alpha_factor_ignores if isinstance(result, Assessment) and result.systems else None
    return method(result) + (f" The alpha factor model ignores that {listing(ignored, 2)}." if ignored else "")


def event_tree_tables(result: Quantification) -> list[Table]:
    """What follows the headlines: the end states, and what contributes to them."""
    return list(shown(quantification_tables(result.model_copy(update={"systems": {}}))))
