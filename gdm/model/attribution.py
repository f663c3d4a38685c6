"""Which cause a way to fail is put down to, in findings and in a diagnosis.

A lethal shock is its cause, present and responsible, at every component that it reaches. Its `Susceptibility` names
no cause, because it is not the cause's condition: it has no strength to judge, and no influence multiplies it.
"""

from gdm.model.resolved import Model, Susceptibility

_WITH_CAUSES = ("gdm", "pafm")
"""The other models pool the causes."""


def is_lethal_shock(model: Model, susceptibility: Susceptibility) -> bool:
    """Whether this is a component's part in the lethal shock of a cause."""
    return susceptibility.cause is None and cause_of(model, susceptibility) is not None


def cause_of(model: Model, susceptibility: Susceptibility) -> str | None:
    """The cause that a failure through this susceptibility is put down to, if any."""
    if susceptibility.cause is None and model.kind in _WITH_CAUSES:
        return model.shared[susceptibility.shared].cause
    return susceptibility.cause


def causes_of(model: Model, component: str) -> list[str]:
    """The causes that can fail a component, through their conditions or their lethal shocks."""
    causes = (cause_of(model, each) for each in model.components[component].susceptibilities)
    return list(dict.fromkeys(filter(None, causes)))
