"""gdm reconcile"""

from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import MaxMemory, ModelName, Scheduler, Top, Truncation, grouped, read_input, size
from gdm.cli.output import emit, read_output

app = typer.Typer()

Method = Annotated[str, typer.Option("--method", metavar="NAME", help="mcub or rare-event.")]


@app.command()
@grouped(plant=read_input, output=read_output)
def reconcile(
    plant: "gdm.Plant",
    *,
    top: Top = None,
    model: ModelName = "gdm",
    method: Method = "mcub",
    truncation: Truncation = 0.0,
    max_memory: MaxMemory = "2GB",
    scheduler: Scheduler = None,
    output: dict[str, Any],
) -> None:
    """Set the exact figures beside those of a cut-set program, and say why they differ."""
    from gdm.views.tables.reconcile import reconciliation_heading, reconciliation_tables
    from gdm.views.terminal import progress_display

    with progress_display():
        result = gdm.reconcile(
            plant,
            top=top,
            model=model,
            method=method,
            truncation=truncation,
            max_memory=size(max_memory),
            scheduler=scheduler,
        )
    emit(result, lambda: reconciliation_tables(result), heading=reconciliation_heading(result), **output)
