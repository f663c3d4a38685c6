"""The plant as a pgmpy network, for the analyst's own queries."""

from dataclasses import dataclass
from typing import Any

from gdm.engines.choice import describe, pgmpy_network
from gdm.queries.export import for_other_programs
from gdm.queries.question import pose
from gdm.schema.plant import Plant


@dataclass(frozen=True)
class CompiledNetwork:
    """Components and gates keep their names, and have the states no and yes."""

    model: Any
    """A pgmpy `DiscreteBayesianNetwork`."""
    evidence: dict[str, str]
    """Every query must be given this. Without it the control nodes are not exclusive, and results are far too low."""
    warnings: tuple[str, ...] = ()


def compile_network(plant: Plant, *, full: bool = True, model: str = "gdm") -> CompiledNetwork:
    """The General Dependency Model of a plant as a Bayesian network.

    Each (cause, feature) has a root `X[cause, feature]`, and each (component, cause) the control nodes
    `N[component, cause]`, `I[…]`, `L[…]`, `V[…]` and `C[…]`. Every V must be observed, and scales the joint
    distribution by about Q/2: from about a hundred of them pgmpy returns NaN. `full=False` sums out N, I, L and
    V, which gives the same answers and needs no evidence. pgmpy does not refuse impossible evidence; `assess` does.

    >>> import gdm
    >>> from pgmpy.inference import VariableElimination
    >>> net = compile_network(gdm.example("two-diesels"))
    >>> f"{VariableElimination(net.model).query(['no_power'], net.evidence).get_value(no_power='yes'):.3e}"
    '1.440e-04'
    """
    question = pose(plant, model=model)
    question.model.check_quantified(question.model.components)
    resolved = for_other_programs(question)
    nodes, evidence = describe(resolved, full)
    return CompiledNetwork(pgmpy_network(nodes), dict(evidence), resolved.warnings)
