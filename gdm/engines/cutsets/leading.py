"""For a tree whose decision diagram does not fit: the part of it that its leading cut sets lie in.

With all other components working, what is left is small. Its minimal cut sets are minimal in the whole tree too, but
the search that picks the components is a heuristic, so a likely set may be missed.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gdm.engines.core.arrays import Floats, hazard
from gdm.engines.cutsets.family import any_root, logic_circuit
from gdm.engines.sampling.cutsets import Search
from gdm.engines.sampling.formula import Formula
from gdm.model.resolved import Model

_SIZE, _MOST_PARTS = 256, 400_000
"""Limits of the search: the cut sets that each product keeps, and the size of the formula."""


def leading_parts(
    model: Model, targets: Sequence[str], names: Sequence[str], known: Mapping[str, bool], chances: Sequence[Floats]
) -> Iterator[dict[str, bool]]:
    """`known` with ever more of the components in `names` set working.

    Each of `chances` has a probability for each of those, and is searched with in turn.
    """
    circuit, merged = logic_circuit(model, targets, names, known)
    circuit, rank = any_root(circuit), np.full(len(merged), np.inf)
    for each in chances if circuit.roots[0] >= 0 else ():
        likeliest = np.array([each[members].max() for members in merged])[:, None]
        variables = circuit.variables._replace(leak=hazard(likeliest, 1 - likeliest))
        formula = Formula(replace(circuit, variables=variables), circuit.roots[0], _MOST_PARTS)
        formula.repeated[:] = True  # so that every variable is named in the cut sets
        if formula.parts:
            search = Search(formula, 0, _SIZE, np.random.default_rng(0))
            literals, holds, _, _ = search.run()
            holds = holds[np.argsort(-(holds @ search.logs[literals]), kind="stable")]
            failing = literals % 2 == 0
            np.minimum.at(rank, literals[failing] // 2, holds[:, failing].argmax(axis=0) if len(holds) else 0)
    sets = rank[np.isfinite(rank)].max(initial=0) + 1
    while sets >= 1:
        yield {names[i]: False for variable in np.flatnonzero(rank >= sets) for i in merged[variable]} | dict(known)
        sets //= 4
