"""gdm check"""

import typer

import gdm
from gdm.cli.options import grouped, read_input
from gdm.cli.output import All, Csv, Force, Json, emit

app = typer.Typer()


@app.command()
@grouped(plant=read_input)
def check(
    plant: "gdm.Plant", json: Json = False, csv: Csv = None, force: Force = False, everything: All = False
) -> None:
    """Validate a plant, and show who shares what and the resolved parameters."""
    from gdm.views.tables.results import check_heading, check_tables

    result = gdm.check(plant)
    emit(
        result,
        lambda: check_tables(result),
        heading=check_heading(result),
        json=json,
        csv=csv,
        force=force,
        everything=everything,
    )
