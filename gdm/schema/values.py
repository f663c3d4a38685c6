"""Numbers as a plant may give them: plain, uncertain, or as a rate."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from gdm.schema.base import Frozen

Fraction = Annotated[float, Field(ge=0, le=1, allow_inf_nan=False)]
NonNegative = Annotated[float, Field(ge=0, le=1e100, allow_inf_nan=False)]
Positive = Annotated[float, Field(gt=0, le=1e100, allow_inf_nan=False)]

Z_ERROR_FACTOR = 1.6448536269514722
"""The 95th percentile of the standard normal distribution: an error factor is exp(this × σ)."""


class Lognormal(Frozen):
    """A lognormal distribution. The error factor is its 95th percentile over its median."""

    mean: Positive
    error_factor: Annotated[float, Field(ge=1, le=1e6)]


class Distribution(Frozen):
    """An uncertain number. Give one of the keys."""

    beta: tuple[Positive, Positive] | None = None
    uniform: tuple[NonNegative, NonNegative] | None = Field(None, description="[low, high]")
    lognormal: Lognormal | None = None
    gamma: tuple[Positive, Positive] | None = Field(None, description="[shape, rate], for rates and frequencies")

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if sum(kind is not None for kind in (self.beta, self.uniform, self.lognormal, self.gamma)) != 1:
            raise ValueError("this is not one distribution.\nGive one of beta, uniform, lognormal and gamma.")
        if self.uniform and self.uniform[0] > self.uniform[1]:
            raise ValueError("the low end of the range is above the high end.\nWrite uniform: [low, high].")
        return self

    @property
    def mean(self) -> float:
        if self.beta:
            return self.beta[0] / sum(self.beta)
        if self.uniform:
            return sum(self.uniform) / 2
        if self.gamma:
            return self.gamma[0] / self.gamma[1]
        assert self.lognormal
        return self.lognormal.mean


def _kind(value: Any) -> str:
    if isinstance(value, Rate) or (isinstance(value, Mapping) and "rate" in value):
        return "<rate>"
    return "<distribution>" if isinstance(value, Distribution | Mapping) else "<number>"


def _within_one(value: Distribution) -> Distribution:
    if value.gamma:
        raise ValueError("a gamma distribution is for a rate.\nWrite {rate: {gamma: [shape, rate]}}, or use beta.")
    if (value.uniform[1] if value.uniform else value.mean) > 1:
        raise ValueError("this distribution goes above 1.\nA probability lies between 0 and 1.")
    return value


_Number = Annotated[Fraction, Tag("<number>")]
_Uncertain = Annotated[Distribution, AfterValidator(_within_one), Tag("<distribution>")]
_NO_RATE = Discriminator(_kind, custom_error_type="no_rate", custom_error_message="a rate cannot stand here")

Amount = Annotated[Annotated[NonNegative, Tag("<number>")] | Annotated[Distribution, Tag("<distribution>")], _NO_RATE]
"""A rate, frequency or multiplier."""


class Rate(Frozen):
    """Failures per hour. The probability is 1 − exp(−rate · mission_time)."""

    rate: Amount


Share = Annotated[_Number | _Uncertain, _NO_RATE]
"""A conditional probability, such as a strength or a fragility, which does not grow with time."""

Probability = Annotated[_Number | _Uncertain | Annotated[Rate, Tag("<rate>")], Discriminator(_kind)]
"""A probability per mission."""

Value = float | Distribution | Rate
