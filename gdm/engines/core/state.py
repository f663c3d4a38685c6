"""A model's numbers as arrays, with all the evidence absorbed that leaves the shared conditions independent.

The last axis of every array is the batch: one row for each draw, moment and state of the influences. A passed
test, a working component and a finding on a cause each reweigh single conditions. An observed failure ties
several together, and stays as a `Constraint`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from gdm.engines.core.arrays import CERTAIN, Floats, Ints, hazard, integers, log, ratio
from gdm.errors import EngineError, LimitError
from gdm.model.attribution import cause_of, classes_of
from gdm.model.evidence import Findings
from gdm.model.resolved import Model, Number

BY_ROW = ("independent", "local", "no_local", "fragility", "present", "absent")
"""The arrays of a `State` whose last axis is the batch."""
MOST_STATES = 4096
"""Rows for each draw."""


class Constraint(NamedTuple):
    """At least one of these susceptibilities fires, or else the component fails independently."""

    susceptibilities: tuple[int, ...]
    component: int | None = None
    by_trial: bool = True
    """If false, a susceptibility fires when its condition is present."""


@dataclass(frozen=True)
class State:
    index: dict[str, int]
    """Of each component."""
    independent: Floats
    owner: Ints
    """The component of each susceptibility, in ascending order."""
    shared: Ints
    causes: list[str | None]
    """Of each susceptibility; for a lethal shock, the cause that it belongs to."""
    local: Floats
    """For each susceptibility, the probability of the condition when the shared one is absent."""
    no_local: Floats
    fragility: Floats
    present: Floats
    """For each shared event. Complements are held apart, as 1 − x loses them near 1."""
    absent: Floats
    log_weight: Floats
    """Of each row, as (draws, influence states): the state's probability and the likelihood of the evidence."""
    influences: list[dict[str, bool]]
    """The state of the influences in each row of a draw."""
    constraints: tuple[Constraint, ...] = ()
    masked: dict[int, tuple[int, Floats]] = field(default_factory=dict)
    """By shared condition whose `present` holds only without a lethal shock: that shock, and `present` with it."""

    def susceptibilities(self, name: str, cause: str | None = None) -> list[int]:
        """The positions of a component's susceptibilities, or of those to one of its causes."""
        start, end = np.searchsorted(self.owner, [self.index[name], self.index[name] + 1]).tolist()
        return [each for each in range(start, end) if cause is None or self.causes[each] == cause]

    def repeated(self, times: int) -> "State":
        """A copy with each row so many times in succession."""
        arrays: dict[str, Any] = {key: np.repeat(getattr(self, key), times, axis=1) for key in (*BY_ROW, "log_weight")}
        return replace(self, **arrays, influences=[each for each in self.influences for _ in range(times)])

    @property
    def weights(self) -> Floats:
        """`log_weight` as factors, the largest of each draw being 1."""
        most = self.log_weight.max(axis=1, keepdims=True)
        weights: Floats = np.exp(self.log_weight - np.where(np.isfinite(most), most, 0))
        return weights

    @property
    def possible(self) -> bool:
        """Whether the evidence can be true in every draw. Constraints never exclude each other."""
        rows = np.isfinite(self.log_weight).ravel()
        for susceptibilities, component, by_trial in self.constraints:
            chosen = integers(susceptibilities)
            fires = (self.local[chosen] > 0) | (self.present[self.shared[chosen]] > 0)
            met = (fires & (self.fragility[chosen] > 0) if by_trial else fires).any(axis=0)
            rows = rows & (met if component is None else met | (self.independent[component] > 0))
        return bool(rows.reshape(self.log_weight.shape).any(axis=1).all())


_Weigher = Callable[[State, int, Number, Number], Floats]


def leak_and_link(local: Floats, no_local: Floats, fragility: Floats) -> tuple[Floats, Floats]:
    """A susceptibility's hazard without the shared condition, and what that condition adds."""
    leak = hazard(fragility * local, 1 - fragility + fragility * no_local)
    return leak, np.minimum(np.log1p(ratio(fragility * no_local, 1 - fragility, np.inf)), CERTAIN)


def _numbers(model: Model) -> Iterator[Number]:
    for unit in model.components.values():
        yield unit.independent
        for susceptibility in unit.susceptibilities:
            yield from susceptibility[2:]
    yield from (event.probability for event in model.shared)
    yield from (chance for group in model.large_groups for chance in group.orders.values())
    yield from (factor.probability for factor in model.influences.values())


