"""Causes laid over the draft of an imported model, from a plant file and a couplings table."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from gdm.errors import InputError, Problem, listing, suggest
from gdm.formats.draft import Draft, Line
from gdm.formats.native.documents import SECTIONS
from gdm.formats.tables.couplings import Coupled, read_couplings
from gdm.formats.tables.sheets import Sheet
from gdm.formats.text import FilePath
from gdm.model.resolve import resolve
from gdm.schema.base import Origin
from gdm.schema.exchange import Imported, Replacement
from gdm.schema.plant import ComponentType, Plant

NOTABLE_CHANGE = 0.1
"""A component's probability that moves by more than this fraction gets a warning."""
_MOST_PROBLEMS = 50
_NO_TYPE = ComponentType.model_construct()


def overlay(draft: Draft, added: Plant, couplings: FilePath | None) -> Imported:
    """The plant of a draft, with the entries of the plant file `added` and the rows of a couplings table."""
    replaced = [] if couplings is None else _couple(draft, added, couplings)
    _merge(draft, added.origin)
    if added.causes and couplings is None and not added.components:
        note = "no component has these causes yet. A couplings table gives them their types."
        draft.warnings.append(f"{added.origin.file}: {note}")
    plant = draft.plant()
    model = resolve(plant)
    changes = {
        name: Replacement(
            type=plant.components[name].type,
            imported=draft.totals.get(name),
            probability=model.components[name].probability,
        )
        for name in replaced
    }
    return Imported(plant=plant, replaced=changes, warnings=(*model.warnings, *_changes(changes, str(couplings))))


def _merge(draft: Draft, origin: Origin) -> None:
    """Add the entries of the causes file. Its name, words and tops replace the model's."""
    draft.warnings += origin.warnings
    for key, value in (origin.data or {}).items():
        if key in SECTIONS:
            for name, entry in (value or {}).items():
                draft.add(key, name, entry, Line(*value.places[name]))
        elif key != "mission_time" and value not in ("", None):
            draft.data[key], draft.data.places[key] = value, origin.data.places[key]


def _couple(draft: Draft, added: Plant, path: FilePath) -> list[str]:
    """Give the components what the table says. Returns those whose failure data it replaced."""
    rows, sheet = read_couplings(path, dict.fromkeys(cause.coupling for cause in added.causes.values()))
    draft.warnings += sheet.warnings
    components = draft.section("components")
    replaced: dict[str, Coupled] = {}
    for name, row in _matched(rows, draft, added, sheet).items():
        entry, kind = components[name], added.types.get(str(row.entry.get("type")))
        if "probability" in row.entry or (kind and (kind.causes or kind.probability is not None)):
            replaced[name] = row
            draft.unquantified.discard(name)
            entry.pop("probability", None)
            entry.pop("type", None)
        elif kind and "type" in entry:  # its imported value stood on a type that the row displaces
            entry["probability"] = draft.section("types")[entry["type"]]["probability"]
        entry.update(row.entry, couplings=row.couplings)
        components.places[name] = (sheet.file, row.row)
    for name in draft.section("types").keys() - {entry.get("type") for entry in components.values()}:
        del draft.section("types")[name]
    with_causes = {
        name for name, row in replaced.items() if added.types.get(str(row.entry.get("type")), _NO_TYPE).causes
    }
    for name, group in draft.section("groups").items():
        if touched := [replaced[member] for member in group["members"] if member in replaced]:
            _dissolve(name, group, with_causes, draft, Line(sheet.file, touched[0].row))
    return list(replaced)


def _matched(rows: list[Coupled], draft: Draft, added: Plant, sheet: Sheet) -> dict[str, Coupled]:
    """The rows by component. A row may give the component's label, if no other has it."""
    components = draft.section("components")
    labelled: dict[str, list[str]] = defaultdict(list)
    for name, entry in components.items():
        labelled[entry.get("label", "")].append(name)
    matched: dict[str, Coupled] = {}
    problems = []
    for row in rows:
        names = [row.component] if row.component in components else labelled.get(row.component, [])
        if len(names) != 1:
            problems.append(sheet.problem(row.row, "component", *_unmatched(row.component, names, draft)))
        elif (first := matched.setdefault(names[0], row)) is not row:
            message = f"{names[0]} is in row {first.row} too."
            problems.append(sheet.problem(row.row, "component", message, "Give each component one row."))
        if (kind := row.entry.get("type")) is not None and kind not in added.types:
            problems.append(
                sheet.problem(row.row, "type", f"there is no type {kind}.", suggest(str(kind), added.types))
            )
        if len(problems) >= _MOST_PROBLEMS:
            break
    if problems:
        raise InputError(*draft.problems, *problems)
    return matched


def _unmatched(name: str, labelled: list[str], draft: Draft) -> tuple[str, str]:
    if labelled:
        return f"{name} is the label of {listing(labelled)}.", "Give the name of one of them."
    if name in draft.section("gates"):
        return f"{name} is a gate.", "Only a basic event can have causes."
    return f"the model has no basic event {name}.", suggest(name, draft.section("components"))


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
