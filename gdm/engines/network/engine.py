"""Variable elimination in the pgmpy network, as an `Engine`."""

import math
from dataclasses import dataclass

from gdm.engines.base import Answer, Case, Diagnosis, Options
from gdm.engines.network.queries import DiagnosisQueries, Queries, TargetQueries
from gdm.errors import LimitError
from gdm.model.evidence import Findings
from gdm.model.resolved import Model


@dataclass(frozen=True)
class NetworkEngine:
    """It refuses, before pgmpy is imported, work of more than `most_cost` table entries."""

    name = "network"
    most_cost: float = math.inf

    def solve(self, case: Case, options: Options) -> list[Answer]:
        planned = TargetQueries(case.model, case.findings, case.gates, options.room)
        self._afford(planned.queries)
        return [Answer.exactly(value) for value in planned.run()]

    def diagnose(self, model: Model, findings: Findings, options: Options) -> Diagnosis:
        planned = DiagnosisQueries(model, findings, options.room)
        self._afford(planned.queries)
        return planned.run()

    def _afford(self, queries: Queries) -> None:
        if queries.cost > self.most_cost:
            raise LimitError("The network would take too long.")
