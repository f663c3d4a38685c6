"""Alignments: the phases between which a plant divides its time.

Each phase becomes a basic event whose probability is its share of the time, and the phases of one alignment are
mutually exclusive. A top or a sequence then holds in some phase, under that phase's instructions.
"""

from itertools import product
from typing import NamedTuple

from gdm.errors import listing
from gdm.formats.openpsa.definitions import Definition, words_of
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.expressions import parse_number
from gdm.formats.openpsa.formulas import formula_of
from gdm.formats.openpsa.grammar import SETTERS
from gdm.formats.openpsa.walk import Path, Walker

_CLOSE = 1e-4
"""How near to 1 the time fractions must come. SCRAM allows the same."""


class _Phase(NamedTuple):
    event: str
    element: Element


class Alignments:
    """The alignments of one model. Making this adds their events to the draft."""

    def __init__(self, walker: Walker) -> None:
        self._walker, self._draft = walker, walker.draft
        self._setters: dict[str, Definition] = {}
        found = [*walker.definitions.of_kind["alignment"], *walker.definitions.of_kind["mission"]]
        self._phases = [self._add(each) for each in found]
        self._first = found[0].element if found else None

    def _add(self, alignment: Definition) -> list[_Phase]:
        draft, elements = self._draft, alignment.element.content
        shares = [parse_number(each["time-fraction"].strip()) or 0.0 for each in elements]
        if min(shares) <= 0 or abs(sum(shares) - 1) > _CLOSE:
            message = f"{alignment.name}: the time fractions are {listing(e['time-fraction'][:20] for e in elements)}."
            draft.problems.append(alignment.element.problem(message, "Each must be above 0, and they must sum to 1."))
            shares = [1.0] * len(shares)
        for name in {each.name for each in alignment.element.ascent() if each.tag in SETTERS}:
            if (other := self._setters.setdefault(name, alignment)) is not alignment:
                message = f"the alignments {other.name} and {alignment.name} both set {name}."
                draft.problems.append(alignment.element.problem(message, "Solve the model with one of them at a time."))
        phases = [_Phase(draft.new_name(f"{alignment.name}/{each.name}"), each) for each in elements]
        for phase, share in zip(phases, shares, strict=True):
            entry = {
                "label": f"Phase {phase.element.name}",
                **words_of(phase.element),
                "probability": share / sum(shares),
            }
            draft.add("components", phase.event, entry, phase.element)
        if phases[1:]:
            entry = {**alignment.words, "members": [each.event for each in phases]}
            draft.add("exclusive", alignment.name, entry, alignment.element)
        return phases

    def starts(self, names: frozenset[str]) -> list[Path]:
        """A path for each combination of phases. `names` are those of the initiating event and its groups."""
        found = []
        for phases in product(*self._phases):
            path = Path(phases=tuple(each.event for each in phases))
            for phase in phases:
                self._walker.spend(1, phase.element)
                path = self._walker.through(phase.element, path, names)
            found.append(path)
        return found

    def spread(self, tops: list[str]) -> list[str]:
        """Make each top that is a gate its mean over the phases. Gives further tops, for it in each phase."""
        draft, place, added = self._draft, self._first, []
        if place is None:
            return []
        for top in (each for each in tops if each in draft.section("gates")):
            entry, formulas = draft.section("gates")[top], self._walker.formulas
            logic = formulas.add(formula_of(entry), top, place)
            entry["or"] = [
                formulas.add({"and": self._inputs(logic, each, place)}, top, place) for each in self.starts(frozenset())
            ]
            for phase in (each for phases in self._phases for each in phases):
                path = self._walker.through(phase.element, Path(), frozenset())
                added.append(draft.new_name(f"{top} in {phase.element.name}"))
                draft.add("gates", added[-1], {"and": self._inputs(logic, path, place)}, phase.element)
        return added

    def _inputs(self, logic: str, path: Path, place: Element) -> list[str]:
        if path.weight is not None:
            self._draft.problems.append(place.problem("a phase collects an expression.", "Put it in a basic event."))
        own = (name if failed else self._draft.negation(name, place) for name, failed in path.literals)
        return list(dict.fromkeys((*own, self._walker.under(logic, path.changes, place))))

    def warn(self, *, timed: bool) -> None:
        """Say what was assumed. `timed` is whether some probability depends on the mission time."""
        if self._first and timed:
            text = "every phase of {} has the whole mission time. SCRAM gives a phase only its fraction of it."
            self._draft.caution(text, self._first.name, self._first)
        if self._first and self._phases[1:]:
            text = "{} and the other alignments are taken to be independent of each other."
            self._draft.caution(text, self._first.name, self._first)
