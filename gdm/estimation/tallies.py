"""A type's events summed by cause and by coupling factor. After O'Connor (2013), section 6.4."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from gdm.errors import InputError, fold, listing
from gdm.estimation.impact import LETHAL, map_tally, tally_event
from gdm.estimation.posteriors import Array
from gdm.estimation.service import Basis
from gdm.schema.estimation import LoggedEvent, problem_in


@dataclass
class Tally:
    """Weighted events by the size of their group, and the component failures that count towards Q_t."""

    sizes: dict[int, list[float]] = field(default_factory=dict)
    failures: float = 0.0

    def add(self, event: LoggedEvent, weight: float, weight_in_total: float) -> None:
        own = [0.0] * (event.group_size + 2)
        tally_event(own, event, event.count)
        failed = own[0] + sum(order * n for order, n in enumerate(own[:-1])) + event.group_size * own[LETHAL]
        self.failures += weight_in_total * failed
        if event.group_size > 1:  # a lone component has no partner, so it would only dilute the alpha factors
            old = self.sizes.get(event.group_size) or [0.0] * len(own)
            self.sizes[event.group_size] = [before + weight * n for before, n in zip(old, own, strict=True)]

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
    plants = {name: (weights.get(fold(name), 1), basis.weight(name)) for name in {event.plant for event in events}}
    for event in events:
        tally, (source_weight, in_total) = tallies[event.cause], plants[event.plant]
        weight = event.weight * source_weight
        tally.whole.add(event, weight, in_total)
        if event.cause not in couplings:
            continue
        possible = event.potential_couplings or couplings[event.cause]
        used = [event.coupling] if event.coupling else possible
        for factor in possible:
            tally.could[factor].add(event, weight, 0)
        for factor in used:
            tally.through[factor].add(event, weight / len(used), in_total / len(used))
            tally.did[factor].add(event, weight, 0)
    return dict(tallies)
