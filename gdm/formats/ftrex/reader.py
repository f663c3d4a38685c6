"""From FTREX input files to a plant.

A top that has an initiator as a factor becomes an end state of that name, with one sequence under each of its
initiators. The other tops stay gates.
"""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gdm.errors import InputError, Problem, listing, suggest
from gdm.formats.draft import Draft, check_size, inputs_first, voting
from gdm.formats.ftrex.initiators import Reach
from gdm.formats.ftrex.syntax import NO_VALUE, FtrexInput, SourceGate
from gdm.formats.text import FilePath


def draft_ftrex(paths: Sequence[FilePath], mission_time: float | None = None) -> Draft:
    """The data of the plant that the files describe, not yet validated.

    The files give probabilities, so `mission_time` serves only rates that are added to them later.
    """
    source = FtrexInput(paths)
    draft = Draft(str(paths[0]), [], source.warnings)
    draft.data["name"] = source.title or Path(paths[0]).stem
    draft.data["written_for"] = "FTREX"
    if mission_time:
        draft.data["mission_time"] = mission_time
    _Builder(source, draft).build()
    return draft


def _names(gate: SourceGate) -> list[str]:
    return [each.removeprefix("-") for each in gate.inputs]


class _Builder:
    """Writes the content of the files into a draft."""

    def __init__(self, source: FtrexInput, draft: Draft) -> None:
        self.source, self.draft = source, draft
        inputs = {name: _names(gate) for name, gate in source.gates.items()}
        self.fed = {name: source.gates[gate].place for gate in reversed(inputs) for name in inputs[gate]}
        """For each gate and event that is an input, the first line that uses it."""
        self.gates = {name: source.gates[name] for name in inputs_first(inputs, lambda name: source.gates[name].place)}
        self.tops = source.tops or {name: gate.place for name, gate in source.gates.items() if name not in self.fed}
        self.events = {name: place for name, place in (self.tops | self.fed).items() if name not in self.gates}
        initiators = [name for name, each in source.values.items() if each.is_initiator and name in self.events]
        check_size(len(self.events), "basic events", draft.file)
        check_size(len(initiators), "initiators", draft.file)
        self.reach = Reach(self.gates, initiators)
        self.renamed: dict[str, str] = {}
        """The gates that leave their names to end states."""
        draft.taken.update(self.gates, self.events)

    def build(self) -> None:
        self._check_tops()
        lacking = {name for name in self.events if self._value(name) is None}
        for name, gate in self.gates.items():
            if not lacking.isdisjoint(_names(gate)):
                lacking.add(name)
        if all(name in lacking for name in self.tops):
            names = listing(name for name in self.events if name in lacking)
            raise InputError(
                Problem(f"there is no value for {names}.", "Give each under IMPORT.", file=self.draft.file)
            )
        for name in [name for name in self.tops if name in lacking]:
            self.draft.caution(
                "there is no result for {}: each depends on an event without a value.", name, self.tops.pop(name)
            )
        frequencies = {name: found for name in self.tops if (found := self.reach.factors(name))}
        self.renamed = {name: self.draft.new_name(f"{name} logic") for name in frequencies if name in self.gates}
        for name in sorted(self.events.keys() - lacking):
            self._add_event(name)
        for name, gate in self.source.gates.items():
            if name not in lacking:
                self._add_gate(name, gate)
        self._add_initiators(frequencies)
        self.draft.data["top"] = [self._end_state(name) if name in frequencies else name for name in self.tops]

    def _end_state(self, top: str) -> str:
        return top if top in self.gates else f"{top} frequency"

    def _check_tops(self) -> None:
        if not self.source.tops:
            self.draft.warnings.append(
                f"{self.draft.file}: PROCESS names no top, so each gate that feeds no other is one."
            )
        for name, place in self.tops.items():
            if name not in self.gates and name not in self.fed and name not in self.source.values:
                message = f"PROCESS names {name}, which is no gate or event."
                raise InputError(Problem(message, suggest(name, self.gates), (), *place))
            if self.reach.below(name) and not self.reach.factors(name):
                text = "no single initiator is a factor of {}, so there a frequency counts as a probability."
                self.draft.caution(text, name, place)
            elif len(self.reach.below(name)) > 1:
                text = "initiators occur one at a time, so no cut set of {} has two, and their frequencies add up."
                self.draft.caution(text, name, place)

    def _value(self, name: str) -> float | None:
        found = self.source.values.get(name)
        return None if found is None or found.value == NO_VALUE else found.value

    def _add_event(self, name: str) -> None:
        line = self.source.values[name]
        self.draft.totals[name] = min(line.value, 1.0)
        words = {"description": "Initiating event"} if line.is_initiator else {}
        self.draft.add("components", name, {"probability": self.draft.totals[name], **words}, line.place)

    def _add_gate(self, name: str, gate: SourceGate) -> None:
        if self._value(name) is not None:
            self.draft.caution("IMPORT gives a value to the gate {}, whose logic is used instead.", name, gate.place)
        inputs = [self._named(each) for each in gate.inputs]
        for position, each in enumerate(gate.inputs):
            if each.startswith("-"):
                inputs[position] = self.draft.negation(inputs[position], gate.place)
        self.draft.add("gates", self._named(name), voting(gate.least, inputs), gate.place)

    def _named(self, literal: str) -> str:
        """The name in the plant of a gate or event, without its sign."""
        return self.renamed.get(name := literal.removeprefix("-"), name)

    def _add_initiators(self, frequencies: dict[str, list[str]]) -> None:
        entries: dict[str, dict[str, Any]] = defaultdict(lambda: {"set": {}, "sequences": {}})
        for top, initiators in frequencies.items():
            sequence = {**self._branches(top), "end_state": self._end_state(top)}
            others = dict.fromkeys(self.reach.below(top), False)
            for name in initiators:
                entries[name]["set"] |= others | {name: True}
                entries[name]["sequences"][top] = dict(sequence)
        for name, entry in entries.items():
            self.draft.add(
                "initiators", name, {"frequency": self._value(name), **entry}, self.source.values[name].place
            )

    def _branches(self, top: str) -> dict[str, list[str]]:
        """The failures and successes of a sequence, which CAFTA writes as an AND gate with a complemented input."""
        gate = self.gates.get(top)
        if gate is None or gate.least < len(gate.inputs) or len(set(_names(gate))) < len(gate.inputs):
            return {"failed": [self._named(top)]}
        return {
            key: [self._named(each) for each in gate.inputs if each.startswith("-") == negated]
            for key, negated in (("failed", False), ("succeeded", True))
        }
