"""`gdm estimate`: parameters from operating data."""

from pathlib import Path
from typing import Annotated, Any, cast

import typer

from gdm.cli import estimation_options as given
from gdm.cli.estimation_options import (
    Counts,
    DrawSeed,
    Exposure,
    Groups,
    GroupSize,
    Level,
    Method,
    Rho,
    Samples,
    SheetName,
    option,
    table,
)
from gdm.cli.options import numbers
from gdm.cli.output import Csv, Force, Json, emit

app = typer.Typer(help="Estimate parameters from operating data. For an event log, begin with causes.")

_Texts = list[str] | None
_TESTING = option("--testing", "staggered|non-staggered", "How the components of a group are tested.")
_Rates = Annotated[Path, table("components (as A+B) and rate")]
_Types = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write the types, for a plant's include.")
]


def _say_written(output: Path | None) -> None:
    from gdm.views.terminal import print_note

    if output:
        print_note(f"Wrote {output}. A plant takes it with include: [{output.name}]")


@app.command()
def causes(
    log: Annotated[Path, table("type, cause, group_size, and failed or degradation")],
    demands: Annotated[_Texts, option("--demands", "[TYPE=]N", "Component demands. Repeatable.")] = None,
    hours: Annotated[_Texts, option("--hours", "[TYPE=]T", "Component hours, for a rate. Repeatable.")] = None,
    service: Annotated[Path | None, option("--service", "TABLE", "Demands or hours by type and plant.")] = None,
    testing: Annotated[str | None, _TESTING] = None,
    prior: Annotated[str, option("--prior", "NAME", "jeffreys, uniform, improper or generic.")] = "jeffreys",
    weight: Annotated[_Texts, option("--weight", "PLANT=W", "Discount a plant's data. Repeatable.")] = None,
    cause: Annotated[_Texts, option("--cause", "NAME", "A cause of the plant, seen or not. Repeatable.")] = None,
    group_size: Annotated[int | None, option("--group-size", "M", "Map to this size; else to the smallest.")] = None,
    rho: Rho = 0.5,
    level: Level = 0.9,
    output: _Types = None,
    strength: Annotated[
        str | None, option("--strength", "fit", "Write all orders, so that no strength is judged.")
    ] = None,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Estimate factors, Q_t and a plant's types from an event log."""
    from gdm.estimation import estimate_causes, plant_types
    from gdm.formats.native.type_files import save_types
    from gdm.formats.tables.logs import read_log, read_service
    from gdm.formats.tables.sheets import without_collection
    from gdm.schema.estimation.data import Records, warnings_of
    from gdm.views.tables.estimation.logs import cause_tables

    with without_collection():
        events, rows = read_log(log, sheet=sheet), read_service(service) if service else []
        result = estimate_causes(
            events,
            service=Records([*rows, *given.service(events, demands, hours)], warnings=warnings_of(rows)),
            testing=cast(Any, testing),
            prior=cast(Any, prior),
            weights={name: value for name, (value,) in given.named_numbers(weight, "--weight", "PLANT=W").items()},
            causes=cause or (),
            group_size=group_size,
            rho=rho,
            level=level,
        )
    types = plant_types(result, strength=strength) if output or strength else {}
    if output:
        save_types(types, output, warnings=result.warnings, force=force)
    emit(result, lambda: cause_tables(result), json=json, csv=csv, force=force)
    _say_written(output)


@app.command()
def plants(
    path: Annotated[Path, table("plant and n1, n2, ...")],
    level: Level = 0.9,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Alpha factors that vary from plant to plant."""
    from gdm.estimation import estimate_plants
    from gdm.formats.tables.counts import read_groups
    from gdm.views.tables.estimation.variation import plant_tables

    result = estimate_plants(read_groups(path, sheet=sheet), level=level)
    emit(result, lambda: plant_tables(result), json=json, csv=csv, force=force)


@app.command()
def rates(
    path: Annotated[Path, table("unit, events and exposure")],
    method: Annotated[str, option("--method", "NAME", "vaurio, james-stein, qbw, or all to compare them.")] = "vaurio",
    level: Level = 0.9,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Rates that vary from unit to unit, by empirical Bayes."""
    from gdm.estimation import estimate_rates
    from gdm.formats.tables.counts import read_units
    from gdm.views.tables.estimation.variation import rate_tables

    result = estimate_rates(read_units(path, sheet=sheet), level=level, method=method)
    emit(result, lambda: rate_tables(result), json=json, csv=csv, force=force)


@app.command()
def conditions(
    path: Annotated[Path, table("type, cause, missions, with_condition and failures")],
    prior: Annotated[str, option("--prior", "NAME", "jeffreys, uniform, or improper for plain ratios.")] = "jeffreys",
    level: Level = 0.9,
    output: _Types = None,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Condition probability and fragility, from records of conditions."""
    from gdm.estimation import condition_types, estimate_conditions
    from gdm.formats.native.type_files import save_types
    from gdm.formats.tables.counts import read_conditions
    from gdm.views.tables.estimation.logs import condition_tables

    result = estimate_conditions(read_conditions(path, sheet=sheet), prior=prior.lower(), level=level)
    if output:
        save_types(condition_types(result), output, warnings=result.warnings, force=force)
    emit(result, lambda: condition_tables(result), json=json, csv=csv, force=force)
    _say_written(output)


@app.command()
def sizes(
    path: Groups,
    group_size: GroupSize,
    plant: Annotated[str | None, option("--plant", "NAME", "Keep this plant apart, as the target.")] = None,
    rho: Rho = 0.5,
    level: Level = 0.9,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Alpha factors from groups of several sizes."""
    from gdm.estimation import estimate_sizes
    from gdm.formats.tables.counts import read_groups
    from gdm.views.tables.estimation.variation import size_tables

    result = estimate_sizes(read_groups(path, sheet=sheet), group_size=group_size, plant=plant, rho=rho, level=level)
    emit(result, lambda: size_tables(result), json=json, csv=csv, force=force)


@app.command()
def subsets(
    path: Annotated[Path, table("components (as A+B), and perhaps events and family")],
    exposure: Exposure,
    component: Annotated[_Texts, option("--component", "NAME", "Name all, if one never failed. Repeatable.")] = None,
    time: Annotated[float | None, option("--time", "T", "Also give the reliability at this time.")] = None,
    level: Level = 0.9,
    seed: DrawSeed = 0,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """A rate for each subset of a group (multivariate Poisson)."""
    from gdm.estimation import estimate_subsets
    from gdm.formats.tables.counts import read_subsets
    from gdm.views.tables.estimation.variation import subset_tables

    counts = read_subsets(path, sheet=sheet)
    result = estimate_subsets(counts, exposure=exposure, components=component or (), time=time, level=level, seed=seed)
    emit(result, lambda: subset_tables(result), json=json, csv=csv, force=force)


@app.command()
def reliability(
    path: _Rates,
    time: Annotated[float, option("--time", "T", "In the unit of the rates.")],
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Exact k-out-of-n reliability from the rates of subsets."""
    from gdm.estimation import group_reliability
    from gdm.formats.tables.counts import read_subset_rates
    from gdm.views.tables.estimation.variation import reliability_tables

    result = group_reliability(read_subset_rates(path, sheet=sheet), time=time)
    emit(result, lambda: reliability_tables(result), json=json, csv=csv, force=force)


@app.command()
def simulate(
    path: _Rates,
    exposure: Exposure,
    trials: Annotated[int, option("--trials", "N", "How many sets of counts to simulate.")] = 10_000,
    level: Level = 0.9,
    seed: DrawSeed = 0,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """How well the rates of subsets can be recovered."""
    from gdm.estimation import simulate_subsets
    from gdm.formats.tables.counts import read_subset_rates
    from gdm.views.tables.estimation.variation import study_tables

    known = read_subset_rates(path, sheet=sheet)
    result = simulate_subsets(known, exposure=exposure, trials=trials, level=level, seed=seed)
    emit(result, lambda: study_tables(result), json=json, csv=csv, force=force)


@app.command()
def shocks(
    counts: Counts,
    exposure: Exposure,
    guess: Annotated[
        _Texts, option("--guess", "NAME=VALUE,CV", "An expert's prior for independent, shock, lethal or fragility.")
    ] = None,
    independent: Annotated[int | None, option("--independent", "N", "Single failures known to be independent.")] = None,
    lethal: Annotated[int | None, option("--lethal", "N", "Complete failures known to be lethal shocks.")] = None,
    bayes: Annotated[bool, typer.Option(help="Give the posterior beside maximum likelihood.")] = True,
    level: Level = 0.9,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """The binomial failure rate model, from confounded counts."""
    from gdm.estimation import estimate_shocks
    from gdm.views.tables.estimation.missing import shock_tables

    guesses = given.guesses(guess, "NAME=VALUE,CV")
    result = estimate_shocks(
        counts, exposure=exposure, guesses=guesses, independent=independent, lethal=lethal, bayes=bayes, level=level
    )
    emit(result, lambda: shock_tables(result), json=json, csv=csv, force=force)


@app.command()
def orders(
    path: Annotated[Path, table("failed (as 2, or as 2 or 3), and perhaps events")],
    group_size: GroupSize,
    prior: Annotated[str, option("--prior", "NAME|A1,A2,...", "jeffreys, uniform, generic or numbers.")] = "jeffreys",
    method: Method = "auto",
    samples: Samples = 20_000,
    seed: DrawSeed = 0,
    level: Level = 0.9,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Alpha factors from reports such as "2 or 3 failed"."""
    from gdm.estimation import estimate_orders
    from gdm.formats.tables.counts import read_orders
    from gdm.views.tables.estimation.missing import order_tables

    result = estimate_orders(
        read_orders(path, sheet=sheet),
        group_size=group_size,
        prior=prior if prior.isalpha() else numbers(prior, "--prior"),
        method=cast(Any, method),
        samples=samples,
        seed=seed,
        level=level,
    )
    emit(result, lambda: order_tables(result), json=json, csv=csv, force=force)


@app.command()
def margins(
    path: Annotated[Path, table("order, cause and events; each row has an order or a cause")],
    exposure: Exposure,
    prior: Annotated[str, option("--prior", "NAME", "jeffreys, or proportional to each cause's total.")] = "jeffreys",
    guess: Annotated[_Texts, option("--guess", "CAUSE:ORDER=RATE,CV", "An expert's prior. Repeatable.")] = None,
    method: Method = "auto",
    samples: Samples = 20_000,
    seed: DrawSeed = 0,
    level: Level = 0.9,
    sheet: SheetName = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Rates by order and cause, from the totals of each alone."""
    from gdm.estimation import estimate_margins
    from gdm.formats.tables.counts import read_margins
    from gdm.views.tables.estimation.missing import margin_tables

    result = estimate_margins(
        read_margins(path, sheet=sheet),
        exposure=exposure,
        prior=cast(Any, prior),
        guesses=given.cell_guesses(guess),
        method=cast(Any, method),
        samples=samples,
        seed=seed,
        level=level,
    )
    emit(result, lambda: margin_tables(result), json=json, csv=csv, force=force)


@app.command()
def convert(
    testing: Annotated[str, _TESTING],
    alpha: Annotated[str | None, option("--alpha", "A1,A2,...", "Alpha factors, with --probability.")] = None,
    mgl: Annotated[str | None, option("--mgl", "BETA,GAMMA,...", "Greek letters, with --probability.")] = None,
    beta: Annotated[float | None, option("--beta", "BETA", "With --probability and --group-size.")] = None,
    basic: Annotated[str | None, option("--basic", "Q1,Q2,...", "Basic parameters.")] = None,
    counts: Annotated[str | None, option("--counts", "N1,N2,...", "Events by order, with --demands.")] = None,
    probability: Annotated[float | None, option("--probability", "Q_T", "The total for one component.")] = None,
    group_size: Annotated[int | None, option("--group-size", "M", "The size of the group.")] = None,
    demands: Annotated[float | None, option("--demands", "N", "Component demands.")] = None,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Convert between alpha, MGL, beta and basic parameters."""
    from gdm.estimation import convert_parameters
    from gdm.views.tables.estimation.logs import parameter_tables

    texts = {"alpha": alpha, "mgl": mgl, "basic": basic, "counts": counts}
    lists = {name: numbers(text, f"--{name}") for name, text in texts.items() if text is not None}
    result = convert_parameters(
        testing=cast(Any, testing), beta=beta, probability=probability, group_size=group_size, demands=demands, **lists
    )
    emit(result, lambda: parameter_tables(result), json=json, csv=csv, force=force)


@app.command("map")
def map_(
    counts: Counts,
    group_size: GroupSize,
    rho: Rho = 0.5,
    lethal: Annotated[float, option("--lethal", "N", "Complete failures that were lethal shocks.")] = 0,
    all_shocks: Annotated[bool, typer.Option("--all-shocks", help="Single failures are shocks too.")] = False,
    json: Json = False,
    csv: Csv = None,
    force: Force = False,
) -> None:
    """Map counts or an impact vector to another group size."""
    from gdm.estimation import map_to_size
    from gdm.views.tables.estimation.logs import mapping_tables

    result = map_to_size(counts, group_size, rho=rho, lethal=lethal, all_shocks=all_shocks)
    emit(result, lambda: mapping_tables(result), json=json, csv=csv, force=force)
