"""The options that `gdm estimate` and `gdm predict` share, and the reading of their compound values."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gdm.cli.options import numbers
from gdm.errors import InputError, Problem, fold, listing

if TYPE_CHECKING:
    from gdm.schema.estimation.data import Guess, LoggedEvent, Service


def option(name: str, metavar: str, text: str) -> Any:
    return typer.Option(name, metavar=metavar, help=text)


def table(columns: str) -> Any:
    return typer.Argument(metavar="TABLE", help=f"CSV, TSV or xlsx, with the columns {columns}.")


Counts = Annotated[
    list[float], typer.Argument(metavar="N1 N2 ...", help="Events in which 1, 2, ... components failed.")
]
Groups = Annotated[Path, table("plant, group_size, exposure, and n1, n2, ... (or failed and events)")]
SheetName = Annotated[str | None, option("--sheet", "NAME", "The sheet of a workbook, if several hold such a table.")]
Level = Annotated[float, option("--level", "P", "The probability within an interval, or below a bound.")]
GroupSize = Annotated[int, option("--group-size", "M", "The size of the group of interest.")]
Exposure = Annotated[float, option("--exposure", "T", "The time observed, summed over groups.")]
Rho = Annotated[float, option("--rho", "P", "In mapping up, the chance that an added component fails too.")]
DrawSeed = Annotated[int, option("--seed", "N", "The same seed gives the same draws.")]
Samples = Annotated[int, option("--samples", "N", "Draws to keep, when sampling.")]
Method = Annotated[str, option("--method", "auto|exact|sample", "auto is exact where that is small enough.")]


def named_numbers(texts: Sequence[str] | None, name: str, form: str, count: int = 1) -> dict[str, list[float]]:
    """The values of a repeated option such as --weight NAME=0.2. The name is empty where there is none."""
    values: dict[str, list[float]] = {}
    for text in texts or ():
        key, _, value = (part.strip() for part in text.rpartition("="))
        if fold(key) in map(fold, values):
            raise InputError(Problem(f"{name} {text}: that was given before.", "Give it once."))
        values[key] = numbers(value, name)
        if len(values[key]) != count or (not key and not form.startswith("[")):
            raise InputError(Problem(f"{name} {text}: this cannot be read.", f"Write {name} {form}."))
    return values


def guesses(texts: Sequence[str] | None, form: str) -> "dict[Any, Guess]":
    from gdm.schema.estimation.data import Guess

    return {name: Guess(*pair) for name, pair in named_numbers(texts, "--guess", form, 2).items()}


def cell_guesses(texts: Sequence[str] | None) -> "dict[tuple[int, str], Guess]":
    """Guesses for the cells of a table of causes and orders."""
    form, cells = "CAUSE:ORDER=RATE,CV", {}
    for name, guess in guesses(texts, form).items():
        if not (cell := re.fullmatch(r"(.+):\s*(\d{1,9})", name)):
            raise InputError(Problem(f"--guess {name}: this names no cause and order.", f"Write --guess {form}."))
        cells[int(cell[2]), cell[1]] = guess
    return cells


def service(
    log: "Sequence[LoggedEvent]", demands: Sequence[str] | None, hours: Sequence[str] | None
) -> "list[Service]":
    """What --demands and --hours say. A number without a type is for a log that has only one."""
    from gdm.schema.estimation.data import Service

    rows = []
    for field, texts in (("demands", demands), ("hours", hours)):
        if tables := [text for text in texts or () if text.lower().endswith((".csv", ".tsv", ".xlsx"))]:
            raise InputError(Problem(f"--{field} takes a number.", f"For a table, write --service {tables[0]}."))
        for name, (amount,) in named_numbers(texts, f"--{field}", "[TYPE=]NUMBER, without separators").items():
            types = [name] if name else list(dict.fromkeys(event.type for event in log))
            if len(set(map(fold, types))) > 1:
                remedy = f"Write --{field} TYPE=NUMBER for each of {listing(types)}."
                raise InputError(Problem(f"--{field} {amount:g}: the log has several types.", remedy))
            amounts: dict[str, Any] = {field: amount}
            rows.append(Service(type=name or max(types, key=[event.type for event in log].count), **amounts))
    return rows


def rho_by_size(texts: Sequence[str] | None) -> float | dict[int, float]:
    """One --rho for all groups, or one for each size."""
    values = {size: value for size, (value,) in named_numbers(texts, "--rho", "[SIZE=]P").items()}
    if set(values) <= {""}:
        return values.get("", 0.5)
    if not all(re.fullmatch(r"\d{1,9}", size) for size in values):
        raise InputError(Problem("--rho: this cannot be read.", "Write --rho 0.5, or --rho 2=0.7 --rho 3=0.5."))
    return {int(size): value for size, value in values.items()}
