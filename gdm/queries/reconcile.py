"""The exact figures beside those of the cut-set method, with the reasons for their ratio."""

import math
from collections import defaultdict

from gdm.engines.base import MAX_MEMORY, Options, quotient
from gdm.engines.choice import solve
from gdm.model.targets import Target, end_states_of
from gdm.queries.cut_set_method import ByCutSets, checked_method
from gdm.queries.question import Tops, pose
from gdm.schema.plant import Plant
from gdm.schema.reconciliation import Reconciled, Reconciliation


def reconcile(
    plant: Plant,
    *,
    top: Tops = None,
    model: str = "gdm",
    method: str = "mcub",
    truncation: float = 0.0,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
) -> Reconciliation:
    """Set the exact figures beside those of the cut-set method of SAPHIRE and FTREX.

    Args:
        plant: The plant, as `load` or `example` gives it.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        model: `"gdm"`, or a conventional model, as for `quantify`.
        method: `"mcub"` or `"rare-event"`.
        truncation: The frequency below which a cut set is dropped. For a gate it is a probability.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.

    Returns:
        Both figures for each target, end state and sequence. Their ratio is split into the effects of success branches,
        of the overlap of cut sets, and of truncation.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> round(reconcile(gdm.example("cooling-water")).systems["no_cooling"].success_branches, 9)
        1.0
    """
    method, options = checked_method(method, truncation), Options("diagram", max_memory=max_memory, scheduler=scheduler)
    question = pose(plant, top=top, model=model)
    resolved, exact = question.model, solve(*question[:3], options).answers
    found = ByCutSets.of(question, method, truncation, options, union=True)
    figures = {
        gate: (
            exact[gate].value,
            math.nan if each.union is None else each.union,
            each.untruncated[method],
            each.truncated[method],
        )
        for gate, each in found.totals.items()
    }

    def reconciled(weights: dict[str, float], per_year: bool) -> Reconciled:
        true, union, whole, kept = (math.fsum(weights[gate] * figures[gate][i] for gate in weights) for i in range(4))
        return Reconciled(
            per_year=per_year,
            exact=true,
            by_cut_sets=kept,
            cut_sets=sum(found.totals[gate].sets for gate in weights),
            ratio=quotient(kept, true),
            success_branches=None if math.isnan(union) else quotient(union, true),
            overlap=None if math.isnan(union) else quotient(whole, union),
            truncation=quotient(kept, whole),
        )

    def of(targets: list[Target]) -> dict[str, Reconciled]:
        solved = [each for each in targets if figures.keys() >= set(each.gates)]
        return {each.name: reconciled(each.weights(resolved), each.per_year) for each in solved}

    sequences: dict[str, dict[str, Reconciled]] = defaultdict(dict)
    for each in resolved.sequences:
        if each.gate in figures:
            weights = {each.gate: 1.0 if each.frequency is None else each.frequency}
            sequences[each.initiator][each.name] = reconciled(weights, each.frequency is not None)
    warnings = [*question.warnings, *found.warnings()]
    if resolved.timeline:
        warnings.append("the factor for success branches includes the effect of multiplying averages.")
    if any(each.union is None for each in found.totals.values()):
        warnings.append("some ratios are not split into success branches and overlap. Raise --max-memory for that.")
    return Reconciliation(
        plant=resolved.name,
        model=resolved.kind,
        method=method,
        truncation=truncation,
        systems=of(list(question.targets)),
        end_states=of(list(end_states_of(resolved).values())),
        sequences=dict(sequences),
        labels=question.labels,
        warnings=tuple(warnings),
    )
