"""The Bayesian network with every control node."""

from collections.abc import Hashable
from dataclasses import replace

from matplotlib.figure import Figure

from gdm.engines.choice import CONTROL, describe
from gdm.model.logic import is_hidden
from gdm.model.network import Description
from gdm.model.resolved import Model
from gdm.model.timeline import as_stated
from gdm.queries.question import pose
from gdm.schema.plant import Plant
from gdm.views.plots.graphs import Arrow, Box, draw_graph
from gdm.views.plots.selection import Names, by_sharing, choose_components
from gdm.views.plots.style import BLUE, INK, SOFT, short, styled, subject

_MOST_GATES = 30
_KEY = (
    "X: the shared condition. N: no condition. I: a local condition. L: the control node, which says which of the "
    "three holds. V: virtual evidence, always observed, which makes them exclusive. C: the condition is present. "
    "A component is a noisy OR of its C nodes."
)


def plot_network(plant: Plant, *, around: Names = (), most: int = 5) -> Figure:
    """Draw the Bayesian network of `compile_network`, with the control nodes of each component and cause.

    Args:
        plant: The plant, as `load` or `example` gives it.
        around: Components or features whose neighbourhood to show. The default is a component that is likely to fail.
        most: How many components to draw. Each takes five nodes for each of its causes.

    Returns:
        A matplotlib figure. `save_figure` writes it to a file.

    Raises:
        InputError: If the plant, a name or an option is wrong.

    Examples:
        >>> import gdm
        >>> plot_network(gdm.example("two-diesels")).get_label()
        'The control-node network'
    """
    model = as_stated(pose(plant).model)
    exposed = [name for name, unit in model.components.items() if unit.susceptibilities]
    candidates = exposed if exposed and len(model.components) > most else list(model.components)
    components, note = choose_components(model, candidates, most, around, lambda: by_sharing(model))
    whole = set(components)
    for name, gate in model.gates.items():
        small = len(whole) - len(components) < _MOST_GATES and not is_hidden(name)
        if small and whole.issuperset(gate.inputs) and (gate.inputs or not note):
            whole.add(name)
    gates = {name: gate for name, gate in model.gates.items() if name in whole}
    if left_out := sum(name not in gates and not is_hidden(name) for name in model.gates):
        note += f"Left out: {left_out:,} of its gates. "
    part = replace(model, components={name: model.components[name] for name in components}, gates=gates)
    return _draw(part, describe(part), note)


@styled
def _draw(model: Model, network: Description, note: str) -> Figure:
    controls = {node.name: node for node in network.nodes if node.states == CONTROL}
    local = {parent for node in controls.values() for parent in node.parents[:2]}
    shared = {node.parents[2] for node in controls.values()}
    boxes: dict[Hashable, Box] = {}
    for name, _, parents, _ in network.nodes:
        box = Box(short(name, 44), rounding=20)
        if name in model.components:
            box = Box(short(name), layer=5, caption="Components", fill="#fbe3b5")
        elif name in model.gates:
            box = Box(short(name), layer=6, caption="Gates", rounding=4)
        elif name in network.evidence:
            box = box._replace(fill="#dfe4e9", border=INK, thickness=1.6)
        elif name in local:
            box = box._replace(layer=2)
        elif name in shared:
            box = box._replace(layer=1, caption="Shared conditions", fill="#cfe6f5", border=BLUE)
        elif name in controls:
            box = box._replace(caption="Control nodes")
        elif not parents and not name.startswith("influence["):
            box = box._replace(layer=4, fill="#cfe6f5", border=BLUE)
        boxes[name] = box
    arrows = [
        Arrow(parent, node.name, *((BLUE, 1.0) if parent in shared else (SOFT, 0.7)))
        for node in network.nodes
        for parent in node.parents
    ]
    return draw_graph(boxes, arrows, "The control-node network", subject(model.name), note + _KEY * bool(controls))[0]
