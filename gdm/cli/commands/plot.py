"""gdm plot"""

import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer.core import TyperGroup

import gdm
from gdm.cli.options import (
    MaxMemory,
    ModelName,
    OneTop,
    Scheduler,
    Seed,
    Texts,
    Top,
    grouped,
    read_event,
    read_input,
    read_solver,
    size,
)
from gdm.cli.output import Force
from gdm.errors import InputError, Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Pictures(TyperGroup):
    """A plant in the place of a picture's name asks for its dependencies."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        first = args[0] if args else "--help"
        if first not in (*self.commands, "-h", "--help") and (first.startswith("-") or "." in first):
            args = ["dependencies", *args]
        return super().parse_args(ctx, args)


app = typer.Typer(cls=_Pictures, help="Draw a picture as PNG, SVG or PDF. gdm plot PLANT draws its dependencies.")

Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="FILE", help="A .png, .svg or .pdf; else the picture's name.")
]
Most = Annotated[int, typer.Option(metavar="N", help="How many to show, where there are more.")]
Around = Annotated[
    Texts, typer.Option(metavar="NAME", help="Show the neighbours of a component or feature. Repeatable.")
]


class _Target:
    """The file to write, which is checked before any work is done."""

    def __init__(self, context: typer.Context, output: Output = None, force: Force = False) -> None:
        from gdm.formats.text import check_free
        from gdm.views.plots.files import format_of

        self._path, self._force = output or Path(f"{context.info_name}.png"), force
        format_of(self._path)
        check_free(self._path, force=force)

    def write(self, draw: Callable[[], tuple["Figure", Iterable[str]]]) -> None:
        """`draw` gives the figure, and the warnings of what it shows."""
        from gdm.views.plots.files import save_figure
        from gdm.views.terminal import print_note, print_warnings, progress_display

        with progress_display(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            figure, notes = draw()
            save_figure(figure, self._path, force=self._force)
        print_warnings(notes)
        if self._path.suffix.lower() != ".svg" and any("Glyph" in str(each.message) for each in caught):
            print_warnings(["no font here has all the letters of these names. An .svg file leaves that to its viewer."])
        print_note(f"Wrote {self._path}.")

    def write_result(self, solve: Callable[[], Any], draw: Callable[..., "Figure"], most: int) -> None:
        self.write(lambda: (draw(result := solve(), most=most), result.warnings))


def _warnings(plant: "gdm.Plant", event: "gdm.Event | None" = None) -> tuple[str, ...]:
    from gdm.queries.question import pose

    return pose(plant, event).warnings


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event, solver=read_solver)
def dependencies(
    plant: "gdm.Plant",
    target: _Target,
    around: Around = None,
    most: Most = 20,
    top: Top = None,
    *,
    event: "gdm.Event | None",
    solver: dict[str, Any],
) -> None:
    """Features, components and gates, shaded by their probability."""
    from gdm.views.plots.dependencies import plot_dependencies

    options = {"top": top, "around": around or (), "most": most, **solver}
    target.write(lambda: (plot_dependencies(plant, event, **options), _warnings(plant, event)))


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event, solver=read_solver)
def fault_tree(
    plant: "gdm.Plant",
    target: _Target,
    top: OneTop = None,
    most: Most = 24,
    *,
    event: "gdm.Event | None",
    solver: dict[str, Any],
) -> None:
    """A fault tree in the standard symbols, unfolded where it matters most."""
    target.write(lambda: (gdm.plot_fault_tree(plant, event, top=top, most=most, **solver), _warnings(plant, event)))


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event, solver=read_solver)
def event_tree(
    plant: "gdm.Plant",
    target: _Target,
    initiator: Annotated[str | None, typer.Option(metavar="NAME", help="Whose tree; else the leading one.")] = None,
    most: Most = 20,
    *,
    event: "gdm.Event | None",
    solver: dict[str, Any],
) -> None:
    """An event tree with its branches, and the frequency of each sequence."""
    options = {"initiator": initiator, "most": most, **solver}
    target.write(lambda: (gdm.plot_event_tree(plant, event, **options), _warnings(plant, event)))


@app.command()
@grouped(plant=read_input, target=_Target)
def network(plant: "gdm.Plant", target: _Target, around: Around = None, most: Most = 5) -> None:
    """The Bayesian network, with every control node."""
    from gdm.views.plots.network import plot_network

    target.write(lambda: (plot_network(plant, around=around or (), most=most), _warnings(plant)))


@app.command()
@grouped(plant=read_input, target=_Target)
def sharing(plant: "gdm.Plant", target: _Target, around: Around = None, most: Most = 40) -> None:
    """Who shares what, as a matrix."""
    from gdm.views.plots.sharing import plot_sharing

    target.write(lambda: (plot_sharing(plant, around=around or (), most=most), _warnings(plant)))


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event, solver=read_solver)
def assess(
    plant: "gdm.Plant",
    target: _Target,
    event: "gdm.Event | None",
    most: Most = 15,
    top: Top = None,
    model: ModelName = "gdm",
    *,
    solver: dict[str, Any],
) -> None:
    """Baseline against conditional probabilities."""
    from gdm.views.plots.probabilities import plot_assessment

    if event is None:
        raise InputError(Problem("There is no event to assess.", "Give --event FILE, or findings such as --failed P1."))
    target.write_result(lambda: gdm.assess(plant, event, top=top, model=model, **solver), plot_assessment, most)


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event)
def time(
    plant: "gdm.Plant",
    target: _Target,
    event: "gdm.Event | None",
    most: Most = 3,
    top: Top = None,
    model: ModelName = "gdm",
    max_memory: MaxMemory = "2GB",
) -> None:
    """The risk over the test cycle or the mission; or, for an event with periods, over those."""
    options: dict[str, Any] = {"top": top, "model": model, "max_memory": size(max_memory)}
    if event and event.periods:
        target.write(lambda: (gdm.plot_periods(result := gdm.assess(plant, event, **options)), result.warnings))
    else:
        target.write_result(lambda: gdm.curves(plant, event, **options), gdm.plot_curves, most)


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event)
def importance(
    plant: "gdm.Plant",
    target: _Target,
    event: "gdm.Event | None",
    most: Most = 10,
    top: OneTop = None,
    model: ModelName = "gdm",
    features: Annotated[bool, typer.Option(help="Rank the features too: two solutions for each.")] = True,
    max_memory: MaxMemory = "2GB",
) -> None:
    """The components and features that drive the risk."""
    from gdm.views.plots.importance import plot_importance

    options: dict[str, Any] = {"top": top, "model": model, "features": features, "max_memory": size(max_memory)}
    target.write_result(lambda: gdm.importance(plant, event, **options), plot_importance, most)


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event, solver=read_solver)
def sweep(
    plant: "gdm.Plant",
    target: _Target,
    parameter: Annotated[str | None, typer.Option(metavar="PATH", help="As for --set; else every strength.")] = None,
    low: Annotated[float | None, typer.Option("--from", metavar="X", help="The lowest value.")] = None,
    high: Annotated[float | None, typer.Option("--to", metavar="X", help="The highest value.")] = None,
    points: Annotated[int, typer.Option(metavar="N", help="How many values.")] = 11,
    log: Annotated[bool | None, typer.Option("--log/--linear", help="The spacing of the values.")] = None,
    most: Most = 15,
    top: Top = None,
    model: ModelName = "gdm",
    *,
    event: "gdm.Event | None",
    solver: dict[str, Any],
) -> None:
    """The result along one parameter, or its range over each strength."""
    from gdm.queries.sweep import sweep
    from gdm.views.plots.sensitivity import plot_sweep

    options = {"low": low, "high": high, "points": points, "log": log, "top": top, "model": model, **solver}
    target.write_result(lambda: sweep(plant, parameter, event, **options), plot_sweep, most)


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event)
def uncertainty(
    plant: "gdm.Plant",
    target: _Target,
    event: "gdm.Event | None",
    samples: Annotated[int, typer.Option(metavar="N", help="How many draws to solve.")] = 10_000,
    seed: Seed = 0,
    prior: Annotated[str, typer.Option(metavar="NAME", help="jeffreys, uniform or improper.")] = "jeffreys",
    most: Most = 3,
    top: Top = None,
    max_memory: MaxMemory = "2GB",
    scheduler: Scheduler = None,
) -> None:
    """The distribution of each result, and what drives it."""
    from gdm.queries.uncertainty import uncertainty
    from gdm.views.plots.sensitivity import plot_uncertainty

    options: dict[str, Any] = {"top": top, "samples": samples, "seed": seed, "prior": prior.lower()}
    options |= {"max_memory": size(max_memory), "scheduler": scheduler}
    target.write_result(lambda: uncertainty(plant, event, **options), plot_uncertainty, most)


@app.command()
@grouped(plant=read_input, target=_Target, event=read_event, solver=read_solver)
def compare(
    plant: "gdm.Plant",
    target: _Target,
    event: "gdm.Event | None",
    models: Annotated[Texts, typer.Option("--model", metavar="NAME", help="Only this model. Repeatable.")] = None,
    most: Most = 4,
    top: Top = None,
    *,
    solver: dict[str, Any],
) -> None:
    """The result under each conventional model."""
    from gdm.queries.compare import compare
    from gdm.views.plots.probabilities import plot_comparison

    target.write_result(lambda: compare(plant, event, top=top, models=models, **solver), plot_comparison, most)


@app.command()
@grouped(target=_Target)
def estimate(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="What gdm estimate printed with --json.")],
    target: _Target,
    most: Most = 15,
) -> None:
    """Estimated distributions."""
    from gdm.views.plots.estimates import load_estimates, plot_estimates

    target.write_result(lambda: load_estimates(path), plot_estimates, most)
