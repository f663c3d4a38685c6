"""gdm check"""

from typing import Any

import typer

import gdm
from gdm.cli.options import grouped, read_input
from gdm.cli.output import emit, read_output

app = typer.Typer()


@app.command()
@grouped(plant=read_input, output=read_output)
def check(plant: "gdm.Plant", output: dict[str, Any]) -> None:
    """Validate a plant, and show who shares what and the resolved parameters."""
    from gdm.views.tables.results import check_heading, check_tables

    result = gdm.check(plant)
    emit(result, lambda: check_tables(result), heading=check_heading(result), **output)
