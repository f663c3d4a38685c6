"""A plant, given the evidence and averaged over time, as a fault tree of independent events.

Observed failures, influences, degraded components and the moments of a timeline all make the plant a mixture. In each
of its terms the shared conditions are independent. A few gates spell the number of one term in binary, and wherever
a number differs between terms, they choose between events that have those numbers.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from gdm.engines.core.arrays import Floats, chance
from gdm.engines.core.circuit import parts_of
from gdm.engines.core.mixture import Mixture
from gdm.engines.core.state import state_of
from gdm.errors import LimitError
from gdm.model.evidence import Evidence
from gdm.model.independent import MOST_EVENTS, shared_words
from gdm.model.labels import unused_name
from gdm.model.resolved import BasicEvent, LogicGate, Model
from gdm.model.unfolding import unfolded, unfolded_members

MOST_TERMS = 5000
_ALIKE = 1e-13
"""Numbers that differ by less than this, relatively, differ by rounding alone."""


def independent_posterior(model: Model, evidence: Evidence) -> Model:
    """A model of independent events, in which each gate and component has its probability given the evidence."""
    if not evidence.degraded.keys().isdisjoint(unfolded_members(model)):
        raise LimitError(
            "A file cannot hold a degraded member of an exclusive rule or of a group of more than 10.\n"
            "  Export the event with that member failed, and again without it."
        )
    model = unfolded(model, evidence.certain.with_stand_ins(model))
    model.check_quantified(model.components)
    weights, numbers = list[Floats](), []
    for weight, run in evidence.runs():
        findings = run.with_stand_ins(model)
        mixture = Mixture(whole := state_of(model, findings), model.components, findings.states)
        if mixture.size * whole.log_weight.size + sum(map(len, weights)) > MOST_TERMS:
            raise _too_large()
        state = mixture.state()
        parts = parts_of(state, list(state.index.values()))
        weights.append(weight * state.weights[0] / state.weights.sum())
        numbers.append((state.present, chance(parts.leak), chance(parts.link)))
    tree = _Tree(model, np.concatenate(weights))
    shared, alone, given = (np.hstack(each)[:, tree.terms] for each in zip(*numbers, strict=True))
    ways: list[list[int]] = [[] for _ in model.components]
    for link in np.flatnonzero(given.any(axis=1) & shared[parts.condition].any(axis=1)).tolist():
        ways[parts.owner[link]].append(link)
    for name, leak, own in zip(model.components, alone, ways, strict=True):
        acting = [] if leak.min() >= 1 else [(int(parts.condition[link]), given[link]) for link in own]
        tree.add_component(name, leak, [(event, shared[event], link) for event, link in acting])
    return replace(
        model,
        components=tree.events,
        gates=tree.gates | dict(model.gates),
        labels=tree.labels,
        shared=(),
        influences={},
        timeline=None,
    )


def _too_large() -> LimitError:
    return LimitError(
        "The findings and the test times make too many cases for one file.\n"
        "  Name fewer targets with --top, say which cause is responsible, or leave some findings out."
    )


class _Tree:
    """Collects the events and gates that stand for the components."""

    def __init__(self, model: Model, weights: Floats) -> None:
        self._model, self.labels = model, dict(model.labels)
        self.events: dict[str, BasicEvent] = {}
        self.gates: dict[str, LogicGate] = {}
        self.terms = np.argsort(-weights)[: np.count_nonzero(weights)]
        """The likeliest is first, so that no digit is more often true than false."""
        self._shared: dict[int, str] = {}
        self._digits: list[tuple[str, str]] = []
        """From the highest on, the gates that say that each digit is 0, and that it is 1."""
        shares, self._places = weights[self.terms], (len(self.terms) - 1).bit_length()
        for place in range(self._places):
            size, ways = 1 << self._places - place, []
            for start in range(0, len(shares) - size // 2, size):
                share = shares[start + size // 2 : start + size].sum() / shares[start : start + size].sum()
                drawn = self._event(f"case {start + size // 2 + 1} or later", float(share), "It picks one of the cases")
                ways.append(self._gate(f"{drawn} applies", "and", *self._spelling(start), drawn))
            digit = self._gate(f"case digit {place + 1}", "or", *ways)
            self._digits.append((self._gate(f"not {digit}", "not", digit), digit))

    def _spelling(self, term: int) -> list[str]:
        """The gates that are true in a term, for the digits so far."""
        return [pair[term >> self._places - place & 1] for place, pair in enumerate(self._digits, 1)]

    def add_component(self, name: str, leak: Floats, links: list[tuple[int, Floats, Floats]]) -> None:
        """Each link has a shared event, its probability, and that of the component's failing through it."""
        if not links and _is_steady(leak):
            if leak[0] in (0, 1):
                self.gates[name] = LogicGate("and" if leak[0] else "or", ())
            else:
                self.events[name] = BasicEvent(float(leak[0]))
            return
        ways = [self._varying(f"{name} alone", leak, f"{name} fails without any shared event")]
        for event, present, link in links:
            stem, label = shared_words(self._model.shared[event])
            if event not in self._shared:
                self._shared[event] = self._varying(stem, present, label)
            through = (
                []
                if link.min() >= 1
                else [self._varying(f"{name} given {stem}", link, f"{name} fails, given: {label}")]
            )
            ways.append(self._gate(f"{name} by {stem}", "and", self._shared[event], *through))
        self.gates[name] = LogicGate("or", tuple(ways))

    def _varying(self, stem: str, chances: Floats, label: str) -> str:
        """An event or gate that has its own probability in each term."""
        if _is_steady(chances):
            return self._event(stem, float(chances.max()), label)
        ways = []
        for value in np.unique(chances[chances > 0]).tolist():
            terms = np.flatnonzero(chances == value).tolist()
            cases = [self._gate(f"{stem} case {each + 1}", "and", *self._spelling(each)) for each in terms]
            own = [self._event(f"{stem} in case {terms[0] + 1}", value, label)] if value < 1 else []
            chosen = self._gate(f"{stem} cases", "or", *cases) if cases[1:] else cases[0]
            ways.append(self._gate(f"{stem} applies", "and", chosen, *own))
        return self._gate(stem, "or", *ways)

    def _named(self, stem: str) -> str:
        if len(self.events) + len(self.gates) > MOST_EVENTS:
            raise _too_large()
        taken = self.events, self.gates, self._model.components, self._model.gates
        return unused_name(f"{stem} {len(self.gates)}" if stem in self.gates else stem, *taken)

    def _event(self, stem: str, probability: float, label: str) -> str:
        name = self._named(stem)
        self.events[name], self.labels[name] = BasicEvent(probability), label
        return name

    def _gate(self, stem: str, kind: Any, *inputs: str) -> str:
        self.gates[name := self._named(stem)] = LogicGate(kind, inputs)
        return name


def _is_steady(chances: Floats) -> bool:
    return bool(chances.max() - chances.min() <= _ALIKE * chances.max())
