"""What the sections of a report are made of. Text is plain: the template escapes all of it."""

import base64
import warnings
from collections.abc import Callable, Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

from gdm.errors import InputError, LimitError
from gdm.views.plots.files import render
from gdm.views.tables.table import Table


class Picture(NamedTuple):
    title: str
    address: str


class Points(NamedTuple):
    """A list of sentences."""

    title: str
    items: Sequence[str]
    caution: bool = False


class Attachment(NamedTuple):
    """A file that is held in the report. `shown` is as much of its text as is printed."""

    name: str
    about: str
    address: str
    shown: str = ""


class Command(NamedTuple):
    text: str


class Commands(NamedTuple):
    lines: Sequence[str]


class Gap(NamedTuple):
    """Stands where something could not be given, and says why."""

    text: str


Block = str | Table | Picture | Points | Attachment | Command | Commands | Gap


def data_address(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def gap(what: str, error: InputError | LimitError) -> Gap:
    reason = " ".join(str(error).split())
    return Gap(f"Left out: {what}. {reason}")


def picture(what: str, draw: Callable[[], Figure]) -> Picture | Gap:
    """As an image of its own, in which nothing can run."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # the reader's browser finds the fonts
            figure = draw()
            return Picture(str(figure.get_label()), data_address("image/svg+xml", render(figure, "svg")))
    except (InputError, LimitError) as error:
        return gap(what, error)
