"""gdm cutsets"""

from typing import Annotated

import typer

import gdm
from gdm.cli.options import MaxMemory, ModelName, Scheduler, Top, grouped, read_event, read_input, size
from gdm.cli.output import All, Csv, Force, Json, emit

app = typer.Typer()

Count = Annotated[int, typer.Option("--count", "--limit", "-n", metavar="N", help="How many to list for each top.")]
MaxOrder = Annotated[
    int | None, typer.Option("--max-order", "--order", metavar="N", help="Leave out sets with more members.")
]
Cutoff = Annotated[float, typer.Option("--cutoff", "--cut-off", metavar="P", help="Leave out less probable sets.")]


@app.command()
@grouped(plant=read_input, event=read_event)
def cutsets(
    plant: "gdm.Plant",
    *,
    count: Count = 100,
    max_order: MaxOrder = None,
    cutoff: Cutoff = 0.0,
    top: Top = None,
    event: "gdm.Event | None",
    model: ModelName = "gdm",
    max_memory: MaxMemory = "2GB",
    scheduler: Scheduler = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
    everything: All = False,
) -> None:
    """List the minimal cut sets, ranked by their probability with dependence."""
    from gdm.queries.cutsets import cutsets
    from gdm.views.tables.decisions import cut_set_tables, heading
    from gdm.views.terminal import progress_display

    with progress_display():
        result = cutsets(
            plant,
            event,
            top=top,
            model=model,
            count=count,
            max_order=max_order,
            cutoff=cutoff,
            max_memory=size(max_memory),
            scheduler=scheduler,
        )
    emit(
        result,
        lambda: cut_set_tables(result),
        heading=heading(result),
        json=json,
        csv=csv,
        force=force,
        everything=everything,
    )
