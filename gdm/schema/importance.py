"""The result of an analysis of importance."""

from gdm.schema.base import Frozen, Ratio, Result


class ComponentImportance(Frozen):
    """With P1 and P0 the top's probability when the component is set failed and set working."""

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
    """The fall in the top's probability. None where the evidence would then be impossible."""

    decoupled: float | None
    """When the condition is no longer shared, and each member keeps its own."""
    removed: float | None
    """When the condition never arises."""
    members: tuple[str, ...]

    @property
    def saving(self) -> float:
        """The larger of the two. A cause that was found present cannot be removed, yet it tends to matter most."""
        return max(self.decoupled or 0.0, self.removed or 0.0)


class Importance(Result):
    """What drives one top. Components are ranked by Fussell–Vesely, and the rest by the most that they can save."""

    plant: str
    model: str = "gdm"
    engine: str = "diagram"
    top: str
    probability: float
    evidence: tuple[str, ...] = ()
    components: dict[str, ComponentImportance]
    features: dict[str, dict[str, Worth]]
    """By cause and feature."""
    causes: dict[str, Worth]
