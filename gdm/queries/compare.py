"""One plant, and one event, under the conventional models and the GDM."""

from collections.abc import Sequence

from gdm.engines.base import MAX_MEMORY, PRECISION, Answer, Options, quotient
from gdm.engines.choice import solve
from gdm.errors import InputError, LimitError
from gdm.model.conventional import Conversion, convert, model_name
from gdm.model.evidence import Evidence
from gdm.model.resolved import Model
from gdm.queries.outcomes import Figures, estimate_of
from gdm.queries.question import Question, Tops, pose_given
from gdm.schema.comparison import ComparedEstimate, Comparison, ModelResult
from gdm.schema.event import Event
from gdm.schema.plant import Plant

USUAL_MODELS = ("independent", "beta", "alpha", "pafm")
"""From the same data, `mgl` gives what `alpha` does."""


def compare(
    plant: Plant,
    event: Event | None = None,
    *,
    top: Tops = None,
    models: str | Sequence[str] | None = None,
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
) -> Comparison:
    """Solve a plant under conventional models and under the GDM, and name what each model cannot see.

    Args:
        plant: The plant, as `load` or `example` gives it.
        event: What has been observed. The results are then conditional on it.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        models: The conventional models, named as for `quantify`. The GDM is always added.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.

    Returns:
        The figures of each model. One that the plant's data or size do not allow has the reason under `refused`.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> result = compare(gdm.example("cooling-water"), engine="diagram")
        >>> [f"{result.models[name].systems['no_cooling'].probability:.3e}" for name in ("independent", "pafm", "gdm")]
        ['4.820e-05', '1.667e-04', '2.152e-04']
        >>> [str(dependence) for dependence in result.models["pafm"].unseen]
        ['Team X (MH)', 'Room Y (EE)']
    """
    options = Options(engine, seed, precision, max_memory, scheduler)
    kinds = dict.fromkeys(map(model_name, (models,) if isinstance(models, str) else models or USUAL_MODELS))
    kinds.pop("gdm", None)
    question = pose_given(plant, event, top=top)
    own = Conversion(question.model, question.evidence)
    figures = {"gdm": _solved(own, None if event is None else question.model, question, options)}
    warnings = list(figures["gdm"].warnings)
    results, leading = {}, "alpha" if "alpha" in kinds else next(reversed(kinds), None)
    for kind in kinds:
        try:
            before = None if event is None else convert(plant, kind).model
            conversion = convert(plant, kind, event)
            figures[kind] = _solved(conversion, before, question, options)
        except (InputError, LimitError) as error:
            results[kind] = ModelResult(refused=str(error))
        else:
            results[kind] = _result(conversion, figures[kind], figures["gdm"])
            warnings += model_warning(conversion, question, figures[kind].warnings, losses=kind == leading)
    results["gdm"] = _result(own, figures["gdm"], figures["gdm"])
    if question.evidence.without_credit():
        warnings.append("these results take credit for a success, which US regulatory practice does not.")
    return Comparison(
        plant=question.model.name,
        event=event,
        evidence=question.words,
        labels=question.labels,
        seed=seed if any(each.seed is not None for each in figures.values()) else None,
        models=results,
        warnings=(*question.warnings, *warnings),
    )


def model_warning(
    conversion: Conversion, question: Question, more: Sequence[str] = (), *, losses: bool = True
) -> tuple[str, ...]:
    """All that `--model` would warn of, as one warning for a conventional figure that stands beside the GDM's.

    A comparison lists what each model cannot see or use beside its figures, so it warns of the `losses` of only one.
    """
    lost = (*conversion.blindness, *conversion.omissions) if losses else ()
    notes = [
        each for each in dict.fromkeys((*lost, *conversion.model.warnings, *more)) if each not in question.warnings
    ]
    return (f"for the {conversion.model.kind} figure only: {' Also, '.join(notes)}",) if notes else ()


def _solved(conversion: Conversion, before: Model | None, question: Question, options: Options) -> Figures:
    """The question under one model. `before` is that model without the event, if there is an event."""
    model, evidence = conversion.model, conversion.evidence
    asked = {"value": (model, evidence)}
    if before is not None:
        asked["baseline"] = before, Evidence()
    if without := evidence.without_credit():
        asked["without_credit"] = model, without
    return Figures(question, {key: solve(*each, question.gates, options) for key, each in asked.items()})


def _result(conversion: Conversion, figures: Figures, reference: Figures) -> ModelResult:
    """One model's result, beside that of the GDM."""

    def estimate(own: dict[str, Answer], gdm: dict[str, Answer], per_year: bool) -> ComparedEstimate:
        return estimate_of(ComparedEstimate, own, per_year, relative=quotient(own["value"].value, gdm["value"].value))

    ends, reference_ends = figures.end_states(), reference.end_states()
    return ModelResult(
        systems={
            target.name: estimate(figures.of_target(target), reference.of_target(target), target.per_year)
            for target in figures.question.targets
        },
        end_states={name: each["value"].value for name, each in ends.items()} or None,
        baseline_end_states={name: each["baseline"].value for name, each in ends.items() if "baseline" in each} or None,
        end_state_estimates={name: estimate(each, reference_ends[name], True) for name, each in ends.items()} or None,
        engine=figures.engine,
        groups=dict(conversion.model.groups),
        unseen=conversion.unseen,
        ignored=conversion.ignored,
    )
