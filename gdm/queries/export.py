"""A plant in the formats of other programs."""

from dataclasses import replace
from pathlib import Path
from typing import cast, get_args

from gdm.engines.choice import describe, independent_model_given
from gdm.errors import InputError, Problem, listing, suggest
from gdm.model.evidence import Findings
from gdm.model.resolved import Model
from gdm.model.timeline import at_moment
from gdm.model.unfolding import unfolded
from gdm.queries.question import Question, Tops, pose
from gdm.schema.event import Event
from gdm.schema.exchange import Exported, ExportFormat
from gdm.schema.plant import Plant

FORMATS: tuple[str, ...] = get_args(ExportFormat)
_SUFFIXES = {".xml": "openpsa", ".ftp": "ftrex", ".xdsl": "xdsl", ".bif": "bif", ".dot": "dot", ".gv": "dot"}
_OUTAGE = "setting an event true in this tree is an outage, not an observed failure; gdm assess treats failures."
_ASSESSED = (
    "the file holds the plant given these findings: {}. Setting a further event true in it is an outage, not an "
    "observed failure."
)
_AT_END = "the file holds the probabilities at the end of the mission, which may be too low as a figure for all of it."
_COMPLEMENTS = (
    "the tree has complemented events. A cut-set program that counts them as 1 gives a higher figure than the plant's."
)


def export(
    plant: Plant, to: str, *, full: bool = False, top: Tops = None, model: str = "gdm", event: Event | None = None
) -> Exported:
    """Write a plant in the format of another program, with exactly its probabilities.

    Args:
        plant: The plant, as `load` or `example` gives it.
        to: `"openpsa"` or `"ftrex"` for a fault tree of independent events, `"xdsl"` or `"bif"` for the Bayesian
            network, or `"dot"` for its graph.
        full: Whether the network keeps its control nodes. It is then right only given the result's `evidence`.
        top: The targets to limit the file to.
        model: `"gdm"`, or a conventional model, as for `quantify`.
        event: What has been observed. The file then has the findings built in, and gives the assessed probabilities.

    Returns:
        The text of the file, with the names that had to change.

    Raises:
        InputError: If the format or a target does not exist.
        LimitError: If the file would be too large.

    Examples:
        >>> import gdm
        >>> print(export(gdm.example("two-diesels"), "ftrex").text.splitlines()[2])
        no_power * A B
    """
    if (to := to.lower().replace("-", "")) not in FORMATS:
        raise InputError(Problem(f"{to} is not a format to export to.", suggest(to, FORMATS)))
    if full and to in ("openpsa", "ftrex"):
        raise InputError(Problem("a fault tree has no control nodes.", "Use --full with xdsl, bif or dot."))
    question = pose(plant, event, top=top, model=model)
    if event is not None and (event.exposure or event.initiator):
        question = question.with_warning("the file holds the event's findings, but not its exposure time or initiator.")
    resolved = for_other_programs(question._replace(model=_only(question)) if top else question)
    entries = {**plant.components, **plant.gates}
    labels = dict.fromkeys(resolved.components, "") | {
        name: entry.label or ""
        for name, entry in entries.items()
        if name in resolved.components or name in resolved.gates
    }
    if to in ("openpsa", "ftrex"):
        return _fault_tree(resolved, labels, cast(ExportFormat, to))
    if full and question.model.shared and not resolved.shared:
        raise InputError(Problem("findings and averages over time leave no control nodes.", "Leave out --full."))
    return _network(resolved, labels, cast(ExportFormat, to), full)


def for_other_programs(question: Question) -> Model:
    """The question's model in plain numbers, with its evidence built in, and with all its warnings."""
    model, evidence = replace(question.model, warnings=question.warnings), question.evidence
    if model.timeline and not model.timeline.settled:
        model = replace(at_moment(model, -1), warnings=(_AT_END, *model.warnings))
    if words := evidence.words(model):
        model = replace(model, warnings=(*model.warnings, _ASSESSED.format("; ".join(words))))
    return independent_model_given(model, evidence) if words or model.timeline else unfolded(model, Findings())


def format_of(path: Path | None) -> str:
    """The format that the name of a file suggests."""
    if path is None or path.suffix.lower() not in _SUFFIXES:
        raise InputError(Problem("No format is named.", f"Add --to with one of {', '.join(FORMATS)}."))
    return _SUFFIXES[path.suffix.lower()]


def _only(question: Question) -> Model:
    """The part of a model that the question's targets depend on."""
    model = question.model
    below = model.below(question.gates) | {*question.evidence.certain.components, *question.evidence.degraded}
    components = {name: unit for name, unit in model.components.items() if name in below}
    gates = {name: gate for name, gate in model.gates.items() if name in below}
    sequences = tuple(each for each in model.sequences if each.gate in below)
    return replace(model, components=components, gates=gates, tops=question.tops, sequences=sequences)


def _fault_tree(model: Model, labels: dict[str, str], to: ExportFormat) -> Exported:
    from gdm.formats.ftrex.writer import write_ftrex
    from gdm.formats.openpsa.writer import write_openpsa

    text, identifiers = write_openpsa(model, {**model.labels, **labels}) if to == "openpsa" else write_ftrex(model)
    warnings = (*model.warnings, _OUTAGE) if model.shared or model.groups else model.warnings
    if to == "ftrex" and " -" in text:
        warnings += (_COMPLEMENTS,)
    return Exported(plant=model.name, to=to, text=text, identifiers=identifiers, warnings=warnings)


def _network(model: Model, labels: dict[str, str], to: ExportFormat, full: bool) -> Exported:
    from gdm.formats.networks.writer import NetworkWriter

    writer = NetworkWriter(describe(model, full=full), model.name, labels)
    shapes = dict.fromkeys(model.gates, "box") | dict.fromkeys(model.components, "ellipse")
    text = writer.dot(shapes) if to == "dot" else writer.xdsl() if to == "xdsl" else writer.bif()
    identifiers = {name: identifier for name, identifier in writer.identifiers.changed.items() if name in labels}
    warnings = model.warnings
    if writer.evidence and to != "dot":
        settings = listing((f"{node} = {state}" for node, state in writer.evidence.items()), 3)
        warnings += (f"results are far too low unless every query has the evidence {settings}. The file lists it.",)
    return Exported(
        plant=model.name, to=to, text=text, identifiers=identifiers, evidence=writer.evidence, warnings=warnings
    )
