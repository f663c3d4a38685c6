"""The result of an analysis of importance."""

import math

from gdm.schema.base import Frozen, Labelled, Ratio


class ComponentImportance(Frozen):
    """One component's measures. P is the target's value, and P1 and P0 that with it set failed and set working."""

    birnbaum: float
    """P1 − P0."""
    fussell_vesely: float
    """1 − P0/P."""
    raw: Ratio
    """Risk achievement worth, P1/P."""
    rrw: Ratio
    """Risk reduction worth, P/P0."""
    raw_observed: Ratio | None
    """P(top | observed failed)/P. None for a component that cannot fail."""
    probability: float
    """That the component fails."""


class Worth(Frozen):
    """The fall in the target's value. None where the evidence would then be impossible."""

    decoupled: float | None
    """When the condition is no longer shared, and each member keeps its own."""
    removed: float | None
    """When the condition never arises."""
    members: tuple[str, ...]

    @property
    def saving(self) -> float:
        """The larger of the two. A cause that was found present cannot be removed, yet it tends to matter most."""
        return max(self.decoupled or 0.0, self.removed or 0.0)

    @property
    def rank(self) -> tuple[float, float]:
        """Sorts first what decoupling saves most on. Before all stands what the findings show to be shared."""
        return -math.inf if self.decoupled is None else -max(self.decoupled, 0.0), -self.saving


class Importance(Labelled):
    """What drives one target. Components are ranked by Fussell–Vesely, and the rest by the most that they can save.

    Examples:
        >>> import gdm
        >>> next(iter(gdm.importance(gdm.example("cooling-water"), features=False).components))
        'E2'
    """

    plant: str
    """The plant's name."""
    model: str = "gdm"
    """The model that was solved."""
    engine: str = "diagram"
    """The method that gave the measures."""
    exact: bool = True
    """False where the measures were sampled."""
    top: str
    """The target."""
    probability: float | None
    """None where the target's value is a frequency."""
    frequency: float | None = None
    """Per year. The Birnbaum importances and the savings are then per year too."""
    evidence: tuple[str, ...] = ()
    """The findings in words."""
    components: dict[str, ComponentImportance]
    """The measures of each component."""
    features: dict[str, dict[str, Worth]]
    """By cause and feature."""
    causes: dict[str, Worth]
    """What decoupling or removing each whole cause would save."""

    @property
    def value(self) -> float:
        """The target's probability, or else its frequency."""
        return (self.frequency or 0.0) if self.probability is None else self.probability
