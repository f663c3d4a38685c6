"""One plant, and one event, under the conventional models and the GDM."""

from collections.abc import Sequence

from gdm.engines.base import MAX_MEMORY, PRECISION, Options
from gdm.engines.choice import solve
from gdm.errors import InputError, LimitError
from gdm.model.conventional import Conversion, convert, model_name
from gdm.model.evidence import Evidence
from gdm.model.resolved import Model
from gdm.queries.outcomes import ratio
from gdm.queries.quantify import end_states, estimate_of
from gdm.queries.question import Question, Tops, pose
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
    """Solve a plant under each of `models` and the GDM, and name what each model cannot see or use.

    A conventional model that the plant's data or size do not allow has the reason under `refused`, and no figures.
    The other options are those of `quantify`.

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
    question = pose(plant, event, top=top)
    own = Conversion(question.model, question.evidence)
    reference, warnings = _solved(own, None if event is None else question.model, question, options, None)
    results = {}
    for kind in kinds:
        try:
            before = None if event is None else convert(plant, kind).model
            results[kind], notes = _solved(convert(plant, kind, event), before, question, options, reference)
        except (InputError, LimitError) as error:
            results[kind] = ModelResult(refused=str(error))
        else:
            warnings += [f"{kind} model: {note}" for note in notes]
    results["gdm"] = reference
    if question.evidence.without_credit():
        warnings.append("these results take credit for a success, which US regulatory practice does not.")
    return Comparison(
        plant=question.model.name,
        event=event,
        evidence=question.evidence.words(question.model),
        seed=seed if any(result.engine == "sample" for result in results.values()) else None,
        models=results,
        warnings=(*question.warnings, *warnings),
    )


def _solved(
    conversion: Conversion, before: Model | None, question: Question, options: Options, reference: ModelResult | None
) -> tuple[ModelResult, list[str]]:
    """One model's result, and the warnings that are its own.

    `before` is that model without the event, if there is one. `reference` is the GDM's result, unless this is that.
    """
    model, evidence = conversion.model, conversion.evidence
    cases = {"probability": (model, evidence)}
    if before is not None:
        cases["baseline"] = before, Evidence()
    if without := evidence.without_credit():
        cases["without_credit"] = model, without
    solutions = {key: solve(*case, question.targets, options) for key, case in cases.items()}
    chances = {key: {gate: value.probability for gate, value in each.values.items()} for key, each in solutions.items()}
    systems = {}
    for name in question.tops:
        figures = {key: each[name] for key, each in chances.items()}
        probability = figures["probability"]
        systems[name] = ComparedEstimate(
            **figures,
            exact=all(each.values[name].error is None for each in solutions.values()),
            interval=estimate_of(solutions["probability"].values[name]).interval,
            ratio=ratio(probability, figures["baseline"]) if "baseline" in figures else None,
            relative=ratio(probability, reference.systems[name].probability) if reference else 1.0,
        )
    sampled = any(each.engine == "sample" for each in solutions.values())
    result = ModelResult(
        systems=systems,
        end_states=end_states(model, chances["probability"]),
        baseline_end_states=end_states(model, chances.get("baseline", {})),
        engine="sample" if sampled else solutions["probability"].engine,
        groups=dict(model.groups),
        unseen=conversion.unseen,
        ignored=conversion.ignored,
    )
    notes = dict.fromkeys((*model.warnings, *(text for each in solutions.values() for text in each.warnings)))
    return result, [note for note in notes if note not in question.warnings]
