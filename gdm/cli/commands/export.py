"""gdm export"""

from pathlib import Path
from typing import Annotated

import typer

import gdm
from gdm.cli.options import ModelName, Plants, Set, Top, grouped, read_event, read_input
from gdm.cli.output import Force, Json, emit

app = typer.Typer()


@app.command()
@grouped(event=read_event)
def export(
    plant: Plants,
    to: Annotated[
        str | None, typer.Option(metavar="FORMAT", help="openpsa, ftrex, xdsl, bif or dot; else by the ending.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="The file to write; else it is printed.")
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Keep the network's control nodes, which need evidence.")
    ] = False,
    top: Top = None,
    model: ModelName = "gdm",
    settings: Set = None,
    *,
    event: "gdm.Event | None",
    json: Json = False,
    force: Force = False,
) -> None:
    """Write the plant as a fault tree or a Bayesian network for another program, with any findings built in."""
    from gdm.formats.text import write_file
    from gdm.queries.export import export as exported
    from gdm.queries.export import format_of
    from gdm.views.tables.exchange import export_tables
    from gdm.views.terminal import print_warnings

    result = exported(
        read_input(plant, settings), to or format_of(output), full=full, top=top, model=model, event=event
    )
    if output is not None:
        write_file(output, result.text, force=force)
    if output is not None or json:
        emit(result, lambda: export_tables(result), heading=f"{result.plant}: written to {output}", json=json)
    else:
        print_warnings(result.warnings)
        typer.echo(result.text.encode(), nl=False)
