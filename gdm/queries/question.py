"""What every analysis starts from: a model, the evidence, and the targets asked about."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gdm.errors import InputError, Problem, listing
from gdm.model.evidence import Evidence, resolve_event
from gdm.model.resolve import resolve
from gdm.model.resolved import Model
from gdm.model.successes import success_caution
from gdm.model.targets import (
    Target,
    default_targets,
    end_states_of,
    find_initiator,
    find_target,
    is_core_damage,
    is_safe,
)
from gdm.model.timeline import as_stated
from gdm.model.unquantified import lacking_numbers
from gdm.schema.event import Event
from gdm.schema.plant import Plant

Tops = str | Sequence[str] | None


class Question(NamedTuple):
    """A plant and an event that fit together, and what is asked about them."""

    model: Model
    evidence: Evidence
    gates: tuple[str, ...]
    """Those to solve: the gates of the targets, and where none was named, those of all sequences."""
    targets: tuple[Target, ...]
    initiator: str | None = None
    """If set, the targets of the event trees are probabilities given this initiator."""

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.model.warnings, *self.evidence.warnings)

    @property
    def tops(self) -> tuple[str, ...]:
        """The targets that are gates or components."""
        return tuple(target.name for target in self.targets if target.kind == "gate")

    @property
    def words(self) -> tuple[str, ...]:
        """The evidence as an analyst would say it."""
        occurred = (f"the initiating event {self.initiator} has occurred",) if self.initiator else ()
        return (*self.evidence.words(self.model), *occurred)

    @property
    def labels(self) -> dict[str, str]:
        """The labels of the components and gates, and of the other targets."""
        trees = {each.path: each.label for each in self.model.sequences}
        trees |= {name: each.label for name, each in self.model.initiators.items()}
        named = {each.name: label for each in self.targets if each.kind != "gate" and (label := trees.get(each.name))}
        return named | dict(self.model.labels)

    def with_sequences(self) -> "Question":
        """The question with every sequence of the plant to be solved too."""
        return self._replace(gates=tuple(dict.fromkeys((*self.gates, *(each.gate for each in self.model.sequences)))))

    def with_warning(self, warning: str) -> "Question":
        return self._replace(evidence=replace(self.evidence, warnings=(*self.evidence.warnings, warning)))


def pose(plant: Plant, event: Event | None = None, *, top: Tops = None, model: str = "gdm") -> Question:
    """`top` names the targets to ask about, in place of the plant's tops and sequences."""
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
    targets = _targets(resolved, top, None)
    question = Question(resolved, evidence, _gates(targets), targets)
    question = question if top else _with_numbers(question.with_sequences())
    if plant.written_for and (caution := success_caution(as_stated(resolved), question.gates, plant.written_for)):
        return question._replace(model=replace(resolved, warnings=(caution, *resolved.warnings)))
    return question


def _with_numbers(question: Question) -> Question:
    """The question without the targets that depend on an unquantified component, if any others are left."""
    lacking = lacking_numbers(question.model)
    gates = tuple(gate for gate in question.gates if gate not in lacking)
    if len(gates) in (0, len(question.gates)):
        return question
    targets = tuple(each for each in question.targets if lacking.isdisjoint(each.gates))
    names = [each.name for each in question.targets if not lacking.isdisjoint(each.gates)]
    for each in question.model.sequences:
        names += filter(None, (each.end_state, each.path)) if each.gate in lacking else ()
    warning = f"there is no result for {listing(dict.fromkeys(names))}: each depends on an event without a probability."
    return question._replace(gates=gates, targets=targets).with_warning(warning)


def _targets(model: Model, top: Tops, initiator: str | None) -> tuple[Target, ...]:
    if asked := [top] if isinstance(top, str) and top else list(top or ()):
        return tuple(dict.fromkeys(find_target(model, name, initiator) for name in asked))
    if initiator is None:
        return tuple(default_targets(model))
    ends = [target for name, target in end_states_of(model, initiator).items() if not is_safe(name)]
    return (
        *(ends or [find_target(model, initiator, initiator)]),
        *(each for each in default_targets(model) if each.kind == "gate"),
    )


def _gates(targets: Sequence[Target]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(gate for target in targets for gate in target.gates))


def pose_given(
    plant: Plant, event: Event | None, *, top: Tops = None, model: str = "gdm", timed: bool = False
) -> Question:
    """As `pose`, for an analysis that is given the event's initiator too, if it has one.

    Unless the analysis is `timed`, it warns that it has no use for the event's exposure time.
    """
    question = pose(plant, event, top=top, model=model)
    if event is not None and event.exposure is not None and not timed:
        question = question.with_warning(
            "the event's exposure time plays no part here. gdm assess and gdm uncertainty use it."
        )
    if event is None or event.initiator is None:
        return question
    initiator = find_initiator(question.model, event.initiator)
    if gate := question.model.initiators[initiator].fault_tree:
        message = f"The initiator {initiator} is modelled by the fault tree {gate}, so only gdm assess can be given it."
        raise InputError(Problem(message, f"Take the initiator out of the event, and ask for --top {initiator}."))
    targets = _targets(question.model, top, initiator)
    return question._replace(gates=_gates(targets), targets=targets, initiator=initiator)


def checked_exposure(model: Model, exposure: float | None) -> float | None:
    """An exposure time in hours, once it is clear that the plant has the frequencies that it needs."""
    if exposure is None:
        return None
    if not 0 < exposure < math.inf:
        raise InputError(Problem(f"The exposure is {exposure:g} hours.", "Give a time above 0, such as 72h."))
    if not model.sequences:
        message = "An exposure time needs the frequencies of end states, and this plant has no event tree."
        remedy = (
            "Add one with the frequency of the demand, such as initiators: {demand: {frequency: 0.1, sequences: "
            f"{{lost: {{failed: [{(*model.tops, 'TOP')[0]}], end_state: core_damage}}}}}}}}; or leave the exposure out."
        )
        raise InputError(Problem(message, remedy))
    ended = [each for each in model.sequences if each.end_state is not None]
    if not ended or any(each.frequency is None for each in ended):
        remedy = "Under initiators, give every initiator a frequency, and sequences an end_state."
        raise InputError(Problem("An exposure time needs the frequencies of end states.", remedy))
    return exposure


def leading_targets(question: Question) -> list[Target]:
    """The question's targets; or else the end states that are not safe, core damage first."""
    ends = [target for name, target in end_states_of(question.model).items() if not is_safe(name)]
    return list(question.targets) or sorted(ends, key=lambda target: not is_core_damage(target.name))


def single_target(question: Question) -> Question:
    """The question about its first target alone, with a warning if there are others."""
    if not (targets := leading_targets(question)):
        remedy = "Name a gate, a sequence as INITIATOR/SEQUENCE, or an initiator with --top."
        raise InputError(Problem("This analysis is of one target, and the plant has no top.", remedy))
    first, *others = targets
    if others:
        names = listing(each.name for each in others)
        question = question.with_warning(f"this is for {first.name} alone. Use --top for {names}.")
    return question._replace(gates=first.gates, targets=(first,))
