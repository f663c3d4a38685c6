"""Quantification by minimal cut sets, as SAPHIRE and FTREX do it. The model is one of `literal_model`."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from gdm.engines.base import Case, CutSetTotals, Options
from gdm.engines.core.arrays import Floats, Ints
from gdm.engines.cutsets.family import Logic, closure, logic_of, minimal
from gdm.engines.cutsets.truncation import Truncation
from gdm.engines.diagram.bdd import Diagram
from gdm.errors import LimitError
from gdm.model.resolved import Model

_RISING, _FALLING, _CONVEX = 1, 2, 4
"""Bits that say of a gate: a failure never makes it false; never makes it true; it is an AND of such gates."""


class _Sets(NamedTuple):
    logic: Logic
    chances: Floats
    truncation: Truncation
    roots: list[int]


def _sets(case: Case, room: float) -> _Sets:
    model = case.model
    never = {name: False for name, unit in model.components.items() if not unit.independent}
    logic = logic_of(model, case.gates, never, room, apart=True)
    family = minimal(logic.diagram if _convex(model, case.gates) else closure(logic.diagram, room), room)
    chances = np.array([model.components[name].independent for name in logic.components], float)
    return _Sets(logic, chances, Truncation(family, logic.merged, chances), family.roots[:-1].tolist())


def _convex(model: Model, targets: tuple[str, ...]) -> bool:
    """Whether each target is one coherent tree and the negation of another, as a sequence usually is."""
    shapes = dict.fromkeys(model.components, _RISING | _CONVEX)
    for name, (kind, inputs, _) in model.gates.items():
        shape = _RISING | _FALLING | _CONVEX
        for each in inputs:
            shape &= shapes[each]
        if kind == "not":
            shape = _RISING * bool(shape & _FALLING) | _FALLING * bool(shape & _RISING)
        elif kind != "and" and len(inputs) > 1:
            shape &= 0 if kind == "xor" else _RISING | _FALLING
        shapes[name] = shape and shape | _CONVEX
    return all(shapes[name] for name in targets)


def totals(cutoffs: Mapping[str, float], with_union: bool, options: Options, case: Case) -> dict[str, CutSetTotals]:
    """For each of the case's gates, the sums over its cut sets, with and without its cut-off."""
    logic, chances, truncation, roots = _sets(case, options.room)
    unions: list[float | None] = [None] * len(roots)
    with suppress(LimitError):
        if with_union:
            unions = _probabilities(closure(logic.diagram, options.room), logic, chances)[:-1].tolist()
    found = {}
    for gate, root, union in zip(case.gates, roots, unions, strict=True):
        every = truncation.sums(root, 0.0)
        kept = truncation.sums(root, cutoffs[gate]) if cutoffs[gate] else every
        found[gate] = CutSetTotals(
            kept.sets,
            {"mcub": kept.mcub, "rare-event": kept.rare_event},
            {"mcub": every.mcub, "rare-event": every.rare_event},
            union,
        )
    return found


def _probabilities(diagram: Diagram, logic: Logic, chances: Floats) -> Floats:
    values = np.zeros(len(diagram.level))
    values[1] = 1.0
    for events, nodes in zip(reversed(logic.merged), reversed(diagram.layers()), strict=True):
        with np.errstate(divide="ignore"):
            spared = np.log1p(-chances[events]).sum()
        values[nodes] = -np.expm1(spared) * values[diagram.high[nodes]] + np.exp(spared) * values[diagram.low[nodes]]
    return values[diagram.roots]


def batches(
    cutoffs: Mapping[str, float], options: Options, case: Case
) -> Iterator[tuple[str, tuple[str, ...], Ints, Floats]]:
    """A gate, the names of the events, and some of its cut sets as rows of places in those, with their probabilities.

    It raises `LimitError` when it is called, and not while the batches are taken.
    """
    logic, _, truncation, roots = _sets(case, options.room)
    return (
        (gate, logic.components, *batch)
        for gate, root in zip(case.gates, roots, strict=True)
        for batch in truncation.batches(root, cutoffs[gate])
    )
