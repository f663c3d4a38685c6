"""gdm assess"""

from typing import Any

import typer

import gdm
from gdm.cli.options import (
    Exposure,
    Initiator,
    ModelName,
    TimeLimit,
    Top,
    grouped,
    hours,
    read_event,
    read_input,
    read_solver,
    seconds,
)
from gdm.cli.output import emit, read_output
from gdm.errors import InputError, Problem

app = typer.Typer()


@app.command()
@grouped(plant=read_input, event=read_event, solver=read_solver, output=read_output)
def assess(
    plant: "gdm.Plant",
    event: "gdm.Event | None",
    *,
    exposure: Exposure = None,
    initiator: Initiator = None,
    top: Top = None,
    model: ModelName = "gdm",
    solver: dict[str, Any],
    time_limit: TimeLimit = None,
    output: dict[str, Any],
) -> None:
    """Give the probability of each top after an event, its likely causes, and who else is at risk."""
    from gdm.views.tables.results import assessment_tables, heading
    from gdm.views.terminal import progress_display

    if event is None and initiator is None:
        raise InputError(Problem("There is no event to assess.", "Give --event FILE, or findings such as --failed P1."))
    time = None if exposure is None else hours(exposure)
    with progress_display():
        result = gdm.assess(
            plant,
            event or gdm.Event(),
            top=top,
            model=model,
            exposure=time,
            initiator=initiator,
            time_limit=seconds(time_limit),
            **solver,
        )
    labels = {name: cause.label for name, cause in plant.causes.items() if cause.label}
    emit(result, lambda: assessment_tables(result, labels), heading=heading(result), **output)
