"""The figures that a design is judged by: its targets, sequences and end states, each under one name."""

from collections.abc import Callable, Container, Iterable, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

from gdm.engines.base import Answer, Solution
from gdm.model.resolved import Model, Number
from gdm.model.targets import Target, end_states_of
from gdm.queries.question import Question
from gdm.schema.results import Estimate

V = TypeVar("V")
E = TypeVar("E", bound=Estimate)


class Outcomes(NamedTuple, Generic[V]):
    systems: dict[str, V]
    """The targets."""
    sequences: dict[str, V]
    """The probability of each, once its initiator has occurred."""
    end_states: dict[str, V]
    """Per year. One is left out unless all of its sequences were solved and have a frequency."""


def _solved_end_states(model: Model, gates: Container[str]) -> list[Target]:
    """The sum over some of an end state's sequences would be too low, so it is never given under that name."""
    return [target for target in end_states_of(model).values() if all(gate in gates for gate in target.gates)]


def _outcomes(
    model: Model, targets: Iterable[Target], values: Mapping[str, V], total: Callable[[Iterable[tuple[Number, V]]], V]
) -> Outcomes[V]:
    def value_of(target: Target) -> V:
        return total((weight, values[gate]) for gate, weight in target.weights(model).items())

    return Outcomes(
        {target.name: value_of(target) for target in targets},
        {sequence.path: values[sequence.gate] for sequence in model.sequences if sequence.gate in values},
        {target.name: value_of(target) for target in _solved_end_states(model, values)},
    )


def answers_of(question: Question, solution: Solution) -> Outcomes[Answer]:
    """Each outcome with its kind and range."""
    return _outcomes(question.model, question.targets, solution.answers, Answer.total)


def draws_of(model: Model, targets: Iterable[Target], values: Mapping[str, Number]) -> Outcomes[Number]:
    """Each outcome, from probabilities of the gates that are arrays of draws."""
    return _outcomes(model, targets, values, lambda terms: sum((weight * each for weight, each in terms), 0.0))


def estimate_of(kind: type[E], answers: Mapping[str, Answer], per_year: bool = False, **more: Any) -> E:
    """An answer as a result gives it.

    `answers` has it under "value", and may have the figures that stand beside it under the names of their fields.
    """
    answer, baseline = answers["value"], answers.get("baseline")
    fields: dict[str, Any] = {"probability": None, "frequency" if per_year else "probability": answer.value}
    fields |= {key: each.value for key, each in answers.items() if key != "value"}
    if baseline is not None:
        ratio = answer.over(baseline)
        fields |= {"ratio": ratio.value, "ratio_range": ratio.range}
    exact = all(each.exact for each in answers.values())
    return kind(**fields | more, exact=exact, interval=answer.interval, bounds=answer.bounds)


class Figures:
    """The solutions of one question: under "value" as it is asked, and others under the fields that hold them."""

    def __init__(
        self, question: Question, solutions: Mapping[str, Solution], counts: Mapping[str, int] | None = None
    ) -> None:
        self.question, self.solutions, self._counts = question, solutions, counts

    def cut_sets(self, gates: Iterable[str]) -> int | None:
        """How many the gates have together, if they were quantified by their cut sets."""
        return None if self._counts is None else sum(self._counts[gate] for gate in gates)

    def of(self, weights: Mapping[str, float]) -> dict[str, Answer]:
        """A weighted sum of gates, in each solution."""
        return {
            key: Answer.total((weight, solution.answers[gate]) for gate, weight in weights.items())
            for key, solution in self.solutions.items()
        }

    def of_target(self, target: Target) -> dict[str, Answer]:
        return self.of(target.weights(self.question.model))

    def end_states(self) -> dict[str, dict[str, Answer]]:
        """The end states whose sequences were all solved."""
        ends = _solved_end_states(self.question.model, self.solutions["value"].answers)
        return {target.name: self.of_target(target) for target in ends}

    @property
    def seed(self) -> int | None:
        """Set if any of them was sampled."""
        return next((each.seed for each in self.solutions.values() if each.seed is not None), None)

    @property
    def engine(self) -> str:
        """The engine that vouches for least."""
        sampled = (each for each in self.solutions.values() if each.seed is not None)
        return next(sampled, self.solutions["value"]).engine

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(text for each in self.solutions.values() for text in each.warnings))
