"""Fault trees with the standard symbols, and event trees with their branches."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, PathPatch, Rectangle
from matplotlib.path import Path

from gdm.engines.base import MAX_MEMORY, PRECISION, Answer, Options
from gdm.errors import InputError, Problem
from gdm.model.resolved import Model
from gdm.model.targets import Target, find_initiator, is_safe
from gdm.queries.gates import gate_values, known_down
from gdm.queries.question import Question, leading_targets, pose
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.views.drawings.event_tree import event_tree
from gdm.views.drawings.fault_tree import FaultTree
from gdm.views.drawings.shapes import SYMBOLS, Drawing, Node
from gdm.views.figures import magnitude, scientific
from gdm.views.plots.style import (
    INK,
    RED,
    SIZE,
    SMALL,
    SOFT,
    check_most,
    cut_note,
    sheet,
    short,
    styled,
    subject,
    width_of,
)

Values = Mapping[str, tuple[Answer, Answer]]
_PAGE = 760.0
"""Points. A wider fault tree has its boxes stacked, so that it can be read on a page."""
_TINT = "#fdece2"
_CODES = {"M": [Path.MOVETO], "L": [Path.LINETO], "Q": [Path.CURVE3] * 2, "C": [Path.CURVE4] * 3}
_ROW_TEXTS = ((6, 90), (100, 95), (200, 135))
"""Where a row's sequence, end state and figures start, and how wide each may be."""


@styled
def plot_fault_tree(
    plant: Plant,
    event: Event | None = None,
    *,
    top: str | None = None,
    most: int = 24,
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
) -> Figure:
    """Draw a fault tree, with each probability before and after an event, and the path of the failure.

    Args:
        plant: The plant, as `load` or `example` gives it.
        event: What has been observed. The results are then conditional on it.
        top: A gate or a sequence. For an initiator or end state, the tree is that of the sequence which adds most.
        most: About how many boxes to unfold, where they matter most.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If the plant, a name or an option is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.
        LimitError: If the work is beyond a limit of size, memory or time.

    Examples:
        >>> import gdm
        >>> plot_fault_tree(gdm.example("cooling-water"), gdm.Event(failed=["P1"])).get_label()
        'Fault tree of no_cooling'
    """
    question, options = pose(plant, event, top=top), Options(engine, seed, precision, max_memory, scheduler)
    target = _target(question)
    root = target.gates[0] if len(target.gates) == 1 else _ranked(question, target.gates, options)[0][0]
    return draw_fault_tree(question, root, most, options)


@styled
def draw_fault_tree(question: Question, root: str, most: int, options: Options) -> Figure:
    """The picture of one gate of a question's model."""
    check_most(most)
    model, evidence = question[:2]
    tree = FaultTree(model, root, known_down(evidence))
    drawing = tree.drawing(opened := tree.leading(most))
    drawing = tree.drawing(opened, narrow=True) if drawing.width > _PAGE else drawing
    values = gate_values(model, evidence, (node.id for node in drawing.nodes), options)
    note = _note(question, values, "The heavy line is the path of the failure. ")
    note += "A + marks a gate that is folded. " * any(_is_folded(node) for node in drawing.nodes)
    note += "A triangle refers to a gate that is drawn elsewhere." * any(
        node.kind == "transfer" for node in drawing.nodes
    )
    figure, axes = _sheet(drawing, f"Fault tree of {short(drawing.nodes[0].name, 60)}", question, note)
    for node in drawing.nodes:
        _draw_box(axes, node, _figures(*values[node.id]) if node.id in values else "")
    return figure


