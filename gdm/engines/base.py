"""What every engine is given, and what it answers."""

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from enum import IntEnum
from typing import NamedTuple, Protocol

from gdm.errors import InputError, Problem, suggest
from gdm.model.evidence import Findings
from gdm.model.resolved import Model

ENGINES = ("auto", "quick", "network", "diagram", "sample")
METHODS = ("mcub", "rare-event")
"""Those of the cut-set programs."""
PRECISION = 0.01
MAX_MEMORY = 2e9
Z95 = 1.959964
"""Standard errors on each side of a 95% interval."""
_RESIDENT = 2e8
"""What the interpreter, its libraries and the plant itself are allowed."""


@dataclass(frozen=True)
class Options:
    """`precision` is the relative half-width of a sampled 95% interval, and `max_memory` is in bytes."""

    engine: str = "auto"
    seed: int = 0
    precision: float = PRECISION
    max_memory: float = MAX_MEMORY
    scheduler: str | None = None

    def promptly(self) -> "Options":
        """These options without pgmpy's confirmation, which would take most of the time of a page or a picture."""
        return replace(self, engine="quick") if self.engine == "auto" else self

    def __post_init__(self) -> None:
        problems = []
        if self.engine not in ENGINES:
            problems.append(Problem(f"There is no engine {self.engine}.", suggest(self.engine, ENGINES)))
        if self.seed < 0:
            problems.append(Problem(f"The seed is {self.seed}.", "Give a whole number from 0 up."))
        if not 1e-5 <= self.precision <= 0.5:
            remedy = "Give a fraction from 0.00001 to 0.5; 0.01 asks for an interval of ±1%."
            problems.append(Problem(f"The precision is {self.precision:g}.", remedy))
        if not 0 < self.max_memory < math.inf:
            problems.append(Problem(f"The memory limit is {self.max_memory:g} bytes.", "Give a size such as 2GB."))
        if problems:
            raise InputError(*problems)

    @property
    def room(self) -> float:
        """The bytes that an engine may allocate."""
        return min(max(self.max_memory - _RESIDENT, self.max_memory / 10), _address_space() / 4)


def _address_space() -> float:
    """The limit set by `ulimit -v`. oxidd aborts the process when it cannot allocate, so this is not left to chance."""
    if sys.platform == "win32":
        return math.inf
    import resource

    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    return math.inf if limit == resource.RLIM_INFINITY else limit


class Kind(IntEnum):
    """How far an answer can be relied on. A sum has the last kind that any of its terms has."""

    EXACT = 0
    BOUNDED = 1
    """The true value lies in the range for certain, and the answer is its high end."""
    SAMPLED = 2
    """The range is a 95% interval."""
    APPROXIMATE = 3
    """By a method that gives no range."""


class Answer(NamedTuple):
    """A probability or frequency, with its kind and its range. Both ends of an exact answer's range are its value."""

    value: float
    kind: Kind
    low: float
    high: float

    @staticmethod
    def exactly(value: float) -> "Answer":
        return Answer(value, Kind.EXACT, value, value)

    @staticmethod
    def between(low: float, high: float) -> "Answer":
        return Answer(high, Kind.BOUNDED, low, high)

    @staticmethod
    def sampled(probability: float, error: float) -> "Answer":
        """A sampled answer, from an estimate and its standard error."""
        low, high = max(probability - Z95 * error, 0.0), min(probability + Z95 * error, 1.0)
        return Answer(probability, Kind.SAMPLED, low, high)

    @staticmethod
    def total(terms: Iterable[tuple[float, "Answer"]], most: float = math.inf) -> "Answer":
        """The sum of answers, each times a weight that is not negative, and held to at most `most`.

        The ranges are added end to end, since the errors of sampled terms need not be independent.

        >>> Answer.total([(2, Answer.exactly(1.0)), (1, Answer.between(0.25, 0.5))]).bounds
        (2.25, 2.5)
        """
        weighted = [(weight * each.value, weight * each.low, weight * each.high, each.kind) for weight, each in terms]
        value, low, high = (min(math.fsum([term[column] for term in weighted]), most) for column in range(3))
        return Answer(value, max((term[3] for term in weighted), default=Kind.EXACT), low, high)

    @property
    def exact(self) -> bool:
        return self.kind == Kind.EXACT

    @property
    def bounds(self) -> tuple[float, float] | None:
        return (self.low, self.high) if self.kind == Kind.BOUNDED else None

    @property
    def interval(self) -> tuple[float, float] | None:
        return (self.low, self.high) if self.kind == Kind.SAMPLED else None

    @property
    def range(self) -> tuple[float, float] | None:
        return self.bounds or self.interval

    def minus(self, other: "Answer") -> "Answer":
        """The difference. Its high end is this answer's high end less the other's low end."""
        return self._with(other, self.value - other.value, self.low - other.high, self.high - other.low)

    def over(self, other: "Answer") -> "Answer":
        """The ratio. Its high end is this answer's high end over the other's low end."""
        return self._with(
            other, *map(quotient, (self.value, self.low, self.high), (other.value, other.high, other.low))
        )

    def _with(self, other: "Answer", value: float, low: float, high: float) -> "Answer":
        kind = max(self.kind, other.kind)
        return Answer(high if kind == Kind.BOUNDED else value, kind, low, high)


