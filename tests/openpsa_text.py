"""Short ways to write the small Open-PSA models of the tests, and to solve them."""

from gdm.queries.quantify import quantify


def tag(kind, *inside, **attributes):
    """An element. A number inside it stands for a <float>, and a bare name for an <event>."""
    words = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items())
    return f"<{kind}{words}>{''.join(map(_part, inside))}</{kind}>"


def _part(part):
    if not isinstance(part, str):
        return f'<float value="{part}"/>'
    return f'<event name="{part}"/>' if part.strip() and "<" not in part else part


def define(kind, name, *inside, **attributes):
    return tag(f"define-{kind}", *inside, name=name, **attributes)


def events(**values):
    return tag("model-data", *(define("basic-event", name, value) for name, value in values.items()))


def tree(formula, *more):
    """A fault tree whose gate `top` has the formula."""
    return define("fault-tree", "T", define("gate", "top", formula), *more)


def probabilities(plant):
    """As `tests.scram.scram` gives them."""
    result = quantify(plant, engine="diagram")
    found = {name: system.probability for name, system in result.systems.items()}
    for initiator, sequences in (result.sequences or {}).items():
        found |= {(initiator, name): sequence.probability for name, sequence in sequences.items()}
    return found
