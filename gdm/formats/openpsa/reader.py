"""From the files of an Open-PSA model to a plant."""

from collections.abc import Sequence
from pathlib import Path

from gdm.errors import InputError
from gdm.formats.draft import Draft
from gdm.formats.openpsa.alignments import Alignments
from gdm.formats.openpsa.components import Components, define_members
from gdm.formats.openpsa.definitions import MISSION_TIME, NAME, TOP, Definition, Definitions, words_of
from gdm.formats.openpsa.event_trees import add_initiators
from gdm.formats.openpsa.expressions import Expressions, parse_number
from gdm.formats.openpsa.formulas import Formulas
from gdm.formats.openpsa.grammar import truth
from gdm.formats.openpsa.substitutions import Substitutions
from gdm.formats.openpsa.walk import Walker
from gdm.formats.text import FilePath

USUAL_MISSION_TIME = 8760.0
"""Hours. The format leaves the mission time to the program, and this is SCRAM's default."""

_NODES = ("gate", "house-event", "basic-event")


def draft_openpsa(paths: Sequence[FilePath], mission_time: float | None = None) -> Draft:
    """The data of the plant that the files describe, not yet validated."""
    definitions = Definitions(paths)
    draft = Draft(str(paths[0]), definitions.problems, definitions.files.warnings)
    members = define_members(definitions)
    draft.taken.update(each.name for kind in _NODES for each in definitions.of_kind[kind])
    mission_time = mission_time or _stated_mission_time(definitions)
    expressions = Expressions(definitions, draft, mission_time or USUAL_MISSION_TIME)
    formulas = Formulas(definitions, draft)
    _add_gates(definitions, formulas)
    walker = Walker(definitions, formulas, expressions)
    alignments, substitutions = Alignments(walker), Substitutions(formulas)
    roots = [gate for gate in definitions.of_kind["gate"] if gate.name not in formulas.used]
    add_initiators(walker, alignments)
    components = Components(definitions, draft, expressions)
    for group, its_members in members.items():
        components.add_group(group, its_members)
    for event in definitions.of_kind["basic-event"]:
        components.add_event(event, used=event.name in formulas.used)
    components.share_draws()
    _add_heading(definitions, draft)
    _add_tops(definitions, formulas, roots)
    if tops := draft.data.get("top", []):
        tops += alignments.spread(tops)
    if not draft.problems:
        substitutions.apply(tops)
    alignments.warn(timed=bool(expressions.timed))
    if expressions.averaged:
        draft.data["average_over"] = "mission"
    if mission_time or expressions.timed:
        draft.data["mission_time"] = expressions.mission_time
    if expressions.timed and not mission_time:
        text = "the model gives no mission time, so it is {} hours. gdm import --mission-time sets another."
        draft.caution(text, f"{USUAL_MISSION_TIME:g}", expressions.timed)
    return draft


def _stated_mission_time(definitions: Definitions) -> float | None:
    for root in definitions.roots:
        if (text := root.notes.get(MISSION_TIME)) is not None:
            if (hours := parse_number(text.strip()) or 0) <= 0:
                raise InputError(root.problem(f"{text[:80]} is not a mission time.", "Give a number of hours."))
            return hours
    return None


def _add_gates(definitions: Definitions, formulas: Formulas) -> None:
    for gate in definitions.of_kind["gate"]:
        formulas.draft.add("gates", gate.name, entry := gate.words, gate.element)  # before the gates inside it
        entry |= formulas.gate(gate.element.content[0], gate.name, gate.scope.path)
    for house in definitions.of_kind["house-event"]:
        value = any(map(truth, house.element.content))
        formulas.draft.add("gates", house.name, house.words | {"constant": value}, house.element)


def _add_heading(definitions: Definitions, draft: Draft) -> None:
    root = definitions.roots[0]
    parts = [each.element for each in definitions.of_kind["event-tree"]] or definitions.fault_trees
    only = parts[0].name if len(parts) == 1 else ""
    draft.data.update(words_of(root), name=root.notes.get(NAME) or root.name or only or Path(root.file).stem)


def _add_tops(definitions: Definitions, formulas: Formulas, roots: list[Definition]) -> None:
    """The tops are those so marked; or else, in a model without initiators, the `roots` that feed no other gate."""
    draft = formulas.draft
    for gate in roots:
        if gate.scope.label and gate.name not in formulas.used:
            draft.section("gates")[gate.name].setdefault(
                "description" if gate.element.label else "label", gate.scope.label
            )
    marked = [each.name for kind in _NODES for each in definitions.of_kind[kind] if TOP in each.element.notes]
    starters = (*definitions.of_kind["initiating-event"], *definitions.of_kind["initiating-event-group"])
    if marked or not any(each.element["event-tree"] for each in starters):
        draft.data["top"] = marked or [gate.name for gate in roots]
    if not definitions.of_kind["gate"] and not marked and not draft.data.get("initiators"):
        message = "the model has no gate and no event tree to solve."
        draft.problems.append(definitions.roots[0].problem(message, "If it is split, name all its files."))