def draw_count(model: Model) -> int:
    """How many draws the model's arrays hold, or 1."""
    longest = max((number.size for number in _numbers(model) if isinstance(number, np.ndarray)), default=1)
    return max(longest // len(model.timeline.times), 1) if model.timeline else longest


def _places(model: Model, draws: range | None) -> Ints | None:
    """Where some draws stand in the model's arrays, with the moments of each that make its average."""
    if model.timeline is None:
        return None if draws is None else np.array(draws)
    starts = np.array(range(1) if draws is None else draws)[:, None] * len(model.timeline.times)
    return np.ravel(starts + np.arange(len(model.timeline.weights)))


def _pack(values: Sequence[Number], places: Ints | None) -> Floats:
    """An array that is too short holds for every draw."""
    if places is None:
        return np.array(values, dtype=float).reshape(-1, 1)
    packed = np.empty((len(values), len(places)))
    for row, value in enumerate(values):
        packed[row] = value.take(places % value.size) if isinstance(value, np.ndarray) else value
    return packed


def state_of(model: Model, findings: Findings, draws: range | None = None) -> State:
    """The state of a model without draws, or of some of the draws of a model that has them."""
    if model.exclusive:
        raise EngineError("Exclusive events reached an engine. This is a fault of the program; please report it.")
    places = _places(model, draws)
    model.check_listed(model.components, "this analysis")
    units = model.components.values()
    susceptibilities = [susceptibility for unit in units for susceptibility in unit.susceptibilities]
    causes = [susceptibility.cause for susceptibility in susceptibilities]
    independent = _pack([unit.independent for unit in units], places)
    condition, fragility, strength = (
        _pack([each[column] for each in susceptibilities], places) for column in (2, 3, 4)
    )
    present = _pack([event.probability for event in model.shared], places)

    choices = [
        (findings.influences[name],) if name in findings.influences else (False, True) for name in model.influences
    ]
    states = [dict(zip(model.influences, chosen, strict=True)) for chosen in product(*choices)]
    log_weight = np.zeros((independent.shape[1], len(states)))
    if model.influences:
        independent, condition, fragility, strength, present = (
            np.repeat(each, len(states), axis=1) for each in (independent, condition, fragility, strength, present)
        )
    for name, factor in model.influences.items():
        factor = factor._replace(probability=_pack([factor.probability], places).T)
        here = np.array([state[name] for state in states])
        log_weight += log(np.where(here, factor.probability, 1 - factor.probability))
        for cause in factor.multiplies:
            scale = np.ravel(np.where(here, factor.scale(cause, True), factor.scale(cause, False)))
            condition[integers([row for row, each in enumerate(causes) if each == cause])] *= scale
            scaled = [row for row, event in enumerate(model.shared) if event.cause == cause and event.kind != "lethal"]
            present[integers(scaled)] *= scale
    condition, present = np.minimum(condition, 1), np.minimum(present, 1)
    if model.timeline:
        shares = np.repeat(log(model.timeline.weights), len(states))
        log_weight, states = log_weight.reshape(-1, len(shares)) + shares, states * len(model.timeline.weights)

    local = (1 - strength) * condition
    unshared = 1 - condition + local
    prior = State(
        index={name: row for row, name in enumerate(model.components)},
        independent=independent,
        owner=np.repeat(np.arange(len(units)), integers([len(unit.susceptibilities) for unit in units])),
        shared=integers([susceptibility.shared for susceptibility in susceptibilities]),
        causes=[each.cause or cause_of(model, each) for each in susceptibilities],
        local=ratio(local, unshared),
        no_local=ratio(1 - condition, unshared, 1.0),
        fragility=fragility,
        present=present,
        absent=1 - present,
        log_weight=log_weight,
        influences=states,
    )
    return _observe(prior, findings, model)


def _observe(state: State, findings: Findings, model: Model) -> State:
    """Take in the findings. This writes to the arrays of `state`."""
    constraints = [Constraint(tuple(state.susceptibilities(name, cause))) for name, cause in findings.responsible]
    explained = {name for name, _ in findings.responsible}
    for name in findings.failed:
        if name not in explained:
            constraints.append(Constraint(tuple(state.susceptibilities(name)), state.index[name]))
    classes = classes_of(model) if findings.shared or findings.likelihoods else {}
    signs: list[tuple[_Weigher, list[int], float, float]] = [
        (_weigh, classes[event], float(seen), float(not seen)) for event, seen in findings.shared.items()
    ]
    beside_shocks = []
    for (name, cause), (if_present, if_absent) in findings.likelihoods.items():
        own = state.susceptibilities(name, cause)
        if if_present and _is_masked(model, classes, state.shared[own].tolist()):
            beside_shocks.append((own[0], own[1], if_present, if_absent))
        else:
            signs.append((_weigh_condition, own, if_present, if_absent))
    most = MOST_STATES + 16 * len(model.timeline.weights) if model.timeline else MOST_STATES
    for sign in signs:
        state = _with_sign(state, *sign, most)
    log_weight = np.zeros(state.present.shape[1])
    for name in (*findings.tested, *findings.working):
        log_weight += log(1 - state.independent[state.index[name]])
        for susceptibility in state.susceptibilities(name):
            log_weight += log(_weigh_condition(state, susceptibility, 1 - state.fragility[susceptibility], 1.0))
    for condition, shock, if_present, if_absent in beside_shocks:
        log_weight += log(_weigh_either(state, condition, shock, if_present, if_absent))
    log_weight = state.log_weight + log_weight.reshape(state.log_weight.shape)
    return replace(state, log_weight=log_weight, constraints=tuple(constraints))


def _with_sign(
    state: State,
    weigh: _Weigher,
    classes: Sequence[int],
    if_present: float,
    if_absent: float,
    most: int,
) -> State:
    """Take in a finding on whether any of some classes is present.

    Such a finding ties the classes together. So each row becomes several: one for each class's being the first that
    is present, and one for none. Within each of those they are independent again.
    """
    if len(classes) <= 1 or not if_present:
        logs = sum(
            (log(weigh(state, each, if_present, if_absent)) for each in classes), np.zeros(state.present.shape[1])
        )
        return replace(state, log_weight=state.log_weight + logs.reshape(state.log_weight.shape))
    count = len(classes) + bool(if_absent)
    if count * len(state.influences) > most:
        raise LimitError(
            "The event has signs of too many fitted causes for an exact answer.\n"
            "  Say that a cause is responsible or absent where that is known, or leave some findings out."
        )
    state = state.repeated(count)
    first = np.arange(state.present.shape[1]) % count
    logs = log(np.where(first < len(classes), if_present, if_absent))
    for place, each in enumerate(classes):
        logs += log(weigh(state, each, 1.0 * (first <= place), 1.0 * (first != place)))
    return replace(state, log_weight=state.log_weight + logs.reshape(state.log_weight.shape))


def _is_masked(model: Model, classes: Mapping[int, list[int]], events: list[int]) -> bool:
    """Whether these are a feature's only condition, and the lethal shock of the same feature."""
    if len(events) != 2 or classes.get(events[0]) != events[:1]:
        return False
    condition, shock = (model.shared[each] for each in events)
    return shock.kind == "lethal" and shock.feature == condition.feature


def _weigh(state: State, event: int, if_present: Number, if_absent: Number) -> Floats:
    """Update a shared event with a finding of these likelihoods. Gives the probability of the finding."""
    present, absent = state.present[event] * if_present, state.absent[event] * if_absent
    total: Floats = present + absent
    state.present[event], state.absent[event] = ratio(present, total), ratio(absent, total, 1.0)
    return total


def _weigh_condition(state: State, susceptibility: int, if_present: Number, if_absent: Number) -> Floats:
    """As `_weigh`, for a finding on the condition at one component, which may be the shared one or a local one."""
    local, no_local = state.local[susceptibility] * if_present, state.no_local[susceptibility] * if_absent
    total = local + no_local
    state.local[susceptibility], state.no_local[susceptibility] = ratio(local, total), ratio(no_local, total, 1.0)
    return _weigh(state, state.shared[susceptibility], if_present, total)


def _weigh_either(state: State, condition: int, shock: int, if_present: float, if_absent: float) -> Floats:
    """As `_weigh`, for a finding on a cause that is present through its condition or through its lethal shock.

    The finding makes the two dependent. But the shock fails every component that the condition reaches, so only the
    condition's probability without the shock matters to any component, and that is the one which is kept.
    """
    event = int(state.shared[condition])
    state.masked.setdefault(event, (int(state.shared[shock]), state.present[event].copy()))
    return _weigh_condition(state, shock, if_present, _weigh_condition(state, condition, if_present, if_absent))
