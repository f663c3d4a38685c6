"""Variable elimination in the pgmpy network, as an `Engine`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, TypeVar

from gdm.engines.base import Answer, Case, Diagnosis, Options
from gdm.engines.network.queries import DiagnosisQueries, Queries, TargetQueries
from gdm.errors import LimitError
from gdm.model.evidence import Findings
from gdm.model.resolved import Model
from gdm.model.timeline import at_moment

R = TypeVar("R", covariant=True)


class _Planned(Protocol[R]):
    queries: Queries

    def run(self) -> tuple[R, float]: ...


@dataclass(frozen=True)
class NetworkEngine:
    """The engine for small plants. It refuses more than `most_cost` table entries before pgmpy is imported."""

    name = "network"
    most_cost: float = math.inf

    def solve(self, case: Case, options: Options) -> list[Answer]:
        found = self._weighed(case.model, lambda model: TargetQueries(model, case.findings, case.gates, options.room))
        return [
            Answer.exactly(min(math.fsum(weight * values[place] for weight, values in found), 1.0))
            for place in range(len(case.gates))
        ]

    def diagnose(self, model: Model, findings: Findings, options: Options) -> Diagnosis:
        return Diagnosis.mixed(self._weighed(model, lambda each: DiagnosisQueries(each, findings, options.room)))

    def _weighed(self, model: Model, plan: Callable[[Model], _Planned[R]]) -> list[tuple[float, R]]:
        """The result at each moment of the model's timeline, with the moment's probability given the evidence."""
        weights, found = model.timeline.weights.tolist() if model.timeline else [1.0], []
        for moment, weight in enumerate(weights):
            planned = plan(at_moment(model, moment) if model.timeline else model)
            if planned.queries.cost * len(weights) > self.most_cost:
                raise LimitError("The network would take too long.")
            result, evidence = planned.run()
            found.append((weight * evidence, result))
        whole = math.fsum(weight for weight, _ in found)
        return [(weight / whole, result) for weight, result in found]
