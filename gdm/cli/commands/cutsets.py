"""gdm cutsets"""

from pathlib import Path
from typing import Annotated

import typer

import gdm
from gdm.cli.options import MaxMemory, ModelName, Scheduler, Top, grouped, read_event, read_input, size
from gdm.cli.output import All, Csv, Force, Json, emit
from gdm.errors import InputError, Problem

app = typer.Typer()

Count = Annotated[int, typer.Option("--count", "--limit", "-n", metavar="N", help="How many to list for each top.")]
MaxOrder = Annotated[
    int | None, typer.Option("--max-order", "--order", metavar="N", help="Leave out sets with more members.")
]
Cutoff = Annotated[
    float, typer.Option("--cutoff", "--cut-off", "--truncation", metavar="P", help="Leave out less probable sets.")
]
Events = Annotated[bool, typer.Option("--events", help="List common-cause events, as cut-set programs do.")]
WriteAll = Annotated[
    Path | None, typer.Option("--write-all", metavar="FILE", help="Write every set of events to CSV, and list none.")
]


@app.command()
@grouped(plant=read_input, event=read_event)
def cutsets(
    plant: "gdm.Plant",
    *,
    count: Count = 100,
    max_order: MaxOrder = None,
    cutoff: Cutoff = 0.0,
    events: Events = False,
    write_all: WriteAll = None,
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
    from gdm.views.terminal import print_note, progress_display

    if write_all is not None:
        if event is not None or max_order is not None or json or csv or scheduler:
            message = "--write-all takes no findings, --max-order, --json, --csv or --scheduler."
            raise InputError(Problem(message, "Limit the sets with --cutoff and --top."))
        with progress_display():
            written = gdm.write_cutsets(
                plant, write_all, top=top, model=model, truncation=cutoff, max_memory=size(max_memory), force=force
            )
        print_note(f"Wrote {written:,} cut sets to {write_all}.")
        return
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
            events=events,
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
