"""Who shares what, as a matrix of components and features."""

from itertools import cycle, groupby

from matplotlib.figure import Figure

from gdm.errors import InputError, Problem
from gdm.model.resolved import Model
from gdm.model.timeline import as_stated
from gdm.queries.question import pose
from gdm.schema.plant import Plant
from gdm.views.plots.selection import Bond, Names, bonds_of, by_sharing, choose_components
from gdm.views.plots.style import COLOURS, SIZE, SMALL, SOFT, sheet, short, styled, subject, width_of

_ROW, _COLUMN = 15.0, 19.0


def plot_sharing(plant: Plant, *, around: Names = (), most: int = 40) -> Figure:
    """Draw who shares what: a dot where a component has a feature, and a line through those that share it.

    Args:
        plant: The plant, as `load` or `example` gives it.
        around: Components or features whose neighbourhood to show. The default is a component that is likely to fail.
        most: How many components, and how many features, to draw.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If the plant, a name or an option is wrong.

    Examples:
        >>> import gdm
        >>> plot_sharing(gdm.example("cooling-water")).get_label()
        'Who shares what'
    """
    model = as_stated(pose(plant).model)
    every = [bond for bond in bonds_of(model) if bond.members]
    if not every:
        raise InputError(Problem("The plant has no feature or group to show.", "Give its components couplings."))
    components, note = choose_components(model, list(model.components), most, around, lambda: by_sharing(model))
    shown = set(components)
    counts = {bond: count for bond in every if (count := len(shown.intersection(bond.members)))}
    kept = set(sorted(counts, key=lambda bond: -counts[bond])[: max(most, 12)])
    note += f"The {len(kept)} most shared of their {len(counts)} features are drawn. " * (len(kept) < len(counts))
    causes = list(dict.fromkeys(bond.cause for bond in every))
    bonds = sorted((bond for bond in counts if bond in kept), key=lambda bond: causes.index(bond.cause))
    return _draw(model, components, bonds, dict(zip(causes, cycle(COLOURS), strict=False)), note)


@styled
def _draw(model: Model, components: list[str], bonds: list[Bond], colours: dict[str | None, str], note: str) -> Figure:
    places, captions, right = [], [], 0.0
    for cause, group in groupby(bonds, lambda bond: bond.cause):
        count, caption = len(list(group)), short(cause or "groups", 24)
        width = max(count * _COLUMN, width_of(caption, SIZE, True) + 4)
        places += [right + width * (index + 0.5) / count for index in range(count)]
        captions.append((caption, right, right + width, colours[cause]))
        right += width + 12
    rows = {name: (index + 0.5) * _ROW for index, name in enumerate(components)}
    labels = [short(bond.name, 28) + " (lethal)" * (bond.cause not in (None, bond.kind)) for bond in bonds]
    left = max(width_of(text) for text in ("Members", *map(short, components))) + 10
    top, bottom = max(map(width_of, labels), default=0) + 30, len(rows) * _ROW + 16
    note += "A line joins the components that share a feature. A hollow dot is a feature that nobody else has."
    figure, area = sheet(left + right, top + bottom, "Who shares what", subject(model.name), note)
    axes = figure.add_axes(area, xlim=(-left, right), ylim=(bottom, -top))
    axes.set_axis_off()
    for index, (name, level) in enumerate(rows.items()):
        axes.text(-8, level + 3.2, short(name), ha="right")
        if index % 2 == 0:
            axes.axhspan(level - _ROW / 2, level + _ROW / 2, color="#f1f4f7", lw=0, zorder=0)
    axes.text(-8, bottom - 4, "Members", ha="right", size=SMALL, color=SOFT)
    for caption, start, end, colour in captions:
        axes.text((start + end) / 2, 11 - top, caption, ha="center", weight="bold")
        axes.plot([start, end], [17 - top] * 2, color=colour, lw=2, solid_capstyle="butt")
    for bond, label, place in zip(bonds, labels, places, strict=True):
        levels, colour = sorted(rows[name] for name in bond.members if name in rows), colours[bond.cause]
        fill = colour if len(bond.members) > 1 else "white"
        axes.plot([place] * len(levels), levels, "o-", color=colour, mfc=fill, ms=7.5, lw=1.2)
        axes.text(place, -5, label, rotation=90, ha="center", va="bottom")
        axes.text(place, bottom - 4, str(len(bond.members)), ha="center", size=SMALL - 1, color=SOFT)
    return figure
