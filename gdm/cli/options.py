"""The arguments and options that several commands take, and how they are read."""

import functools
import inspect
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Option

from gdm.errors import InputError, Problem

if TYPE_CHECKING:
    from gdm.schema.event import Event
    from gdm.schema.plant import Plant


def _many(flag: str, metavar: str, help: str) -> Any:
    return Option(flag, metavar=metavar, help=f"{help} Repeatable.", show_default=False)


Texts = list[str] | None
Plants = Annotated[
    list[Path],
    typer.Argument(
        metavar="PLANT",
        help="A YAML or JSON plant, or a model in Open-PSA (.xml), SAPHIRE (.JSInp, .MARD) or FTREX (.ftp) files.",
    ),
]
Set = Annotated[Texts, _many("--set", "PATH=VALUE", "Override a value or a coupling of the plant.")]
Top = Annotated[
    Texts, _many("--top", "NAME", "A gate, component, INITIATOR/SEQUENCE, initiator or end state to solve.")
]
OneTop = Annotated[
    str | None, Option("--top", metavar="NAME", help="The gate, component, INITIATOR/SEQUENCE, initiator or end state.")
]
ModelName = Annotated[str, Option("--model", metavar="NAME", help="gdm, independent, beta, mgl, alpha or pafm.")]
Engine = Annotated[str, Option("--engine", metavar="NAME", help="auto, quick, network, diagram or sample.")]
Seed = Annotated[int, Option("--seed", metavar="N", help="The seed of any sampling.")]
Precision = Annotated[str, Option("--precision", metavar="SHARE", help="Half-width of a sampled 95% interval.")]
MaxMemory = Annotated[str, Option("--max-memory", metavar="SIZE", help="Sample or refuse rather than use more.")]
Scheduler = Annotated[
    str | None, Option("--scheduler", metavar="ADDRESS", help="A Dask cluster to spread the work over.")
]
TimeLimit = Annotated[
    str | None, Option("--time-limit", metavar="TIME", help="Give the best range known after this long, such as 30s.")
]
Truncation = Annotated[
    float, Option("--truncation", metavar="X", help="Drop the cut sets below this frequency or probability.")
]

EventFile = Annotated[Path | None, Option("--event", metavar="FILE", help="An event file; the flags below add to it.")]
Failed = Annotated[Texts, _many("--failed", "NAME", "A component observed failed.")]
Cause = Annotated[Texts, _many("--cause", "NAME=CAUSE", "A cause is present; or add :absent, :responsible or :70/30.")]
Tested = Annotated[Texts, _many("--tested", "NAME", "A component that passed a test.")]
Working = Annotated[Texts, _many("--working", "NAME", "A component known to succeed in this mission.")]
OutOfService = Annotated[Texts, _many("--out-of-service", "NAME", "A component made unavailable.")]
Degraded = Annotated[Texts, _many("--degraded", "NAME=SHARE", "A component that counts as failed with that weight.")]
Shared = Annotated[Texts, _many("--shared", "CAUSE=FEATURE", "A shared condition is present; or add :absent.")]
Influence = Annotated[Texts, _many("--influence", "NAME", "An influence is present; or add :absent.")]
Period = Annotated[int | None, Option("--period", metavar="N", help="Only this period of the event, counted from 1.")]
Bands = Annotated[
    str | None,
    Option("--bands", metavar="LIMITS", help="Of significance, such as 1e-6,1e-5,1e-4, the default for ΔCDP."),
]
Exposure = Annotated[str | None, Option(metavar="TIME", help="How long the state lasted, such as 72h or 3d.")]
Initiator = Annotated[str | None, Option(metavar="NAME", help="An initiating event that has occurred.")]

_BYTES = {"b": 1.0} | {
    f"{letter}{suffix}": float(base) ** power
    for power, letter in enumerate("kmgt", 1)
    for suffix, base in (("", 1000), ("b", 1000), ("ib", 1024))
}


def read_input(paths: Plants, settings: Set = None) -> "Plant":
    from gdm.formats.load import read_plant

    plant = read_plant(*paths)
    if not settings:
        return plant
    from gdm.model.overrides import override

    return override(plant, settings)


