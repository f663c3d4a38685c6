"""The General Dependency Model by enumeration, in exact fractions, straight from its definition.

It takes the resolved numbers and shares no other code with the engines. For each state of the influences and the
shared events, each component's local conditions and trials are enumerated, and then the components' states.
"""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import prod

from gdm.model.resolve import resolve
from gdm.schema.event import Event, Odds


def _bernoulli(chance):
    return [(state, weight) for state, weight in ((False, 1 - chance), (True, chance)) if weight]


def _scale(model, influences, cause):
    scale = Fraction(1)
    for name, factor in model.influences.items():
        chance, times = Fraction(factor.probability), Fraction(factor.multiplies.get(cause, 1))
        scale *= (times if influences[name] else 1) / (1 - chance + chance * times)
    return scale


def _worlds(model, event):
    """States of the influences and shared events that agree with the event, and their probabilities."""
    for chosen in product(*(_bernoulli(Fraction(each.probability)) for each in model.influences.values())):
        influences = {name: state for name, (state, _) in zip(model.influences, chosen, strict=True)}
        if any(influences[name] != (seen == "present") for name, seen in event.influences.items()):
            continue
        options = []
        for each in model.shared:
            chance = Fraction(each.probability) * _scale(model, influences, each.kind != "lethal" and each.cause)
            seen = event.shared.get(each.cause, {}).get(each.feature) if each.kind == "condition" else None
            options.append(
                [pair for pair in _bernoulli(min(chance, 1)) if seen in (None, ("absent", "present")[pair[0]])]
            )
        for shared in product(*options):
            yield influences, [state for state, _ in shared], prod(weight for _, weight in (*chosen, *shared))


def _component(model, name, influences, shared, event, failed):
    """Weights of the component's own outcomes, times the likelihood of the findings on it."""
    unit, ways = model.components[name], []
    for each in unit.susceptibilities:
        condition = min(Fraction(each.condition) * _scale(model, influences, each.cause), 1)
        strength, fragility = Fraction(each.strength), Fraction(each.fragility)
        unshared = 1 - strength * condition
        present = 1 if shared[each.shared] else (1 - strength) * condition / unshared if unshared else 0
        outcomes = [
            (False, False, 1 - present),
            (True, False, present * (1 - fragility)),
            (True, True, present * fragility),
        ]
        ways.append([outcome for outcome in outcomes if outcome[2]])
    weights = defaultdict(Fraction)
    for (alone, weight), *outcomes in product(_bernoulli(Fraction(unit.independent)), *ways):
        pairs = list(zip(unit.susceptibilities, outcomes, strict=True))
        weight *= prod(outcome[2] for outcome in outcomes)
        present = {model.shared[each.shared].cause for each, outcome in pairs if outcome[0]}  # lethal shocks too
        blamed = {model.shared[each.shared].cause for each, outcome in pairs if outcome[1]}
        fails = alone or bool(blamed)
        if (name in failed and not fails) or (name in event.working and fails):
            continue
        if name in event.tested:
            weight *= (1 - Fraction(unit.independent)) * prod(
                1 - Fraction(each.fragility) for each, got in pairs if got[0]
            )
        for cause, finding in event.causes.get(name, {}).items():
            if isinstance(finding, Odds):
                weight *= Fraction(finding.odds[cause not in present])
            else:
                weight *= {"present": cause in present, "absent": cause not in present, "responsible": cause in blamed}[
                    finding
                ]
        weights["all"] += weight
        if name in event.out_of_service:
            fails, blamed = True, set()
        weights[fails] += weight
        for kind, causes in (("conditions", present), ("responsible", blamed)):
            for cause in causes - {None}:
                weights[kind, name, cause] += weight
    return weights


def gate_states(model, states):
    """The state of every gate and component, from those of the components."""
    states = dict(states)
    for name, (kind, inputs, least) in model.gates.items():
        count = sum(states[each] for each in inputs)
        rules = {"and": count == len(inputs), "or": count > 0, "not": count == 0, "xor": count % 2 == 1}
        states[name] = rules.get(kind, count >= least)
    return states


def _run(model, event, failed):
    sums, patterns, names = defaultdict(Fraction), defaultdict(Fraction), list(model.components)
    for influences, shared, prior in _worlds(model, event):
        parts = [_component(model, name, influences, shared, event, failed) for name in names]
        if not (weight := prior * prod(part["all"] for part in parts)):
            continue
        for key, state in (
            *((("influences", k), v) for k, v in influences.items()),
            *((("shared", k), v) for k, v in enumerate(shared)),
        ):
            sums[key] += weight * state
        partial = {(): prior}
        for part in parts:
            partial = {
                (*key, state): each * part[state]
                for key, each in partial.items()
                for state in (False, True)
                if part[state]
            }
            for key, each in part.items():
                if isinstance(key, tuple):
                    sums[key] += weight * each / part["all"]
        for key, each in partial.items():
            patterns[key] += each
    if not (total := sum(patterns.values())):
        return None
    return {key: each / total for key, each in patterns.items()}, {key: each / total for key, each in sums.items()}


class Truth:
    """All that is true of a plant, or a resolved model, given an event. `possible` is false if nothing is."""

    def __init__(self, plant, event=None):
        self.model = model = plant if hasattr(plant, "shared") else resolve(plant)
        event = event or Event()
        self.patterns, self.sums, self.possible = defaultdict(Fraction), defaultdict(Fraction), True
        for chosen in product(*(_bernoulli(Fraction(share)) for share in event.degraded.values())):
            failed = {*event.failed, *(name for name, (state, _) in zip(event.degraded, chosen, strict=True) if state)}
            if (run := _run(model, event, failed)) is None:
                self.possible = False
                return
            for total, part in zip((self.patterns, self.sums), run, strict=True):
                for key, each in part.items():
                    total[key] += each * prod(weight for _, weight in chosen)

    def exact(self, *names, setting=None):
        """The probability that all these gates and components fail, some components being set by intervention."""
        total = Fraction(0)
        for pattern, weight in self.patterns.items():
            states = gate_states(self.model, dict(zip(self.model.components, pattern, strict=True)) | (setting or {}))
            total += weight * all(states[name] for name in names)
        return total

    def probability(self, *names, setting=None):
        return float(self.exact(*names, setting=setting))

    def of(self, *key):
        """("conditions" or "responsible", component, cause), ("shared", index) or ("influences", name)."""
        return float(self.sums[key])
