"""What all pictures have in common: colours, type, and the sheet with its title and note. Lengths are in points."""

import functools
import math
import re
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, ParamSpec

import matplotlib
from matplotlib import font_manager
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from gdm.errors import InputError, Problem, listing

P = ParamSpec("P")

INK, SOFT, FAINT = "#1b2733", "#566472", "#c9d1d9"
BLUE, RED, GREEN, PINK, ORANGE, SKY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"
COLOURS = (BLUE, GREEN, PINK, ORANGE, SKY, RED, INK)
"""Okabe and Ito's, which stay apart under the common kinds of colour blindness. No colour is the only cue."""
SIZE, SMALL, TITLE = 9.0, 8.0, 12.0
MARGIN, WIDTH = 12.0, 560.0
MOST = 200
"""Rows that a picture may be asked to show."""

_WIDE_FONTS = ("Noto Sans CJK JP", "Microsoft YaHei", "Yu Gothic", "Malgun Gothic", "Hiragino Sans", "PingFang SC")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_LOCK = threading.RLock()
"""matplotlib's settings belong to the whole process."""


@functools.cache
def _settings() -> dict[Any, Any]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    plain = {key: value for key, value in matplotlib.rcParamsDefault.items() if key not in ("backend", "interactive")}
    return plain | {
        "font.family": ["sans-serif", *(name for name in _WIDE_FONTS if name in installed)],
        "font.sans-serif": ["DejaVu Sans", "Verdana"],
        "font.size": SIZE,
        "text.parse_math": False,
        "text.hinting": "no_hinting",  # so that text is as wide in every format
        **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), INK),
        **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), "#8794a1"),
        **dict.fromkeys(("axes.spines.top", "axes.spines.right", "legend.frameon"), False),
        "axes.axisbelow": True,
        "axes.titlesize": SIZE + 0.5,
        "axes.titleweight": "bold",
        "axes.titlelocation": "left",
        "grid.color": "#e6eaee",
        "svg.fonttype": "none",
        "svg.hashsalt": "gdm",
        "pdf.fonttype": 42,
    }


@contextmanager
def house_style() -> Iterator[None]:
    with _LOCK, matplotlib.rc_context(_settings()):
        yield


def styled(draw: Callable[P, Figure]) -> Callable[P, Figure]:
    """Draw in the house style. Names stay text: `$x$` is not read as mathematics."""

    @functools.wraps(draw)
    def call(*arguments: P.args, **options: P.kwargs) -> Figure:
        with house_style():
            figure = draw(*arguments, **options)
            for text in figure.findobj(Text):  # this also makes the tick labels, while the style holds
                text.set_parse_math(False)
            return figure

    return call


def check_most(most: int) -> None:
    if not 1 <= most <= MOST:
        raise InputError(Problem(f"A picture cannot show {most} rows.", f"Ask for 1 to {MOST}."))


def short(text: str, most: int = 36) -> str:
    """A name on one line. It is cut in the middle, as names tend to differ at their ends.

    >>> short("Auxiliary feedwater pump A", 16)
    'Auxiliar… pump A'
    """
    text = _UNPRINTABLE.sub(" ", text)
    return text if len(text) <= most else f"{text[: most // 2]}…{text[len(text) - (most - 1) // 2 :]}"


@functools.lru_cache(4096)
def width_of(text: str, size: float = SIZE, bold: bool = False) -> float:
    font = font_manager.FontProperties(size=size, weight="bold" if bold else "normal")
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])


def _wrapped(text: str, width: float, size: float, bold: bool) -> list[str]:
    lines: list[str] = []
    for word in (short(each, int(width / size)) for each in text.split()):
        if lines and width_of(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def subject(plant: str, evidence: Sequence[str] = (), model: str = "gdm") -> str:
    """What a picture is of, for the line under its title."""
    given = f" Evidence: {'; '.join(evidence) if len(evidence) <= 5 else listing(evidence, 4)}." * bool(evidence)
    return f"{short(plant, 100).rstrip('.')}." + f" Model: {model}." * (model != "gdm") + given


Area = tuple[float, float, float, float]
"""Left, bottom, width and height, as shares of the figure."""


def sheet(width: float, height: float, title: str, subtitle: str, note: str = "") -> tuple[Figure, Area]:
    """A figure with room of this size between its title and its note, and where that room is."""
    whole = max(width, 400.0) + 2 * MARGIN
    blocks = [
        (_wrapped(text, whole - 2 * MARGIN, size, bold), size, bold)
        for text, size, bold in ((title, TITLE, True), (subtitle, SIZE, False), (note, SMALL, False))
    ]
    first, second, last = (1.35 * size * len(lines) for lines, size, _ in blocks)
    bottom = MARGIN + last + 4 * bool(last)
    tall = bottom + height + 8 + second + first + MARGIN
    figure = Figure((whole / 72, tall / 72), dpi=110, label=title)
    for (lines, size, bold), top in zip(blocks, (tall - MARGIN, tall - MARGIN - first, MARGIN + last), strict=True):
        style = {"size": size, "weight": "bold" if bold else "normal", "color": INK if bold else SOFT}
        for row, line in enumerate(lines):
            figure.text(MARGIN / whole, (top - size * (1 + 1.35 * row)) / tall, line, style)
    return figure, ((whole - width) / 2 / whole, bottom / tall, width / whole, height / tall)


def chart(height: float, title: str, subtitle: str, note: str = "", width: float = WIDTH) -> Figure:
    """A sheet on which matplotlib arranges the axes."""
    figure, area = sheet(width, height, title, subtitle, note)
    figure.set_layout_engine("constrained", rect=area, hspace=0.06, wspace=0.05)
    return figure


def tick(value: float, _: object = None) -> str:
    """
    >>> [tick(x) for x in (2e-5, 0.0015, 0.1, 30.0)]
    ['2e-5', '1.5e-3', '0.1', '30']
    """
    if value == 0 or 0.1 <= abs(value) < 1e4:
        return f"{value:.6g}"
    mantissa, exponent = f"{value:.5e}".split("e")
    return f"{float(mantissa):g}e{int(exponent)}"


def log_ticks(axis: Axis, low: float, high: float, most: int = 8) -> None:
    """Ticks that can be read however few or many decades there are."""
    decades = math.log10(high) - math.log10(low)
    steps = (1.0, 2.0, 5.0) if decades <= most / 3.2 else (1.0,)
    axis.set_major_locator(LogLocator(subs=steps, numticks=most))
    axis.set_major_formatter(FuncFormatter(tick))
    axis.set_minor_formatter(NullFormatter())


def log_range(values: Iterable[float | None], ceiling: float = math.inf) -> tuple[float, float]:
    """Limits around the values that a log scale can show: at least a decade, and not far past `ceiling`."""
    shown = [max(math.log10(value), -290) for value in values if value and 0 < value < math.inf] or [0.0]
    low, high = min(shown), max(shown)
    room = max(0.06 * (high - low), (1.1 - high + low) / 2)
    return 10 ** (low - room), min(10 ** (high + room), max(ceiling, 10**high) * 10 ** (0.03 * max(high - low, 1)))


def cut_note(shown: int, total: int, what: str) -> str:
    """
    >>> cut_note(12, 384, "components that matter most")
    'Shown: the 12 components that matter most, of 384. '
    """
    return f"Shown: the {shown} {what}, of {total:,}. " if shown < total else ""
