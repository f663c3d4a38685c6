"""A question as a circuit: gates over variables that are independent once the shared conditions are known.

Each variable is a leaky noisy OR: its hazard is its leak, plus a link for each condition that is present.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

import numpy as np

from gdm.engines.core.arrays import CERTAIN, Floats, Ints, chance, hazard, integers, sum_by
from gdm.engines.core.logic import FALSE, TRUE, Connective, Merge, simplify
from gdm.engines.core.state import State, leak_and_link
from gdm.model.resolved import LogicGate, reached


class NoisyOrs(NamedTuple):
    """Leaky noisy ORs. The last three arrays have a row for each link."""

    leak: Floats
    owner: Ints
    condition: Ints
    link: Floats

    def only(self, links: object) -> "NoisyOrs":
        return NoisyOrs(self.leak, self.owner[links], self.condition[links], self.link[links])  # type: ignore[call-overload]


class Handles(NamedTuple):
    """The parts through which a component is set failed, set working, and observed."""

    own: int
    switch: int | None = None
    """For a component that also fails with lifted events: it can fail only while this part is true."""
    probe: int | None = None
    """For the same: when this part is false, the root also needs the component failed."""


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

    @property
    def size(self) -> int:
        return len(self.variables.leak)

    @property
    def rows(self) -> int:
        return int(self.variables.leak.shape[1])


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
    With `whole`, every component stays within reach of its `handles`, whatever its probability.
    """
    below = reached(gates, targets)
    components = {name: row for name, row in state.index.items() if name in below}
    first_constraint = len(state.index)
    constraints = range(first_constraint, first_constraint + len(state.constraints))
    parts = _parts(state, [row for name, row in components.items() if name not in known])
    for name in known.keys() & components.keys():
        parts.leak[components[name]] = CERTAIN * known[name]
    parts = _settle(parts, state.present, state.absent)
    parts, lifted = _lift(parts, state) if lift else (parts, {})

    handles = {name: Handles(row) for name, row in components.items()} if whole else {}
    extra = count(len(parts.leak))
    for name, (row, _, _) in handles.items():
        if row in lifted:
            handles[name] = Handles(row, next(extra), next(extra))
    always, total = next(extra), next(extra)
    parts = parts._replace(
        leak=np.vstack([parts.leak, np.full((total - len(parts.leak), parts.leak.shape[1]), CERTAIN)])
    )

    graph: dict[int, Connective] = {}

    def add(kind: str, inputs: Sequence[int], least: int = 0) -> int:
        graph[total + len(graph)] = Connective(kind, tuple(inputs), least)
        return total + len(graph) - 1

    whole_of = {part: add("or", [part, *events]) for part, events in lifted.items()}
    nodes = {name: whole_of.get(row, row) for name, row in components.items()}
    probes = []
    for name, (_, switch, probe) in handles.items():
        if switch is not None and probe is not None:
            probes.append(add("or", [nodes[name], probe]))
            nodes[name] = add("and", [nodes[name], switch])
    for name, (kind, inputs, least) in gates.items():
        if name in below and whole and not inputs:  # folding a house event would lose the components beside it
            nodes[name] = add("xor", [always], kind == "or")
        elif name in below:
            nodes[name] = add(
                "xor" if kind == "not" else kind, [nodes[each] for each in inputs], least + (kind == "not")
            )
    evidence = add("and", [whole_of.get(part, part) for part in constraints])
    roots = [*(add("and", [nodes[name], *probes, evidence]) for name in targets), evidence]

    plain = np.bincount(parts.owner, minlength=total) == 0
    constants: dict[int, int] = {}
    if not whole:
        constants |= dict.fromkeys(np.flatnonzero(plain & ~parts.leak.any(axis=1)).tolist(), FALSE)
        constants |= dict.fromkeys(np.flatnonzero((parts.leak >= CERTAIN).all(axis=1)).tolist(), TRUE)
    graph, roots, merges = simplify(graph, roots, constants, () if whole else set(np.flatnonzero(plain).tolist()))
    return _numbered(graph, roots, merges, parts, state, handles)


def _parts(state: State, components: list[int]) -> NoisyOrs:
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
    _, owner, condition, link = ors.only(moving)
    leak = ors.leak + sum_by(owner, averaged(link, present[condition], absent[condition]), len(ors.leak))
    return ors.only(~moving)._replace(leak=leak)


def _lift(parts: NoisyOrs, state: State) -> tuple[NoisyOrs, dict[int, list[int]]]:
    """Make a part of each condition that fails all its members, and list those of each member."""
    survivable = np.zeros(len(state.present), bool)
    survivable[parts.condition[(parts.link < CERTAIN).any(axis=1)]] = True
    lifted = parts.only(~survivable[parts.condition])
    events, places = np.unique(lifted.condition, return_inverse=True)
    members = defaultdict(list)
    for member, place in zip(lifted.owner.tolist(), places.tolist(), strict=True):
        members[member].append(len(parts.leak) + place)
    leak = np.vstack([parts.leak, hazard(state.present[events], state.absent[events])])
    return parts.only(survivable[parts.condition])._replace(leak=leak), dict(members)


def _numbered(
    graph: dict[int, Connective],
    roots: list[int],
    merges: list[Merge],
    parts: NoisyOrs,
    state: State,
    handles: dict[str, Handles],
) -> Circuit:
    """Work out the numbers of the merged leaves, and number what is left from 0."""
    leak = parts.leak.copy()
    for kind, merged in merges:
        if kind == "or":
            leak[merged[0]] = leak[merged].sum(axis=0)
        else:
            any_works = hazard(np.exp(-leak[merged]), chance(leak[merged])).sum(axis=0)
            leak[merged[0]] = hazard(np.exp(-any_works), chance(any_works))
    used = {each for gate in graph.values() for each in gate.inputs}.union(roots)
    leaves = sorted(node for node in used if node >= 0 and node not in graph)
    number = {TRUE: TRUE, FALSE: FALSE} | {node: place for place, node in enumerate([*leaves, *graph])}
    variable_of = np.full(len(leak), -1)
    variable_of[leaves] = range(len(leaves))
    for _, merged in reversed(merges):
        variable_of[merged] = variable_of[merged[0]]

    parts = parts.only(variable_of[parts.owner] >= 0)
    events = max(len(state.present), 1)
    pairs, pair_of = np.unique(variable_of[parts.owner] * events + parts.condition, return_inverse=True)
    variables = NoisyOrs(leak[leaves], pairs // events, pairs % events, sum_by(pair_of, parts.link, len(pairs)))
    return Circuit(
        gates={
            number[node]: gate._replace(inputs=tuple(map(number.__getitem__, gate.inputs)))
            for node, gate in graph.items()
        },
        roots=[number[root] for root in roots],
        variables=variables if handles else _settle(variables, state.present, state.absent),
        present=state.present,
        absent=state.absent,
        parts=parts,
        variable_of=variable_of,
        handles=handles,
    )
