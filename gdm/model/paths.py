"""Dotted paths to the values of a plant, such as `causes.MH.features.Team X.strength`.

Names may hold dots and spaces. The headings of sections may be left out wherever only one reading remains:
`P1.location`, `MH.strength`, `Team X.strength`, `EDG.MH.alpha2`.
"""

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from gdm.errors import InputError, Problem, Where, listing, suggest
from gdm.model.labels import name_for
from gdm.schema.plant import Plant

_FIXED = ("format", "include")
"""Keys that act while a file is read, and so cannot be set afterwards."""


class _Reading(NamedTuple):
    """One way to read the start of a path."""

    where: Where
    kind: Any
    """The annotation of the value at `where`."""
    rest: str | None
    """What is still to be read."""
    short: bool = False


def dotted(where: Where) -> str:
    """The full path to a value.

    >>> dotted(("groups", "valves", "factors", 1))
    'groups.valves.factors.1'
    """
    return ".".join(map(str, where))


def value_at(plant: Plant, where: Where) -> Any:
    """The value that the plant gives at a place, or None."""
    value: Any = plant
    for key in where:
        if isinstance(value, BaseModel):
            value = getattr(value, f"{key}_" if key in ("and", "or", "not") else str(key), None)
        elif isinstance(value, tuple) and isinstance(key, int):
            value = value[key]
        else:
            value = value.get(key) if isinstance(value, dict) else None
    return value


def features_of(plant: Plant, coupling: str) -> dict[str, list[str]]:
    """The components that have each feature of a coupling factor."""
    features: dict[str, list[str]] = {}
    for name, component in plant.components.items():
        if coupling in component.couplings:
            features.setdefault(component.couplings[coupling], []).append(name)
    return features


def locate(plant: Plant, path: str, *, new: bool = False) -> Where:
    """The keys that a path stands for. With `new` it may name an entry of a section that is not there yet."""
    path = path.strip()
    readings = [_Reading((), Plant, path)]
    features = _fields(_inner(_fields(Plant)["causes"]))["features"]
    readings += [_Reading(("causes", cause, "features"), features, path, short=True) for cause in plant.causes]
    for reading in readings:
        readings.extend(_following(plant, reading))
    whole = [reading for reading in readings if reading.rest is None]
    found = list(dict.fromkeys(reading.where for reading in [each for each in whole if not each.short] or whole))
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(Problem(f"{path} can mean {listing(map(dotted, found))}.", "Give one of these in full."))
    section, _, name = path.partition(".")
    if new and name and "." not in name and get_origin(_fields(Plant).get(section)) is dict:
        return section, name
    if (named := _without_label(plant, path)) != path:
        return locate(plant, named)
    raise InputError(_unknown(plant, path, readings))


def _without_label(plant: Plant, path: str) -> str:
    """The path with a name in place of the label that it starts with, if it does."""
    for section in ("components", "initiators", "causes", "types", "groups", "gates"):
        entries, rest = getattr(plant, section), path.removeprefix(f"{section}.")
        labels = {name: entry.label for name, entry in entries.items() if rest.startswith(f"{entry.label}.")}
        if (label := max(filter(None, labels.values()), key=len, default=None)) and label not in entries:
            return f"{section}.{name_for(label, entries, labels)}{rest[len(label) :]}"
    return path


def _following(plant: Plant, reading: _Reading) -> Iterator[_Reading]:
    where, kind, rest, short = reading
    if rest is None:
        return
    for key, inner in _choices(plant, reading).items():
        if rest == str(key) or rest.startswith(f"{key}."):
            yield _Reading((*where, key), inner, None if rest == str(key) else rest[len(str(key)) + 1 :], short)
    for key, inner in _fields(kind).items():
        if get_origin(inner) is dict:
            yield _Reading((*where, key), inner, rest, short=True)


def _choices(plant: Plant, reading: _Reading) -> dict[Any, Any]:
    """The keys that may follow, each with the annotation of its value."""
    if get_origin(reading.kind) is dict:
        return dict.fromkeys(_names(plant, reading.where), _inner(reading.kind))
    if isinstance(items := value_at(plant, reading.where), tuple):
        return dict.fromkeys(range(len(items)))
    return {key: kind for key, kind in _fields(reading.kind).items() if key not in _FIXED}


def _names(plant: Plant, where: Where) -> Collection[str]:
    """The names that a section has, or may be given."""
    if where[-1] == "features":
        groups = [name for name, group in plant.groups.items() if where[1] in group.shares]
        return [*features_of(plant, plant.causes[str(where[1])].coupling), *groups]
    if where[-1] == "set" and where[0] in ("initiators", "variants"):
        houses = (name for name, gate in plant.gates.items() if gate.kind == "constant")
        return [*plant.components, *houses, *(name for group in plant.groups.values() for name in group.members)]
    if where[-1] == "couplings":
        return [cause.coupling for cause in plant.causes.values()]
    return plant.causes if where[-1] in ("causes", "multiplies") else value_at(plant, where) or ()


def _inner(mapping: Any) -> Any:
    return get_args(mapping)[1]


def _fields(kind: Any) -> dict[str, Any]:
    """The keys of the models that an annotation allows, with their own annotations."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return {field.alias or name: field.annotation for name, field in kind.model_fields.items()}
    if get_origin(kind) in (dict, tuple):
        return {}
    return {key: inner for argument in get_args(kind) for key, inner in _fields(argument).items()}


def _unknown(plant: Plant, path: str, readings: list[_Reading]) -> Problem:
    """Say where the readings that came furthest got stuck."""
    rest = min((reading.rest for reading in readings if reading.rest is not None), key=len)
    stuck = [reading for reading in readings if reading.rest == rest]
    word = rest.partition(".")[0]
    keys = [str(key) for reading in stuck for key in _choices(plant, reading)]
    remedy = suggest(word, dict.fromkeys(keys)) if keys else f"End the path at {dotted(stuck[0].where)}."
    return Problem(f"{path}: {dotted(stuck[0].where) or 'the plant'} has no {word or 'entry without a name'}.", remedy)
