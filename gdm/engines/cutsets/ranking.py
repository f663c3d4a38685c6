"""The most probable minimal cut sets of one case."""

import math
from collections.abc import Mapping

from gdm.engines.base import Case, CutSetQuery, Options, RankedCutSets
from gdm.engines.cutsets.family import minimal_sets
from gdm.engines.cutsets.joint import Joint
from gdm.engines.cutsets.search import most_probable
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
    _, count, max_order, cutoff = queries[gates]
    known = {name: False for name, unit in model.components.items() if not unit.probability} | findings.states
    known = {name: state for name, state in known.items() if stand_ins.get(name) not in degraded}
    family = minimal_sets(model, gates, known, options.room)
    joint = Joint(model, Evidence(findings, degraded), family.components, stand_ins)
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
    total = family.size()
    unlisted = 0.0 if len(sets) == total else ranking.unlisted_at_most
    return RankedCutSets(sets, total, ranking.complete, unlisted, family.negations)
