"""Numbers as a plant may give them: plain, uncertain, or as a rate."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    SerializerFunctionWrapHandler,
    Tag,
    model_serializer,
    model_validator,
)

from gdm.errors import fold, listing, suggest
from gdm.schema.base import Frozen, Name
from gdm.schema.library import FACTORS, FIGURES

Fraction = Annotated[float, Field(ge=0, le=1, allow_inf_nan=False)]
NonNegative = Annotated[float, Field(ge=0, le=1e100, allow_inf_nan=False)]
Positive = Annotated[float, Field(gt=0, le=1e100, allow_inf_nan=False)]

Z_ERROR_FACTOR = 1.6448536269514722
"""The 95th percentile of the standard normal distribution: an error factor is exp(this × σ)."""


HOURS_A_YEAR = 8760.0
HOURS = {"": 1.0, "s": 1 / 3600, "min": 1 / 60, "h": 1.0, "d": 24.0, "w": 168.0, "y": HOURS_A_YEAR} | {
    f"{word}{plural}": hours
    for word, hours in (("hour", 1.0), ("day", 24.0), ("week", 168.0), ("month", 730.0), ("year", HOURS_A_YEAR))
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

Delay = Annotated[NonNegative, BeforeValidator(_hours, json_schema_input_type=NonNegative | str)]
"""The same, where 0 is allowed."""


class Lognormal(Frozen):
    """A lognormal distribution. The error factor is its 95th percentile over its median."""

    mean: Positive
    error_factor: Annotated[float, Field(ge=1, le=1e6)]


def _listed(name: object, entries: Mapping[str, object], what: str) -> str:
    """The library's spelling of a name."""
    if found := next((each for each in entries if fold(each) == fold(str(name)[:500])), None):
        return found
    raise ValueError(f"the library has no {what} {str(name)[:80]}.\n{suggest(str(name), entries)} See gdm library.")


class Distribution(Frozen):
    """An uncertain number. Give one of the keys."""

    beta: tuple[Positive, Positive] | None = None
    uniform: tuple[NonNegative, NonNegative] | None = Field(None, description="[low, high]")
    lognormal: Lognormal | None = None
    gamma: tuple[Positive, Positive] | None = Field(None, description="[shape, rate], for rates and frequencies")
    histogram: Annotated[tuple[tuple[NonNegative, NonNegative, NonNegative], ...], Field(min_length=1)] | None = Field(
        None, description="[low, high, weight] of each bin"
    )
    library: Name | None = Field(None, description="A published distribution, by its name in gdm library")

    @model_validator(mode="before")
    @classmethod
    def _from_library(cls, data: Any) -> Any:
        if not isinstance(data, Mapping) or data.get("library") is None:
            return data
        if any(value is not None for key, value in data.items() if key in cls.model_fields and key != "library"):
            raise ValueError("this has numbers of its own, and names the library too.\nKeep one or the other.")
        name = _listed(data["library"], FIGURES, "figure")
        return {**data, "library": name, FIGURES[name].kind: FIGURES[name].parameters}

    @model_serializer(mode="wrap")
    def _by_name(self, handler: SerializerFunctionWrapHandler) -> dict[str, Any]:
        """A published distribution is written by its name alone, and any other without that key."""
        keys = {"library"} if self.library else {"beta", "uniform", "lognormal", "gamma"}
        return {key: value for key, value in handler(self).items() if key in keys or (key == "histogram" and value)}

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if sum(kind is not None for kind in (self.beta, self.uniform, self.lognormal, self.gamma, self.histogram)) != 1:
            raise ValueError(
                "this is not one distribution.\nGive one of beta, uniform, lognormal, gamma and histogram."
            )
        if (bins := self.histogram) and (any(low > high for low, high, _ in bins) or not any(each[2] for each in bins)):
            raise ValueError(
                "this is not a histogram.\nWrite [low, high, weight] for each bin, with some weight above 0."
            )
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
        if bins := self.histogram:
            return sum((low + high) / 2 * weight for low, high, weight in bins) / sum(each[2] for each in bins)
        assert self.lognormal
        return self.lognormal.mean