def read_event(
    event_file: EventFile = None,
    failed: Failed = None,
    cause: Cause = None,
    tested: Tested = None,
    working: Working = None,
    out_of_service: OutOfService = None,
    degraded: Degraded = None,
    shared: Shared = None,
    influence: Influence = None,
    period: Period = None,
) -> "Event | None":
    """The event of a file and the flags together, or None if there is neither."""
    from gdm.formats.native.documents import load_event
    from gdm.formats.native.findings import with_findings
    from gdm.schema.event import Event

    lists = {"failed": failed, "tested": tested, "working": working, "out_of_service": out_of_service}
    findings = lists | {"causes": cause, "degraded": degraded, "shared": shared, "influences": influence}
    event = None if event_file is None else load_event(event_file)
    if period is not None:
        event = (event or Event()).period(period)
    return (
        with_findings(event, {key: each for key, each in findings.items() if each}) if any(findings.values()) else event
    )


def read_solver(
    engine: Engine = "auto",
    seed: Seed = 0,
    precision: Precision = "1%",
    max_memory: MaxMemory = "2GB",
    scheduler: Scheduler = None,
) -> dict[str, Any]:
    """The keyword arguments that say how to solve."""
    share = _quantity(precision, {"": 1.0, "%": 0.01}, "--precision", "0.01 or 1%")
    return {
        "engine": engine.lower(),
        "seed": seed,
        "precision": share,
        "max_memory": size(max_memory),
        "scheduler": scheduler,
    }


def _quantity(text: str, units: dict[str, float], flag: str, example: str) -> float:
    from gdm.schema.values import in_units

    if (value := in_units(text, units)) is None:
        raise InputError(Problem(f"{flag} {text} cannot be read.", f"Write it as {example}."))
    return value


def size(text: str) -> float:
    """Bytes. A number alone is in GB up to 1024, and in bytes from a million.

    >>> size("500 MB"), size("2")
    (500000000.0, 2000000000.0)
    """
    bare = _quantity(text, dict.fromkeys(_BYTES, 0.0) | {"": 1.0}, "--max-memory", "2GB or 500MB")
    alone = {"": 1e9} if bare <= 1024 else {"": 1.0} if bare >= 1e6 else {}
    return _quantity(text, _BYTES | alone, "--max-memory", "2GB or 500MB")


def numbers(text: str, name: str) -> list[float]:
    """The value of an option such as --alpha 0.98,0.02."""
    try:
        return [float(part) for part in re.split(r"[,;\s]+", text.strip("[] "))]
    except ValueError:
        raise InputError(Problem(f"{name} {text}: these are not numbers.", "Write them as 0.98,0.02.")) from None


def hours(text: str) -> float:
    """A time; a number alone is in hours.

    >>> hours("3d")
    72.0
    """
    from gdm.schema.values import HOURS

    return _quantity(text, HOURS, "--exposure", "72h, 3d or 90min")


def seconds(text: str | None) -> float | None:
    """A time limit; a number alone is in seconds.

    >>> seconds("2min")
    120.0
    """
    units = {"": 1.0, "s": 1.0, "m": 60.0, "min": 60.0, "h": 3600.0}
    return None if text is None else _quantity(text, units, "--time-limit", "30s or 5min")


def grouped(**readers: Callable[..., Any]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Replace each named parameter of a command by the options of its reader, whose result it then gets."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        parts = {name: inspect.signature(reader).parameters for name, reader in readers.items()}

        @functools.wraps(command)
        def call(**given: Any) -> None:
            read = {name: readers[name](**{key: given.pop(key) for key in keys}) for name, keys in parts.items()}
            command(**read, **given)

        own = inspect.signature(command).parameters
        parameters: Sequence[inspect.Parameter] = [
            each.replace(kind=each.KEYWORD_ONLY) for name in own for each in parts.get(name, {name: own[name]}).values()
        ]
        call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        call.__annotations__ = {each.name: each.annotation for each in parameters}
        del call.__wrapped__
        return call

    return decorate
