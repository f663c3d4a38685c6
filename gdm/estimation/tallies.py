"""A type's events summed by cause and by coupling factor. After O'Connor (2013), section 6.4."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from operator import attrgetter
from statistics import fmean

import numpy as np

from gdm.errors import InputError, fold, listing
from gdm.estimation.impact import map_tally, tally_event
from gdm.estimation.posteriors import Array
from gdm.estimation.service import Basis
from gdm.schema.estimation.data import LoggedEvent, problem_in

_kind = attrgetter(
    "cause",
    "group_size",
    "failed",
    "degradation",
    "shared_cause",
    "timing",
    "lethal",
    "coupling",
    "potential_couplings",
)


@dataclass
class Tally:
    """Weighted events by the size of their group, and the component failures that count towards Q_t."""

    sizes: dict[int, list[float]] = field(default_factory=dict)
    failures: float = 0.0

    def add(self, event: LoggedEvent, times: float, times_in_total: float) -> None:
        self.failures += times_in_total * (sum(event.degradation) if event.degradation else fmean(set(event.orders)))
        if event.group_size > 1:  # a lone component has no partner, so it would only dilute the alpha factors
            tally_event(self.sizes.setdefault(event.group_size, [0.0] * (event.group_size + 2)), event, times)

    def counts(self, target: int, rho: float) -> Array:
        return sum((map_tally(tally, target, rho) for tally in self.sizes.values()), np.zeros(target))


@dataclass
class CauseTally:
    whole: Tally = field(default_factory=Tally)
    through: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    """By coupling factor: the multiple failures that spread through it, and its share of the single ones."""
    could: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    """By coupling factor: the events that could have spread through it."""
    did: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))


def couplings_by_cause(events: Sequence[LoggedEvent]) -> dict[str, list[str]]:
    """The coupling factors of those causes that have several."""
    named: dict[str, set[str]] = defaultdict(set)
    for event in events:
        if event.coupling or event.potential_couplings:
            named[event.cause].update(filter(None, (event.coupling, *event.potential_couplings)))
    return {cause: sorted(factors) for cause, factors in named.items() if len(factors) > 1}


def check_spread(events: Sequence[LoggedEvent], couplings: Mapping[str, list[str]], log: Sequence[object]) -> None:
    """Refuse multiple failures that may have spread in several ways. `log` holds the events as they were read."""
    message = "nothing says through which coupling factor this multiple failure spread."
    unclear = (
        problem_in(log, index, "coupling", message, f"Name one of {listing(possible)} in a column coupling.")
        for index, event in enumerate(events)
        if event.cause in couplings and not event.coupling and event.affected > 1
        if len(possible := event.potential_couplings or couplings[event.cause]) > 1
    )
    if problems := list(islice(unclear, 1000)):
        raise InputError(*problems)


def tally_causes(
    events: Sequence[LoggedEvent], couplings: Mapping[str, list[str]], weights: Mapping[str, float], basis: Basis
) -> dict[str, CauseTally]:
    """Sum the events of one type."""
    tallies: dict[str, CauseTally] = defaultdict(CauseTally)
    for event, weighted, in_total in _alike(events, weights, basis):
        tally = tallies[event.cause]
        tally.whole.add(event, weighted, in_total)
        if event.cause not in couplings:
            continue
        possible = event.potential_couplings or couplings[event.cause]
        used = [event.coupling] if event.coupling else possible
        for factor in possible:
            tally.could[factor].add(event, weighted, 0)
        for factor in used:
            tally.through[factor].add(event, weighted / len(used), in_total / len(used))
            tally.did[factor].add(event, weighted, 0)
    return dict(tallies)


def _alike(
    events: Sequence[LoggedEvent], weights: Mapping[str, float], basis: Basis
) -> Iterable[tuple[LoggedEvent, float, float]]:
    """One event of each kind, with how many it stands for: in the factors, and in Q_t."""
    plants = {name: (weights.get(fold(name), 1), basis.weight(name)) for name in {event.plant for event in events}}
    kinds: dict[object, tuple[LoggedEvent, float, float]] = {}
    for event in events:
        source_weight, in_total = plants[event.plant]
        _, weighted, total = kinds.get(kind := _kind(event), (event, 0.0, 0.0))
        kinds[kind] = event, weighted + event.count * event.weight * source_weight, total + event.count * in_total
    return kinds.values()
