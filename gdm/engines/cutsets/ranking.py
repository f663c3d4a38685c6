"""The most probable minimal cut sets of one case."""

import math
from collections.abc import Mapping

import numpy as np

from gdm.engines.base import Case, CutSetQuery, Options, RankedCutSets
from gdm.engines.cutsets.family import logic_of, minimal_sets
from gdm.engines.cutsets.joint import Joint
from gdm.engines.cutsets.pruning import pruned
from gdm.engines.cutsets.search import greatest_chances, most_probable
from gdm.model.evidence import Evidence


def ranked(
    degraded: Mapping[str, float],
    stand_ins: Mapping[str, str],
    queries: Mapping[tuple[str, ...], CutSetQuery],
    options: Options,
    case: Case,
) -> RankedCutSets:
    """The answer to the query for the case's gates. The case has the certain findings, and `degraded` the rest."""
    model, findings, gates, _ = case
    _, count, max_order, cutoff, most_nodes = queries[gates]
    known = {name: False for name, unit in model.components.items() if not unit.probability} | findings.states
    known = {name: state for name, state in known.items() if stand_ins.get(name) not in degraded}
    logic, lost = logic_of(model, gates, known, options.room), None
    joint = Joint(model, Evidence(findings, degraded), logic.components, stand_ins)
    if most_nodes is not None and len(logic.diagram.level) > most_nodes:
        chances = greatest_chances(joint)
        weights = np.array([chances[members].max() for members in logic.merged])
        diagram, lost = pruned(logic.diagram, weights, most_nodes, cutoff)
        logic, cutoff = logic._replace(diagram=diagram), max(cutoff, lost * (1 + 1e-10))
    family = minimal_sets(logic, options.room, monotone=lost is None and not logic.negations)
    ranking = most_probable(family, joint, count=count, max_order=max_order, cutoff=cutoff)
    alone = {index: joint.probability([index]) for index in {index for _, each in ranking.sets for index in each}}
    sets = [
        (
            tuple(family.components[index] for index in sorted(indices)),
            probability,
            math.prod(map(alone.__getitem__, indices)),
        )
        for probability, indices in ranking.sets
    ]
    total = family.size() if lost is None else None
    unlisted = 0.0 if len(sets) == total else ranking.unlisted_at_most
    return RankedCutSets(sets, total, ranking.complete, unlisted, logic.negations, lost or 0.0)
