"""Finding out whether evidence is impossible, and which findings make it so."""

from gdm.engines.core.state import draw_count, state_of
from gdm.errors import ImpossibleEvidenceError, Problem, listing
from gdm.model.evidence import Findings
from gdm.model.resolved import Model


def check_possible(model: Model, findings: Findings, draws: range | None = None) -> None:
    """Raise `ImpossibleEvidenceError`, naming findings that conflict and of which none can be left out."""
    parts = findings.single()
    if not parts or state_of(model, findings, draws).possible:
        return
    start, size = 0, max(len(parts) // 2, 1)
    while start < len(parts) or size > 1:
        if start >= len(parts):
            start, size = 0, size // 2
        rest = parts[:start] + parts[start + size :]
        if state_of(model, Findings.join(rest), draws).possible:
            start += size
        else:
            parts = rest
    words = listing(Findings.join(parts).words(model), 12)
    claim = "These findings cannot all be true" if len(parts) > 1 else "This finding has probability 0"
    scope = (
        "in some of the cases tried"
        if draw_count(model) > 1
        else "of this plant"
        if len(parts) > 1
        else "in this plant"
    )
    remedy = "Check the findings. If they are right, the plant lacks a way for this to happen: add the cause."
    raise ImpossibleEvidenceError(Problem(f"{claim} {scope}: {words}.", remedy))
