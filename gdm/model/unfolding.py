"""Large groups and exclusive events, which no engine takes as they are, in the forms that the engines do take."""

from gdm.model import exclusive, large_groups
from gdm.model.evidence import Findings
from gdm.model.resolved import Model


def unfolded(model: Model, findings: Findings) -> Model:
    """The model with the same probabilities given the findings, in which they are gates over independent events."""
    return exclusive.unfolded(large_groups.unfolded(model, findings), findings)


def apart(model: Model, findings: Findings) -> Model:
    """The model with each of their members independent, at its probability given the findings."""
    return exclusive.apart(large_groups.apart(model, findings), findings)


def unfolded_members(model: Model) -> list[str]:
    """The components that `unfolded` may turn into gates."""
    return [name for each in model.large_groups for name in each.alone] + [
        name for each in model.exclusive for name in each.chances
    ]
