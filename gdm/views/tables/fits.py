"""The tables of causes that were fitted to conventional models, and of the library of published figures."""

from collections.abc import Iterator, Sequence

from gdm.errors import listing
from gdm.schema.results import GroupFit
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
