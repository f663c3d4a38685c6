"""From a plant to its resolved model."""

from gdm.errors import LimitError, Where, listing
from gdm.model.boundaries import with_boundary_conditions
from gdm.model.cautions import end_state_cautions
from gdm.model.features import Features
from gdm.model.groups import add_group
from gdm.model.logic import add_sequences, sorted_gates
from gdm.model.numbers import Context, Numbers
from gdm.model.references import check_references
from gdm.model.resolved import BasicEvent, InitiatingEvent, Model, SiteInfluence, reached
from gdm.model.shortfalls import shortfalls
from gdm.model.unquantified import PLACEHOLDER, unquantified_of
from gdm.model.unused import unused_keys
from gdm.schema.plant import Plant

MOST_COMPONENTS = 100_000
MOST_INFLUENCES = 8
"""Each one doubles the work."""


def resolve(plant: Plant, numbers: Numbers | None = None, *, unread: frozenset[Where] = frozenset()) -> Model:
    """Check a plant and solve its parameters. Raises `InputError` with every problem found.

    `numbers` may supply arrays of draws in place of the means, for a plant that resolves without them.
    `unread` are entries that a reader has refused already; what follows from their absence is not reported.
    """
    for what, count, most in (
        ("components", len(plant.components), MOST_COMPONENTS),
        ("influences", len(plant.influences), MOST_INFLUENCES),
    ):
        if count > most:
            raise LimitError(f"The plant has {count:,} {what}, and the limit is {most:,}.")
    context = Context(numbers or Numbers(), plant.mission_time, unread)
    gates = sorted_gates(plant, context)
    sequences = add_sequences(plant, gates, context)
    used = {name for gate in gates.values() for name in gate.inputs} | set(plant.top)
    groups = {name: group for name, group in plant.groups.items() if group.model}
    units = {name: BasicEvent(0.0) for name in plant.components}
    units |= {member: BasicEvent(0.0) for group in groups.values() for member in group.members if member in used}
    check_references(plant, units, context)

    influences = _influences(plant, context)
    features = Features(plant, influences, context)
    for name, component in plant.components.items():
        section, owner, value = "components", name, component.probability
        if value is None and component.type in plant.types:
            section, owner, value = "types", component.type, plant.types[component.type].probability
        independent = 0.0 if value is None else context.probability(value, (section, owner, "probability"))
        units[name] = BasicEvent(independent, tuple(features.susceptibilities[name]))
    unquantified = unquantified_of(plant, context)
    units |= dict.fromkeys(unquantified, PLACEHOLDER)
    for name, group in groups.items():
        if all(member in units for member in group.members):
            add_group(name, group, features.shared, units, context)
    if context.errors:
        raise plant.refusal(context.errors)

    context.warnings += end_state_cautions(sequences)
    counted = reached(gates, [*plant.top, *(branch.gate for branch in sequences)])
    if idle := [name for name in units if name not in counted]:
        context.warn(("components", idle[0]), f"no top or sequence depends on {listing(idle)}.")
    doubts = context.warnings
    if context.numbers.point:  # those that bear most on a result come first
        doubts = [*shortfalls(features), *doubts, *unused_keys(plant, features.shared, context)]
    warnings = (*plant.origin.warnings, *(str(plant.origin.locate(warning)) for warning in doubts))
    entries = (*plant.components.items(), *plant.gates.items(), *plant.variants.items())
    frequencies = {sequence.initiator: sequence.frequency for sequence in sequences}
    model = Model(
        name=plant.name,
        components=units,
        shared=tuple(features.shared),
        gates=gates,
        tops=tuple(name for name in dict.fromkeys(plant.top) if name in gates or name in units),
        top_end_states=tuple(name for name in dict.fromkeys(plant.top) if name not in gates and name not in units),
        unquantified=unquantified,
        sequences=sequences,
        initiators={
            name: InitiatingEvent(frequencies[name], each.label, each.fault_tree)
            for name, each in plant.initiators.items()
        },
        influences=influences,
        groups={name: group.members for name, group in groups.items()},
        warnings=tuple(dict.fromkeys(warnings)),
        labels={name: entry.label for name, entry in entries if entry.label},
        cause_labels={name: cause.label for name, cause in plant.causes.items() if cause.label},
    )
    return with_boundary_conditions(model, plant)


def _influences(plant: Plant, context: Context) -> dict[str, SiteInfluence]:
    return {
        name: SiteInfluence(
            context.probability(entry.probability, ("influences", name, "probability")), entry.multiplies
        )
        for name, entry in plant.influences.items()
    }


def strength_ranges(plant: Plant) -> dict[tuple[str, str], tuple[float, float]]:
    """By cause and feature, the strengths that suit all its members, for features that several share."""
    context = Context(Numbers(), plant.mission_time, frozenset())
    return Features(plant, _influences(plant, context), context).strength_ranges