def _kind(value: Any) -> str:
    if isinstance(value, Rate) or (isinstance(value, Mapping) and "rate" in value):
        return "<rate>"
    if isinstance(value, Tabulated) or (isinstance(value, Mapping) and "over_time" in value):
        return "<table>"
    return "<distribution>" if isinstance(value, Distribution | Mapping) else "<number>"


def published_per(value: object, unit: str) -> Any:
    """Refuse a figure of the library that is for something else than each demand, hour or year, as `unit` says."""
    if isinstance(value, Distribution) and value.library and (per := FIGURES[value.library].per) != unit:
        fitting = listing((name for name, figure in FIGURES.items() if figure.per == unit), 3)
        raise ValueError(f"{value.library} is given for each {per}, not each {unit}.\nName one such as {fitting}.")
    return value


def _hourly_is_rate(value: Any) -> Any:
    """A probability may name an hourly figure of the library as it names any other."""
    name = fold(str(value.get("library"))[:500]) if isinstance(value, Mapping) and "library" in value else None
    hourly = name and any(fold(each) == name and figure.per == "hour" for each, figure in FIGURES.items())
    return {"rate": value} if hourly else value


def _within_one(value: Distribution) -> Distribution:
    published_per(value, "demand")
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


Share = Annotated[_Number | _Uncertain, _NO_RATE]
"""A conditional probability, such as a strength or a fragility, which does not grow with time."""

_OF_TESTS = (
    "first_test",
    "coverage",
    "overhaul_interval",
    "test_duration",
    "available_in_test",
    "rate_in_test",
    "failure_at_test",
    "failure_at_restart",
)


class Rate(Frozen):
    """Failures per hour: while running, in standby between tests, or under monitoring.

    By itself, a rate gives the probability 1 − exp(−rate · mission_time).
    """

    rate: Annotated[Amount, AfterValidator(lambda value: published_per(value, "hour"))]
    mission_time: Duration | None = Field(None, description="How long it must run, in place of the plant's time")
    on_demand: Share | None = Field(None, description="Probability of failing on the demand itself, besides")
    repair_time: Duration | None = Field(None, description="Mean time to repair, once the failure is known")
    failed_at_start: Fraction | None = Field(None, description="For a monitored item, in an average over the mission")
    test_interval: Duration | None = Field(None, description="Time between the tests that reveal a failure")
    first_test: Delay | None = Field(None, description="Time of the first test, which staggers it against others")
    coverage: Share | None = Field(None, description="Share of the failures that a test finds")
    overhaul_interval: Duration | None = Field(None, description="What the tests do not cover is found this often")
    test_duration: Duration | None = None
    available_in_test: bool | None = Field(None, description="Whether it can still serve while it is tested")
    rate_in_test: NonNegative | None = Field(None, description="Failures per hour of test, if that differs")
    failure_at_test: Fraction | None = Field(None, description="Probability that a test fails it")
    failure_at_restart: Fraction | None = Field(None, description="Probability that a repair leaves it failed")

    @model_validator(mode="before")
    @classmethod
    def _other_spelling(cls, data: Any) -> Any:
        if isinstance(data, Mapping) and "probability" in data and "on_demand" not in data:
            return {"on_demand" if key == "probability" else key: value for key, value in data.items()}
        return data

    @model_serializer(mode="wrap")
    def _as_given(self, handler: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in handler(self).items() if value is not None}

    @model_validator(mode="after")
    def _keys_fit_together(self) -> Self:
        if self.test_interval is None and (idle := [key for key in _OF_TESTS if getattr(self, key) is not None]):
            raise ValueError(f"{listing(idle)} would not be used.\nAdd a test_interval.")
        if self.mission_time and self.varies:
            raise ValueError(
                "mission_time is for a running failure, which no test or repair ends.\n"
                "Make the running failure and the failure in standby two components."
            )
        if self.failed_at_start is not None and (self.test_interval or not self.repair_time):
            raise ValueError("failed_at_start is for a monitored item.\nGive a repair_time, and no test_interval.")
        if self.test_duration is None and (self.available_in_test is not None or self.rate_in_test is not None):
            raise ValueError("a test that takes no time has no availability or rate of its own.\nAdd a test_duration.")
        if (self.test_duration or 0) > (self.test_interval or 0):
            raise ValueError("the test lasts longer than the time between tests.\nCheck the units of both.")
        if self.overhaul_interval and (self.coverage is None or self.overhaul_interval < (self.test_interval or 0)):
            raise ValueError(
                "an overhaul finds what the tests do not cover.\n"
                "Give a coverage, and an overhaul_interval of at least the test_interval."
            )
        return self

    @property
    def varies(self) -> bool:
        """Whether it has tests or repair, so that results are averages over time."""
        return bool(self.test_interval or self.repair_time)


