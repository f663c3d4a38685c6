"""Running back down a sweep: how much each value in its pool counts towards a weighted sum of its roots."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gdm.engines.core.arrays import Floats, Ints
from gdm.engines.diagram.sweep import Sweeper, Trace


def _summing(groups: Ints, count: int) -> Any:
    """The matrix that sums the rows of an array by group."""
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(groups)), (groups, np.arange(len(groups)))), shape=(count, len(groups)))


class Flows:
    """The roots are linear in the pool after any step. The flow is the array of those coefficients."""

    def __init__(self, sweep: Sweeper) -> None:
        self.sweep = sweep
        self.cells = sum(
            (len(step.targets) + len(step.masks) + step.slots) << len(step.axes) for step in sweep.plan.steps
        )
        """The numbers that the traces of a run hold for each column."""
        self.edges = []
        for step in sweep.plan.steps:
            slots, exit_of = np.unique(step.exits, return_inverse=True)
            entry_of = np.concatenate([np.arange(count) for count in step.counts])
            self.edges.append((entry_of, slots, _summing(exit_of, len(slots)), _summing(step.mask_of, len(step.masks))))

    def down(self, traces: list[Trace], rows: slice, roots: Ints, flow: Floats) -> Iterator[tuple[int, Floats]]:
        """Each step from the last, with the flow into the pool after it. The caller must `undo` it before the next.

        `flow` is that into the slots `roots`, as (root, row, state).
        """
        steps, kept, axes = self.sweep.plan.steps, roots, list[int]()
        for index, step in reversed(list(enumerate(steps))):
            if index == len(steps) - 1 or steps[index + 1].keep is not None:
                flow = self._carried_back(flow[: len(kept)], axes, step.axes, rows, kept, traces[index].pool.shape)
            yield index, flow
            if step.keep is not None:
                kept, axes = step.keep, step.axes

    def entering(self, index: int, flow: Floats) -> Floats:
        """Take out of the flow, which is (slot, column), what enters a step's block. Gives that for each edge."""
        targets = self.sweep.plan.steps[index].targets
        entering: Floats = flow[targets][self.edges[index][0]]
        flow[targets] = 0
        return entering

    def undo(self, index: int, trace: Trace, flow: Floats, entering: Floats) -> None:
        """Pass what enters a block on to the slots that its edges lead to."""
        _, slots, by_exit, _ = self.edges[index]
        flow[slots] += by_exit @ (entering * trace.weights[self.sweep.plan.steps[index].mask_of])

    def _carried_back(
        self, flow: Floats, axes: list[int], earlier: list[int], rows: slice, slots: Ints, shape: tuple[int, ...]
    ) -> Floats:
        """The flow into the pool from which these slots were kept: undo the opening and closing of axes."""
        flow = flow.sum(axis=tuple(place for place, axis in enumerate(axes, 1) if axis not in earlier))
        flow = flow.reshape(len(flow), *(2 if axis in axes else 1 for axis in earlier), *flow.shape[-2:])
        for place, axis in enumerate(earlier):
            if axis not in axes:
                flow = flow * self.prior(axis, len(earlier) - place - 1, rows)
        whole = np.zeros(shape)
        whole[slots] = flow
        return whole

    def prior(self, condition: int, later_axes: int, rows: slice) -> Floats:
        return self.sweep.priors[condition, :, rows].reshape(2, *[1] * later_axes, -1, 1)
