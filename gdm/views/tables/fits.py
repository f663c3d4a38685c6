"""The tables of causes that were fitted to conventional models, and of the library of published figures."""

from collections.abc import Iterator, Sequence

from gdm.errors import listing
from gdm.schema.library import SHARES_CAVEAT
from gdm.schema.results import GroupFit, Library
from gdm.views.tables.table import Cell, Table, number

_ROWS = 40
_MOST_ORDERS = 10


def fit_tables(fits: Sequence[GroupFit]) -> Iterator[Table]:
    """Each fit beside its conventional model, its classes, and the shares of its causes with their source."""
    if not fits:
        return
    orders: list[list[Cell]] = [
        [fit.name, f"{order} of {len(fit.fitted)}", wanted, found, found / wanted if wanted else None]
        for fit in fits
        for order, (wanted, found) in enumerate(zip(fit.conventional, fit.fitted, strict=True), 1)
        if order <= _MOST_ORDERS or order == len(fit.fitted)
    ]
    note = "The probability that at least so many members fail, before any credit for a stated separation."
    yield Table("The fit", ["Group", "At least", "Conventional", "By cause", "Ratio"], orders, note, _ROWS)
    classes: list[list[Cell]] = [[fit.name, *each, fit.strength] for fit in fits for each in fit.classes]
    note = "Each cause has its share of every class."
    yield Table("Classes of severity", ["Group", "Shared condition", "Fragility", "Strength"], classes, note, _ROWS)
    alike: dict[tuple[str, str], list[str]] = {}
    for fit in fits:
        shares = ", ".join(f"{cause} {number(100 * share)}%" for cause, share in fit.shares.items())
        alike.setdefault((shares, fit.source), []).append(fit.name)
    rows: list[list[Cell]] = [[listing(names, 4), *key] for key, names in alike.items()]
    yield Table("Shares of the causes", ["Groups", "Shares", "Source"], rows, most_rows=_ROWS)


def library_tables(result: Library) -> Iterator[Table]:
    """The published figures, each kind with how a plant names it and with its source."""
    figures: list[list[Cell]] = [
        [name, each.mean, each.per, f"{each.distribution}({each.parameters[0]:g}, {each.parameters[1]:.10g})"]
        for name, each in result.figures.items()
    ]
    note = f"Name one as probability: {{library: NAME}}, or as a frequency. From {result.sources['figures']}."
    yield Table("Failure data", ["Name", "Mean", "Per", "Distribution"], figures, note)
    factors: list[list[Cell]] = [
        [name, size, ", ".join(number(each / sum(own)) for each in own), ", ".join(f"{each:g}" for each in own)]
        for name, sizes in result.factors.items()
        for size, own in sizes.items()
    ]
    note = f"Name them as factors: generic, or factors: {{library: NAME}}. From {result.sources['factors']}."
    yield Table("Alpha factors", ["Name", "Members", "Means", "Dirichlet parameters"], factors, note)
    causes: list[list[Cell]] = [
        [name, each.label, each.coupling, each.events, 100 * each.share] for name, each in result.causes.items()
    ]
    note = f"Name them as causes: generic. From {result.sources['causes']}. {SHARES_CAVEAT}"
    yield Table("Generic causes", ["Cause", "Label", "Coupling factor", "Events", "Share, %"], causes, note)
