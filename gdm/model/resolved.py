"""The resolved model: what every engine is given.

Every way in which components depend on each other is an `Susceptibility` to a `Shared` event. For a cause, that is
the condition of the General Dependency Model. A lethal shock or a conventional common-cause event is the
special case of strength 1 and fragility 1.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

Number = Any
"""A float; or, in a model resolved for many draws at once, a float or an array with one value a draw."""


class Shared(NamedTuple):
    """An event that reaches several components at once, and is independent of all others of its kind."""

    kind: Literal["condition", "lethal", "common", "shock"]
    """A cause's shared condition X; a lethal shock; a common-cause event; the shock of a binomial group."""
    cause: str | None
    feature: str | None
    """The feature or group. None where a component has the cause to itself."""
    probability: Number
    members: tuple[str, ...]
    judged: bool = True
    """False where the strength was only defaulted."""


class Susceptibility(NamedTuple):
    """One way for a component to fail: the condition is present, and its trial fails."""

    cause: str | None
    """None for what findings on causes do not refer to."""
    shared: int
    """Index in `Model.shared`. That event's probability is `strength` times `condition`."""
    condition: Number
    fragility: Number
    strength: Number


class BasicEvent(NamedTuple):
    """A component, which fails independently or through any of its susceptibilities."""

    independent: Number
    susceptibilities: tuple[Susceptibility, ...] = ()

    @property
    def causes(self) -> list[str]:
        return list(
            dict.fromkeys(susceptibility.cause for susceptibility in self.susceptibilities if susceptibility.cause)
        )

    @property
    def probability(self) -> Number:
        """Of failing, influences aside."""
        total = self.independent
        for susceptibility in self.susceptibilities:
            total = either(total, susceptibility.condition * susceptibility.fragility)
        return total


class LogicGate(NamedTuple):
    """A gate. An `and` of nothing is true, and an `or` of nothing false."""

    kind: Literal["and", "or", "not", "xor", "atleast"]
    inputs: tuple[str, ...]
    least: int = 0


class SiteInfluence(NamedTuple):
    """An influence."""

    probability: Number
    multiplies: Mapping[str, float]

    def scale(self, cause: str | None, present: bool) -> Number:
        """What multiplies the cause's conditions in one state. Its mean over both states is 1."""
        multiplier = self.multiplies.get(cause or "", 1.0)
        return (multiplier if present else 1.0) / (1 - self.probability + self.probability * multiplier)


class AccidentSequence(NamedTuple):
    """A sequence of an event tree, and the gate that is true when it occurs."""

    initiator: str
    name: str
    gate: str
    frequency: Number | None
    """Of the initiator, per year."""
    end_state: str | None


@dataclass(frozen=True)
class Model:
    """A plant with every parameter solved."""

    name: str
    components: Mapping[str, BasicEvent]
    shared: tuple[Shared, ...]
    gates: Mapping[str, LogicGate]
    """Each after its inputs. The gates of sequences have names that no file can hold."""
    tops: tuple[str, ...]
    sequences: tuple[AccidentSequence, ...] = ()
    influences: Mapping[str, SiteInfluence] = field(default_factory=dict)
    groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    kind: str = "gdm"
    warnings: tuple[str, ...] = ()

    def below(self, targets: Iterable[str]) -> set[str]:
        """The targets, and the gates and components that feed them."""
        return reached(self.gates, targets)


def reached(gates: Mapping[str, LogicGate], targets: Iterable[str]) -> set[str]:
    """The targets and all that feeds them, of gates that each stand after their inputs."""
    found = set(targets)
    for name in reversed(list(gates)):
        if name in found:
            found.update(gates[name].inputs)
    return found


def either(first: Number, second: Number) -> Number:
    """Probability of at least one of two independent events, accurate however small.

    >>> either(1e-20, 1e-20)
    2e-20
    """
    return first + second * (1 - first)
