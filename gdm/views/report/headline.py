"""The answer at a glance, as the report and the dashboard both give it."""

from typing import NamedTuple

from gdm.errors import listing
from gdm.schema.results import Assessment, Estimate, Quantification
from gdm.views.figures import factor, scientific
from gdm.views.tables.results import method, quantification_tables
from gdm.views.tables.table import Table


class Headline(NamedTuple):
    """One top's probability, and the titled figures that stand beside it."""

    name: str
    value: float
    text: str
    beside: list[tuple[str, str]]


def headlines(result: Quantification, assessed: bool) -> list[Headline]:
    return [_headline(name, each, assessed) for name, each in result.systems.items()]


def _headline(name: str, estimate: Estimate, assessed: bool) -> Headline:
    beside = {
        "95% interval": " to ".join(map(scientific, estimate.interval or ())),
        "Baseline": _worded(estimate.baseline if assessed else None),
        "Change": factor(estimate.ratio) if assessed and estimate.ratio is not None else "",
        "Without credit for success": _worded(estimate.without_credit),
        "Alpha factor model": _worded(estimate.alpha_factor),
    }
    text = "≈ " * (estimate.interval is not None) + scientific(estimate.probability)
    return Headline(name, estimate.probability, text, [(title, figure) for title, figure in beside.items() if figure])


def _worded(value: float | None) -> str:
    return "" if value is None else scientific(value)


def method_note(result: Quantification) -> str:
    """How it was solved, and the findings that the alpha-factor figure of a headline leaves out."""
    ignored = result.alpha_factor_ignores if isinstance(result, Assessment) and result.systems else None
    return method(result) + (f" The alpha factor model ignores that {listing(ignored, 2)}." if ignored else "")


def event_tree_tables(result: Quantification) -> list[Table]:
    """What follows the headlines: end states first, then their sequences."""
    return list(quantification_tables(result.model_copy(update={"systems": {}})))[::-1]
