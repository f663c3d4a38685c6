"""A plant in the formats of other programs."""

from dataclasses import replace
from pathlib import Path
from typing import cast, get_args

from gdm.engines.choice import describe
from gdm.errors import InputError, Problem, listing, suggest
from gdm.model.evidence import Findings
from gdm.model.large_groups import unfolded
from gdm.model.resolved import Model
from gdm.queries.question import Question, Tops, pose
from gdm.schema.exchange import Exported, ExportFormat
from gdm.schema.plant import Plant

FORMATS: tuple[str, ...] = get_args(ExportFormat)
_SUFFIXES = {".xml": "openpsa", ".xdsl": "xdsl", ".bif": "bif", ".dot": "dot", ".gv": "dot"}
_OUTAGE = "setting an event true in this tree is an outage, not an observed failure; gdm assess treats failures."


def export(plant: Plant, to: str, *, full: bool = False, top: Tops = None, model: str = "gdm") -> Exported:
    """The text of a file that gives another program the plant, with exactly its probabilities.

    `to` is `openpsa` for a fault tree of independent events, `xdsl` or `bif` for the Bayesian network, or `dot` for
    its graph. With `full` the network has its control nodes, and is right only given the result's `evidence`.
    `top` limits the file to those targets, and `model` exports a conventional model of the plant.
    """
    if (to := to.lower().replace("-", "")) not in FORMATS:
        raise InputError(Problem(f"{to} is not a format to export to.", suggest(to, FORMATS)))
    if full and to == "openpsa":
        raise InputError(Problem("a fault tree has no control nodes.", "Use --full with xdsl, bif or dot."))
    question = pose(plant, top=top, model=model)
    resolved = unfolded(_only(question) if top else question.model, Findings())
    entries = {**plant.components, **plant.gates}
    labels = dict.fromkeys(resolved.components, "") | {name: entry.label or "" for name, entry in entries.items()}
    if to == "openpsa":
        return _fault_tree(resolved, labels)
    return _network(resolved, labels, cast(ExportFormat, to), full)


def format_of(path: Path | None) -> str:
    """The format that the name of a file suggests."""
    if path is None or path.suffix.lower() not in _SUFFIXES:
        raise InputError(Problem("No format is named.", f"Add --to with one of {', '.join(FORMATS)}."))
    return _SUFFIXES[path.suffix.lower()]


def _only(question: Question) -> Model:
    """The part of a model that the question's targets depend on."""
    model = question.model
    below = model.below(question.gates)
    components = {name: unit for name, unit in model.components.items() if name in below}
    gates = {name: gate for name, gate in model.gates.items() if name in below}
    sequences = tuple(each for each in model.sequences if each.gate in below)
    return replace(model, components=components, gates=gates, tops=question.tops, sequences=sequences)


def _fault_tree(model: Model, labels: dict[str, str]) -> Exported:
    from gdm.formats.openpsa.writer import write_openpsa

    text, identifiers = write_openpsa(model, labels)
    warnings = (*model.warnings, _OUTAGE) if model.shared or model.groups else model.warnings
    return Exported(plant=model.name, to="openpsa", text=text, identifiers=identifiers, warnings=warnings)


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
