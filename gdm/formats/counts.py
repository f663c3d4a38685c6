"""The public readers of tables of event counts."""

from gdm.formats.tables.counts import (
    read_conditions,
    read_groups,
    read_margins,
    read_orders,
    read_subset_rates,
    read_subsets,
    read_units,
)

__all__ = [
    "read_conditions",
    "read_groups",
    "read_margins",
    "read_orders",
    "read_subset_rates",
    "read_subsets",
    "read_units",
]
