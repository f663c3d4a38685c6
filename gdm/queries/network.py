"""The plant as a pgmpy network, for the analyst's own queries."""

from dataclasses import dataclass
from typing import Any

from gdm.engines.choice import describe, pgmpy_network
from gdm.queries.export import for_other_programs
from gdm.queries.question import pose
from gdm.schema.plant import Plant


@dataclass(frozen=True)
class CompiledNetwork:
    """A plant's Bayesian network. Components and gates keep their names, and have the states `no` and `yes`.

    Examples:
        >>> import gdm
        >>> compile_network(gdm.example("two-diesels")).evidence["V[A, MH]"]
        'yes'
    """

    model: Any
    """A pgmpy `DiscreteBayesianNetwork`."""
    evidence: dict[str, str]
    """Every query must be given this. Without it the control nodes are not exclusive, and results are far too low."""
    warnings: tuple[str, ...] = ()
    """What a reader of any result from this network must know."""


def compile_network(plant: Plant, *, full: bool = True, model: str = "gdm") -> CompiledNetwork:
    """Build the General Dependency Model of a plant as a pgmpy Bayesian network (O'Connor 2013, chapter 7).

    Each cause and feature has a root `X[cause, feature]`. Each component and cause has the control nodes `N[component,
    cause]`, `I[…]`, `L[…]`, `V[…]` and `C[…]`. Every V must be observed, and each scales the joint distribution by
    about Q/2, so that from about a hundred of them pgmpy returns NaN. pgmpy does not refuse impossible evidence, as
    `assess` does.

    Args:
        plant: The plant, as `load` or `example` gives it.
        full: Whether to keep the nodes N, I, L and V. Without them the network gives the same answers, and needs no
            evidence.
        model: `"gdm"`, or a conventional model, as for `quantify`.

    Returns:
        The network, with the evidence that every query of it must be given.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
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
