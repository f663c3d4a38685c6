"""An event checked against a model, in the form that the engines take."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod
from typing import Any

from gdm.errors import InputError, LimitError, Problem, Where, listing, suggest
from gdm.model.attribution import classes_of
from gdm.model.bitwise import gate_bits
from gdm.model.boundaries import settings_in_words
from gdm.model.cautions import outage_cautions
from gdm.model.labels import name_for
from gdm.model.resolved import Model
from gdm.schema.event import Event, Odds
from gdm.schema.library import SHARES_CAVEAT

MOST_DEGRADED = 10
"""Each one doubles the work."""

_STATES = ("failed", "working", "out_of_service", "degraded")
_LIKELIHOODS = {"present": (1.0, 0.0), "responsible": (1.0, 0.0), "absent": (0.0, 1.0)}


@dataclass(frozen=True)
class Findings:
    """The evidence of one run."""

    failed: tuple[str, ...] = ()
    working: tuple[str, ...] = ()
    tested: tuple[str, ...] = ()
    imposed: Mapping[str, bool] = field(default_factory=dict)
    """Components set failed or working by intervention, from which nothing is inferred."""
    responsible: tuple[tuple[str, str], ...] = ()
    """Component and cause. These components are in `failed` too."""
    likelihoods: Mapping[tuple[str, str], tuple[float, float]] = field(default_factory=dict)
    """By component and cause: if its condition is present, and if it is not. The larger is 1."""
    shared: Mapping[int, bool] = field(default_factory=dict)
    """By the first of its classes, whether any is present."""
    influences: Mapping[str, bool] = field(default_factory=dict)

    @property
    def states(self) -> dict[str, bool]:
        """The components whose state in the mission is known; true is failed."""
        return dict.fromkeys(self.failed, True) | dict.fromkeys(self.working, False) | dict(self.imposed)

    @property
    def components(self) -> list[str]:
        """The components that some finding is about."""
        return list(dict.fromkeys((*self.states, *self.tested, *(name for name, _ in self.likelihoods))))

    def with_stand_ins(self, model: Model) -> "Findings":
        """A component that is failed or out of service stays so where a boundary condition gives it a probability."""
        states = dict.fromkeys(self.failed, True) | dict(self.imposed)
        fixed = {stand_in: states[name] for stand_in, name in model.stand_ins.items() if name in states}
        return replace(self, imposed={**self.imposed, **fixed}) if fixed else self

    def single(self) -> list["Findings"]:
        """Each observation on its own."""
        return [
            *(Findings(failed=(name,)) for name in self.failed),
            *(Findings(working=(name,)) for name in self.working),
            *(Findings(tested=(name,)) for name in self.tested),
            *(Findings(failed=pair[:1], responsible=(pair,)) for pair in self.responsible),
            *(Findings(likelihoods={key: value}) for key, value in self.likelihoods.items()),
            *(Findings(shared={key: value}) for key, value in self.shared.items()),
            *(Findings(influences={key: value}) for key, value in self.influences.items()),
        ]

    @staticmethod
    def join(parts: list["Findings"]) -> "Findings":
        return Findings(
            failed=tuple(dict.fromkeys(name for part in parts for name in part.failed)),
            working=tuple(name for part in parts for name in part.working),
            tested=tuple(name for part in parts for name in part.tested),
            responsible=tuple(pair for part in parts for pair in part.responsible),
            likelihoods={key: value for part in parts for key, value in part.likelihoods.items()},
            shared={key: value for part in parts for key, value in part.shared.items()},
            influences={key: value for part in parts for key, value in part.influences.items()},
        )

    def words(self, model: Model) -> list[str]:
        """The findings as an analyst would say them."""
        presence = {True: "present", False: "absent"}
        texts = [f"{name} failed" for name in self.failed]
        texts += [f"cause {cause} is responsible for the failure of {name}" for name, cause in self.responsible]
        for (name, cause), (present, absent) in self.likelihoods.items():
            if present and absent:
                odds = f"{100 * present / (present + absent):.3g} to {100 * absent / (present + absent):.3g}"
                texts.append(f"the signs of cause {cause} at {name} favour its presence by {odds}")
            else:
                texts.append(f"cause {cause} is {presence[bool(present)]} at {name}")
        texts += [f"{name} is {'out of service' if state else 'set working'}" for name, state in self.imposed.items()]
        texts += [f"{name} passed a test" for name in self.tested]
        texts += [f"{name} works in this mission" for name in self.working]
        for index, state in self.shared.items():
            event = model.shared[index]
            texts.append(f"the shared condition of cause {event.cause} is {presence[state]} in {event.feature}")
        return texts + [f"influence {name} is {presence[state]}" for name, state in self.influences.items()]


@dataclass(frozen=True)
class Evidence:
    """All findings of an event. Degraded components make it a mixture of runs."""

    certain: Findings = Findings()
    degraded: Mapping[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    def runs(self) -> Iterator[tuple[float, Findings]]:
        """Each whole result of the mixture, with its weight."""
        for states in product((True, False), repeat=len(self.degraded)):
            chosen = list(zip(self.degraded.items(), states, strict=True))
            if weight := prod(share if state else 1 - share for (_, share), state in chosen):
                failed = (*self.certain.failed, *(name for (name, _), state in chosen if state))
                yield float(weight), replace(self.certain, failed=failed)

    def without_credit(self) -> "Evidence | None":
        """The evidence without its passed tests and working components, or None if it has none."""
        if not (self.certain.tested or self.certain.working):
            return None
        return replace(self, certain=replace(self.certain, tested=(), working=()))

    def words(self, model: Model) -> tuple[str, ...]:
        partly = (f"{name} is degraded, and counts as failed with weight {d:g}" for name, d in self.degraded.items())
        return (*self.certain.words(model), *partly)


def resolve_event(model: Model, event: Event) -> Evidence:
    """Check the names in an event, and that no component is in two states."""
    if event.periods:
        remedy = "Choose one with --period N, or event.period(N). gdm assess, uncertainty and report take them all."
        raise event.refusal(
            [Problem("this analysis is of one state, and the event has periods.", remedy, ("periods",))]
        )
    problems: list[Problem] = []
    event = _by_names(model, event)

    def known(name: str, where: Where) -> bool:
        if name in model.gates or name in model.stand_ins:
            problems.append(Problem(f"{where[0]}: {name} is a gate.", "Findings are about components.", where))
        elif name not in model.components:
            remedy = suggest(name, model.components) if len(problems) < 50 else ""
            problems.append(Problem(f"{where[0]}: there is no component {name}.", remedy, where))
        return name in model.components

    state: dict[str, str] = {}
    for key in (*_STATES, "tested"):
        for index, name in enumerate(getattr(event, key)):
            where: Where = (key, name if key == "degraded" else index)
            if known(name, where) and key != "tested" and state.setdefault(name, key) != key:
                remedy = f"A component takes one of {listing(_STATES)}. One that failed and is under repair is failed."
                problems.append(Problem(f"{name} is both {state[name]} and {key}.", remedy, where))

    responsible, likelihoods = [], {}
    for name, findings in event.causes.items():
        if not known(name, ("causes", name)):
            continue
        causes = model.components[name].causes
        for cause, finding in findings.items():
            where = ("causes", name, cause)
            if cause not in causes:
                problems.append(Problem(f"{name} has no cause {cause}.", suggest(cause, causes), where))
            elif isinstance(finding, Odds):
                likelihoods[name, cause] = finding.odds[0] / max(finding.odds), finding.odds[1] / max(finding.odds)
            elif finding != "responsible":
                likelihoods[name, cause] = _LIKELIHOODS[finding]
            elif state.setdefault(name, "failed") == "failed":
                responsible.append((name, cause))
            else:
                message = f"{name} is {state[name]}, but cause {cause} is responsible for its failure."
                problems.append(Problem(message, "Make the component failed, or the cause present.", where))

    shared = _shared_findings(model, event, problems)
    for name in event.influences.keys() - model.influences.keys():
        problems.append(
            Problem(f"there is no influence {name}.", suggest(name, model.influences), ("influences", name))
        )
    if problems := problems or _ruled_out(model, state):
        raise event.refusal(problems)
    if (count := sum(0 < share < 1 for share in event.degraded.values())) > MOST_DEGRADED:
        raise LimitError(f"The event has {count} degraded components, and the limit is {MOST_DEGRADED}.")

    slips = tuple(
        f"cause {cause} is present at {name}, but {name} is not marked failed. If it did fail, this figure is too low."
        for name, findings in event.causes.items()
        for cause, finding in findings.items()
        if finding == "present" and state.get(name) not in ("failed", "degraded")
    )
    if whole := [name for name, share in event.degraded.items() if not share]:
        slips += (f"a degradation of 0 has no effect, so nothing is known of {listing(whole)}.",)
    rivals = {name: each for events in model.exclusive for name, each in events.rivals.items()}
    down = [name for name, key in state.items() if key != "working"]
    if both := [name for name in down if not rivals.get(name, frozenset()).isdisjoint(down)]:
        slips += (f"the findings on {listing(both, 4)} override the rule that makes them mutually exclusive.",)
    if idle := [name for name in event.tested if name in rivals]:
        slips += (f"a passed test says nothing of an exclusive event, so that of {listing(idle, 4)} is left out.",)
    certain = Findings(
        failed=tuple(name for name, key in state.items() if key == "failed" or event.degraded.get(name) == 1),
        working=tuple(dict.fromkeys(event.working)),
        tested=tuple(name for name in dict.fromkeys(event.tested) if name not in rivals),
        imposed=dict.fromkeys(event.out_of_service, True),
        responsible=tuple(responsible),
        likelihoods=likelihoods,
        shared=shared,
        influences={name: finding == "present" for name, finding in event.influences.items()},
    )
    degraded = {name: share for name, share in event.degraded.items() if 0 < share < 1}
    absent = {key for key, odds in likelihoods.items() if not odds[0]}
    classes = classes_of(model) if shared else {}
    settled = {each for index, present in shared.items() if not present for each in classes[index]}
    outages = outage_cautions(model, (*certain.failed, *degraded), set(responsible), absent, settled)
    return Evidence(
        certain,
        degraded,
        (*event.origin.warnings, *slips, *_overruled(model, state), *outages, *_fitted(model, certain)),
    )


def _ruled_out(model: Model, state: Mapping[str, str]) -> list[Problem]:
    """The results for a state that the logic rules out would be 0. Bit 0 has all else working, and bit 1 failed."""
    below = model.below(model.impossible)
    bits = {name: 2 if name not in state else 3 * (state[name] != "working") for name in below}
    for name, gate in model.gates.items() if below else ():
        if name in below:
            bits[name] = gate_bits(gate, [bits[each] for each in gate.inputs], 3)
    remedy = "If it did happen, take that rule out. A rule under exclusive gives way to findings."
    return [
        Problem(f"the findings are a state that the model rules out by {name}.", remedy)
        for name in model.impossible
        if bits[name] == 3
    ]


def _by_names(model: Model, event: Event) -> Event:
    """The event with names in place of any labels."""
    causes = {each.cause for each in model.shared if each.cause}

    def component(text: str) -> str:
        return text if text in model.gates else name_for(text, model.components, model.labels)

    def cause(text: str) -> str:
        return name_for(text, causes, model.cause_labels)

    def merged(pairs: Iterable[tuple[tuple[str, ...], Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for keys, finding in pairs:
            holder = found.setdefault(keys[0], {}) if keys[1:] else found
            if holder.setdefault(keys[-1], finding) != finding:
                message = f"{': '.join(keys)} has one finding under its name and another under its label."
                raise InputError(Problem(message, "Keep one of the two."))
        return found

    update: dict[str, Any] = {
        key: tuple(map(component, getattr(event, key))) for key in ("failed", "tested", "working", "out_of_service")
    }
    update["degraded"] = merged(((component(text),), share) for text, share in event.degraded.items())
    update["causes"] = {component(text): {} for text in event.causes} | merged(
        ((component(text), cause(key)), finding) for text, each in event.causes.items() for key, finding in each.items()
    )
    update["shared"] = merged(
        ((cause(text), key), finding) for text, each in event.shared.items() for key, finding in each.items()
    )
    return event.model_copy(update=update)


def _overruled(model: Model, state: Mapping[str, str]) -> Iterator[str]:
    """Warnings for the findings that a boundary condition wins over."""
    down = {name for name, key in state.items() if key != "working"}
    if hidden := [each for each in model.settings if each.value is False and each.component in down]:
        yield (
            f"boundary conditions hide the observed failure or outage of {settings_in_words(hidden)}: it counts as "
            "working there. If that setting is not meant to switch the logic, this figure is too low."
        )
    if lost := [each for each in model.settings if each.value is not False and state.get(each.component) == "working"]:
        yield f"boundary conditions overrule the finding that a component works, for {settings_in_words(lost)}."


def _fitted(model: Model, findings: Findings) -> Iterator[str]:
    """What findings on fitted causes rest on, beyond the data."""
    fitted, generic = model.calibration.causes, model.calibration.generic
    events = [model.shared[index] for index in findings.shared]
    signs = [*findings.likelihoods, *((name, event.cause) for event in events for name in event.members)]
    if any(cause in fitted.get(name, ()) for name, cause in signs) or not fitted.keys().isdisjoint(findings.tested):
        yield (
            "a condition that is found or ruled out, and a passed test, depend on which of several equally good fits "
            "is taken. This one has the highest fragilities. A cause that is found responsible does not depend on it."
        )
    if any(name in generic for name, _ in (*signs, *findings.responsible)):
        yield SHARES_CAVEAT[0].lower() + SHARES_CAVEAT[1:]


def _shared_findings(model: Model, event: Event, problems: list[Problem]) -> dict[int, bool]:
    conditions: dict[str, dict[str, int]] = {}
    for index, each in enumerate(model.shared if event.shared else ()):
        if each.kind == "condition" and each.cause and each.feature:
            conditions.setdefault(each.cause, {}).setdefault(each.feature, index)
    found = {}
    for cause, findings in event.shared.items():
        for feature, finding in findings.items():
            where = ("shared", cause, feature)
            if cause not in conditions:
                problems.append(Problem(f"shared: no feature has a cause {cause}.", suggest(cause, conditions), where))
            elif feature not in conditions[cause]:
                message = f"shared: cause {cause} has no shared condition in {feature}."
                problems.append(Problem(message, suggest(feature, conditions[cause]), where))
            elif not model.shared[conditions[cause][feature]].judged:
                message = f"shared: the result would rest on the strength of {feature}, which was only defaulted."
                problems.append(Problem(message, f"Give it a strength that suits it under cause {cause}.", where))
            else:
                found[conditions[cause][feature]] = finding == "present"
    return found
