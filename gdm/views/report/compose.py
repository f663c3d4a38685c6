"""Putting a report together."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from html import escape

from gdm.engines.base import MAX_MEMORY, PRECISION, Options
from gdm.errors import listing, ranked
from gdm.formats.text import FilePath, write_file
from gdm.model.evidence import resolve_event
from gdm.model.timeline import as_stated
from gdm.queries.assess import Assessor
from gdm.queries.context import Contexts
from gdm.queries.decision import checked_bands, decisions_of
from gdm.queries.quantify import quantify
from gdm.queries.question import Tops
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, Quantification
from gdm.views.inputs import Inputs, read_inputs
from gdm.views.plots.time import plot_periods
from gdm.views.report.analyses import Analyses, sensitivity
from gdm.views.report.assumptions import assumptions
from gdm.views.report.blocks import Block, Gap, Points, picture
from gdm.views.report.headline import event_tree_tables, headlines, method_note
from gdm.views.report.page import page
from gdm.views.report.parameters import parameter_blocks
from gdm.views.report.reasons import reasons
from gdm.views.report.record import record_blocks
from gdm.views.tables.results import is_exact


@dataclass(frozen=True)
class Report:
    """A report, as `report` gives it.

    Examples:
        >>> import gdm
        >>> round(report(gdm.example("two-diesels"), engine="diagram").result.systems["no_power"].value, 6)
        0.000144
    """

    html: str = field(repr=False)
    """The whole page."""
    result: Quantification = field(repr=False)
    """The assessment or quantification that the page opens with."""
    warnings: tuple[str, ...]
    """Those of the result, and what the page had to leave out."""

    def save(self, path: FilePath, *, force: bool = False) -> None:
        """Write the report as an HTML file.

        Args:
            path: The file to write.
            force: Whether to replace a file that exists.

        Raises:
            InputError: If the file exists and `force` is false, or if it cannot be written.

        Examples:
            >>> import gdm
            >>> from pathlib import Path
            >>> from tempfile import TemporaryDirectory
            >>> with TemporaryDirectory() as folder:
            ...     report(gdm.example("two-diesels"), engine="diagram").save(path := Path(folder, "report.html"))
            ...     "no_power" in path.read_text("utf-8")
            True
        """
        write_file(path, self.html, force=force)

    def _repr_html_(self) -> str:
        return f'<iframe srcdoc="{escape(self.html)}" width="100%" height="700" style="border: 0"></iframe>'


def report(
    plant: Plant | Inputs | FilePath,
    event: Event | None = None,
    *,
    top: Tops = None,
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
    exposure: float | None = None,
    initiator: str | None = None,
    bands: Sequence[float] = (),
) -> Report:
    """Write up the assessment of an event as one HTML page that needs no other file.

    Args:
        plant: A plant, or the path of its file. The page then records that file's hash.
        event: What has been observed. Without it, the report is on the plant as it is.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.
        exposure: The exposure time in hours, as for `assess`.
        initiator: An initiating event that has occurred, as for `assess`.
        bands: The limits between bands of significance. For ΔCDP the default is 1e-6, 1e-5 and 1e-4.

    Returns:
        The page, with the result that it opens with.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> "3.81e-2" in report(gdm.example("cooling-water"), gdm.Event(failed=["P1"]), engine="diagram").html
        True
    """
    if not isinstance(plant, Inputs):
        plant = read_inputs([plant]) if isinstance(plant, str | os.PathLike) else Inputs(plant)
    inputs, plant = plant, plant.plant
    options, bands = Options(engine, seed, precision, max_memory, scheduler), checked_bands(bands)
    given = {"exposure": exposure, "initiator": initiator}
    whole = (event or Event()).model_copy(update={key: value for key, value in given.items() if value is not None})
    assessor = Assessor(plant, top=top, **vars(options))
    result, state = _solved(assessor, whole, plant, top, options)
    question = assessor.question._replace(evidence=resolve_event(assessor.question.model, state))
    findings, decision = question.evidence.words(question.model), next(iter(decisions_of(result, bands)), None)
    context = Contexts(plant, question.model, top, options).of(whole, decision, result.warnings) if decision else None
    analyses = Analyses(plant, state if findings else None, top, options, question, result, decision)
    calculated = {
        "Trees": list(analyses.trees()),
        "Diagnosis" if findings else "Dependencies": list(analyses.dependencies()),
        "Sensitivity to the judged parameters": list(sensitivity(context, decision)),
        "Comparison with the alpha factor model": list(analyses.comparison(context)),
        "Importance": list(analyses.importance()),
        "Cut sets": list(analyses.cut_sets()),
    }
    warnings = ranked((*result.warnings, *(context.warnings if context else ()), *analyses.warnings))
    assumed, leading = (
        assumptions(plant, question, result),
        list(analyses.ranking.components if analyses.ranking else ()),
    )
    sections: dict[str, Iterable[Block]] = {
        "Evidence": _evidence(event, result),
        **calculated,
        "Parameters": parameter_blocks(
            plant, as_stated(question.model), [*question.evidence.certain.components, *leading]
        ),
        "Assumptions and warnings": [
            Points("Warnings", warnings, caution=True) if warnings else "There are no warnings.",
            Points("Assumptions", assumed),
        ],
        "What reproduces it": record_blocks(
            inputs, event if isinstance(result, Assessment) else None, top, options, result, context
        ),
    }
    html = page(
        plant=plant,
        event=event,
        assessed=bool(findings),
        happened=_happened(result),
        headlines=headlines(result, bool(findings), bands, context),
        reasons=reasons(result, decision, analyses.leading_sets, analyses.ranking, analyses.cause_labels)
        if decision
        else [],
        assumed=assumed,
        tables=event_tree_tables(result),
        groups=bool(question.model.groups),
        exact=is_exact(result),
        method=method_note(result),
        warnings=result.warnings,
        sections=sections,
    )
    gaps = (block.text for blocks in calculated.values() for block in blocks if isinstance(block, Gap))
    return Report(html, result, (*warnings, *gaps))


def _solved(
    assessor: Assessor, event: Event, plant: Plant, top: Tops, options: Options
) -> tuple[Quantification, Event]:
    """The result, and the findings that its details are of: the event's, or those of its worst period."""
    if (
        event.periods
        or event.exposure is not None
        or event.initiator
        or resolve_event(assessor.question.model, event).words(assessor.question.model)
    ):
        result = assessor.assess(event)
        state = event.period(result.worst_period) if result.worst_period else event
        return result, state.model_copy(update={"exposure": None, "initiator": None})
    return quantify(plant, top=top, **vars(options)), event


def _happened(result: Quantification) -> list[str]:
    """The event in short sentences."""
    if not isinstance(result, Assessment):
        return []
    said = [
        f"{each.name}, {each.duration:g} hours: {listing(each.evidence, 4) or 'no finding'}"
        for each in result.periods or ()
    ]
    said = said or [*result.evidence, *([f"the state lasted {result.exposure:g} hours"] if result.exposure else [])]
    return said + [f"the initiating event {result.initiator} occurred"] * bool(result.initiator)


def _evidence(event: Event | None, result: Quantification) -> Iterator[Block]:
    if event is not None:
        yield from filter(None, (event.label, event.description, event.source and f"Source: {event.source}"))
    happened = _happened(result)
    yield (
        Points("", happened) if happened else "Nothing has been observed. These are the figures of the plant as it is."
    )
    if isinstance(result, Assessment) and result.periods:
        yield picture("the picture of the periods", partial(plot_periods, result))
        yield f"The sections that follow are of the worst period, {result.period}."
