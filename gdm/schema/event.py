"""The event file: what has been observed."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import AliasChoices, BeforeValidator, Discriminator, Field, Tag, model_validator

from gdm.errors import InputError, Problem
from gdm.schema.base import BlankIsEmpty, Document, Frozen, Name, Names
from gdm.schema.plant import Entry
from gdm.schema.values import Duration, Fraction, NonNegative

MOST_PERIODS = 200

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


class Observations(Entry):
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


class Period(Observations):
    """A stretch of an event, with the findings that hold only then."""

    duration: Duration = Field(validation_alias=AliasChoices("duration", "exposure"), description="Such as 14d")


class Event(Document, Observations):
    """What has been observed: findings about components, their causes and what they share, and how long they held.

    It has the keys of an event file. Wrong data raise pydantic's `ValidationError`.

    Examples:
        >>> Event(failed=["P1"], causes={"P1": {"MH": "responsible"}}, exposure="3d").exposure
        72.0
    """

    exposure: Duration | None = Field(None, description="How long the state lasted: hours, or a time such as 14d")
    initiator: Name | None = Field(None, description="An initiating event that has occurred")
    periods: Annotated[tuple[Period, ...], Field(max_length=MOST_PERIODS)] = Field(
        (), description="They follow one another. The event's own findings hold in all of them"
    )

    @model_validator(mode="after")
    def _one_length(self) -> Self:
        total = sum(each.duration for each in self.periods)
        if self.periods and self.exposure and not math.isclose(self.exposure, total):
            raise ValueError(
                f"the exposure is {self.exposure:g} hours, but the periods last {total:g}.\n"
                "Leave the exposure out. Periods follow one another, so split any that overlap."
            )
        return self

    def period(self, number: int) -> "Event":
        """Give one of the periods as an event of its own.

        A finding of the period replaces one of the whole event on the same component, cause or feature.

        Args:
            number: The period's place, counted from 1.

        Returns:
            The findings that hold during the period, with its duration as the exposure time.

        Raises:
            InputError: If there is no such period.

        Examples:
            >>> Event(failed=["P1"], periods=[{"duration": "12d"}, {"failed": ["E1"], "duration": 48}]).period(2).failed
            ('P1', 'E1')
        """
        if not 1 <= number <= len(self.periods):
            remedy = f"Give a number from 1 to {len(self.periods)}." if self.periods else "List some under periods."
            raise InputError(Problem(f"The event has no period {number}.", remedy))
        own = self.periods[number - 1]
        stated = {*own.failed, *own.working, *own.out_of_service, *own.degraded}
        update: dict[str, Any] = {
            key: (*(name for name in getattr(self, key) if name not in stated), *getattr(own, key))
            for key in ("failed", "tested", "working", "out_of_service")
        }
        update["degraded"] = {name: each for name, each in self.degraded.items() if name not in stated} | own.degraded
        update["influences"] = self.influences | own.influences
        for key in ("causes", "shared"):
            whole, part = getattr(self, key), getattr(own, key)
            update[key] = {name: whole.get(name, {}) | part.get(name, {}) for name in whole | part}
        update |= {"name": own.name or own.label or f"Period {number}", "exposure": own.duration, "periods": ()}
        return self.model_copy(update=update).with_origin(self.origin.within(("periods", number - 1)))

    if TYPE_CHECKING:

        def __init__(self, **findings: Any) -> None: ...  # lists and plain dicts are accepted too
