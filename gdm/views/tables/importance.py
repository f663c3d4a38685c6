"""The tables of an analysis of importance."""

from collections.abc import Iterator

from gdm.errors import listing
from gdm.model.targets import is_core_damage
from gdm.schema.importance import Importance, Worth
from gdm.views.tables.table import Cell, Table, labelled, number

_SAVINGS = ("Saved if decoupled", "%", "Saved if removed", "%")


def importance_heading(result: Importance) -> str:
    evidence = f"\nEvidence: {'; '.join(result.evidence)}." if result.evidence else ""
    name = result.top + (f" ({result.labels[result.top]})" if result.top in result.labels else "")
    answer = f"{name} fails with probability {number(result.value)}."
    if result.probability is None:
        answer = (
            f"{name} has a {'CDF' if is_core_damage(result.top) else 'frequency'} of {number(result.value)} per year."
        )
    return f"{result.plant}\nModel: {result.model}. {'' if result.exact else 'NOT EXACT: sampled. '}{answer}{evidence}"


def importance_tables(result: Importance, rows: int = 20) -> Iterator[Table]:
    def savings(worth: Worth) -> Iterator[Cell]:
        for saved in (worth.decoupled, worth.removed):
            yield from (None, None) if saved is None else (saved, 100 * saved / result.value)

    components = Table(
        "Components",
        ["Component", "Probability", "Fussell-Vesely", "Birnbaum", "RAW", "RAW observed", "RRW"],
        [
            [name, each.probability, each.fussell_vesely, each.birnbaum, each.raw, each.raw_observed, each.rrw]
            for name, each in result.components.items()
        ],
        "RAW is the factor on the risk when the component is taken out of service, and RAW observed when it is seen "
        "to fail. RRW is the factor that a perfect component saves.",
        rows,
    )
    yield labelled(components, result.labels)
    features = [(cause, name, worth) for cause, each in result.features.items() for name, worth in each.items()]
    if features:
        features.sort(key=lambda row: row[2].rank)
        yield Table(
            "Features",
            ["Feature", "Cause", *_SAVINGS, "Members"],
            [[name, cause, *savings(worth), listing(worth.members, 4)] for cause, name, worth in features],
            "Decoupled: each member keeps the condition, but no longer shares it. Removed: it never arises.",
            rows,
        )
    if result.causes:
        yield Table("Causes", ["Cause", *_SAVINGS], [[name, *savings(worth)] for name, worth in result.causes.items()])
