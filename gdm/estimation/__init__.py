"""From operating data to parameters. `gdm.formats.tables.logs` reads that data from files."""

from gdm.estimation.causes import estimate_causes
from gdm.estimation.conditions import condition_types, estimate_conditions
from gdm.estimation.convert import convert_parameters
from gdm.estimation.generic import generic_prior
from gdm.estimation.impact import impact_vector, map_to_size
from gdm.estimation.margins import estimate_margins
from gdm.estimation.orders import estimate_orders
from gdm.estimation.plants import estimate_plants
from gdm.estimation.predict import predict_events, predict_mapped
from gdm.estimation.rates import estimate_rates, estimate_sizes
from gdm.estimation.section import plant_types
from gdm.estimation.shocks import estimate_shocks
from gdm.estimation.subsets import estimate_subsets, group_reliability, simulate_subsets
from gdm.schema.estimation.data import (
    ConditionCount,
    GroupCounts,
    Guess,
    LoggedEvent,
    Margin,
    OrderSet,
    Service,
    SubsetCount,
    SubsetRate,
    UnitCount,
)

__all__ = [
    "ConditionCount",
    "GroupCounts",
    "Guess",
    "LoggedEvent",
    "Margin",
    "OrderSet",
    "Service",
    "SubsetCount",
    "SubsetRate",
    "UnitCount",
    "condition_types",
    "convert_parameters",
    "estimate_causes",
    "estimate_conditions",
    "estimate_margins",
    "estimate_orders",
    "estimate_plants",
    "estimate_rates",
    "estimate_shocks",
    "estimate_sizes",
    "estimate_subsets",
    "generic_prior",
    "group_reliability",
    "impact_vector",
    "map_to_size",
    "plant_types",
    "predict_events",
    "predict_mapped",
    "simulate_subsets",
]
