"""The sweep over a decision diagram, as an `Engine`."""

from dataclasses import dataclass

from gdm.engines.base import Answer, Case, Diagnosis, Options
from gdm.engines.diagram import diagnosis, exact
from gdm.engines.diagram.search import MOST_COST
from gdm.model.evidence import Findings
from gdm.model.resolved import Model


@dataclass(frozen=True)
class DiagramEngine:
    """The exact engine for any size. It refuses a sweep of more than `most_cost` multiplications."""

    name = "diagram"
    most_cost: float = MOST_COST

    def solve(self, case: Case, options: Options) -> list[Answer]:
        return [Answer.exactly(value) for value in exact.probabilities(case, options, self.most_cost)[:, 0].tolist()]

    def diagnose(self, model: Model, findings: Findings, options: Options) -> Diagnosis:
        return diagnosis.diagnose(model, findings, options, self.most_cost)
