"""Drawing a graph of labelled boxes, in layers."""

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, PathPatch, Polygon
from matplotlib.path import Path

from gdm.views.plots.layers import Placement, lay_out
from gdm.views.plots.style import INK, SIZE, SMALL, SOFT, sheet, width_of

_PAD, _CAPTION = 7.0, 16.0


class Box(NamedTuple):
    name: str
    detail: str = ""
    layer: int = 0
    """The earliest that it may stand in."""
    caption: str = ""
    """Written over the first layer that has it."""
    fill: str = "white"
    border: str = SOFT
    thickness: float = 0.8
    rounding: float = 0.01


class Arrow(NamedTuple):
    source: Hashable
    target: Hashable
    colour: str = SOFT
    thickness: float = 0.8
    dashed: bool = False


def draw_graph(
    boxes: Mapping[Hashable, Box], arrows: Sequence[Arrow], title: str, subtitle: str, note: str, foot: float = 0.0
) -> tuple[Figure, Axes]:
    """The figure grows to fit its labels. The axes count points downwards, and leave `foot` free at the bottom."""
    graph = nx.DiGraph()
    graph.add_nodes_from(boxes)
    graph.add_edges_from(arrow[:2] for arrow in arrows)
    height = 27.0 if any(box.detail for box in boxes.values()) else 15.0
    layout = lay_out(graph, {key: box.layer for key, box in boxes.items()}, height)
    spans = _spans(boxes, layout)
    wide, tall = spans[-1][1], max(layout.heights.values()) + height / 2 + 6 + foot
    figure, area = sheet(wide + 4, tall + _CAPTION, title, subtitle, note)
    axes = figure.add_axes(area, xlim=(-2, wide + 2), ylim=(tall, -_CAPTION))
    axes.set_axis_off()
    for arrow in sorted(arrows, key=lambda arrow: arrow.thickness):
        route = layout.routes[arrow.source, arrow.target]
        _draw_arrow(axes, arrow, [(*spans[layout.layers[node]], layout.heights[node]) for node in route])
    for key, box in boxes.items():
        _draw_box(axes, box, *spans[layout.layers[key]], layout.heights[key], height)
    captions = {
        box.caption: layout.layers[key] for key, box in sorted(boxes.items(), key=lambda each: -layout.layers[each[0]])
    }
    for layer, caption in {layer: caption for caption, layer in captions.items() if caption}.items():
        axes.text(sum(spans[layer]) / 2, -6, caption, size=SMALL, weight="bold", color=SOFT, ha="center")
    return figure, axes


def _spans(boxes: Mapping[Hashable, Box], layout: Placement) -> list[tuple[float, float]]:
    """The left and right of each layer. Where edges are steep and many, layers stand further apart."""
    widths: dict[int, float] = {}
    for key, box in boxes.items():
        needed = max(width_of(box.name, SIZE, bool(box.detail)), width_of(box.detail, SMALL)) + 2 * _PAD
        widths[layout.layers[key]] = max(widths.get(layout.layers[key], 0.0), needed, width_of(box.caption, SMALL))
    climbs: Counter[int] = Counter()
    for left, right in {step for route in layout.routes.values() for step in pairwise(route)}:
        climbs[layout.layers[left]] += round(abs(layout.heights[left] - layout.heights[right]))
    spans, start = [], 0.0
    for layer in range(len(widths)):
        spans.append((start, start + widths[layer]))
        start += widths[layer] + min(18 + 1.5 * climbs[layer] ** 0.5, 150)
    return spans


def _draw_arrow(axes: Axes, arrow: Arrow, stops: list[tuple[float, float, float]]) -> None:
    """Draw an arrow that curves between layers, and runs level through them."""
    points, codes = [stops[0][1:]], [Path.MOVETO]
    for (_, start, before), (end, beyond, after) in pairwise(stops):
        middle = (start + end - 4) / 2
        points += [(middle, before), (middle, after), (end - 4, after), (beyond, after)]
        codes += [Path.CURVE4] * 3 + [Path.LINETO]
    dashes = (0, (3, 2)) if arrow.dashed else "-"
    line = PathPatch(Path(points[:-1], codes[:-1]), fill=False, ec=arrow.colour, lw=arrow.thickness, ls=dashes)
    tip, _, level = stops[-1]
    axes.add_artist(line)
    axes.add_artist(Polygon([(tip, level), (tip - 5, level - 2.2), (tip - 5, level + 2.2)], fc=arrow.colour, lw=0))


def _draw_box(axes: Axes, box: Box, left: float, right: float, middle: float, height: float) -> None:
    shape = f"round,pad=0,rounding_size={min(box.rounding, height / 2)}"
    corner = left, middle - height / 2
    axes.add_artist(FancyBboxPatch(corner, right - left, height, shape, fc=box.fill, ec=box.border, lw=box.thickness))
    red, green, blue = to_rgb(box.fill)
    style = {"ha": "center", "color": INK if 0.3 * red + 0.59 * green + 0.11 * blue > 0.5 else "white"}
    if box.detail:
        axes.text((left + right) / 2, middle - 2, box.name, style, size=SIZE, weight="bold")
        axes.text((left + right) / 2, middle + 9, box.detail, style, size=SMALL)
    else:
        axes.text((left + right) / 2, middle + 3.2, box.name, style, size=SIZE)
