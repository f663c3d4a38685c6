"""The probability of any gates, with the findings and without."""

from collections.abc import Iterable

from gdm.engines.base import Answer, Options
from gdm.engines.choice import solve, time_limited
from gdm.model.evidence import Evidence
from gdm.model.resolved import Model
from gdm.model.unquantified import lacking_numbers

_SECONDS = 20.0
"""After this, a gate that is not solved yet gets the best range known."""


def gate_values(
    model: Model, evidence: Evidence, names: Iterable[str], options: Options
) -> dict[str, tuple[Answer, Answer]]:
    """Each one's probability given the evidence, and its baseline. Those that lack numbers are left out."""
    lacking = lacking_numbers(model)
    gates = [name for name in dict.fromkeys(names) if name not in lacking]
    if not gates:
        return {}
    with time_limited(_SECONDS):
        before = solve(model, Evidence(), gates, options.promptly()).answers
    with time_limited(_SECONDS):
        now = solve(model, evidence, gates, options.promptly()).answers if evidence.words(model) else before
    return {name: (now[name], before[name]) for name in gates}


def known_down(evidence: Evidence) -> list[str]:
    """The components that are failed, degraded or out of service."""
    return [*(name for name, state in evidence.certain.states.items() if state), *evidence.degraded]
