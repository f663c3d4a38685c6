"""Numbers as a plant may give them: plain, uncertain, or as a rate."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag, model_validator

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


_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


def _truth(value: Any) -> Any:
    """Only words are truth values: 1 and 0 are probabilities, which a finding can override."""
    if isinstance(value, str) and value.strip().lower() in _TRUTH:
        return _TRUTH[value.strip().lower()]
    if isinstance(value, Mapping | list) or value is None or (isinstance(value, str) and not re.search(r"\d", value)):
        raise ValueError("this is not a boundary condition.\nGive true, false or a probability.")
    return value


Setting = Annotated[
    Annotated[bool, Tag("<truth>")] | _Number,
    Discriminator(lambda value: "<truth>" if isinstance(value, bool) else "<number>"),
    BeforeValidator(_truth),
]
"""A boundary condition: a state, or the probability of an independent event."""

HOURS_A_YEAR = 8760.0
HOURS = {"": 1.0, "s": 1 / 3600, "min": 1 / 60, "h": 1.0, "d": 24.0, "w": 168.0, "y": HOURS_A_YEAR} | {
    f"{word}{plural}": hours
    for word, hours in (("hour", 1.0), ("day", 24.0), ("week", 168.0), ("year", HOURS_A_YEAR))
    for plural in ("", "s")
}


def in_units(text: str, units: Mapping[str, float]) -> float | None:
    """The value of a number that is followed by one of the units, or None if the text is no such thing.

    >>> in_units("14 d", HOURS)
    336.0
    """
    found = re.fullmatch(r"\s*((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(\D*?)\s*", text[:100].lower())
    return float(found[1]) * units[found[2]] if found and found[2] in units and len(text) <= 100 else None


def _hours(value: Any) -> Any:
    if isinstance(value, str | bool) and (value := in_units(str(value), HOURS)) is None:
        raise ValueError("this is not a time.\nWrite it as 72h, 14d or 90min.")
    return value


Duration = Annotated[Positive, BeforeValidator(_hours, json_schema_input_type=Positive | str)]
"""Hours. A file may give another unit, as in 14d."""
