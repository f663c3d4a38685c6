"""The compact picture of a plant: features, components and gates, shaded by their probability."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from gdm.engines.base import MAX_MEMORY, PRECISION, Answer, Diagnosis, Options
from gdm.engines.choice import diagnose, solve
from gdm.errors import InputError, LimitError
from gdm.model.evidence import Evidence
from gdm.model.resolved import LogicGate
from gdm.model.timeline import averaged
from gdm.model.unquantified import needs_numbers
from gdm.queries.cutsets import leading_cut_sets
from gdm.queries.question import Question, Tops, leading_targets, pose
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.views.figures import factor, scientific
from gdm.views.plots.graphs import Arrow, Box, draw_graph
from gdm.views.plots.selection import Bond, Names, bonds_of, choose_components, choose_gates, subjects_of
from gdm.views.plots.style import COLOURS, FAINT, INK, SMALL, SOFT, short, styled, subject, tick

_CUT_SETS = 100
_SCALE_WIDTH, _SCALE_ROOM = 200.0, 34.0


class _Scene(NamedTuple):
    """What is drawn."""

    question: Question
    components: list[str]
    bonds: list[Bond]
    gates: dict[str, dict[str, bool]]
    now: Diagnosis
    usual: Diagnosis
    values: Mapping[str, Answer]
    """Of the gates, where known."""


def plot_dependencies(
    plant: Plant,
    event: Event | None = None,
    *,
    top: Tops = None,
    around: Names = (),
    most: int = 20,
    engine: str = "auto",
    seed: int = 0,
    precision: float = PRECISION,
    max_memory: float = MAX_MEMORY,
    scheduler: str | None = None,
) -> Figure:
    """Draw what the components share and the gates that they feed, each shaded by its probability.

    Args:
        plant: The plant, as `load` or `example` gives it.
        event: What has been observed. The results are then conditional on it.
        top: The target or targets, as for `quantify`. The default is the plant's own.
        around: Components or features whose neighbourhood to show.
        most: How many components to draw: those that the event endangers most, or else the leading contributors.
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
        >>> plot_dependencies(gdm.example("cooling-water"), gdm.Event(failed=["P1"])).get_label()
        'Dependencies, given the event'
    """
    options = Options(engine, seed, precision, max_memory, scheduler)
    question = pose(plant, event, top=top)
    model, evidence, targets = question[:3]
    now, usual = (diagnose(model, each, replace(options, engine="diagram")) for each in (evidence, Evidence()))
    numbered = not needs_numbers(model, targets)
    values = _solved(question, question.tops or targets[:1], options) if numbered else {}
    exact = numbered and all(value.exact for value in values.values())
    within, subjects = model.below(targets), subjects_of(evidence)

    def ranking() -> tuple[Mapping[str, float], str]:
        rises = {name: chance - usual.components[name] * (1 + 1e-9) for name, chance in now.components.items()}
        leads = {name: 1 + rise for name, rise in rises.items() if rise > 0} | dict.fromkeys(subjects, 3.0)
        words = "those with findings, and those whose risk rises most"
        if len(leads) >= most:
            return leads, words
        worth, why = _contributors(question, options) if exact else ({}, "")
        worth, why = (
            worth or {name: each for name, each in now.components.items() if each < 1},
            why or "the likeliest to fail",
        )
        return {name: each / 2 for name, each in worth.items()} | leads, f"{words}; then {why}" if leads else why

    candidates = [name for name in model.components if name in within or name in subjects]
    components, note = choose_components(averaged(model), candidates, most, around, ranking)
    gates = choose_gates(model, set(components), within, max(most, 12))
    if exact:
        values |= _solved(question, [name for name in gates if name not in values], options)
    note += "The gates have no figures, since some components have no probability. " * (not numbered)
    question = question._replace(model=averaged(model))
    bonds = _bonds(question, components, now, usual)
    note += f"The {most} likeliest of their {len(bonds)} features are drawn. " * (len(bonds) > most)
    return _draw(_Scene(question, components, bonds[:most], gates, now, usual, values), note)


def _contributors(question: Question, options: Options) -> tuple[dict[str, float], str]:
    """For each member of the leading cut sets, its share of them. A flag that is always true contributes nothing."""
    with suppress(InputError, LimitError):
        for target in leading_targets(question)[:1]:
            found, worth = leading_cut_sets(question, target, _CUT_SETS, options), dict[str, float]()
            weights = [(each.probability if each.frequency is None else each.frequency) or 0.0 for each in found]
            for each, weight in zip(found, weights, strict=True):
                worth |= {name: worth.get(name, 0.0) + weight / (sum(weights) or 1) for name in each.components}
            units = averaged(question.model).components
            own = {name: share for name, share in worth.items() if name in units and units[name].probability < 1}
            return dict(own), f"the top contributors to {target.name}"
    return {}, ""


def _solved(question: Question, gates: Sequence[str], options: Options) -> dict[str, Answer]:
    return dict(solve(question.model, question.evidence, gates, options.promptly()).answers) if gates else {}


def _bonds(question: Question, components: Sequence[str], now: Diagnosis, usual: Diagnosis) -> list[Bond]:
    """The bonds that join components of the picture or that the evidence bears on, the most suspect first."""
    shown = set(components)

    def standing(bond: Bond) -> tuple[bool, float]:
        if bond.event is None:
            return False, 1.0
        return _moved(now.of_feature(bond.event), usual.of_feature(bond.event)), now.of_feature(bond.event)

    bonds = [
        bond
        for bond in bonds_of(question.model)
        if len(shown.intersection(bond.members)) > (0 if standing(bond)[0] or len(shown) == 1 else 1)
        and (len(bond.members) > 1 or bond.event in question.evidence.certain.shared)
    ]
    return sorted(bonds, key=standing, reverse=True)


def _moved(now: float, before: float) -> bool:
    return not math.isclose(now, before, rel_tol=1e-9)


def _figures(now: float, before: float) -> str:
    return scientific(now) + (f"  {factor(now / before)}" if before and now and _moved(now, before) else "")


def _shade(probability: float, decades: int) -> str:
    share = 1 + math.log10(probability) / decades if probability > 0 else 0.0
    return to_hex(colormaps["YlOrBr"](0.03 + 0.82 * max(share, 0.0) ** 1.5))


@styled
def _draw(scene: _Scene, note: str) -> Figure:
    model, evidence = scene.question[:2]
    words = evidence.words(model)
    parts = list(_boxes(scene))
    least = min((chance for _, _, chance in parts if chance), default=1.0)
    decades = min(max(math.ceil(-math.log10(least)), 2), 8)
    boxes = {key: box if chance is None else box._replace(fill=_shade(chance, decades)) for key, box, chance in parts}
    arrows = list(_arrows(scene))
    if words:
        note += "A heavy border marks a finding, and × the change from the baseline. "
        note += "Bold lines come from the shared conditions that have become more likely. " * bool(scene.bonds)
    note += "A feature's figure is the probability of its shared condition. " * any(
        bond.event is not None for bond in scene.bonds
    )
    note += "Dashed lines pass through gates that are left out. " * any(arrow.dashed for arrow in arrows)
    if not all(value.exact for value in scene.values.values()):
        note += "NOT EXACT: a figure after ≈ was sampled, and gates without a figure were not solved."
    title = "Dependencies, given the event" if words else "Dependencies"
    figure, axes = draw_graph(boxes, arrows, title, subject(model.name, words), note, _SCALE_ROOM)
    _draw_scale(axes, decades)
    return figure


def _boxes(scene: _Scene) -> Iterator[tuple[Hashable, Box, float | None]]:
    (model, evidence), now, usual = scene.question[:2], scene.now, scene.usual
    found, shown = evidence.certain, set(scene.components)

    def marked(observed: bool) -> dict[str, Any]:
        return {"border": INK, "thickness": 2.2} if observed else {}

    for name, chance in now.influences.items():
        detail = _figures(chance, usual.influences[name])
        box = Box(short(name), detail, 0, "Influences", rounding=20, **marked(name in found.influences))
        yield ("influence", name), box, chance
    for bond in scene.bonds:
        count = len(shown.intersection(bond.members))
        detail = "" if bond.event is None else _figures(now.of_feature(bond.event), usual.of_feature(bond.event))
        detail = " · ".join(filter(None, [detail, f"{count} of {len(bond.members)}" * (count < len(bond.members))]))
        label = f"{short(bond.name, 26)} ({short(bond.kind, 20)})"
        box = Box(label, detail or f"{count} members", 1, "Features", rounding=20, **marked(bond.event in found.shared))
        yield bond, box, None if bond.event is None else now.of_feature(bond.event)
    states = dict.fromkeys(found.failed, "failed") | dict.fromkeys(found.working, "working")
    states |= dict.fromkeys(found.imposed, "out of service")
    subjects = subjects_of(evidence)
    for name in scene.components:
        if name in model.unquantified:
            yield name, Box(short(name), states.get(name, "no probability"), 2, "Components"), None
            continue
        chance = now.components[name]
        prefix = "degraded · " * (name in evidence.degraded) + "tested · " * (name in found.tested)
        detail = prefix + (states.get(name) or _figures(chance, usual.components[name]))
        yield name, Box(short(name), detail, 2, "Components", **marked(name in subjects)), chance
    for name, inputs in scene.gates.items():
        gate, value = model.gates[name], scene.values.get(name)
        detail = _kind(gate, sum(not indirect for indirect in inputs.values()))
        detail += "" if value is None else f" · {'≈' * (not value.exact)}{scientific(value.value)}"
        yield name, Box(short(name), detail, 3, "Gates", rounding=5), value.value if value else None


def _kind(gate: LogicGate, drawn: int) -> str:
    """A gate that is drawn without some of its inputs says how many it has."""
    if not gate.inputs:
        return "constant"
    if gate.kind == "atleast":
        return f"{gate.least} of {len(gate.inputs)}"
    return gate.kind.upper() + f" of {len(gate.inputs)}" * (drawn < len(gate.inputs))


def _arrows(scene: _Scene) -> Iterator[Arrow]:
    model, evidence = scene.question[:2]
    colours = dict(zip(dict.fromkeys(bond.cause for bond in bonds_of(model)), cycle(COLOURS), strict=False))
    assessed, shown = bool(evidence.words(model)), set(scene.components)
    for bond in scene.bonds:
        rise = 0.0 if bond.event is None else scene.now.of_feature(bond.event) - scene.usual.of_feature(bond.event)
        style = (colours[bond.cause], 0.9)
        if assessed:
            style = (colours[bond.cause], 1.0 + 1.6 * rise**0.5) if rise > 1e-12 else (FAINT, 0.7)
        yield from (Arrow(bond, member, *style) for member in bond.members if member in shown)
        for name, influence in model.influences.items():
            if bond.cause in influence.multiplies and bond.kind == bond.cause:
                yield Arrow(("influence", name), bond)
    for name, inputs in scene.gates.items():
        yield from (Arrow(source, name, dashed=indirect) for source, indirect in inputs.items())


def _draw_scale(axes: Axes, decades: int) -> None:
    top, steps = axes.get_ylim()[0] - _SCALE_ROOM + 12, 50
    axes.text(0, top + 6.5, "Probability", size=SMALL, color=SOFT)
    for step, level in enumerate(np.logspace(-decades, 0, steps)):
        corner = 58 + step * _SCALE_WIDTH / steps, top
        width = _SCALE_WIDTH / steps + 0.5
        axes.add_artist(Rectangle(corner, width, 7, fc=_shade(level, decades), lw=0, clip_on=False))
    for power in range(0, decades + 1, 1 + decades // 6):
        place = 58 + _SCALE_WIDTH * (1 - power / decades)
        axes.text(place, top + 17, tick(10.0**-power), size=SMALL, color=SOFT, ha="center")
