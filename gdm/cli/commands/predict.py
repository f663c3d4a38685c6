"""`gdm predict`: upper bounds on the number of future common cause failures."""

from typing import Annotated, Any, cast

import typer

from gdm.cli import estimation_options as given
from gdm.cli.estimation_options import Exposure, Groups, GroupSize, Level, SheetName, option
from gdm.cli.options import numbers
from gdm.cli.output import Csv, Force, Json, emit

app = typer.Typer(help="Bound the number of future common cause failures.")

_Periods = Annotated[list[float], option("--period", "T", "A future time, in the unit of the exposure. Repeatable.")]
_Prior = Annotated[str, option("--prior", "SHAPE,RATE", "The gamma prior of the rate.")]


@app.command()
def events(
    count: Annotated[float, typer.Argument(metavar="COUNT", help="The events that were seen for certain.")],
    exposure: Exposure,
    period: _Periods,
    doubtful: Annotated[
        list[float] | None, option("--doubtful", "P", "One more event, which was of this kind with P. Repeatable.")
    ] = None,
    error_factor: Annotated[float, option("--error-factor", "EF", "Of a lognormal exposure about its median.")] = 1,
    shortcut: Annotated[bool, typer.Option("--shortcut", help="Fit one gamma to an uncertain posterior.")] = False,
    prior: _Prior = "0.5,0",
    level: Level = 0.95,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Bound future events from a count and an exposure, even uncertain ones."""
    from gdm.estimation import predict_events
    from gdm.views.tables.estimation.missing import prediction_tables

    result = predict_events(
        count,
        exposure=exposure,
        periods=period,
        doubtful=doubtful or (),
        error_factor=error_factor,
        shortcut=shortcut,
        prior=cast(Any, tuple(numbers(prior, "--prior"))),
        level=level,
    )
    emit(result, lambda: prediction_tables(result), json=json, csv=csv, force=force)


@app.command()
def mapped(
    path: Groups,
    group_size: GroupSize,
    period: _Periods,
    pooling: Annotated[
        str, option("--pooling", "NAME", "direct, transformed-up, or transformed (which is biased low).")
    ] = "direct",
    rho: Annotated[
        list[str] | None,
        option("--rho", "[SIZE=]P", "In mapping up, the chance that an added component fails too. [default: 0.5]"),
    ] = None,
    prior: _Prior = "0.5,0",
    level: Level = 0.95,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Complete failures, from the counts of groups of any size."""
    from gdm.estimation import predict_mapped
    from gdm.formats.tables.counts import read_groups
    from gdm.views.tables.estimation.missing import prediction_tables

    result = predict_mapped(
        read_groups(path, sheet=sheet),
        group_size=group_size,
        periods=period,
        pooling=cast(Any, pooling),
        rho=given.rho_by_size(rho),
        prior=cast(Any, tuple(numbers(prior, "--prior"))),
        level=level,
    )
    emit(result, lambda: prediction_tables(result), json=json, csv=csv, force=force)
