"""gdm import"""

from pathlib import Path
from typing import Annotated

import typer

from gdm.cli.output import Force, Json, emit
from gdm.errors import InputError, Problem

app = typer.Typer()


@app.command()
def import_(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[MODEL...]", help="Open-PSA, SAPHIRE or FTREX files, a plant file, or an equipment list."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="PLANT", help="The plant file to write; else it is printed."),
    ] = None,
    couplings: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="A row for each component, with its type and features.")
    ] = None,
    causes: Annotated[
        Path | None, typer.Option("--with", metavar="FILE", help="A plant file with the causes and types to add.")
    ] = None,
    ignore_column: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING", help="A column of the table that couples nothing. Repeatable."),
    ] = None,
    groups: Annotated[
        str | None, typer.Option(metavar="find", help="Put groups in place of the model's common-cause events.")
    ] = None,
    group_causes: Annotated[
        str | None,
        typer.Option("--causes", metavar="SHARES", help="For every group: generic, or design=0.6,fluid=0.4."),
    ] = None,
    reach: Annotated[
        float | None, typer.Option(metavar="SHARE", help="Of pair failures, those that span a whole team or room.")
    ] = None,
    write_table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the equipment list to fill in, as CSV.")
    ] = None,
    mission_time: Annotated[
        float | None, typer.Option(metavar="HOURS", help="For expressions that use it. [default: 8760]")
    ] = None,
    end_state: Annotated[
        str | None, typer.Option(metavar="NAME", help="For the sequences to which the model gives none.")
    ] = None,
    json: Json = False,
    force: Force = False,
) -> None:
    """Make a plant file of another program's model or an equipment list, and add causes to it."""
    from gdm.formats.importing import import_model
    from gdm.formats.text import write_file
    from gdm.views.tables.exchange import equipment_text, import_tables, plant_text
    from gdm.views.terminal import print_warnings, progress_display

    with progress_display():
        result = import_model(
            *files or (),
            couplings=couplings,
            causes=causes,
            mission_time=mission_time,
            end_state=end_state,
            groups=groups,
            group_causes=None if group_causes is None else _shares(group_causes),
            reach=reach,
            ignore_columns=ignore_column or (),
        )
    if write_table is not None:
        write_file(write_table, equipment_text(result).encode("utf-8-sig"), force=force)
    if output is not None:
        write_file(output, plant_text(result), force=force)
    if output is not None or write_table is not None or json:
        emit(
            result,
            lambda: import_tables(result),
            heading=f"{result.plant.name}: written to {output or write_table}",
            json=json,
        )
    else:
        print_warnings(result.warnings)
        typer.echo(plant_text(result).encode(), nl=False)


def _shares(text: str) -> str | dict[str, float]:
    """A word, or the share of each cause.

    >>> _shares("design=0.6, fluid=0.4"), _shares("Generic")
    ({'design': 0.6, 'fluid': 0.4}, 'generic')
    """
    if "=" not in text:
        return text.strip().lower()
    try:
        return {name.strip(): float(share) for name, share in (pair.split("=") for pair in text.split(","))}
    except ValueError:
        raise InputError(Problem(f"--causes {text} cannot be read.", "Write it as design=0.6,fluid=0.4.")) from None
