"""The answer at a glance, in words."""

from collections.abc import Sequence
from typing import NamedTuple

from gdm.errors import listing
from gdm.queries.decision import decisions_of
from gdm.schema.decision import Context, Decision
from gdm.schema.results import Assessment, Quantification
from gdm.views.figures import factor, scientific
from gdm.views.measures import OTHER, averaging_words, measures_of
from gdm.views.tables.results import method, quantification_tables
from gdm.views.tables.table import Table, shown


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
    band: str = ""
    """Its band of significance or its SIL band, in words."""
    colour: str = ""


def headlines(
    result: Quantification, assessed: bool, bands: Sequence[float] = (), context: Context | None = None
) -> list[Headline]:
    """The result's decisions in words. `bands` and `context` are for the first."""
    return [
        _headline(each, assessed, None if place else context) for place, each in enumerate(decisions_of(result, bands))
    ]


def measure_name(decision: Decision) -> str:
    """What the field calls the figure, such as ΔCDP."""
    if decision.kind == "probability":
        return "Probability" if not decision.averaged else "Average probability" if decision.sil is None else "PFDavg"
    return str(getattr(measures_of(decision.target), decision.kind))


def _headline(decision: Decision, assessed: bool, context: Context | None) -> Headline:
    conventional = (
        decision.alpha_factor if decision.alpha_factor is not None or context is None else context.conventional
    )
    beside = {
        "95% interval": _between(decision.interval),
        "Certain bounds": _between(decision.bounds),
        "Baseline": _worded(decision.baseline if assessed else None),
        "Change": factor(decision.ratio) if assessed and decision.ratio is not None else "",
        "Peak": _worded(decision.peak),
        "Without credit for success": _worded(decision.without_credit),
        f"{context.conventional_model.title() if context else 'Alpha'} factor model": _worded(conventional),
        "Judged range": _between(context.judged_range if context else None),
    }
    text = "≈ " * (decision.interval is not None) + "≤ " * (decision.bounds is not None) + scientific(decision.value)
    measure = measure_name(decision)
    lead = (
        "Increase in the probability of"
        if measure == OTHER.increase
        else f"{measure} of"
        if measure[1:].islower()
        else f"{measure},"
    )
    unit = {
        "conditional": f" after {decision.initiator}",
        "increase": f" over {decision.exposure or 0:g} h",
        "frequency": " per year",
    }
    figures, band = [(title, figure) for title, figure in beside.items() if figure], decision.band
    return Headline(
        decision.target,
        decision.value,
        text,
        figures,
        lead,
        unit.get(decision.kind, ""),
        _band(decision),
        band.colour or "" if band else "",
    )


def _band(decision: Decision) -> str:
    if (band := decision.band) is None:
        return "" if decision.sil is None else f"SIL {decision.sil} band" if decision.sil else "Below SIL 1"
    low, high = (scientific(each or 0.0).replace(".00e", "e") for each in (band.low, band.high))
    words = f"below {high}" if band.low is None else f"{low} or above" if band.high is None else f"{low} to {high}"
    return f"{band.colour.capitalize() if band.colour else 'Band'}: {words}"


def _between(span: tuple[float, float] | None) -> str:
    return " to ".join(map(scientific, span or ()))


def _worded(value: float | None) -> str:
    return "" if value is None else scientific(value)


def method_note(result: Quantification) -> str:
    """How it was solved, and the findings that the alpha-factor figure of a headline leaves out."""
    ignored = result.alpha_factor_ignores if isinstance(result, Assessment) and result.systems else None
    averaged = f" {averaging_words(result.averaging)}" if result.averaging else ""
    return (
        method(result) + averaged + (f" The alpha factor model ignores that {listing(ignored, 2)}." if ignored else "")
    )


def event_tree_tables(result: Quantification) -> list[Table]:
    """What follows the headlines: the end states, and what contributes to them."""
    return list(shown(quantification_tables(result.model_copy(update={"systems": {}}))))
