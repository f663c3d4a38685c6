"""Putting a report together."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape

from gdm.engines.base import MAX_MEMORY, PRECISION, Options
from gdm.formats.text import FilePath, write_file
from gdm.model.timeline import as_stated
from gdm.queries.assess import assess
from gdm.queries.quantify import quantify
from gdm.queries.question import Tops, pose
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, Quantification
from gdm.views.inputs import Inputs, read_inputs
from gdm.views.report.analyses import Analyses
from gdm.views.report.assumptions import assumptions
from gdm.views.report.blocks import Block, Gap, Points
from gdm.views.report.headline import event_tree_tables, headlines, method_note
from gdm.views.report.page import page
from gdm.views.report.parameters import parameter_blocks
from gdm.views.report.record import record_blocks
from gdm.views.tables.results import is_exact


@dataclass(frozen=True)
class Report:
    """The page, and the answer that it opens with. `warnings` also say what the page leaves out."""

    html: str = field(repr=False)
    result: Quantification = field(repr=False)
    warnings: tuple[str, ...]

    def save(self, path: FilePath, *, force: bool = False) -> None:
        """Write the page. An existing file is replaced only with `force`."""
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
) -> Report:
    """The assessment of an event, or with none the quantification of the plant, as one self-contained HTML page.

    Given the path of a plant file, the page also records the hash of each file read. The options are those of `assess`.

    >>> import gdm
    >>> "3.81e-2" in report(gdm.example("cooling-water"), gdm.Event(failed=["P1"]), engine="diagram").html
    True
    """
    if not isinstance(plant, Inputs):
        plant = read_inputs([plant]) if isinstance(plant, str | os.PathLike) else Inputs(plant)
    inputs, plant = plant, plant.plant
    options = Options(engine, seed, precision, max_memory, scheduler)
    question = pose(plant, event, top=top)
    findings = question.evidence.words(question.model)
    if event is not None:
        exposure, initiator = event.exposure if exposure is None else exposure, initiator or event.initiator
    result: Quantification
    if findings or exposure is not None or initiator is not None:
        result = assess(plant, event or Event(), top=top, exposure=exposure, initiator=initiator, **vars(options))
    else:
        result = quantify(plant, top=top, **vars(options))
    alone = event.model_copy(update={"exposure": None, "initiator": None}) if event and findings else None
    analyses = Analyses(plant, alone, top, options, result)
    calculated = {
        "Diagnosis" if findings else "Dependencies": list(analyses.dependencies()),
        "Comparison with the alpha factor model": list(analyses.comparison()),
        "Importance": list(analyses.importance()),
        "Cut sets": list(analyses.cut_sets()),
    }
    warnings = tuple(dict.fromkeys((*result.warnings, *analyses.warnings)))
    sections: dict[str, Iterable[Block]] = {
        "Evidence": _evidence(event, result),
        **calculated,
        "Parameters": parameter_blocks(plant, as_stated(question.model)),
        "Assumptions and warnings": [
            Points("Warnings", warnings, caution=True) if warnings else "There are no warnings.",
            Points("Assumptions", assumptions(plant, question, result)),
        ],
        "What reproduces it": record_blocks(
            inputs, event if isinstance(result, Assessment) else None, top, options, result
        ),
    }
    html = page(
        plant=plant,
        event=event,
        assessed=bool(findings),
        headlines=headlines(result, bool(findings)),
        tables=event_tree_tables(result),
        groups=bool(question.model.groups),
        exact=is_exact(result),
        method=method_note(result),
        warnings=result.warnings,
        sections=sections,
    )
    gaps = (block.text for blocks in calculated.values() for block in blocks if isinstance(block, Gap))
    return Report(html, result, (*warnings, *gaps))


def _evidence(event: Event | None, result: Quantification) -> Iterator[Block]:
    if event is not None:
        yield from filter(None, (event.label, event.description, event.source and f"Source: {event.source}"))
    findings: list[str] = []
    if isinstance(result, Assessment):
        findings += result.evidence
        findings += [f"the state lasted {result.exposure:g} hours"] if result.exposure else []
        findings += [f"the initiating event {result.initiator} occurred"] if result.initiator else []
    yield (
        Points("", findings) if findings else "Nothing has been observed. These are the figures of the plant as it is."
    )
