"""From the MAR-D files of a SAPHIRE project to a plant."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from gdm.errors import fold
from gdm.formats.draft import Draft
from gdm.formats.saphire.mard.events import Events
from gdm.formats.saphire.mard.files import Project, Row
from gdm.formats.saphire.mard.logic import FaultTrees
from gdm.formats.saphire.mard.sequences import EventTrees, FlagSets
from gdm.formats.text import FilePath

_ATTRIBUTES = {3: "system", 5: "location", 7: "train"}
"""The coupling factor that a field of the .BEA file gives."""
_NOT_APPLIED = {
    "the recovery rules of {} are not applied, so results may be too high or too low.": (
        "FAY",
        "FAS",
        "ETY",
        "SQY",
        "FTY",
    ),
    "the partition rules of {} are not applied, so an end state may be too low.": ("FAP", "ETP", "SQP"),
    "the event transformations of {} are not applied, so results may be too low.": ("BET",),
}


def draft_mard(paths: Sequence[FilePath], mission_time: float | None = None) -> Draft:
    """The data of the plant that the .MARD files list, not yet validated.

    Each event has a mission time of its own, so `mission_time` serves only rates that are added later.
    """
    draft = Draft(str(paths[0]), [], [])
    project = Project(paths, draft)
    _note_rules(project, draft)
    events, flags = Events(project, draft), FlagSets(project)
    trees = FaultTrees(project, events, draft)
    tree_labels = project.descriptions("FTD", 3)
    trees.write(project.descriptions("GTD", 2) | tree_labels, flags.of_trees)
    EventTrees(project, events, trees, draft).write(flags)
    for name in trees.used.keys() & tree_labels.keys():
        draft.caution("the files hold no logic for {}, so each counts as a basic event.", name, trees.used[name])
    _add_events(project, events, trees.used, draft)
    _drop_idle_settings(draft)
    for name, row in flags.unused().items():
        draft.caution("the change set {} is not applied: these are the project's nominal data.", name, row)
    draft.data["name"] = project.name or Path(paths[0]).stem
    draft.data["written_for"] = "SAPHIRE"
    if mission_time:
        draft.data["mission_time"] = mission_time
    if "initiators" not in draft.data:
        draft.data["top"] = trees.roots()
    return draft


def _note_rules(project: Project, draft: Draft) -> None:
    """Rules edit cut sets, and have no meaning for an exact result. A line that starts with a bar is a comment."""
    for text, endings in _NOT_APPLIED.items():
        for record in (record for ending in endings for record in project.records(ending)):
            if row := next((row for row in record.rows if not row.text.startswith("|")), None):
                owner = record.heading.fields if record.heading else row.fields[:1]
                draft.caution(text, "/".join(owner[1:] or owner)[:200], row)


def _add_events(project: Project, events: Events, used: dict[str, Row], draft: Draft) -> None:
    labels = project.descriptions("BED", 1)
    classes: dict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    for name in sorted(used):
        event, entry = events.get(name), {"label": labels.get(name)}
        place = event.row if event else used[name]
        if (state := events.state(name)) is not None:
            draft.add("gates", name, entry | {"constant": state}, place)
            continue
        draft.add("components", name, entry, place)
        if (value := events.value(name)) is None or (value > 1 and events.kind(name) == "N"):
            draft.unquantified.add(name)
        elif value > 1:
            raise place.refusal(f"{name} has the value {value:g}, which is no probability.")
        else:
            draft.totals[name], entry["probability"] = value, events.uncertain(name, value)
            if event and event.code("udc") and isinstance(entry["probability"], dict):
                classes[place.name(event.code("udc")), repr(entry["probability"])].append(entry)
    _share_draws(classes, draft)
    _add_attributes(project, draft)
    for name in draft.section("components"):
        if (group := events.common_causes.get(name)) or events.kind(name) == "R":
            members = dict.fromkeys(each for each in (group.members if group else ()) if each in draft.totals)
            draft.common_cause_events[name] = tuple(members)


def _share_draws(classes: dict[tuple[str, str], list[dict[str, Any]]], draft: Draft) -> None:
    """The events of a correlation class that have one distribution get one type, which is drawn once for them all."""
    counts: dict[str, int] = defaultdict(int)
    for (title, _), entries in classes.items():
        counts[title] += 1
        name = title if counts[title] == 1 else f"{title}/{counts[title]}"
        if counts[title] > 1:
            text = "the events of correlation class {} differ in their data, and only equal ones are drawn together."
            draft.caution(text, title, draft.heading)
        draft.add("types", name, {"probability": entries[0]["probability"]}, draft.heading)
        for entry in entries:
            entry["type"] = name
            del entry["probability"]


def _add_attributes(project: Project, draft: Draft) -> None:
    components = draft.section("components")
    spellings: dict[tuple[str, str], str] = {}
    for row in project.rows("BEA"):
        name, *_ = fields = [each.strip() for each in row.text.split(",", max(_ATTRIBUTES) + 1)]
        for column, factor in _ATTRIBUTES.items():
            if name in components and column < len(fields) and fields[column]:
                feature = spellings.setdefault((factor, fold(fields[column])), row.name(fields[column]))
                draft.features[name][factor] = feature


def _drop_idle_settings(draft: Draft) -> None:
    """A flag set may name events that no fault tree uses."""
    initiators = draft.data.get("initiators", {}).values()
    sequences = [sequence for each in initiators for sequence in each["sequences"].values()]
    gates, components, variants = (draft.data.get(key, {}) for key in ("gates", "components", "variants"))
    for entry in initiators:
        entry["set"] = {name: True for name in entry.get("set", ()) if name in components}
    for entry in (*sequences, *variants.values()):
        stated = entry.get("set", {}).items()
        entry["set"] = {
            name: value for name, value in stated if name in components or name in gates or name in variants
        }
