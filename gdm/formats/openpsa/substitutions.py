"""Substitutions: delete terms, recovery rules and exchange events.

One without a source is a constraint, which the format reads as "the hypothesis implies the target". Each top and
sequence then counts only while no constraint is broken. One with a source edits minimal cut sets, so the logic that it
bears on is replaced by its edited cut sets.
"""

from collections.abc import Iterable, Mapping
from itertools import combinations, product
from typing import Any, NamedTuple

from gdm.errors import InputError, LimitError
from gdm.formats.draft import inputs_first
from gdm.formats.openpsa.definitions import Definition
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.formulas import Formulas, GateData, formula_of, inputs_of
from gdm.formats.openpsa.grammar import truth

MOST_STEPS = 2_000_000
"""Cut sets formed and compared, in the whole model."""

_Sets = list[frozenset[str]]
_Settings = Mapping[str, bool | float]


class _Edit(NamedTuple):
    """A cut set that holds any set of the hypothesis loses the source, and gains the target."""

    hypothesis: _Sets
    source: frozenset[str]
    target: str | bool


class Substitutions:
    """The substitutions of one model."""

    def __init__(self, formulas: Formulas) -> None:
        self._formulas, self._draft, self._steps = formulas, formulas.draft, 0
        self._edits: list[_Edit] = []
        self._broken: list[str] = []
        found = formulas.definitions.of_kind["substitution"]
        self._place: Any = found[0].element if found else None
        for each in found:
            self._add(each)

    def _add(self, substitution: Definition) -> None:
        formulas, draft, place, scope = self._formulas, self._draft, substitution.element, substitution.scope.path
        hypothesis, *sources, (result,) = (each.children for each in place.content)
        target = formulas.event(result, scope) if result.tag == "basic-event" else truth(result)
        draft.add("gates", name := draft.new_name(substitution.name), entry := substitution.words, place)
        entry |= formulas.gate(hypothesis[0], name, scope)
        if sources:
            source = frozenset(formulas.event(each, scope) for each in sources[0])
            self._edits.append(_Edit(self._cut_sets([name], {}), source, target))
            text = "the logic is replaced by its minimal cut sets, as edited by {}."
            draft.caution(text, substitution.name, place)
        elif target is not True:
            if target:
                entry["and"] = [formulas.add(formula_of(entry), name, place), draft.negation(target, place)]
            entry["impossible"] = True
            self._broken.append(name)
            text = "the states that are ruled out by {} are left out, and their probability with them, as in SCRAM."
            draft.caution(text, substitution.name, place)

    def apply(self, tops: Iterable[str]) -> None:
        """Rewrite the tops that are gates, and every sequence."""
        draft, gates = self._draft, self._draft.section("gates")
        for top in (each for each in tops if each in gates) if self._place else ():
            edited = self._edited([top], {}, top)
            if edited or self._broken:
                usual = formula_of(gates[top])
                logic = edited or self._formulas.add(usual, top, self._place)
                gates[top]["and"] = [logic, *(draft.negation(each, self._place) for each in self._broken)]
        for name, initiator in draft.data.get("initiators", {}).items() if self._place else ():
            for title, sequence in initiator["sequences"].items():
                own = [initiator["fault_tree"]] if initiator["fault_tree"] else []
                failed = [each for each in sequence["failed"] if each not in own]
                edited = self._edited(failed, initiator["set"] | sequence["set"], f"{name}/{title}")
                sequence["failed"] = [*own, edited] if edited else sequence["failed"]
                sequence["succeeded"] += self._broken

    def _edited(self, failed: list[str], settings: _Settings, owner: str) -> str | None:
        """A gate for the edited cut sets of some gates that all fail, or None if no edit can bear on them."""
        below = self._below(failed) if self._edits else {}
        named = {*failed, *(each for inputs in below.values() for each in inputs)}
        if not any(each <= named for edit in self._edits for each in edit.hypothesis):
            return None
        edited = []
        for cut_set in self._cut_sets(failed, settings):
            self._spend(len(self._edits))
            applying = [edit for edit in self._edits if any(each <= cut_set for each in edit.hypothesis)]
            if not any(edit.target is False for edit in applying):
                added = (edit.target for edit in applying if isinstance(edit.target, str))
                edited.append(cut_set.difference(*(edit.source for edit in applying)).union(added))
        ways = [self._gate("and", sorted(each), owner) for each in self._minimal(edited)]
        return self._gate("or", ways, owner)

    def _gate(self, kind: str, inputs: list[str], owner: str) -> str:
        entry: GateData = {kind: inputs} if inputs else {"constant": kind == "and"}
        return inputs[0] if len(inputs) == 1 else self._formulas.add(entry, owner, self._place)

    def _below(self, names: list[str]) -> dict[str, list[str]]:
        gates, variants, found, waiting = (
            self._draft.section("gates"),
            self._draft.data.get("variants", {}),
            {},
            list(names),
        )
        for name in waiting:
            if name not in found and (name in gates or name in variants):
                found[name] = inputs_of(gates[name]) if name in gates else [variants[name]["of"]]
                waiting += found[name]
        self._spend(len(waiting))
        return found

    def _cut_sets(self, failed: list[str], settings: _Settings) -> _Sets:
        """The minimal cut sets of some gates that all fail. The settings of the house events hold for them."""
        gates, variants, below = self._draft.section("gates"), self._draft.data.get("variants", {}), self._below(failed)
        found: dict[str, _Sets] = {}

        def sets(name: str) -> _Sets:
            return found.get(name, [frozenset([name])])

        for name in inputs_first(below, lambda _: self._place):
            gate, inputs = gates.get(name, {}), [sets(each) for each in below[name]]
            if name in variants:
                if not all(isinstance(each, bool) for each in variants[name]["set"].values()):
                    raise self._refusal(f"{name} sets a basic event")
                found[name] = self._cut_sets(below[name], {**settings, **variants[name]["set"]})
            elif "constant" in gate:
                found[name] = [frozenset()] if settings.get(name, gate["constant"]) else []
            elif "not" in gate and inputs[0] in ([], [frozenset()]):
                found[name] = [] if inputs[0] else [frozenset()]
            elif "not" in gate or "xor" in gate:
                raise self._refusal(f"{name} has a negation")
            else:
                least = gate.get("atleast", 1 if "or" in gate else len(inputs))
                found[name] = self._minimal([each for some in combinations(inputs, least) for each in self._all(some)])
        return self._all([sets(name) for name in failed])

    def _all(self, families: Iterable[_Sets]) -> _Sets:
        found: _Sets = [frozenset()]
        for count, family in enumerate(families):
            self._spend(1 + 10 * len(found) * len(family))
            found = self._minimal([first | second for first, second in product(found, family)]) if count else family
        return found

    def _minimal(self, sets: _Sets) -> _Sets:
        """The sets that hold no other. Each kept set is filed under one member, so that few are compared."""
        kept: dict[str, _Sets] = {}
        for each in sorted(set(sets), key=lambda each: (len(each), sorted(each))):
            if not each:
                return [each]
            others = [other for name in each for other in kept.get(name, ())]
            self._spend(1 + len(others) // 10)
            if not any(other < each for other in others):
                kept.setdefault(min(sorted(each), key=lambda name: len(kept.get(name, ()))), []).append(each)
        return [each for own in kept.values() for each in own]

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > MOST_STEPS:
            raise LimitError(
                f"{self._place.file}:{self._place.line}: the substitutions with a source need more cut sets than "
                "can be listed.\n  Write their effect into the gates, or take them out."
            )

    def _refusal(self, reason: str) -> InputError:
        place: Element = self._place
        message = f"a substitution with a source edits cut sets, which cannot be listed here: {reason}."
        return InputError(place.problem(message, "Write its effect into the gates."))
