"""The result of solving one plant under several models."""

from typing import Literal

from gdm.schema.base import Frozen, Labelled, Ratio
from gdm.schema.event import Event
from gdm.schema.results import Estimate


class Dependence(Frozen):
    """A dependence in the plant that a model cannot see."""

    kind: Literal["condition", "lethal shock", "group", "influence"]
    name: str
    """Of the feature, group or influence."""
    cause: str | None = None
    parts: tuple[tuple[str, ...], ...]
    """The components that it couples. The model sees it within each part, and not between them."""

    def __str__(self) -> str:
        name = f"{self.name} ({self.cause})" if self.cause else self.name
        return name if self.kind == "condition" else f"{self.kind} {name}"


class ComparedEstimate(Estimate):
    """The value of one target under one model."""

    relative: Ratio | None = None
    """The value over the GDM's."""


class ModelResult(Frozen):
    """What one model gives, or why it gives nothing."""

    systems: dict[str, ComparedEstimate] = {}
    end_states: dict[str, float] | None = None
    """Per year."""
    baseline_end_states: dict[str, float] | None = None
    end_state_estimates: dict[str, ComparedEstimate] | None = None
    """The same frequencies, each with its range."""
    engine: str | None = None
    groups: dict[str, tuple[str, ...]] = {}
    unseen: tuple[Dependence, ...] = ()
    ignored: tuple[str, ...] = ()
    """The findings that the model cannot express."""
    refused: str | None = None


class Comparison(Labelled):
    """One plant, and one event, under each model, as `compare` gives them.

    Examples:
        >>> import gdm
        >>> list(gdm.compare(gdm.example("cooling-water"), models=["alpha"], engine="diagram").models)
        ['alpha', 'gdm']
    """

    plant: str
    """The plant's name."""
    event: Event | None = None
    """The event, if there was one."""
    evidence: tuple[str, ...] = ()
    """The findings in words."""
    seed: int | None = None
    """Set when any result was sampled."""
    models: dict[str, ModelResult]
    """What each model gives, or why it gives nothing."""
