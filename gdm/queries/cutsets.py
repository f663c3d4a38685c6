"""Minimal cut sets, ranked by their probability with dependence."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal

from gdm.engines.base import MAX_MEMORY, Options
from gdm.engines.core.conflicts import check_possible
from gdm.engines.cutsets.family import minimal_sets
from gdm.engines.cutsets.joint import Joint
from gdm.engines.cutsets.search import most_probable
from gdm.errors import InputError, LimitError, Problem, suggest
from gdm.model.resolved import Model
from gdm.queries.outcomes import sequence_name
from gdm.queries.question import Question, Tops, pose
from gdm.schema.decisions import Coupling, CutSet, CutSets, CutSetSearch
from gdm.schema.event import Event
from gdm.schema.plant import Plant

COUNT = 100
MOST_COUNT = 100_000


def cutsets(
    plant: Plant,
    event: Event | None = None,
    *,
    top: Tops = None,
    model: str = "gdm",
    count: int = COUNT,
    max_order: int | None = None,
    cutoff: float = 0.0,
    max_memory: float = MAX_MEMORY,
) -> CutSets:
    """The `count` most probable minimal cut sets of each top.

    A cut set's probability is that all its members fail, dependence included, and is exact. Sets of more than
    `max_order` members, below `cutoff`, or of probability 0 are left out. Under NOT and XOR a cut set is a smallest
    set of failures that fails the top while all else works; its probability takes no credit for those successes.

    With an event, components that are failed, out of service or working are fixed, and the cut sets are what would
    have to fail besides. `top` may name a sequence as `INITIATOR/SEQUENCE`; a plant with no top gives them all.

    >>> import gdm
    >>> [each.components for each in cutsets(gdm.example("cooling-water"), count=2).cut_sets]
    [('E1', 'E2'), ('E2', 'P1')]
    """
    _check_limits(count, max_order, cutoff)
    room = Options(max_memory=max_memory).room
    question = pose(plant, event, model=model)
    resolved, evidence = question.model, question.evidence
    for _, findings in evidence.runs():
        check_possible(resolved, findings)

    found, searches, warnings = [], {}, list(question.warnings)
    observed = (*evidence.certain.failed, *evidence.degraded)
    known = {
        name: False for name, unit in resolved.components.items() if not unit.probability
    } | evidence.certain.states
    for name, target in _tops(plant, question, top).items():
        family = minimal_sets(resolved, target, known, room)
        joint = Joint(resolved, evidence, family.components)
        ranking = most_probable(family, joint, count=count, max_order=max_order, cutoff=cutoff)
        alone = {index: joint.probability([index]) for index in {index for _, each in ranking.sets for index in each}}
        for probability, indices in ranking.sets:
            members = tuple(family.components[index] for index in sorted(indices))
            cut_set = CutSet(
                top=name,
                components=members,
                probability=probability,
                independent_probability=math.prod(alone[index] for index in indices),
                couplings=tuple(_couplings(resolved, members, observed)),
            )
            found.append(cut_set)
        searches[name] = CutSetSearch(
            total=family.size(),
            listed=len(ranking.sets),
            complete=ranking.complete,
            unlisted_at_most=0.0 if len(ranking.sets) == family.size() else ranking.unlisted_at_most,
            negations=family.negations,
        )
        if not ranking.complete:
            warnings.append(
                f"the search for the cut sets of {name} stopped at its limit, and may have missed some of probability "
                f"up to {ranking.unlisted_at_most:.3g}. Ask for fewer, or give a cut-off or a highest order."
            )
    position = {name: index for index, name in enumerate(searches)}
    found.sort(key=lambda each: (position[each.top], -float(f"{each.probability:.11e}"), each.components))
    return CutSets(
        plant=resolved.name,
        model=resolved.kind,
        evidence=evidence.words(resolved),
        cut_sets=tuple(found),
        systems=searches,
        count=count,
        max_order=max_order,
        cutoff=cutoff,
        warnings=tuple(warnings),
    )


def _check_limits(count: int, max_order: int | None, cutoff: float) -> None:
    problems = []
    if count < 1:
        problems.append(Problem(f"The count is {count}.", "Ask for at least one cut set."))
    if max_order is not None and max_order < 1:
        problems.append(Problem(f"The highest order is {max_order}.", "Allow at least one component in a cut set."))
    if not 0 <= cutoff <= 1:
        problems.append(Problem(f"The cut-off is {cutoff:g}.", "Give a probability, such as 1e-12."))
    if problems:
        raise InputError(*problems)
    if count > MOST_COUNT:
        raise LimitError(f"{count:,} cut sets were asked for, and the limit is {MOST_COUNT:,}.")


def _tops(plant: Plant, question: Question, top: Tops) -> dict[str, str]:
    """The gates whose cut sets are wanted, under the names that are shown."""
    sequences = {sequence_name(branch): branch.gate for branch in question.model.sequences}
    known = sequences | {name: name for name in (*question.tops, *plant.gates, *question.model.components)}
    asked = [top] if isinstance(top, str) else top or question.tops or list(sequences)
    if unknown := [name for name in asked if name not in known]:
        raise InputError(Problem(f"There is no gate, component or sequence {unknown[0]}.", suggest(unknown[0], known)))
    return {name: known[name] for name in asked}


def _couplings(model: Model, members: Sequence[str], observed: Sequence[str]) -> Iterator[Coupling]:
    """What ties the members to each other, or to a failure that has been observed."""
    names, reached = tuple(dict.fromkeys((*members, *observed))), defaultdict(list)
    causes = defaultdict(set)
    for name in names:
        for susceptibility in model.components[name].susceptibilities:
            if susceptibility.condition * susceptibility.fragility > 0:
                causes[name].add(susceptibility.cause)
                if susceptibility.strength > 0:
                    reached[susceptibility.shared].append(name)
    ties: dict[tuple[Literal["feature", "group", "influence"], str, str | None], set[str]] = defaultdict(set)
    for index, sharing in sorted(reached.items()):
        if len(sharing) > 1 and (event := model.shared[index]).feature is not None:
            kind: Literal["feature", "group"] = "feature" if event.cause else "group"
            ties[kind, event.feature, event.cause].update(sharing)
    for influence, factor in model.influences.items():
        ties["influence", influence, None] = {name for name in names if causes[name] & factor.multiplies.keys()}
    for (what, title, cause), tied in ties.items():
        if len(tied) > 1 and not tied.isdisjoint(members):
            yield Coupling(kind=what, name=title, cause=cause, members=tuple(name for name in names if name in tied))
