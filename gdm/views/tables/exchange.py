"""What `gdm import` and `gdm export` show and write."""

import textwrap

from gdm.errors import listing
from gdm.formats.native.documents import to_yaml
from gdm.formats.tables.couplings import GROUP_COLUMN
from gdm.schema.exchange import Exported, Imported
from gdm.views.tables.table import Table, to_csv
from gdm.views.terminal import printable


def plant_text(result: Imported) -> str:
    """The plant file. What the import had to assume stands at its top, so that it stays with the numbers."""
    source = result.source_format + " model" * (result.source_format not in ("plant", "equipment list"))
    article = "an" if source[0] in "AEIOUe" or source.startswith("FT") else "a"
    notes = [f"Imported from {article} {source} by gdm import.", *result.warnings]
    if result.groups:
        notes.append("Review the groups with replaces: the logic cannot tell two failure modes of one item apart.")
    notes += [f"{event} stays a basic event. {reason}" for event, reason in result.not_grouped.items()]
    words = (printable(note).encode(errors="replace").decode().split() for note in notes)
    wrapper = textwrap.TextWrapper(116, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
    lines = (line for note in words for line in wrapper.wrap(" ".join(note)))
    return "".join(f"# {line}\n" for line in lines) + to_yaml(result.plant)


def import_tables(result: Imported) -> list[Table]:
    plant = result.plant
    counts = {
        "Components": len(plant.components),
        "Gates": len(plant.gates),
        "Tops": len(plant.top),
        "Groups": len(plant.groups),
        "Initiators": len(plant.initiators),
        "Sequences": sum(len(initiator.sequences) for initiator in plant.initiators.values()),
        "Causes": len(plant.causes),
    }
    shown = {key: count for key, count in counts.items() if count}
    tables = [Table("Imported", list(shown), [list(shown.values())])]
    if any(meaning is None or heading != meaning for heading, meaning in result.columns.items()):
        meanings = [[heading, meaning or "ignored"] for heading, meaning in result.columns.items()]
        tables.append(Table("Columns of the equipment list", ["Heading", "Read as"], meanings))
    if result.groups:
        found = [[event, listing(members, 8)] for event, members in result.groups.items()]
        note = "Review them: the logic cannot tell two failure modes of one item apart."
        tables.append(Table("Common-cause events that groups replace", ["Event", "Members"], found, note))
    if result.not_grouped:
        note = "An observed failure says nothing about these, so its effect may come out too low."
        tables.append(
            Table("Common-cause events that stay", ["Event", "Reason"], list(result.not_grouped.items()), note)
        )
    if result.replaced:
        rows = [[name, each.type, each.imported, each.probability] for name, each in result.replaced.items()]
        columns = ["Component", "Type", "Imported", "Now"]
        tables.append(Table("Failure probabilities that the table replaced", columns, rows, most_rows=30))
    return tables


def equipment_text(result: Imported) -> str:
    """A CSV table for the analyst to fill in: group members first, and a column for each coupling factor."""
    plant = result.plant
    factors = list(dict.fromkeys(cause.coupling for cause in plant.causes.values())) or ["team", "location"]
    group_of = {member: name for name, group in plant.groups.items() for member in group.members}
    others = (name for name in plant.components if name not in result.groups and name not in result.not_grouped)
    rows = []
    for name in dict.fromkeys((*group_of, *others)):
        entry = plant.components.get(name)
        features = [entry.couplings.get(factor) if entry else None for factor in factors]
        rows.append([name, entry.label if entry else None, group_of.get(name), *features])
    return to_csv([Table("Equipment", ["component", "label", GROUP_COLUMN, *factors], rows)])


def export_tables(result: Exported) -> list[Table]:
    if not result.identifiers:
        return []
    rows = list(result.identifiers.items())
    note = "--json lists them all." if result.to == "ftrex" else "The file holds each name beside its identifier."
    return [Table("Names that the format does not allow", ["Name", "Identifier"], rows, note, most_rows=20)]
