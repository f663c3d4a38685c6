"""Finding a layout that can be afforded, by trying a few orders of the variables."""

from collections.abc import Callable

from gdm.engines.diagram.arrays import Ints
from gdm.engines.diagram.bdd import build
from gdm.engines.diagram.circuit import Circuit
from gdm.engines.diagram.layout import Layout, Spans, lay_out, spans_of
from gdm.engines.diagram.order import orders
from gdm.engines.diagram.plan import plan_of
from gdm.engines.diagram.sweep import Sweep
from gdm.engines.workers import WORKERS
from gdm.errors import LimitError

MOST_COST = 2e12
"""Multiplications: about half an hour of one core."""
_BYTES_A_NODE = 150
_COST_A_NODE = 3000
"""Of trying one more order."""


class DiagramSizeError(LimitError):
    """The decision diagram itself does not fit."""


def prepare(
    circuit: Circuit, room: float, most_cost: float = MOST_COST, to_sample: Callable[[Spans], Ints] | None = None
) -> Sweep:
    """The cheapest sweep found. Raises `LimitError` before allocating more than `room` bytes.

    `to_sample` picks the conditions that the caller will sample.
    """
    most_nodes, most_cells = int(room / _BYTES_A_NODE), room / 8 / (3 * WORKERS)
    columns = circuit.rows * (20_000 if to_sample else 1)
    best: Layout | None = None
    fewest_open, too_large = circuit.size + len(circuit.present), False
    for allowed in sorted({min(each, most_nodes) for each in (1 << 20, 1 << 22, most_nodes)}):
        for order in orders(circuit):
            spans = spans_of(circuit, order)
            open_ = int(spans.overlaps(circuit.size).max(initial=0))
            fewest_open = min(fewest_open, open_)
            if to_sample is None and 30 * 2.0 ** min(open_, 500) * columns > most_cost:
                continue
            if (diagram := build(circuit, order, allowed)) is None:
                too_large = True
                continue
            layout = lay_out(circuit, diagram, most_cells, to_sample(spans) if to_sample else None)
            if best is None or layout.cost < best.cost:
                best = layout
            if (
                best.cost * columns < 3e8 + 20 * _COST_A_NODE * len(best.diagram.level)
                and best.cost * columns < most_cost
            ):
                break
        if best or not too_large:
            break
    if best is None and too_large:
        raise DiagramSizeError(
            f"The decision diagram of this fault tree needs more than the {most_nodes:,} nodes that fit in memory.\n"
            "  Raise --max-memory, or ask for a smaller gate with --top."
        )
    if best is None or best.cost * circuit.rows > most_cost:
        raise LimitError(
            f"An exact answer is out of reach: {fewest_open} shared conditions are open at once"
            + (f", for each of {circuit.rows:,} cases." if circuit.rows > 1 else ".")
            + "\n  gdm quantify and gdm assess can sample such a plant, with --engine auto or sample."
        )
    plan = plan_of(best)
    if plan.cells * 8 * 2 > room:
        raise LimitError(f"The sweep needs {plan.cells * 16 / 1e6:,.0f} MB.\n  Raise --max-memory.")
    return Sweep(circuit, plan)
