"""A question as a circuit: gates over variables that are independent once the shared conditions are known.

Each variable is a leaky noisy OR: its hazard is its leak, plus a link for each condition that is present.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdm.engines.core import cache
from gdm.engines.core.arrays import CERTAIN, Floats, Ints, chance, hazard, integers, sum_by
from gdm.engines.core.gates import Connective
from gdm.engines.core.pooling import pools
from gdm.engines.core.state import State, leak_and_link
from gdm.engines.core.wiring import Handles, Leaves, Wiring, wiring_of
from gdm.model.logic import is_hidden
from gdm.model.resolved import LogicGate, reached

_MOST_AS_CONDITIONS = 3
"""Members of a group whose events stay conditions. As variables, they would each need two more for their importance."""


class NoisyOrs(NamedTuple):
    """Leaky noisy ORs. The last three arrays have a row for each link."""

    leak: Floats
    owner: Ints
    condition: Ints
    link: Floats

    def only(self, links: object) -> "NoisyOrs":
        return NoisyOrs(self.leak, self.owner[links], self.condition[links], self.link[links])  # type: ignore[call-overload]


@dataclass(frozen=True)
class Circuit:
    """Variables are numbered from 0, and gates after them. The last root is the evidence; the others include it."""

    gates: dict[int, Connective]
    roots: list[int]
    variables: NoisyOrs
    present: Floats
    absent: Floats
    parts: NoisyOrs
    """What the variables were merged from."""
    variable_of: Ints
    """For each part, or -1."""
    handles: dict[str, Handles] = field(default_factory=dict)
    sequences: bool = False
    """Whether its roots are the sequences of an event tree."""
    lifted: bool = False
    """Whether some variables are shared events, which a sampler could draw instead."""
    key: bytes | None = None
    """Equal for circuits that differ in their numbers alone, so that what is compiled for one serves the other."""

    @property
    def size(self) -> int:
        return len(self.variables.leak)

    @property
    def targets(self) -> int:
        """How many gates are solved together."""
        return len(self.roots) - 1

    @property
    def is_event_tree(self) -> bool:
        return self.sequences and self.targets > 1

    @property
    def rows(self) -> int:
        return int(self.variables.leak.shape[1])

    def of_rows(self, rows: slice | Ints) -> "Circuit":
        """The same circuit for a part of the batch."""
        variables, parts = (
            each._replace(leak=each.leak[:, rows], link=each.link[:, rows]) for each in (self.variables, self.parts)
        )
        return replace(
            self, variables=variables, parts=parts, present=self.present[:, rows], absent=self.absent[:, rows]
        )


def circuit_of(
    state: State,
    gates: Mapping[str, LogicGate],
    targets: Sequence[str],
    known: Mapping[str, bool],
    *,
    lift: bool = True,
    whole: bool = False,
) -> Circuit:
    """The circuit of some gates or components, of which those in `known` have a fixed state.

    With `lift`, a shared event that fails all its members becomes a variable rather than a condition.
    With `whole`, no number is folded away, and each component of the state has `handles`, even one outside the logic.
    """
    below = reached(gates, targets)
    components = {name: row for name, row in state.index.items() if whole or name in below}
    parts = parts_of(state, [row for name, row in components.items() if name not in known])
    for name in known.keys() & components.keys():
        parts.leak[components[name]] = CERTAIN * known[name]
    parts = _settle(parts, state.present, state.absent)
    lifted: dict[int, list[int]] = {}
    if lift:
        parts, state, lifted, staying = _pooled(parts, state, _MOST_AS_CONDITIONS if whole else 0)
        parts = _lift(parts, state, lifted, staying)

    foldable = np.full(len(parts.leak), not whole)
    plain = foldable & (np.bincount(parts.owner, minlength=len(parts.leak)) == 0)
    leaves = Leaves(
        components=components,
        constraints=list(range(len(state.index), len(state.index) + len(state.constraints))),
        lifted=lifted,
        never=np.flatnonzero(plain & ~parts.leak.any(axis=1)),
        always=np.flatnonzero(foldable & (parts.leak >= CERTAIN).all(axis=1)),
        conjoinable=np.flatnonzero(plain),
        size=len(parts.leak),
        factor=2 * len(np.unique(parts.owner)) <= len(components),
    )
    wiring = wiring_of({name: gate for name, gate in gates.items() if name in below}, targets, leaves, whole)
    return replace(_with_numbers(wiring, parts, state, any(map(is_hidden, targets))), lifted=bool(lifted))


def parts_of(state: State, components: list[int]) -> NoisyOrs:
    """One for each component of the state, then one for each constraint. Only these components get links."""
    chosen = np.flatnonzero(np.isin(state.owner, components))
    owners, susceptibilities, by_trial = [state.owner[chosen]], [chosen], [np.ones(len(chosen), bool)]
    independent = np.vstack([state.independent, np.zeros((len(state.constraints), state.independent.shape[1]))])
    for part, constraint in enumerate(state.constraints, len(state.index)):
        susceptibilities.append(integers(constraint.susceptibilities))
        owners.append(np.full(len(constraint.susceptibilities), part))
        by_trial.append(np.full(len(constraint.susceptibilities), constraint.by_trial))
        if constraint.component is not None:
            independent[part] = state.independent[constraint.component]
    owner, rows = np.concatenate(owners), np.concatenate(susceptibilities)
    fragility = np.where(np.concatenate(by_trial)[:, None], state.fragility[rows], 1.0)
    leak, link = leak_and_link(state.local[rows], state.no_local[rows], fragility)
    leaks = hazard(independent, 1 - independent) + sum_by(owner, leak, len(independent))
    return NoisyOrs(leaks, owner, state.shared[rows], link)


def averaged(link: Floats, present: Floats, absent: Floats) -> Floats:
    """The hazard of a link whose condition matters to nothing else."""
    return hazard(present * chance(link), absent + present * np.exp(-link))


def _settle(ors: NoisyOrs, present: Floats, absent: Floats) -> NoisyOrs:
    """Drop the links that never act, and move into the leak those whose condition is certain or has no other."""
    ors = ors.only(ors.link.any(axis=1) & present[ors.condition].any(axis=1))
    moving = ((np.bincount(ors.condition, minlength=len(present)) == 1) | ~absent.any(axis=1))[ors.condition]
    return _averaged_in(ors, moving, present, absent)


def _averaged_in(ors: NoisyOrs, moving: NDArray[np.bool_], present: Floats, absent: Floats) -> NoisyOrs:
    """Move some links into the leaks."""
    _, owner, condition, link = ors.only(moving)
    leak = ors.leak + sum_by(owner, averaged(link, present[condition], absent[condition]), len(ors.leak))
    return ors.only(~moving)._replace(leak=leak)


def _lift(parts: NoisyOrs, state: State, members: dict[int, list[int]], staying: list[int]) -> NoisyOrs:
    """Make a part of each condition that fails all its members, but for those `staying`, and list it in `members`."""
    survivable = np.zeros(len(state.present), bool)
    survivable[parts.condition[(parts.link < CERTAIN).any(axis=1)]] = survivable[staying] = True
    lifted = parts.only(~survivable[parts.condition])
    events, places = np.unique(lifted.condition, return_inverse=True)
    for member, place in zip(lifted.owner.tolist(), places.tolist(), strict=True):
        members.setdefault(member, []).append(len(parts.leak) + place)
    leak = np.vstack([parts.leak, hazard(state.present[events], state.absent[events])])
    return parts.only(survivable[parts.condition])._replace(leak=leak)


def _pooled(parts: NoisyOrs, state: State, most: int) -> tuple[NoisyOrs, State, dict[int, list[int]], list[int]]:
    """Put common-cause events in place of the many conditions of a group.

    They become parts, which are listed for each member. In a group of up to `most` members they are conditions instead,
    under the numbers of those that they replace, and these numbers are given last.
    """
    if not (found := list(pools(*parts[1:], state.present, state.absent))):
        return parts, state, {}, []
    events: dict[int, list[int]] = {}
    leak, present, absent = parts.leak.copy(), state.present.copy(), state.absent.copy()
    added, links = list[Floats](), list[tuple[int, int]]()
    for members, conditions, hazards in found:
        leak[members] += hazards[1 << np.arange(len(members))]
        subsets = [each for each in np.flatnonzero(hazards.any(axis=1)).tolist() if each & (each - 1)]
        for place, subset in enumerate(subsets):
            struck = [member for bit, member in enumerate(members) if subset >> bit & 1]
            if len(members) <= most and len(subsets) <= len(conditions):
                present[conditions[place]], absent[conditions[place]] = (
                    chance(hazards[subset]),
                    np.exp(-hazards[subset]),
                )
                links += [(member, conditions[place]) for member in struck]
            else:
                for member in struck:
                    events.setdefault(member, []).append(len(leak) + len(added))
                added.append(hazards[subset])
    rest = parts.only(~np.isin(parts.condition, [each for _, conditions, _ in found for each in conditions]))
    owner, condition = integers(links).reshape(-1, 2).T
    parts = NoisyOrs(
        np.vstack([leak, *added]),
        np.append(rest.owner, owner),
        np.append(rest.condition, condition),
        np.vstack([rest.link, np.full((len(links), leak.shape[1]), CERTAIN)]),
    )
    return parts, replace(state, present=present, absent=absent), events, condition.tolist()


def _with_numbers(wiring: Wiring, parts: NoisyOrs, state: State, sequences: bool) -> Circuit:
    """Work out the numbers of the variables from those of the parts that were merged into them."""
    handles = np.full((len(wiring.variable_of) - len(parts.leak), parts.leak.shape[1]), CERTAIN)
    parts = parts._replace(leak=np.vstack([parts.leak, handles]))
    leak = parts.leak.copy()
    for kind, merged, starts in wiring.rounds:
        if kind == "or":
            leak[merged[starts]] = np.add.reduceat(leak[merged], starts)
        else:
            any_works = np.add.reduceat(hazard(np.exp(-leak[merged]), chance(leak[merged])), starts)
            leak[merged[starts]] = hazard(np.exp(-any_works), chance(any_works))
    leak = leak[wiring.leaves]
    if wiring.handles:
        wiring, parts, outside = _with_bystanders(wiring, parts, state)
        leak = np.vstack([leak, outside])
    parts = parts.only(wiring.variable_of[parts.owner] >= 0)
    events = max(len(state.present), 1)
    pairs, pair_of = np.unique(wiring.variable_of[parts.owner] * events + parts.condition, return_inverse=True)
    variables = NoisyOrs(leak, pairs // events, pairs % events, sum_by(pair_of, parts.link, len(pairs)))
    if not wiring.handles:
        variables = _settle(variables, state.present, state.absent)
    return Circuit(
        gates=wiring.gates,
        roots=wiring.roots,
        variables=variables,
        present=state.present,
        absent=state.absent,
        parts=parts,
        variable_of=wiring.variable_of,
        handles=wiring.handles,
        sequences=sequences,
        key=cache.key_of(wiring.key, len(leak), variables.owner, variables.condition, sequences),
    )


def _with_bystanders(wiring: Wiring, parts: NoisyOrs, state: State) -> tuple[Wiring, NoisyOrs, Floats]:
    """Add variables, and give their leaks, for the handles that no gate uses.

    Setting such a component changes nothing, but its observed failure points to conditions that others share. Those
    that share the same conditions with the logic form one variable.
    """
    variable_of, size = wiring.variable_of.copy(), len(wiring.leaves)
    idle = ~np.isin(parts.condition, parts.condition[variable_of[parts.owner] >= 0])
    parts = _averaged_in(parts, idle, state.present, state.absent)
    conditions = defaultdict(set)
    for part, condition in zip(parts.owner.tolist(), parts.condition.tolist(), strict=True):
        conditions[part].add(condition)
    groups: dict[frozenset[int], int] = {}
    outside = [part for each in wiring.handles.values() for part in each if part is not None and variable_of[part] < 0]
    for part in outside:
        variable_of[part] = size + groups.setdefault(frozenset(conditions[part]), len(groups))

    def moved(node: int) -> int:
        return node + len(groups) if node >= size else node

    gates = {moved(node): gate._replace(inputs=tuple(map(moved, gate.inputs))) for node, gate in wiring.gates.items()}
    wiring = wiring._replace(gates=gates, roots=list(map(moved, wiring.roots)), variable_of=variable_of)
    return wiring, parts, sum_by(variable_of[outside] - size, parts.leak[outside], len(groups))
