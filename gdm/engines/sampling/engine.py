"""The sampler, as an `Engine`."""

from dataclasses import dataclass

from gdm.engines.base import Answer, Case, Diagnosis, Options
from gdm.errors import LimitError
from gdm.model.evidence import Findings
from gdm.model.resolved import Model


@dataclass(frozen=True)
class SamplingEngine:
    """Draws the widely shared conditions, and solves all else exactly."""

    name = "sample"

    def solve(self, case: Case, options: Options) -> list[Answer]:
        from gdm.engines.sampling.sampler import sample

        return sample(case.model, case.findings, case.gates, options, case.stream)

    def diagnose(self, model: Model, findings: Findings, options: Options) -> Diagnosis:
        raise LimitError("The sampler gives no diagnosis.")