def quotient(value: float, reference: float) -> float:
    """A ratio that is 1 where both are 0."""
    return value / reference if reference else math.inf if value else 1.0


@dataclass(frozen=True)
class Solution:
    """The probability of each gate or component that was asked about."""

    answers: Mapping[str, Answer]
    engine: str
    """Of those that took part, the one that vouches for least."""
    confirmed_by: str | None = None
    warnings: tuple[str, ...] = ()
    seed: int | None = None
    """Set when the sampler took part."""

    @property
    def exact(self) -> bool:
        return all(answer.exact for answer in self.answers.values())


class Effects(NamedTuple):
    """The value of a target when one component is set failed, set working and observed failed.

    The two differences are not found by subtraction, so they keep their precision however small they are.
    """

    failed: float
    working: float
    observed: float
    """NaN for a component that cannot fail."""
    difference: float
    """The value with it failed, less that with it working."""
    saved: float
    """The value as it is, less that with it working."""


class CutSetQuery(NamedTuple):
    """Asks for the likeliest minimal cut sets of any of the gates: `most` of them, within the two limits."""

    gates: tuple[str, ...]
    most: int
    max_order: int | None
    cutoff: float
    most_nodes: int | None = None
    """If set, only the likeliest part of a diagram with more nodes is searched, and its sets are not counted."""


class RankedCutSets(NamedTuple):
    """The answer to a `CutSetQuery`."""

    sets: list[tuple[tuple[str, ...], float, float]]
    """The members of each, the probability that they all fail, and the product of their separate probabilities."""
    total: int | None
    complete: bool
    unlisted_at_most: float
    negations: bool
    unsearched: float = 0.0
    """A bound on the probability of any set that `most_nodes` kept out of the search."""
    exact: bool = True
    """False where only a part of the tree was searched, with no bound on what lies outside it."""


class CutSetTotals(NamedTuple):
    """What the cut-set method gives for one gate. Probabilities are by the name of each of `METHODS`."""

    sets: int
    """How many reach the cut-off."""
    truncated: dict[str, float]
    untruncated: dict[str, float]
    union: float | None
    """The exact probability that any cut set occurs, if it was asked for and could be had."""


class Case(NamedTuple):
    """The unit of solving: gates that are solved together, under their boundary conditions and one run of findings."""

    model: Model
    """The part of the plant that bears on them, with the boundary conditions in its logic."""
    findings: Findings
    gates: tuple[str, ...]
    stream: int = 0
    """Tells the cases of one question apart, so that each draws its own random numbers."""


@dataclass(frozen=True)
class Diagnosis:
    """Probabilities given the evidence."""

    components: dict[str, float] = field(default_factory=dict)
    conditions: dict[tuple[str, str], float] = field(default_factory=dict)
    """By component and cause."""
    responsible: dict[tuple[str, str], float] = field(default_factory=dict)
    shared: dict[int, float] = field(default_factory=dict)
    influences: dict[str, float] = field(default_factory=dict)
    any_class: dict[int, float] = field(default_factory=dict)
    """For a shared condition that has several classes, by the first of them."""

    @staticmethod
    def mixed(parts: Sequence[tuple[float, "Diagnosis"]]) -> "Diagnosis":
        """The weighted mean of several, whose weights sum to 1."""
        if len(parts) == 1:
            return parts[0][1]
        whole = Diagnosis()
        for weight, found in parts:
            for part in fields(Diagnosis):
                total = getattr(whole, part.name)
                for key, value in getattr(found, part.name).items():
                    total[key] = min(total.get(key, 0.0) + weight * value, 1.0)
        return whole

    def of_feature(self, event: int) -> float:
        """The probability that a shared event occurs, in any of its classes if it is the first of several."""
        return self.any_class.get(event, self.shared[event])


class Engine(Protocol):
    """A method of solving. It raises `LimitError` for what is beyond it, and `choice` then decides what follows."""

    @property
    def name(self) -> str: ...

    def solve(self, case: Case, options: Options) -> list[Answer]:
        """The probability of each of the case's gates, given its findings."""

    def diagnose(self, model: Model, findings: Findings, options: Options) -> Diagnosis:
        """The probability of every component, condition and influence, given the findings."""