class Tabulated(Frozen):
    """A probability that follows a table, in straight lines between its points."""

    over_time: Annotated[tuple[tuple[NonNegative, Fraction], ...], Field(min_length=2, max_length=20_000)] = Field(
        description="[hours, probability] from 0 hours on. A time that stands twice is a jump"
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        times = [time for time, _ in self.over_time]
        if times[0] or times != sorted(times):
            raise ValueError("these times do not rise from 0.\nList [hours, probability] in order, from 0 hours on.")
        return self


Probability = Annotated[
    _Number | _Uncertain | Annotated[Rate, Tag("<rate>")] | Annotated[Tabulated, Tag("<table>")],
    Discriminator(_kind),
    BeforeValidator(_hourly_is_rate),
]
"""A probability per mission."""

Frequency = Annotated[Amount, AfterValidator(lambda value: published_per(value, "year"))]
"""Events per year."""


def _is_word(value: Any) -> bool:
    """Text with a digit is meant as a number."""
    return isinstance(value, str) and bool(value.strip()) and not re.search(r"\d|^\W*(nan|inf)", value.lower())


Strength = Annotated[
    _Number | _Uncertain | Annotated[Literal["fit"], Tag("<word>")],
    Discriminator(
        lambda value: "<word>" if _is_word(value) and fold(value).startswith("fi") else _kind(value),
        custom_error_type="no_rate",
        custom_error_message="a rate cannot stand here",
    ),
]
"""A judgement, or `fit` for the classes that the counts of triple and larger failures call for."""


class UncertainFactors(Frozen):
    """Alpha factors with a Dirichlet distribution. Give one of the keys."""

    dirichlet: Annotated[tuple[Positive, ...], Field(min_length=2)] | None = Field(
        None, description="One for each order"
    )
    library: Annotated[Name, AfterValidator(lambda name: _listed(name, FACTORS, "alpha factors for"))] | None = Field(
        None, description="Published factors, by their name in gdm library"
    )

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.dirichlet is None) == (self.library is None):
            raise ValueError("this is not one set of factors.\nGive a list, generic, or one of dirichlet and library.")
        return self


Factors = Annotated[
    Annotated[tuple[Share, ...], Tag("<list>")]
    | Annotated[Literal["generic"], Tag("<word>")]
    | Annotated[UncertainFactors, Tag("<distribution>")],
    Discriminator(
        lambda value: (
            "<word>"
            if _is_word(value)
            else "<distribution>"
            if isinstance(value, UncertainFactors | Mapping)
            else "<list>"
        )
    ),
]

Shares = Annotated[
    Annotated[Literal["generic"], Tag("<word>")] | Annotated[dict[Name, Share], Field(min_length=1), Tag("<shares>")],
    Discriminator(lambda value: "<word>" if isinstance(value, str) else "<shares>"),
]
"""By cause, its share of a group's failures."""

Value = float | Distribution | Rate | Tabulated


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
