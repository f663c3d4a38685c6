"""Causes laid over the draft of an imported model, from a plant file and an equipment list."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from gdm.errors import InputError, Problem, listing, suggest
from gdm.formats.draft import Draft, Line
from gdm.formats.grouping import GroupCauses, add_causes, give_causes, give_reach, group_by_type, replace_events
from gdm.formats.matching import matched
from gdm.formats.native.documents import SECTIONS
from gdm.formats.tables.couplings import SYNONYMS, Coupled, read_couplings
from gdm.formats.text import FilePath
from gdm.model.discovery import Found
from gdm.model.resolve import resolve
from gdm.model.timeline import as_stated
from gdm.schema import library
from gdm.schema.base import Origin
from gdm.schema.exchange import Imported, Replacement

NOTABLE_CHANGE = 0.1
"""A component's probability that moves by more than this fraction gets a warning."""
_MOST_PROBLEMS = 50


@dataclass(frozen=True)
class Additions:
    """What is added to a model. `import_model` explains each."""

    causes: Origin | None
    couplings: FilePath | None
    ignored: Collection[str]
    find: bool
    group_causes: GroupCauses | None
    reach: float | None
    listing: bool
    """Whether the table may add components, as it may where no other program's model names them all."""


def overlay(draft: Draft, added: Additions) -> Imported:
    """The plant of a draft, with the additions."""
    imported = set(draft.section("types"))
    if added.causes is not None:
        _merge(draft, added.causes)
    if added.group_causes is not None:
        add_causes(draft, added.group_causes)
    found = Found({}, {})
    if (added.find or added.group_causes is not None) and (draft.data.get("top") or draft.data.get("initiators")):
        found = replace_events(draft, search=added.find) if added.find or not added.listing else found
    replaced, columns = _couple(draft, added, added.couplings, imported) if added.couplings else ([], {})
    if added.listing and added.couplings and not draft.data.get("top") and not draft.data.get("initiators"):
        _add_placeholder_tops(draft)
    if added.group_causes is not None:
        if added.listing and added.couplings:
            group_by_type(draft)
        give_causes(draft, added.group_causes)
    elif added.causes and draft.data.get("causes") and not (added.couplings or added.causes.data.get("components")):
        note = "no component has these causes yet. A couplings table gives them their types."
        draft.warnings += [f"{added.causes.file}: {note}"] * (not added.causes.data.get("groups"))
    if added.reach is not None:
        give_reach(draft, added.reach)
    plant = draft.plant()
    model = as_stated(resolve(plant))
    changes = {
        name: Replacement(
            type=plant.components[name].type,
            imported=draft.totals.get(name),
            probability=model.components[name].probability,
        )
        for name in replaced
        if name in model.components
    }
    warnings = (*model.warnings, *_changes(changes, str(added.couplings)))
    return Imported(
        plant=plant,
        replaced=changes,
        warnings=warnings,
        columns=columns,
        groups=found.members,
        not_grouped=found.reasons,
    )


def _add_placeholder_tops(draft: Draft) -> None:
    """A list of equipment has no logic. So that it can be checked at once, each type gets a top."""
    kinds = defaultdict(list)
    for name, entry in draft.section("components").items():
        kinds[entry.get("type", "components")].append(name)
    draft.taken.update(draft.section("components"), draft.section("gates"))
    draft.data["top"] = [draft.new_name(f"all {kind} fail") for kind in kinds]
    for name, members in zip(draft.data["top"], kinds.values(), strict=True):
        draft.add("gates", name, {"and": members}, draft.heading)
        draft.caution(
            "there is no fault tree yet, so {} hold its place. Write your own gates and top.", name, draft.heading
        )


def _merge(draft: Draft, origin: Origin) -> None:
    """Add the entries of the causes file. Its name, words and tops replace the model's."""
    draft.warnings += origin.warnings
    for key, value in (origin.data or {}).items():
        if key in SECTIONS:
            for name, entry in (value or {}).items():
                draft.add(key, name, entry, Line(*value.places[name]))
        elif key != "mission_time" and value not in ("", None):
            draft.data[key], draft.data.places[key] = value, origin.data.places[key]


