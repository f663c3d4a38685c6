"""What the figures of an end state are called, and how any value is laid out with its range."""

from typing import NamedTuple

from gdm.model.targets import is_core_damage
from gdm.schema.results import Averaging, Estimate
from gdm.views.tables.table import Cell


class Measures(NamedTuple):
    """The names of an end state's frequency, of its rise over an exposure time, and of its conditional probability."""

    frequency: str
    increase: str
    conditional: str
    titles: tuple[str, str, str]
    """The same three in full."""


CORE_DAMAGE = Measures(
    "CDF",
    "ΔCDP",
    "CCDP",
    (
        "Core damage frequency (CDF)",
        "Increase in core damage probability (ΔCDP)",
        "Conditional core damage probability (CCDP)",
    ),
)
OTHER = Measures(
    "Frequency",
    "Increase",
    "Probability",
    ("Frequency of the end states", "Increase in their probability", "Probability of the end states"),
)


def measures_of(end_state: str) -> Measures:
    return CORE_DAMAGE if is_core_damage(end_state) else OTHER


def measure_of(estimate: Estimate) -> str:
    """What a top's value is called."""
    if estimate.probability is None:
        return "Frequency"
    return "Probability" if estimate.average is None else "Average" if estimate.sil is None else "PFDavg"


def averaging_words(averaging: Averaging) -> str:
    """What the figures of a plant with tests or repair are, in a sentence."""
    if averaging.over == "mission":
        return f"Figures are averages over the mission of {averaging.hours:,.6g} hours."
    if not averaging.hours:
        return "Figures are long-run averages."
    return f"Figures are averages over the settled test cycle of {averaging.hours:,.6g} hours."


def range_cells(estimate: Estimate, scale: float = 1.0) -> dict[str, Cell]:
    """The columns of an interval and of bounds. Those that it lacks are empty."""
    ends = (*(estimate.interval or (None, None)), *(estimate.bounds or (None, None)))
    titles = ("95% from", "95% to", "At least", "At most")
    return {title: None if end is None else scale * end for title, end in zip(titles, ends, strict=True)}


def estimate_cells(estimate: Estimate, value: str, baseline: str = "Baseline") -> dict[str, Cell]:
    """The columns of an estimate, with these titles for its value and its baseline."""
    at_end = estimate.probability if estimate.probability != estimate.value else None
    return {
        baseline: estimate.baseline,
        value: estimate.value,
        **range_cells(estimate),
        "Peak": estimate.peak,
        "At the end": at_end,
        "SIL band": None if estimate.sil is None else str(estimate.sil or "none"),
        "Cut sets": estimate.cut_sets,
        "Ratio": estimate.ratio,
        "At reach 0": estimate.at_reach_0,
        "At reach 1": estimate.at_reach_1,
        "Without credit for success": estimate.without_credit,
        "Alpha factor model": estimate.alpha_factor,
    }
