"""The unavailability of an item that is tested or monitored, at given times.

A tested item follows the multi-phase Markov model of the Open-PSA format: it is available, failed unnoticed, or under
repair. Repair times are exponential. Every number here may be an array, and they broadcast against the times.
"""

from typing import Any, NamedTuple

import numpy as np

from gdm.model.resolved import Number, either
from gdm.schema.values import Rate, Tabulated

_AT_ONCE = 1e30
"""The repair rate of an item that has no repair time."""
_AVAILABLE, _FAILED, _IN_REPAIR = range(3)


def exponential(rate: Number, time: Number) -> Number:
    """The probability of failing within a time, at a constant rate."""
    return -np.expm1(-rate * time)


class Tests(NamedTuple):
    """When an item is tested, in hours."""

    first: float
    interval: float
    duration: float = 0.0


def schedules_of(law: Rate) -> list[Tests]:
    """A law's tests, and then its overhauls, as far as it has them."""
    if law.test_interval is None:
        return []
    first = law.test_interval if law.first_test is None else law.first_test
    found = [Tests(first, law.test_interval, law.test_duration or 0.0)]
    if law.overhaul_interval:
        found.append(Tests(first + (law.overhaul_interval - law.test_interval), law.overhaul_interval))
    return found


def unavailability(law: Rate, rate: Number, coverage: Number, times: Number, *, settled: bool) -> Number:
    """The probability of being down at each time, failures on demand aside. `rate` and `coverage` are the law's.

    The item is new at time 0. If `settled`, its tests have always been going on instead.

    >>> round(float(unavailability(Rate(rate=1e-4, test_interval=720), 1e-4, 1.0, 1000.0, settled=False)), 6)
    0.027612
    """
    repair = 1 / law.repair_time if law.repair_time else _AT_ONCE
    if not (schedules := schedules_of(law)):
        reached = np.ones_like(times) if settled else exponential(rate + repair, times)
        return (law.failed_at_start or 0.0) * (1 - reached) + reached * rate / (rate + repair)
    tests, *overhauls = schedules
    in_test = rate if law.rate_in_test is None else law.rate_in_test
    item = _Item(rate, repair, in_test, law.failure_at_test or 0.0, law.failure_at_restart or 0.0, coverage)
    if not overhauls:
        return item.down(tests, times, settled, bool(law.available_in_test))
    covered = item._replace(rate=rate * coverage, rate_in_test=in_test * coverage, found=1.0)
    hidden = _Item(rate * (1 - coverage), repair, 0.0, 0.0, 0.0, 1.0).down(overhauls[0], times, settled, True)
    return either(covered.down(tests, times, settled, bool(law.available_in_test)), hidden)


def interpolated(table: Tabulated, times: Number) -> Number:
    """The table's probability at these times. At a jump it is the earlier one, and from the end on the last."""
    hours, chances = np.array(table.over_time).T
    times = np.minimum(times, hours[-1])
    after = np.clip(np.searchsorted(hours, times), 1, len(hours) - 1)
    share = (times - hours[after - 1]) / np.maximum(hours[after] - hours[after - 1], 1e-300)
    return np.where(times < hours[-1], chances[after - 1] * (1 - share) + chances[after] * share, chances[-1])


def _matrix(*rows: tuple[Number, Number, Number]) -> Any:
    cells = np.broadcast_arrays(*(cell for row in rows for cell in row))
    return np.stack(cells, axis=-1).reshape(*cells[0].shape, 3, 3)


class _Item(NamedTuple):
    """A tested item. Its states are rows of three probabilities, and its phases are matrices of transitions."""

    rate: Number
    repair: float
    rate_in_test: Number
    failure_at_test: float
    failure_at_restart: float
    found: Number
    """The probability that a test finds a failure."""

    def down(self, tests: Tests, times: Number, settled: bool, available_in_test: bool) -> Number:
        first, interval, duration = tests
        count, since = np.divmod(times - first, interval)
        if not duration:  # at the very time of an instant test, the value is that before it
            count, since = count - (since == 0), np.where(since == 0, interval, since)
        untested = np.logical_and(not settled, times <= first)
        faultless = not (duration or self.failure_at_test or self.failure_at_restart) and np.all(self.found == 1)
        if faultless and self.repair == _AT_ONCE:
            return exponential(self.rate, np.where(untested, times, since))
        cycle = self._test(duration) @ self._wait(interval - duration)
        before = _stationary(cycle) if settled else _after(self._wait(first)[..., :1, :], cycle, np.maximum(count, 0))
        testing = self._test(np.minimum(since, duration))
        state = (before @ testing)[..., 0, :]
        later = (before @ testing @ self._wait(np.maximum(since - duration, 0)))[..., 0, :]
        meanwhile = state[..., _FAILED] + state[..., _IN_REPAIR]
        if not available_in_test:
            meanwhile = meanwhile + before[..., 0, _AVAILABLE] * testing[..., _AVAILABLE, _AVAILABLE]
        down = np.where(since <= duration, meanwhile, later[..., _FAILED] + later[..., _IN_REPAIR])
        return np.minimum(np.where(untested, exponential(self.rate, times), down), 1.0)

    def _repairing(self, time: Number) -> tuple[Number, Number, Number]:
        """Where an item under repair is after some time."""
        gap = np.maximum(np.abs(self.repair - self.rate), 1e-100)
        running = self.repair * np.exp(-np.minimum(self.rate, self.repair) * time) * exponential(gap, time) / gap
        running = running * (1 - self.failure_at_restart)
        return running, np.maximum(exponential(self.repair, time) - running, 0.0), np.exp(-self.repair * time)

    def _wait(self, time: Number) -> Any:
        return _matrix(
            (np.exp(-self.rate * time), exponential(self.rate, time), 0.0), (0.0, 1.0, 0.0), self._repairing(time)
        )

    def _test(self, time: Number) -> Any:
        failing, found = either(self.failure_at_test, exponential(self.rate_in_test, time)), self.found
        return _matrix(
            (1 - failing, failing * (1 - found), failing * found), (0.0, 1 - found, found), self._repairing(time)
        )


def _after(state: Any, step: Any, counts: Number) -> Any:
    """The state after so many steps, by repeated squaring."""
    while np.any(counts):
        counts, odd = np.divmod(counts, 2)
        state, step = np.where(np.asarray(odd)[..., None, None] > 0, state @ step, state), step @ step
    return state


def _stationary(step: Any) -> Any:
    """The state that a step leaves as it is. The Markov chain tree theorem gives it without any subtraction."""
    weights = np.stack(
        [
            step[..., one, own] * (step[..., other, own] + step[..., other, one])
            + step[..., one, other] * step[..., other, own]
            for own, one, other in ((0, 1, 2), (1, 2, 0), (2, 0, 1))
        ],
        axis=-1,
    )
    weights[..., _AVAILABLE] += ~weights.any(axis=-1)  # it can neither fail nor be repaired
    return (weights / weights.sum(axis=-1, keepdims=True))[..., None, :]
