"""The three main reasons for a decision's figure, each in a sentence or two."""

from collections.abc import Iterator, Mapping
from itertools import islice

from gdm.errors import listing
from gdm.schema.decision import Decision
from gdm.schema.decisions import CutSets
from gdm.schema.importance import Importance
from gdm.schema.results import Assessment, Estimate, Quantification
from gdm.views.figures import factor, magnitude, percent, scientific
from gdm.views.tables.results import endangered, suspects


def reasons(
    result: Quantification,
    decision: Decision,
    cut_sets: CutSets | None,
    importance: Importance | None,
    causes: Mapping[str, str],
) -> list[str]:
    """Where the risk lies, what would have to fail, and what ties it together. `causes` are their labels."""

    def every() -> Iterator[str]:
        yield from _scenario(result, decision)
        yield from _dependence(result, causes) if isinstance(result, Assessment) else ()
        yield from _cut_set(cut_sets) if cut_sets else ()
        yield from _contributors(importance, causes) if importance else ()

    return list(islice(every(), 3))


def leading_sequence(result: Quantification, decision: Decision) -> tuple[str, str, float, bool] | None:
    """The initiator and name of the sequence that adds most to a decision, its share, and whether that is of a rise."""
    own = {
        (tree, name): each
        for tree, found in (result.sequences or {}).items()
        for name, each in found.items()
        if decision.target in (each.end_state, tree, f"{tree}/{name}") and decision.initiator in (None, tree)
    }
    scales = {name: each.frequency or 1.0 for name, each in (result.initiators or {}).items()}
    shares, rising = _shares({key: (each, scales.get(key[0], 1.0)) for key, each in own.items()})
    return next(((*key, share, rising) for key, share in shares), None)


def _shares(rows: Mapping[tuple[str, str], tuple[Estimate, float]]) -> tuple[list[tuple[tuple[str, str], float]], bool]:
    """The share of each in the rise, or else in the value, the largest first."""
    values = {key: scale * each.value for key, (each, scale) in rows.items()}
    rises = {
        key: values[key] - scale * (each.value if each.baseline is None else each.baseline)
        for key, (each, scale) in rows.items()
    }
    rising = sum(rises.values()) > 1e-9 * sum(values.values())
    parts = rises if rising else values
    whole = sum(parts.values())
    return sorted(((key, part / whole) for key, part in parts.items() if whole), key=lambda pair: -pair[1]), rising


def _named(name: str, labels: Mapping[str, str]) -> str:
    return f"{name} ({labels[name]})" if name in labels else name


def _scenario(result: Quantification, decision: Decision) -> Iterator[str]:
    if (found := leading_sequence(result, decision)) and result.sequences:
        tree, name, share, rising = found
        label, failed = (result.initiators or {})[tree].label, result.sequences[tree][name].failed
        what = f", in which {listing(failed, 4)} {'fail' if failed[1:] else 'fails'}" if failed else ""
        during = f" in the period {result.period}" if isinstance(result, Assessment) and result.period else ""
        whole, start = "the rise" if rising else "the figure", f"{tree} ({label})" if label else tree
        yield f"{percent(min(share, 1))} of {whole}{during} comes from sequence {name} of {start}{what}."


def _dependence(result: Assessment, causes: Mapping[str, str]) -> Iterator[str]:
    blamed = [
        (share, name, cause) for name, each in suspects(result).items() for cause, share in each.responsible.items()
    ]
    texts = []
    if blamed and (most := max(blamed))[0]:
        share, name, cause = most
        likely, odds = ("cause", "") if share > 0.9999 else ("likeliest cause", f", at {percent(share)}")
        texts.append(f"The {likely} of the failure of {name} is {_named(cause, causes)}{odds}.")
    if raised := endangered(result):
        name, each = raised[0]
        through = f", through {listing(each.through, 2)}" if each.through else ""
        others = f" {len(raised) - 1:,} more {'are' if raised[2:] else 'is'} at greater risk too." if raised[1:] else ""
        rise = f"from {scientific(each.baseline)} to {scientific(each.probability)}"
        texts.append(f"The probability that {_named(name, result.labels)} fails rises {rise}{through}.{others}")
    yield from [" ".join(texts)] * bool(texts)


def _cut_set(found: CutSets) -> Iterator[str]:
    for each in found.cut_sets[:1]:
        value = each.probability if each.frequency is None else each.frequency
        alone = "the initiating event alone" if each.initiator else "nothing more"
        what = (
            f"the failure of {listing([_named(name, found.labels) for name in each.components], 5)}"
            if each.components
            else alone
        )
        words = f"The likeliest way there takes {what}" + (
            f", after {each.initiator}" if each.initiator and each.components else ""
        )
        words += "." if value is None else f": {magnitude(value)}{' per year' * (each.frequency is not None)}."
        if each.probability and each.independent_probability and each.probability > 2 * each.independent_probability:
            words += f" Dependence makes that {factor(each.probability / each.independent_probability)} as likely."
        yield words


def _contributors(found: Importance, causes: Mapping[str, str]) -> Iterator[str]:
    features = [
        (worth.decoupled or 0.0, name, cause) for cause, own in found.features.items() for name, worth in own.items()
    ]
    if features and (most := max(features))[0] > 0.01 * found.value:
        saved, name, cause = most
        yield f"Sharing {name} ({causes.get(cause, cause)}) accounts for {percent(saved / found.value)} of {found.top}."
    for name, each in found.components.items():
        if each.probability < 1 and each.fussell_vesely > 0:
            share = percent(each.fussell_vesely)
            yield f"If {_named(name, found.labels)} could not fail, {found.top} would be lower by {share}."
