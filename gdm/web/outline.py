"""A plant as the page lists it: what a finding can be about, who shares what, and what can be changed."""

from typing import Any

from gdm.model.attribution import as_one, by_cause, classes_of
from gdm.model.judged import stated_judgements
from gdm.model.paths import dotted
from gdm.model.targets import by_concern, is_core_damage
from gdm.model.timeline import as_stated
from gdm.web.content import cause_title
from gdm.web.session import Compiled


def outline(compiled: Compiled) -> dict[str, Any]:
    plant, model = compiled.inputs.plant, as_stated(compiled.question.model)
    components = []
    for name, unit in model.components.items():
        if name not in model.stand_ins:
            entry = plant.components.get(name)
            causes = [
                {"name": cause, "label": plant.causes[cause].label, "feature": model.shared[each.shared].feature}
                for cause, each in by_cause(unit).items()
            ]
            words = {
                "label": entry and entry.label,
                "type": entry and entry.type,
                "couplings": entry and entry.couplings,
            }
            components.append({"name": name, **words, "causes": causes})
    shared = [
        each for each in (as_one(model, own) for own in classes_of(model).values()) if each.cause and each.feature
    ]
    trees = plant.initiators.items()
    return {
        "version": compiled.version,
        "name": plant.name,
        "source": " ".join([*compiled.inputs.paths, *(f"--set {each}" for each in compiled.inputs.settings)]),
        "components": components,
        "features": [
            {
                "name": each.feature,
                "cause": each.cause,
                "label": cause_title(plant, each.cause),
                "members": each.members,
            }
            for each in shared
            if each.kind == "condition" and each.judged
        ],
        "sharing": [
            *(
                {"name": each.feature, "cause": each.cause, "kind": each.kind, "members": each.members}
                for each in shared
                if each.members[1:]
            ),
            *(
                {"name": name, "cause": None, "kind": "group", "members": members}
                for name, members in model.groups.items()
            ),
        ],
        "causes": {name: {"label": each.label, "coupling": each.coupling} for name, each in plant.causes.items()},
        "judged": [{"path": dotted(where), "value": value} for where, value in stated_judgements(plant).items()],
        "influences": [{"name": name, "label": each.label} for name, each in plant.influences.items()],
        "initiators": list(plant.initiators),
        "end_states": by_concern({each.end_state: None for each in model.sequences if each.end_state}),
        "core_damage": [name for name in {each.end_state for each in model.sequences} if name and is_core_damage(name)],
        "sequences": {
            tree: {
                name: each.model_dump(include={"failed", "succeeded", "end_state"})
                for name, each in own.sequences.items()
            }
            for tree, own in trees
        },
        "gates": {name: each.label for name, each in (*plant.gates.items(), *plant.variants.items())},
        "tops": model.tops,
    }
