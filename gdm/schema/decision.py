"""The figure that is decided on, what stands beside it, and an assessment as the workbench saves it."""

from typing import Literal

from gdm.schema.base import Document, Frozen, Ratio, Result
from gdm.schema.event import Event
from gdm.schema.results import Range
from gdm.schema.values import Positive


class Band(Frozen):
    """The band of significance that a figure lies in. An end that is None is open."""

    low: float | None
    high: float | None
    colour: Literal["green", "white", "yellow", "red"] | None = None
    """Where the bands are those of the US NRC's significance determination process."""


class Decision(Frozen):
    """One figure to decide on."""

    kind: Literal["conditional", "increase", "frequency", "probability"]
    """Given an initiator (CCDP); a rise over the exposure time (ΔCDP); per year (CDF); or a top's probability."""
    target: str
    value: float
    baseline: float | None = None
    """The same figure without the findings. For an increase, the probability over that time without them."""
    ratio: Ratio | None = None
    interval: Range | None = None
    bounds: Range | None = None
    without_credit: float | None = None
    alpha_factor: float | None = None
    by_reach: Range | None = None
    """With every reach at 0, and at 1."""
    peak: float | None = None
    sil: int | None = None
    averaged: bool = False
    exposure: float | None = None
    initiator: str | None = None
    band: Band | None = None


class Swing(Frozen):
    """What one judgement, or several together, can do to a decision."""

    name: str
    paths: tuple[str, ...]
    span: Range | None
    """The values that the plant's data allow, where they are the same for all the paths."""
    results: tuple[float | None, float | None]
    """At the low and the high end. None where the plant or the findings do not allow that end."""


class Context(Result):
    """What stands beside a decision: the conventional model's figure, and the range that the judgements allow."""

    conventional: float | None = None
    """In a plant without causes, it is the decision's own figure."""
    conventional_model: str = "alpha"
    """Or `beta`, where the plant's groups are too large for the alpha factor model."""
    conventional_refused: str | None = None
    judged_range: Range | None = None
    """None where the plant has no judged parameter."""
    swings: tuple[Swing, ...] = ()
    """The widest first."""


class SavedAssessment(Document):
    """An event with the what-if changes and the bands under which it was assessed."""

    event: Event
    changes: tuple[str, ...] = ()
    """Each as for `--set`."""
    bands: tuple[Positive, ...] = ()
    plant: dict[str, str] = {}
    """The SHA-256 of each of the plant's files."""
