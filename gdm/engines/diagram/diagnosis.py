"""What the evidence says of every component and condition. It needs no diagram of the fault tree.

Each event asked about is a noisy OR of susceptibilities, and is split by the first of them to fire. Each case only
changes a few numbers, so the probability of the observed failures in all cases comes from one batched sweep.
Nothing is subtracted, and small results keep their precision.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gdm.engines.base import Diagnosis, Options
from gdm.engines.core.arrays import Floats, chance, hazard, integers, ratio, sum_by
from gdm.engines.core.circuit import averaged, circuit_of
from gdm.engines.core.state import Constraint, State, leak_and_link, state_of
from gdm.engines.diagram.exact import given_evidence, root_values
from gdm.engines.diagram.search import prepare
from gdm.model.attribution import classes_of
from gdm.model.evidence import Findings
from gdm.model.resolved import Model, Number

_MOST_CELLS = 2_000_000


class Scenario(NamedTuple):
    """One case of the diagnosis: its probability before the observed failures, and its numbers."""

    probability: Number
    shared: dict[int, tuple[Number, Number]]
    """Present and absent."""
    susceptibilities: dict[int, tuple[Number, Number, Number]]
    """Local, no local and fragility."""


class _Scenarios:
    """Collects the cases of many events, and then weighs them all."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.tied = {each for constraint in state.constraints for each in constraint.susceptibilities}
        self.events = np.unique(state.shared[integers(sorted(self.tied))])
        self.cases = [Scenario(1.0, {}, {})]
        self.sets: list[int] = [0]
        """For each case, the event that it is part of. Event 0 is the certain one."""
        self._known: dict[Hashable, int] = {}

    def add(self, cases: Sequence[Scenario]) -> int:
        number = self.sets[-1] + 1
        cases = [case for case in cases if np.any(case.probability)] or [Scenario(0.0, {}, {})]
        self.cases += cases
        self.sets += [number] * len(cases)
        return number

    def shared_events(self) -> dict[int, int]:
        """The event of each shared one whose probability the state does not give by itself."""
        state, tied = self.state, set(self.events.tolist())
        cases = {event: [Scenario(state.present[event], {event: (1.0, 0.0)}, {})] for event in tied}
        for event, (shock, with_shock) in state.masked.items():
            cases[event] = [
                Scenario(state.present[event] * state.absent[shock], {event: (1.0, 0.0), shock: (0.0, 1.0)}, {}),
                Scenario(with_shock * state.present[shock], {shock: (1.0, 0.0)}, {}),
            ]
        return {
            event: self.add([case._replace(shared={k: v for k, v in case.shared.items() if k in tied}) for case in own])
            for event, own in sorted(cases.items())
        }

    def any_present(self, events: list[int]) -> int:
        """The event that any of some shared ones occurs."""
        state, tied, cases, quiet = self.state, set(self.events.tolist()), [], Scenario(1.0, {}, {})
        for event in events:
            present, absent = ({event: each} if event in tied else {} for each in ((1.0, 0.0), (0.0, 1.0)))
            cases.append(Scenario(quiet.probability * state.present[event], quiet.shared | present, {}))
            quiet = Scenario(quiet.probability * state.absent[event], quiet.shared | absent, {})
        return self.add(cases)

    def any_fires(self, susceptibilities: list[int], by_trial: bool) -> int:
        state = self.state
        key = tuple(
            (each, by_trial)
            if each in self.tied
            else (state.shared[each], state.local[each].tobytes(), by_trial and state.fragility[each].tobytes())
            for each in susceptibilities
        )
        if key not in self._known:
            self._known[key] = self.add(self._first_to_fire(susceptibilities, by_trial))
        return self._known[key]

    def _first_to_fire(self, susceptibilities: list[int], by_trial: bool) -> list[Scenario]:
        state, cases, quiet = self.state, [], Scenario(1.0, {}, {})
        for each in susceptibilities:
            event, fragility = state.shared[each], state.fragility[each]
            present, absent = state.present[event], state.absent[event]
            fires = fragility if by_trial else 1.0
            fired, unfired = quiet.susceptibilities, quiet.susceptibilities
            if each in self.tied:
                fired = fired | {each: (1.0, 0.0, 1.0 if by_trial else fragility)}
                unfired = unfired | {each: (0.0, 1.0, fragility == 1 if by_trial else fragility)}
            for seen, share in ((1.0, present), (0.0, absent * state.local[each])):
                cases.append(
                    Scenario(quiet.probability * share * fires, quiet.shared | {event: (seen, 1 - seen)}, fired)
                )
            present, absent = present * (1 - fires), absent * (1 - fires + fires * state.no_local[each])
            shares = ratio(present, present + absent), ratio(absent, present + absent, 1.0)
            quiet = Scenario(quiet.probability * (present + absent), quiet.shared | {event: shares}, unfired)
        return cases

    def weigh(self, options: Options, most_cost: float) -> Floats:
        """For each event and row, the probability of it together with the observed failures."""
        rows = self.state.present.shape[1]
        step = max(_MOST_CELLS // (rows * (len(self.tied) + len(self.state.constraints) + 1)), 1)
        joint = []
        for start in range(0, len(self.cases), step):
            cases = self.cases[start : start + step]
            circuit = circuit_of(self._batch(cases), {}, [], {})
            values = root_values(prepare(circuit, options.room, most_cost * len(cases) / len(self.cases)))
            joint += [case.probability * value for case, value in zip(cases, values.reshape(-1, rows), strict=True)]
        return sum_by(integers(self.sets), np.array(joint), self.sets[-1] + 1)

    def _batch(self, cases: list[Scenario]) -> State:
        """The constraints alone, with their rows repeated for each case."""
        state, tied = self.state, integers(sorted(self.tied))
        components = [each.component for each in state.constraints if each.component is not None]
        susceptibility_row, event_row, component_row = (
            {old: new for new, old in enumerate(kept)} for kept in (tied.tolist(), self.events.tolist(), components)
        )
        own = np.stack([state.local[tied], state.no_local[tied], state.fragility[tied]])
        shared = np.stack([state.present[self.events], state.absent[self.events]])
        own, shared = (np.repeat(each[:, :, None], len(cases), axis=2) for each in (own, shared))
        for column, case in enumerate(cases):
            for array, row_of, changes in (
                (own, susceptibility_row, case.susceptibilities),
                (shared, event_row, case.shared),
            ):
                for old, values in changes.items():
                    for which, value in enumerate(values):
                        array[which, row_of[old], column] = value
        width = len(cases) * state.present.shape[1]
        (local, no_local, fragility), (present, absent) = own.reshape(3, -1, width), shared.reshape(2, -1, width)
        constraints = tuple(
            Constraint(
                tuple(susceptibility_row[each] for each in susceptibilities),
                component_row.get(-1 if row is None else row),
                by_trial,
            )
            for susceptibilities, row, by_trial in state.constraints
        )
        return replace(
            state,
            index={str(old): new for old, new in component_row.items()},
            independent=np.tile(state.independent[integers(components)], len(cases)),
            owner=np.zeros(len(tied), np.intp),
            shared=np.searchsorted(self.events, state.shared[tied]),
            local=local,
            no_local=no_local,
            fragility=fragility,
            present=present,
            absent=absent,
            constraints=constraints,
        )


def diagnose(model: Model, findings: Findings, options: Options, most_cost: float) -> Diagnosis:
    """The diagnosis of a model of plain numbers."""
    state = state_of(model, findings)
    cases, names, known = _Scenarios(state), list(state.index), findings.states
    pairs: dict[tuple[str, str], int] = {}
    pair_of = integers(
        [
            pairs.setdefault((names[owner], cause), len(pairs)) if cause else -1
            for owner, cause in zip(state.owner.tolist(), state.causes, strict=True)
        ]
    )
    touched = np.isin(state.shared, cases.events)
    mission = np.where(np.isin(state.owner, [state.index[name] for name in known]), -1, state.owner)

    def split(groups: Sequence[int] | np.ndarray, count: int, by_trial: bool) -> tuple[Floats, dict[int, int]]:
        """For each group of susceptibilities: the hazard of those that no failure touches, and the others' event."""
        groups = integers(groups)
        leak, link = leak_and_link(
            state.local, state.no_local, state.fragility if by_trial else np.ones_like(state.local)
        )
        hazards = leak + averaged(link, state.present[state.shared], state.absent[state.shared])
        free = (groups >= 0) & ~touched
        others = defaultdict(list)
        for susceptibility in np.flatnonzero((groups >= 0) & touched).tolist():
            others[int(groups[susceptibility])].append(susceptibility)
        return sum_by(groups[free], hazards[free], count), {
            key: cases.any_fires(each, by_trial) for key, each in others.items()
        }

    failing, conditions, trials = (
        split(mission, len(names), True),
        *(split(pair_of, len(pairs), each) for each in (False, True)),
    )
    failing[0][:] += hazard(state.independent, 1 - state.independent)
    suspects = cases.shared_events()
    classes = {first: cases.any_present(own) for first, own in classes_of(model).items() if own[1:]}
    joint = cases.weigh(options, most_cost) * state.weights[0]

    def posterior(values: Floats) -> list[float]:
        return list(given_evidence(values.sum(axis=-1), joint[0].sum()).tolist())

    def either(hazards: Floats, others: dict[int, int]) -> list[float]:
        values = chance(hazards) * joint[0]
        values[list(others)] += np.exp(-hazards[list(others)]) * joint[list(others.values())]
        return posterior(values)

    shared = state.present * joint[0]
    shared[list(suspects)] = joint[list(suspects.values())]
    present = np.array([[each[name] for each in state.influences] for name in model.influences]).reshape(
        -1, joint.shape[1]
    )
    spared = known.keys() - findings.failed
    return Diagnosis(
        components=dict(zip(names, either(*failing), strict=True))
        | {name: float(each) for name, each in known.items()},
        conditions=dict(zip(pairs, either(*conditions), strict=True)),
        responsible={
            pair: 0.0 if pair[0] in spared else each for pair, each in zip(pairs, either(*trials), strict=True)
        },
        shared=dict(enumerate(posterior(shared))),
        any_class=dict(zip(classes, posterior(joint[list(classes.values())]), strict=True)),
        influences=dict(zip(model.influences, posterior(present * joint[0]), strict=True)),
    )