@styled
def plot_event_tree(
    plant: Plant,
    event: Event | None = None,
    *,
    initiator: str | None = None,
    most: int = 20,
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
) -> Figure:
    """Draw an event tree, with the frequency of each sequence before and after an event.

    Args:
        plant: The plant, as `load` or `example` gives it.
        event: What has been observed. The results are then conditional on it.
        initiator: The initiating event. The default is the event's, or else the one that has the leading sequence.
        most: How many sequences to draw, of those that add most.
        engine: The method of solving, as for `quantify`.
        seed: The seed of any sampling.
        precision: The relative half-width that a sampled 95% interval must reach.
        max_memory: The most memory to use, in bytes.
        scheduler: The address of a Dask cluster to spread the work over.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If there is no such event tree, or a name is wrong.
        ImpossibleEvidenceError: If the findings cannot all be true.

    Examples:
        >>> import gdm
        >>> plot_event_tree(gdm.example("small-reactor"), initiator="grid").get_label()
        'Event tree of grid'
    """
    question, options = pose(plant, event), Options(engine, seed, precision, max_memory, scheduler)
    model, initiator = question.model, initiator or (event.initiator if event else None)
    if not model.sequences:
        raise InputError(Problem("The plant has no event tree.", "gdm plot fault-tree draws its fault trees."))
    if initiator is None:
        leading = _ranked(question, [each.gate for each in model.sequences], options)[0][0]
        initiator = next(each.initiator for each in model.sequences if each.gate == leading)
    return draw_event_tree(question, find_initiator(model, initiator), most, options)


@styled
def draw_event_tree(question: Question, initiator: str, most: int, options: Options) -> Figure:
    """The picture of one initiator of a question's model."""
    check_most(most)
    model, own = question.model, {each.gate: each for each in question.model.sequences if each.initiator == initiator}
    ranked, values = _ranked(question, list(own), options)
    shown = [each for gate, each in own.items() if gate in ranked[:most]]
    drawing = event_tree(model, shown, marked=own[ranked[0]].path, down=known_down(question.evidence))
    frequency, gates = model.initiators[initiator].frequency, {each.path: gate for gate, each in own.items()}
    note = cut_note(most, len(own), "sequences that add most") + "Success branches up, and failure down. "
    note += "The heavy line is the sequence that adds most. "
    note += _note(question, values, "A tinted system has a component that is down. ")
    figure, axes = _sheet(drawing, f"Event tree of {short(initiator, 60)}", question, note)
    for node in drawing.nodes:
        if node.kind == "heading":
            _draw_heading(axes, node, drawing.height)
        elif node.kind == "initiator":
            texts = "Sequence", "End state", "Probability" if frequency is None else "Per year"
            _draw_row(axes, node._replace(y=node.height - 18, height=18), texts, color=SOFT, weight="bold")
        elif node.kind == "fork":
            axes.add_artist(Circle((node.x + node.width / 2, node.y + node.height / 2), 1.6, fc=INK, lw=0, zorder=3))
        else:
            answers = values.get(gates[node.id])
            figures = _figures(*answers, scale=frequency) if answers else ""
            _draw_row(axes, node, (node.name, node.label, figures), weight="bold" if node.marked else "normal")
    return figure


def _target(question: Question) -> Target:
    failing = tuple(each.gate for each in question.model.sequences)
    return next(
        (each for each in leading_targets(question) if each.gates),
        Target("", "initiator", failing or question.model.tops),
    )


def _ranked(question: Question, gates: Sequence[str], options: Options) -> tuple[list[str], Values]:
    """Rank the gates of some sequences by their rise, or else their frequency. Those that end well come last."""
    model: Model = question.model
    values, sequences = (
        gate_values(model, question.evidence, gates, options),
        {each.gate: each for each in model.sequences},
    )

    def rank(gate: str) -> tuple[bool, float, float]:
        if gate not in values or gate not in sequences:
            return True, 0.0, 0.0
        each, (now, before) = sequences[gate], values[gate]
        scale, rise = 1.0 if each.frequency is None else each.frequency, now.value - before.value * (1 + 1e-9)
        return is_safe(each.end_state or "") or not each.failed, -scale * max(rise, 0.0), -scale * now.value

    return sorted(gates, key=rank), values


def _figures(now: Answer, before: Answer, scale: float | None = None) -> str:
    old, new = (
        "≈" * (not each.exact) + (scientific(each.value) if scale is None else magnitude(scale * each.value))
        for each in (before, now)
    )
    return new if old == new else f"{old} → {new}"


def _note(question: Question, values: Values, if_down: str) -> str:
    note = "An arrow leads from the baseline to the figure given the event. " * bool(question.words)
    note += if_down * bool(known_down(question.evidence))
    return note + "NOT EXACT: a figure after ≈ is sampled or a bound. " * any(
        not each.exact for pair in values.values() for each in pair
    )


