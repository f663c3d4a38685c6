"""What every analysis starts from: a model, the evidence, and the gates asked about."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gdm.errors import InputError, Problem, listing, suggest
from gdm.model.evidence import Evidence, resolve_event
from gdm.model.resolve import resolve
from gdm.model.resolved import Model
from gdm.schema.event import Event
from gdm.schema.plant import Plant

Tops = str | Sequence[str] | None


class Question(NamedTuple):
    model: Model
    evidence: Evidence
    targets: tuple[str, ...]
    """The tops, then the gates of the sequences."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.model.warnings, *self.evidence.warnings)

    @property
    def tops(self) -> tuple[str, ...]:
        hidden = {branch.gate for branch in self.model.sequences}
        return tuple(target for target in self.targets if target not in hidden)


def pose(plant: Plant, event: Event | None = None, *, top: Tops = None, model: str = "gdm") -> Question:
    """`top` names gates or components to ask about in place of the plant's tops and sequences."""
    if not isinstance(plant, Plant):
        raise InputError(Problem(f"A plant is needed, not a {type(plant).__name__}.", "Read one with gdm.load(path)."))
    if event is not None and not isinstance(event, Event):
        remedy = "Make one with gdm.Event(...) or gdm.load_event(path)."
        raise InputError(Problem(f"An event is needed, not a {type(event).__name__}.", remedy))
    if model == "gdm":
        resolved = resolve(plant)
        evidence = Evidence() if event is None else resolve_event(resolved, event)
    else:
        from gdm.model.conventional import as_model

        resolved, evidence = as_model(plant, model, event)
    asked = (top,) if isinstance(top, str) else tuple(dict.fromkeys(top or ()))
    for name in asked:
        if name not in plant.gates and name not in resolved.components:
            remedy = suggest(name, [*resolved.tops, *plant.gates, *resolved.components])
            raise InputError(Problem(f"There is no gate or component {name}.", remedy))
    return Question(resolved, evidence, asked or (*resolved.tops, *(branch.gate for branch in resolved.sequences)))


def single_top(question: Question) -> Question:
    """For an analysis of one gate: the first top, with a warning if there are others."""
    model, tops = question.model, question.tops
    if not tops:
        raise InputError(Problem("This analysis is of one gate, and the plant has no top.", "Name a gate with --top."))
    if len(tops) > 1:
        warning = f"this is for {tops[0]} alone. Use --top for {listing(tops[1:])}."
        model = replace(model, warnings=(*model.warnings, warning))
    return Question(model, question.evidence, tops[:1])
