"""The event file: what has been observed."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from gdm.schema.base import BlankIsEmpty, Document, Frozen, Name, Names
from gdm.schema.plant import Entry
from gdm.schema.values import Duration, Fraction, NonNegative

_Lower = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)


class Odds(Frozen):
    """An uncertain finding: its likelihood if the condition is present, and if it is not."""

    odds: tuple[NonNegative, NonNegative]

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if not any(self.odds):
            raise ValueError("odds of 0 to 0 rule everything out.\nMake at least one of the two positive.")
        return self


Presence = Annotated[Literal["present", "absent"], _Lower]
Finding = Annotated[
    Annotated[Literal["present", "absent", "responsible"], _Lower, Tag("<word>")] | Annotated[Odds, Tag("<odds>")],
    Discriminator(lambda value: "<odds>" if isinstance(value, Odds | Mapping) else "<word>"),
]


class Event(Document, Entry):
    """Findings about components, their causes and what they share."""

    name: str | None = None
    failed: Names = Field((), description="Observed failed")
    tested: Names = Field((), description="Passed a test, and may still fail")
    working: Names = Field((), description="Known to succeed in this mission")
    out_of_service: Names = Field((), description="Made unavailable; nothing is inferred from it")
    degraded: Annotated[dict[Name, Fraction], BlankIsEmpty] = Field({}, description="Probability that it counts failed")
    causes: Annotated[dict[Name, dict[Name, Finding]], BlankIsEmpty] = Field(
        {}, description="Component: cause: finding"
    )
    shared: Annotated[dict[Name, dict[Name, Presence]], BlankIsEmpty] = Field({}, description="Cause: feature: finding")
    influences: Annotated[dict[Name, Presence], BlankIsEmpty] = {}
    exposure: Duration | None = Field(None, description="How long the state lasted: hours, or a time such as 14d")
    initiator: Name | None = Field(None, description="An initiating event that has occurred")

    if TYPE_CHECKING:

        def __init__(self, **findings: Any) -> None: ...  # lists and plain dicts are accepted too
