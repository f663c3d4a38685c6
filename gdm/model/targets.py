"""What an analysis can be asked about: a gate, a component, a sequence, an initiator or an end state."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from gdm.errors import InputError, Problem, fold, listing, suggest
from gdm.model.labels import name_for
from gdm.model.logic import is_hidden
from gdm.model.resolved import AccidentSequence, Model, Number

TargetKind = Literal["gate", "sequence", "initiator", "end state"]

_SAFE = re.compile(r"(ok|okay|safe|success|successful|no(core)?damage|nocd)(state|shutdown)?-?\d*")
_CORE_DAMAGE = re.compile(r"core[-_ ]?(damage|melt)|^cdf?(?![a-z])", re.IGNORECASE)


def is_safe(end_state: str) -> bool:
    """Whether the name of an end state says that nothing was lost.

    >>> is_safe("OK"), is_safe("no_core_damage"), is_safe("release")
    (True, True, False)
    """
    return _SAFE.fullmatch(fold(end_state)) is not None


def is_core_damage(end_state: str) -> bool:
    """Whether an end state's name says core damage. It decides what results are called, and never their value.

    >>> is_core_damage("CD"), is_core_damage("Core damage"), is_core_damage("outage")
    (True, True, False)
    """
    return _CORE_DAMAGE.search(end_state) is not None and not is_safe(end_state)


def by_concern(end_states: Iterable[str]) -> list[str]:
    """Core damage first, and the safe end states last."""
    return sorted(end_states, key=lambda name: (not is_core_damage(name), is_safe(name)))


class Target(NamedTuple):
    """A sum of gates. For a frequency, each is a sequence and counts as often as its initiator occurs."""

    name: str
    kind: TargetKind
    gates: tuple[str, ...]
    per_year: bool = False

    def weights(self, model: Model) -> dict[str, Number]:
        """What multiplies the probability of each gate."""
        if not self.per_year:
            return dict.fromkeys(self.gates, 1.0)
        frequencies = {sequence.gate: sequence.frequency for sequence in model.sequences}
        return {gate: frequencies[gate] for gate in self.gates}


def _sum_of(name: str, kind: TargetKind, sequences: Sequence[AccidentSequence]) -> Target:
    """A frequency; or, where an initiator has none, a probability given the initiator."""
    return Target(
        name, kind, tuple(each.gate for each in sequences), all(each.frequency is not None for each in sequences)
    )


def end_states_of(model: Model, initiator: str | None = None) -> dict[str, Target]:
    """Each end state whose frequency is known; or, given an initiator, the probability of each that it can lead to."""
    ending = defaultdict(list)
    for sequence in model.sequences:
        if sequence.end_state is not None and initiator in (None, sequence.initiator):
            ending[sequence.end_state].append(sequence)
    targets = {name: _sum_of(name, "end state", sequences) for name, sequences in ending.items()}
    if initiator is not None:
        return {name: target._replace(per_year=False) for name, target in targets.items()}
    return {name: target for name, target in targets.items() if target.per_year}


def default_targets(model: Model) -> list[Target]:
    """The plant's tops; or, in a plant with no top and one end state, that end state."""
    if model.tops or model.top_end_states or len({each.end_state for each in model.sequences} - {None}) != 1:
        known = end_states_of(model) if model.top_end_states else {}
        ends = [known.get(name) or find_target(model, name) for name in model.top_end_states]
        return [*ends, *(Target(name, "gate", (name,)) for name in model.tops)]
    return [target for name, target in end_states_of(model).items() if not _is_node(model, name)]


def _is_node(model: Model, name: str) -> bool:
    added = name in model.copies or name in model.stand_ins or is_hidden(name)
    return (name in model.gates or name in model.components) and not added


def find_initiator(model: Model, text: str) -> str:
    """The initiator that has this name or label. Raises `InputError` if there is none."""
    name = name_for(text, model.initiators, {name: each.label for name, each in model.initiators.items()})
    if name not in model.initiators:
        remedy = suggest(text, model.initiators) if model.initiators else "Add an event tree under initiators."
        raise InputError(Problem(f"There is no initiator {text}.", remedy))
    return name


def find_target(model: Model, text: str, initiator: str | None = None) -> Target:
    """The target that has this name or label. Of several, a gate or component wins, then an end state.

    With an `initiator`, a target of the event trees is a probability given that initiator.
    """
    if _is_node(model, text):
        return Target(text, "gate", (text,))
    nodes = [name for name in (*model.tops, *model.gates, *model.components) if _is_node(model, name)]
    ends = [sequence.end_state for sequence in model.sequences if sequence.end_state]
    labels = {sequence.path: sequence.label for sequence in model.sequences}
    labels |= {name: each.label for name, each in model.initiators.items()}
    known = dict.fromkeys((*ends, *model.initiators, *nodes, *labels))
    name = name_for(text, known, {**labels, **model.labels})
    if name not in known:
        what = "gate or component, and no sequence, initiator or end state," if model.sequences else "gate or component"
        raise InputError(Problem(f"There is no {what} {text}.", suggest(text, known)))
    if _is_node(model, name):
        return Target(name, "gate", (name,))
    kind, sequences = _sequences_of(model, name)
    if initiator is not None:
        if not (own := [each for each in sequences if each.initiator == initiator]):
            message = f"The event has the initiator {initiator}, which cannot lead to {name}."
            raise InputError(Problem(message, "Name another target, or take the initiator out of the event."))
        return _sum_of(name, kind, own)._replace(per_year=False)
    unknown = dict.fromkeys(each.initiator for each in sequences if each.frequency is None)
    if unknown and len({each.initiator for each in sequences}) > 1:
        message = f"The frequency of {name} needs that of {listing(unknown)}."
        raise InputError(Problem(message, "Give every initiator a frequency, or ask about one initiator."))
    return _sum_of(name, kind, sequences)


def _sequences_of(model: Model, name: str) -> tuple[TargetKind, list[AccidentSequence]]:
    """An initiator stands for its sequences that end badly, or with no such end state for those with a failure."""
    if ending := [each for each in model.sequences if each.end_state == name]:
        return "end state", ending
    if own := [each for each in model.sequences if each.initiator == name]:
        if any(each.end_state and not is_safe(each.end_state) for each in own):
            return "initiator", [each for each in own if each.end_state and not is_safe(each.end_state)]
        return "initiator", [each for each in own if each.failed and not each.end_state]
    return "sequence", [each for each in model.sequences if each.path == name][:1]