def _couple(
    draft: Draft, added: Additions, path: FilePath, imported: set[str]
) -> tuple[list[str], dict[str, str | None]]:
    """Give the components what the table says. Returns those whose failure data it replaced, and its columns.

    `imported` are the types that came with the model.
    """
    factors = dict.fromkeys(_coupling(name, cause) for name, cause in draft.section("causes").items())
    rows, sheet, columns = read_couplings(path, factors or SYNONYMS, added.ignored)
    draft.warnings += sheet.warnings
    components, types = draft.section("components"), draft.section("types")
    for row in rows if added.group_causes is not None or (added.listing and not types) else ():
        if (kind := row.entry.get("type")) is not None and kind not in types:  # it only says which are alike
            draft.add("types", str(kind), {}, Line(sheet.file, row.row))
    unknown = [row for row in rows if row.entry.get("type", "") not in ("", *types)][:_MOST_PROBLEMS]
    problems = [
        sheet.problem(row.row, "type", f"there is no type {kind}.", suggest(str(kind), types))
        for row in unknown
        for kind in [row.entry["type"]]
    ]
    draft.problems += problems
    replaced: dict[str, Coupled] = {}
    for name, row in matched(rows, draft, sheet, adding=added.listing).items():
        entry, data = components[name], types.get(str(row.entry.get("type"))) or {}
        if "probability" in row.entry or data.get("causes") or data.get("probability") is not None:
            replaced[name] = row
            draft.unquantified.discard(name)
            entry.pop("probability", None)
            entry.pop("type", None)
        elif "type" in row.entry and "probability" in (types.get(entry.get("type")) or {}):
            entry.setdefault("probability", types[entry["type"]]["probability"])  # the row displaces that type
        entry.update(row.entry)
        if factors:
            entry["couplings"] = {**(entry.get("couplings") or {}), **row.couplings}
        else:
            draft.features[name] |= row.couplings
        components.places[name] = (sheet.file, row.row)
    if problems:
        raise InputError(*draft.problems)
    for name in (imported - {entry.get("type") for entry in components.values()}) if not added.listing else ():
        del types[name]
    with_causes = {
        name for name, row in replaced.items() if (types.get(str(row.entry.get("type"))) or {}).get("causes")
    }
    stated = (added.causes and added.causes.data.get("groups")) or {}
    for name, group in draft.section("groups").items() if not added.listing else ():
        touched = [replaced[member] for member in group.get("members", ()) if member in replaced]
        if touched and name not in stated and not (group.get("replaces") and with_causes.isdisjoint(group["members"])):
            _dissolve(name, group, with_causes, draft, Line(sheet.file, touched[0].row))
    return list(replaced), columns


def _coupling(name: str, cause: Mapping[str, Any]) -> str:
    return str(cause.get("coupling") or library.CAUSES[name].coupling)


def _dissolve(name: str, group: dict[str, Any], with_causes: set[str], draft: Draft, place: Line) -> None:
    """Let causes take the place of a CCF group's model. The group stays, for the conventional models to use."""
    if left := [member for member in group["members"] if member not in with_causes]:
        message = f"the table replaces data of the CCF group {name}, but gives no causes to {listing(left)}."
        remedy = "Give all its members a type with causes, or none: part of a group would lose its dependence."
        draft.problems.append(Problem(message, remedy, (), *place))
    for key in group.keys() - {"members", "label", "description"}:
        del group[key]
    draft.caution("causes and couplings now take the place of the factors of CCF group {}.", name, place)


def _changes(changes: Mapping[str, Replacement], file: str) -> list[str]:
    """Warnings for the components that the table made notably likelier, or less likely, to fail."""
    moved: dict[str, list[str]] = defaultdict(list)
    for name, change in changes.items():
        if change.imported is not None and abs(change.probability - change.imported) > NOTABLE_CHANGE * change.imported:
            way = "lower" if change.probability < change.imported else "higher"
            moved[way].append(f"{name} ({change.probability:.3g} for {change.imported:.3g})")
    return [
        f"{file}: the new probability is {way} than the imported one for {listing(names, 5)}."
        for way, names in moved.items()
    ]
