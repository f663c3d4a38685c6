"""Two designs side by side: what changed, and what that does."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from gdm.engines.base import MAX_MEMORY, PRECISION, Answer, Options
from gdm.engines.choice import solve
from gdm.errors import InputError, Problem, Where
from gdm.model.paths import dotted
from gdm.queries.outcomes import answers_of
from gdm.queries.question import Tops, pose_given
from gdm.schema.decisions import Change, Difference, Effect
from gdm.schema.event import Event
from gdm.schema.plant import Plant

_UNORDERED = ("and", "or", "xor", "of", "members", "top", "failed", "succeeded")
"""Lists whose order means nothing."""
_SECTIONS = (
    "causes",
    "types",
    "components",
    "groups",
    "influences",
    "exclusive",
    "gates",
    "variants",
    "initiators",
    "features",
    "couplings",
    "set",
)


def diff(
    before: Plant,
    after: Plant,
    event: Event | None = None,
    *,
    top: Tops = None,
    model: str = "gdm",
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
) -> Difference:
    """Compare two designs: what differs between them, and what that does to the results.

    Args:
        before: The plant as it is.
        after: The changed plant, such as `override` gives.
        event: What has been observed. Both plants are then assessed given it.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        model: `"gdm"`, or a conventional model, as for `quantify`.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.

    Returns:
        Every value that differs, and each top event, sequence and end state in both plants.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> from gdm.model.overrides import override
        >>> plant = gdm.example("two-diesels")
        >>> result = diff(plant, override(plant, {"B.location": "Room Z"}), engine="diagram")
        >>> result.changes[0].path, round(result.systems["no_power"].ratio, 2)
        ('components.B.couplings.location', 0.87)
    """
    options = Options(engine, seed, precision, max_memory, scheduler)
    questions = [pose_given(plant, event, top=top, model=model) for plant in (before, after)]
    units: dict[str, set[bool]] = {}
    for target in (*questions[0].targets, *questions[1].targets):
        units.setdefault(target.name, set()).add(target.per_year)
        if len(units[target.name]) > 1:
            message = f"{target.name} is a frequency in one of the plants, and a probability in the other."
            raise InputError(Problem(message, "Give its initiator a frequency in both, or name another target."))
    solutions = [solve(*question[:3], options) for question in questions]
    old, new = (answers_of(question, solution) for question, solution in zip(questions, solutions, strict=True))
    systems, sequences, end_states = (_effects(*pair) for pair in zip(old, new, strict=True))
    warnings = [*questions[0].warnings, *questions[1].warnings, *solutions[0].warnings, *solutions[1].warnings]
    if not all(solution.exact for solution in solutions):
        warnings.append("these results are sampled, and a difference within their intervals may be chance.")
    return Difference(
        before=before.name,
        after=after.name,
        model=questions[0].model.kind,
        evidence=questions[0].words,
        labels=questions[0].labels | questions[1].labels,
        per_year=tuple(name for name in systems if units[name] == {True}),
        changes=tuple(_changes(before, after)),
        systems=systems,
        sequences=sequences or None,
        end_states=end_states or None,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _effects(before: Mapping[str, Answer], after: Mapping[str, Answer]) -> dict[str, Effect]:
    return {name: _effect(before.get(name), after.get(name)) for name in {**before, **after}}


def _effect(old: Answer | None, new: Answer | None) -> Effect:
    fields: dict[str, Any] = {}
    for key, answer in (("before", old), ("after", new)):
        fields |= {key: answer.value if answer else None, f"{key}_interval": answer.range if answer else None}
    if old and new:
        same = old.exact and new.exact and math.isclose(old.value, new.value, rel_tol=1e-12)
        difference, ratio = (old if same else new).minus(old), (old if same else new).over(old)
        fields |= {"difference": difference.value, "difference_range": difference.range}
        fields |= {"ratio": ratio.value, "ratio_range": ratio.range}
    return Effect(**fields)


def _changes(before: Plant, after: Plant) -> Iterator[Change]:
    """What differs between two plants, in the files' order. An entry that only one plant has is one change."""
    old, new = (plant.model_dump(mode="json", exclude_defaults=True, by_alias=True) for plant in (before, after))
    waiting: list[tuple[Where, Any, Any]] = [((), old, new)]
    while waiting:
        where, old, new = waiting.pop()
        if len(where) % 2:  # the heading of a section, which stands for nothing when it is empty
            old, new = (
                {} if one is None and isinstance(other, dict) and where[-1] in _SECTIONS else one
                for one, other in ((old, new), (new, old))
            )
        if isinstance(old, dict) and isinstance(new, dict):
            waiting += [((*where, key), old.get(key), new.get(key)) for key in reversed(old | new)]
        elif (old != new or isinstance(old, bool) != isinstance(new, bool)) and not (
            where[-1] in _UNORDERED and _same_items(old, new)
        ):
            yield Change(path=dotted(where), before=old, after=new)


def _same_items(old: Any, new: Any) -> bool:
    return isinstance(old, list) and isinstance(new, list) and set(old) == set(new)