def _sheet(drawing: Drawing, title: str, question: Question, note: str) -> tuple[Figure, Axes]:
    figure, area = sheet(drawing.width, drawing.height + 2, title, subject(question.model.name, question.words), note)
    axes = figure.add_axes(area, xlim=(0, drawing.width), ylim=(drawing.height, -2))
    axes.set_axis_off()
    for marked, colour, thickness in ((False, SOFT, 0.8), (True, RED, 2.0)):
        lines = [wire.points for wire in drawing.wires if wire.marked == marked]
        axes.add_collection(LineCollection(lines, colors=colour, linewidths=thickness, zorder=1), autolim=False)
    return figure, axes


def _is_folded(node: Node) -> bool:
    return bool(node.inputs) and not node.shown and node.kind not in ("transfer", "more")


def _fitted(text: str, width: float, size: float = SMALL, bold: bool = False) -> str:
    lengths = range(min(len(text), 60), 3, -1)
    return next(
        (short(text, most) for most in lengths if width_of(short(text, most), size, bold) <= width), short(text, 4)
    )


def _outline(symbol: str, x: float, y: float) -> Path:
    points, codes = list[tuple[float, float]](), list[Any]()
    for command, text in re.findall(r"([MLQCZ])([^MLQCZ]*)", SYMBOLS[symbol]):
        numbers = [float(each) for each in text.split()] or [0.0, 0.0]
        points += [(x + across, y + down) for across, down in zip(numbers[::2], numbers[1::2], strict=True)]
        codes += _CODES.get(command, [Path.CLOSEPOLY])
    return Path(points, codes)


def _draw_box(axes: Axes, node: Node, figures: str) -> None:
    middle, bottom, room = node.x + node.width / 2, node.y + node.height, node.width - 6
    style: dict[str, Any] = (
        {"fc": _TINT, "ec": RED, "lw": 1.6} if node.marked else {"fc": "white", "ec": SOFT, "lw": 0.8}
    )
    axes.add_artist(
        Rectangle((node.x, node.y), node.width, node.height, ls="--" if node.kind == "more" else "-", zorder=2, **style)
    )
    if node.kind == "more":
        axes.text(middle, node.y + 25, f"{node.inputs:,} more inputs", ha="center", color=SOFT)
        return
    axes.add_artist(PathPatch(_outline(node.kind, middle, bottom), zorder=2, **style))
    lines: list[tuple[str, dict[str, Any]]] = [(_fitted(node.name, room, SIZE, True), {"weight": "bold"})]
    lines += [(_fitted(node.label, room), {"size": SMALL, "color": SOFT})] * bool(node.label)
    lines += [(("false", "true")[node.least] if node.kind == "house" else figures, {"size": SMALL})]
    for row, (text, look) in enumerate(lines):
        axes.text(middle, node.y + 31 - 6 * len(lines) + 12 * row, text, look, ha="center")
    if node.kind == "atleast":
        axes.text(middle, bottom + 17, f"{node.least}/{node.inputs}", ha="center", size=SMALL - 1)
    if _is_folded(node):
        axes.text(middle + 19, bottom + 17, "+", weight="bold")


def _draw_heading(axes: Axes, node: Node, height: float) -> None:
    upright, middle = node.height > node.width, node.x + node.width / 2
    axes.add_artist(Rectangle((node.x, 0), node.width, node.height, fc=_TINT if node.marked else "#f1f4f7", ec="white"))
    axes.plot([middle, middle], [node.height, height], color="#e6eaee", lw=0.6, zorder=0)
    text = _fitted(node.name, max(node.width, node.height) - 8)
    axes.text(middle, node.height / 2, text, size=SMALL, ha="center", va="center", rotation=90 * upright)


def _draw_row(axes: Axes, node: Node, texts: Sequence[str], **look: Any) -> None:
    for (start, room), text in zip(_ROW_TEXTS, texts, strict=True):
        axes.text(
            node.x + start, node.y + node.height / 2, _fitted(text, room, SMALL, True), look, size=SMALL, va="center"
        )
