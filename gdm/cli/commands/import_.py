"""gdm import"""

from pathlib import Path
from typing import Annotated

import typer

from gdm.cli.output import Force, Json, emit

app = typer.Typer()


@app.command()
def import_(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="MODEL", help="Open-PSA .xml files, or SAPHSOLVE .JSInp files or their folder."),
    ],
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
    mission_time: Annotated[
        float | None, typer.Option(metavar="HOURS", help="For expressions that use it. [default: 8760]")
    ] = None,
    end_state: Annotated[
        str | None, typer.Option(metavar="NAME", help="For the sequences to which the model gives none.")
    ] = None,
    json: Json = False,
    force: Force = False,
) -> None:
    """Make a plant file of an Open-PSA or SAPHIRE model, and add causes to it."""
    from gdm.formats.importing import import_model
    from gdm.formats.text import write_file
    from gdm.views.tables.exchange import import_tables, plant_text
    from gdm.views.terminal import print_warnings, progress_display

    with progress_display():
        result = import_model(
            *files, couplings=couplings, causes=causes, mission_time=mission_time, end_state=end_state
        )
    if output is not None:
        write_file(output, plant_text(result), force=force)
    if output is not None or json:
        emit(result, lambda: import_tables(result), heading=f"{result.plant.name}: written to {output}", json=json)
    else:
        print_warnings(result.warnings)
        typer.echo(plant_text(result).encode(), nl=False)
