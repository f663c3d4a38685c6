"""What an analyst must know about a log's estimates: above all, whatever may make a plant look safer than it is."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence

from gdm.errors import listing
from gdm.estimation.impact import mapping_up_warning
from gdm.schema.estimation.data import LoggedEvent
from gdm.schema.estimation.results import TypeEstimate


def log_cautions(
    events: Mapping[str, Sequence[LoggedEvent]], types: Mapping[str, TypeEstimate], served: Sequence[str], rho: float
) -> Iterator[str]:
    """Warnings, given the events and estimates of each type and the types that have demands."""
    every_cause = dict.fromkeys(cause for estimate in types.values() for cause in estimate.causes)
    for name, estimate in types.items():
        yield from _about_events(name, events[name])
        yield from _about_estimate(name, estimate)
        if len(estimate.causes) < len(every_cause) <= 1000:
            yield (
                f"{name} has no event from {listing(cause for cause in every_cause if cause not in estimate.causes)}, "
                "so it is written as if that could not fail it. List the causes with --cause to give each a prior."
            )
    if any(1 < event.group_size < types[name].group_size for name, own in events.items() for event in own):
        yield mapping_up_warning(rho)
    yield from _lookalikes(types)
    yield from _lookalikes(every_cause)
    if unseen := [name for name in dict.fromkeys(served) if name not in types]:
        yield f"There are demands but no events for {listing(unseen)}: nothing is estimated. Log a row with count 0."


def _lookalikes(names: Iterable[str]) -> Iterator[str]:
    first: dict[str, str] = {}
    for name in names:
        letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", name).casefold()))
        if first.setdefault(letters, name) != name:
            yield f"{name} and {first[letters]} are counted apart. If they are the same, spell them alike."


def _about_events(name: str, events: Sequence[LoggedEvent]) -> Iterator[str]:
    if lone := sum(event.count for event in events if event.group_size == 1):
        yield f"{name}: {lone:g} of the events were of lone components. They count for Q_t, but not for the factors."
    if doubtful := sum(event.count for event in events if len(event.orders) > 1):
        yield (
            f"{name}: in {doubtful:g} of the events the number failed is in doubt, and each possible number was taken "
            "as equally likely. gdm estimate orders needs no such assumption."
        )
    if large := sum(event.count for event in events if event.affected > 2):
        lethal = sum(event.count for event in events if event.lethal)
        yield (
            f"{name}: {large:g} of the events may have struck three or more components"
            + (f", and {lethal:g} were lethal shocks" if lethal else "")
            + ". A plant takes only the factor for pairs, and a high strength can make such events far too rare: "
            "compare them with the alpha factors here, and consider a lower strength or lethal on the feature."
        )


def _about_estimate(name: str, estimate: TypeEstimate) -> Iterator[str]:
    entries = estimate.plant_causes
    if zero := [cause for cause, entry in entries.items() if entry.alpha2[0] == 0]:
        yield (
            f"{name} has no multiple failure from {listing(zero)}, and the improper prior makes that a certainty. "
            "It is weak evidence: use --prior jeffreys or --prior generic."
        )
    if unseen := [cause for cause, entry in entries.items() if entry.pair_counts[1] == 0 and cause not in zero]:
        yield f"{name} has no multiple failure from {listing(unseen)}, so the prior decides alpha 2. Try another."
    if estimate.counts[0] < sum(estimate.counts[1:]):
        yield (
            f"{name} has more multiple failures than single ones. If the log leaves out the independent failures, "
            "Q_t is far too low: add them, in one row with a count if need be."
        )
    if split := [cause for cause in entries if cause not in estimate.causes]:
        yield f"{name}: a cause of a plant has one coupling factor, so the plant needs the causes {listing(split)}."
