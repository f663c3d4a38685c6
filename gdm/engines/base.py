"""How a question is to be solved, and what an engine answers."""

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from gdm.errors import InputError, Problem, suggest

ENGINES = ("auto", "network", "diagram", "sample")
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


class Value(NamedTuple):
    """A probability, and its standard error if it was sampled."""

    probability: float
    error: float | None = None


@dataclass(frozen=True)
class Solution:
    """The probability of each target."""

    values: Mapping[str, Value]
    engine: str
    confirmed_by: str | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Diagnosis:
    """Probabilities given the evidence."""

    components: dict[str, float] = field(default_factory=dict)
    conditions: dict[tuple[str, str], float] = field(default_factory=dict)
    """By component and cause."""
    responsible: dict[tuple[str, str], float] = field(default_factory=dict)
    shared: dict[int, float] = field(default_factory=dict)
    influences: dict[str, float] = field(default_factory=dict)
