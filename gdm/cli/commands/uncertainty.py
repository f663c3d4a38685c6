"""gdm uncertainty"""

from typing import Annotated, Any

import typer

import gdm
from gdm.cli.options import Exposure, MaxMemory, Scheduler, Seed, Top, grouped, hours, read_event, read_input, size
from gdm.cli.output import emit, read_output

app = typer.Typer()

Samples = Annotated[int, typer.Option("--samples", "-n", metavar="N", help="How many draws to solve.")]
Prior = Annotated[str, typer.Option(metavar="NAME", help="For event counts: jeffreys, uniform or improper.")]


@app.command()
@grouped(plant=read_input, event=read_event, output=read_output)
def uncertainty(
    plant: "gdm.Plant",
    *,
    samples: Samples = 10_000,
    seed: Seed = 0,
    prior: Prior = "jeffreys",
    top: Top = None,
    event: "gdm.Event | None",
    exposure: Exposure = None,
    max_memory: MaxMemory = "2GB",
    scheduler: Scheduler = None,
    output: dict[str, Any],
) -> None:
    """Give the mean and percentiles of each result, and the parameters that drive its spread."""
    from gdm.queries.uncertainty import uncertainty
    from gdm.views.tables.decisions import heading, uncertainty_tables
    from gdm.views.terminal import progress_display

    with progress_display():
        result = uncertainty(
            plant,
            event,
            top=top,
            samples=samples,
            seed=seed,
            prior=prior.lower(),
            max_memory=size(max_memory),
            scheduler=scheduler,
            exposure=None if exposure is None else hours(exposure),
        )
    emit(result, lambda: uncertainty_tables(result), heading=heading(result), **output)
