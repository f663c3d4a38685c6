"""Finding a layout that can be afforded, by trying a few orders of the variables."""

from collections.abc import Callable, Iterable, Iterator

from gdm.engines.core.arrays import Ints
from gdm.engines.core.circuit import Circuit
from gdm.engines.diagram.bdd import BYTES_TO_BUILD, Diagram, build
from gdm.engines.diagram.layout import SAMPLES, Layout, Spans, lay_out, spans_of
from gdm.engines.diagram.order import orders
from gdm.engines.diagram.plan import plan_of
from gdm.engines.diagram.sweep import Sweeper
from gdm.errors import LimitError

MOST_COST = 2e12
"""Multiplications: about half an hour of one core."""
_ROUNDS = ((200_000, 4), (800_000, 3), (4_000_000, 1), (2_000_000_000, 0))
"""The nodes that each order may take, and how many orders go on to the next round."""
_NOT_WORTH_MORE, _COST_A_NODE = 2e8, 20_000
"""A sweep that costs less than this, and this much a node, is not worth trying another order for."""
_THREADS = 4
"""The most that share the memory. It is fixed, so that every machine does the same sums."""


class DiagramSizeError(LimitError):
    """The decision diagram itself does not fit."""


def prepare(
    circuit: Circuit, room: float, most_cost: float = MOST_COST, to_sample: Callable[[Spans], Ints] | None = None
) -> Sweeper:
    """The cheapest sweep found. Raises `LimitError` before allocating more than `room` bytes.

    `to_sample` picks the conditions that the caller will sample.
    """
    columns = circuit.rows * (SAMPLES if to_sample else 1)
    fewest_open, most_cells = len(circuit.present), room / 8 / (3 * _THREADS)

    def promising() -> Iterator[list[int]]:
        nonlocal fewest_open
        for order in orders(circuit):
            open_ = int(spans_of(circuit, order).overlaps(circuit.size).max(initial=0))
            fewest_open = min(fewest_open, open_)
            if to_sample or 30 * 2.0 ** min(open_, 500) * columns <= most_cost:
                yield order

    best: Layout | None = None
    for diagram in diagrams(circuit, promising(), room):
        sampled = to_sample(spans_of(circuit, diagram.order)) if to_sample else None
        layout = lay_out(circuit, diagram, most_cells, sampled)
        best = layout if best is None or layout.cost < best.cost else best
        if best.cost * columns < min(_NOT_WORTH_MORE + _COST_A_NODE * len(best.diagram.level), most_cost):
            break
    if best is None or best.cost * circuit.rows > most_cost:
        raise LimitError(
            f"An exact answer is out of reach: {fewest_open} shared conditions are open at once"
            + (f", for each of {circuit.rows:,} cases." if circuit.rows > 1 else ".")
            + "\n  gdm quantify and gdm assess can sample such a plant, with --engine auto or sample."
        )
    plan = plan_of(best)
    if plan.cells * 8 * _THREADS > room:
        raise LimitError(f"The sweep needs {plan.cells * 8 * _THREADS / 1e6:,.0f} MB.\n  Raise --max-memory.")
    return Sweeper(circuit, plan, most_cells)


def diagrams(circuit: Circuit, candidates: Iterable[list[int]], room: float) -> Iterator[Diagram]:
    """Those that fit the smallest allowance that any does. The orders that came furthest get a larger one."""
    most = int(room / BYTES_TO_BUILD)
    for allowed, going_on in _ROUNDS:
        unfinished, found = [], False
        for order in candidates:
            outcome = build(circuit, order, min(allowed + 4 * circuit.size, most), room)
            if isinstance(outcome, int):
                unfinished.append((outcome, order))
            else:
                found = True
                yield outcome
        if found or not unfinished:
            return
        if allowed >= most:
            break
        candidates = [order for _, order in sorted(unfinished, key=lambda pair: -pair[0])[:going_on]]
    raise DiagramSizeError(
        f"The decision diagram of this fault tree needs more than the {most:,} nodes that fit in memory.\n"
        "  Raise --max-memory, or ask for a smaller gate with --top."
    )
