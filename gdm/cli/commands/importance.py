"""gdm importance"""

from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import MaxMemory, ModelName, OneTop, Scheduler, grouped, read_event, read_input, size
from gdm.cli.output import emit, read_output

app = typer.Typer()


@app.command()
@grouped(plant=read_input, event=read_event, output=read_output)
def importance(
    plant: "gdm.Plant",
    *,
    event: "gdm.Event | None",
    top: OneTop = None,
    model: ModelName = "gdm",
    features: Annotated[bool, typer.Option(help="Rank features and causes too: two solutions for each.")] = True,
    rows: Annotated[int, typer.Option(min=1, metavar="N", help="Rows to show; JSON and CSV have them all.")] = 20,
    max_memory: MaxMemory = "2GB",
    scheduler: Scheduler = None,
    output: dict[str, Any],
) -> None:
    """Rank components, features and causes by how much of the risk they drive."""
    from gdm.views.tables.importance import importance_heading, importance_tables
    from gdm.views.terminal import progress_display

    with progress_display():
        result = gdm.importance(
            plant, event, top=top, model=model, features=features, max_memory=size(max_memory), scheduler=scheduler
        )
    heading = importance_heading(result)
    emit(result, lambda: importance_tables(result, rows), heading=heading, **output)
