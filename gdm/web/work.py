"""The work behind the routes that answer in numbers. Each function takes a request, and gives what JSON can hold."""

from collections.abc import Callable
from typing import Any, NamedTuple

from pydantic import BaseModel

from gdm.errors import InputError, Problem, suggest
from gdm.model.bitwise import states_given
from gdm.model.targets import find_initiator, find_target, is_safe
from gdm.queries.cutsets import cutsets
from gdm.queries.decision import decisions_of
from gdm.queries.gates import gate_values, known_down
from gdm.queries.importance import importance
from gdm.schema.results import Assessment
from gdm.views.drawings.event_tree import event_tree
from gdm.views.drawings.fault_tree import FaultTree
from gdm.views.drawings.shapes import SYMBOLS, Drawing
from gdm.web.outline import outline
from gdm.web.requests import Subject

Json = dict[str, Any]
_FIRST_BOXES = 22


def _json(result: BaseModel, *left_out: str) -> Json:
    return result.model_dump(mode="json", exclude_none=True, exclude=set(left_out))


def _assessed(subject: Subject, *, diagnosed: bool) -> Assessment:
    return subject.compiled.assessor.assess(subject.event, beside=False, diagnosed=diagnosed)


def assessment(subject: Subject) -> Json:
    result = _assessed(subject, diagnosed=True)
    decisions = decisions_of(result, subject.asked.bands)
    subject.compiled.latest = (subject.event, decisions[:1], result.warnings)
    return {"decisions": [_json(each) for each in decisions], "assessment": _json(result, "labels", "event")}


def context(subject: Subject) -> Json:
    """What stands beside the leading decision."""
    event, decisions, warnings = subject.compiled.latest or (None, [], ())
    if event != subject.event:
        result = _assessed(subject, diagnosed=False)
        decisions, warnings = decisions_of(result), result.warnings
    if not decisions:
        return {}
    found = subject.compiled.contexts.of(subject.event, decisions[0], warnings)
    return found.model_dump(mode="json")


def unchanged(subject: Subject) -> Json:
    """The decisions on the same event, for the plant without the what-if changes."""
    result = _assessed(subject._replace(compiled=subject.original), diagnosed=False)
    return {"decisions": [_json(each) for each in decisions_of(result, subject.asked.bands)]}


def _limits(subject: Subject) -> Json:
    options = subject.compiled.options
    return {"top": subject.asked.target, "max_memory": options.max_memory, "scheduler": options.scheduler}


def ranking(subject: Subject) -> Json:
    found = importance(
        subject.compiled.inputs.plant, subject.state, features=subject.asked.features, **_limits(subject)
    )
    return _json(found, "labels")


def cut_sets(subject: Subject) -> Json:
    return _json(
        cutsets(subject.compiled.inputs.plant, subject.state, count=subject.asked.count, **_limits(subject)), "labels"
    )


def gates(subject: Subject) -> Json:
    model = subject.compiled.question.model
    if unknown := [name for name in subject.asked.names if name not in model.gates and name not in model.components]:
        raise InputError(
            Problem(f"There is no gate or component {unknown[0][:200]}.", suggest(unknown[0], model.gates))
        )
    found = gate_values(model, subject.evidence, subject.asked.names, subject.compiled.options)
    return {
        name: {"probability": now.value, "baseline": before.value, "exact": now.exact and before.exact}
        for name, (now, before) in found.items()
    }


def picture(subject: Subject) -> Json:
    from gdm.views.plots.dependencies import plot_dependencies
    from gdm.views.plots.files import render

    compiled = subject.compiled
    figure = plot_dependencies(compiled.inputs.plant, subject.state, top=compiled.top, **compiled.solver)
    return {"svg": render(figure, "svg").decode()}


def report(subject: Subject) -> Json:
    from gdm.views.report.compose import report

    compiled = subject.compiled
    return {
        "html": report(
            compiled.inputs, subject.event, top=compiled.top, bands=subject.asked.bands, **compiled.solver
        ).html
    }


def _drawn(drawing: Drawing) -> Json:
    """Nodes are rows under one list of keys, since there may be thousands."""
    return {**drawing._asdict(), "keys": drawing.nodes[0]._fields, "symbols": SYMBOLS}


def fault_tree(subject: Subject) -> Json:
    model, asked = subject.compiled.question.model, subject.asked
    roots = (asked.target,) if asked.target in model.gates else find_target(model, asked.target or "").gates
    if len(roots) != 1:
        raise InputError(Problem(f"{asked.target} has no single fault tree.", "Name a gate or a sequence."))
    tree = FaultTree(model, roots[0] or "", known_down(subject.evidence), asked.names)
    opened = (
        tree.leading(_FIRST_BOXES)
        if asked.opened is None
        else tree.everything()
        if asked.opened == "all"
        else asked.opened
    )
    return _drawn(tree.drawing(opened, narrow=True)) | {"opened": opened}


def event_tree_of(subject: Subject) -> Json:
    model, asked = subject.compiled.question.model, subject.asked
    initiator = find_initiator(model, asked.target or "")
    folded = [path for path, shown in asked.opened.items() if not shown] if isinstance(asked.opened, dict) else []
    sequences = [each for each in model.sequences if each.initiator == initiator]
    drawing = event_tree(model, sequences, folded, next(iter(asked.names), None), known_down(subject.evidence))
    return _drawn(drawing) | {"opened": dict.fromkeys(folded, 0)}


def sequences_of(subject: Subject) -> Json:
    """The sequences of an initiator that occur when just the named components, and those that are down, fail."""
    model, asked = subject.compiled.question.model, subject.asked
    initiator, down = find_initiator(model, asked.target or ""), known_down(subject.evidence)
    own = [each for each in model.sequences if each.initiator == initiator and not is_safe(each.end_state or "")]
    true = states_given(
        model.part(tuple(each.gate for each in own), checked=False), model.stand_ins, {*down, *asked.names}
    )
    return {"sequences": [each.path for each in own if true[each.gate]]}


class Kind(NamedTuple):
    """A kind of job. One that `solves` waits for the plant's baseline."""

    work: Callable[[Subject], Json]
    lane: str | None
    solves: bool = True


KINDS = {
    "assessment": Kind(assessment, "headline"),
    "context": Kind(context, "long"),
    "unchanged": Kind(unchanged, "headline"),
    "importance": Kind(ranking, "long"),
    "cutsets": Kind(cut_sets, "long"),
    "gates": Kind(gates, "brief"),
    "picture": Kind(picture, "long"),
    "report": Kind(report, "long"),
    "outline": Kind(lambda subject: outline(subject.compiled), None, solves=False),
    "fault-tree": Kind(fault_tree, None, solves=False),
    "event-tree": Kind(event_tree_of, None, solves=False),
    "sequences": Kind(sequences_of, None, solves=False),
}
