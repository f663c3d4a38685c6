"""What `gdm import` and `gdm export` show and write."""

import textwrap

from gdm.formats.native.documents import to_yaml
from gdm.schema.exchange import Exported, Imported
from gdm.views.tables.table import Table
from gdm.views.terminal import printable


def plant_text(result: Imported) -> str:
    """The plant file. What the import had to assume stands at its top, so that it stays with the numbers."""
    article = "an" if result.source_format[0] in "AEIOU" else "a"
    notes = [
        f"Imported from {article} {result.source_format} model by gdm import.",
        *result.warnings,
    ]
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
    if result.replaced:
        rows = [[name, each.type, each.imported, each.probability] for name, each in result.replaced.items()]
        columns = ["Component", "Type", "Imported", "Now"]
        tables.append(Table("Failure probabilities that the table replaced", columns, rows, most_rows=30))
    return tables


def export_tables(result: Exported) -> list[Table]:
    if not result.identifiers:
        return []
    rows = list(result.identifiers.items())
    note = "The file holds each name beside its identifier."
    return [Table("Names that the format does not allow", ["Name", "Identifier"], rows, note, most_rows=20)]
