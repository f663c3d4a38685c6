"""A plant with some of its values replaced: what `--set PATH=VALUE` does."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import yaml
from pydantic import BaseModel, ValidationError

from gdm.errors import InputError, Problem, Where, fold, listing, suggest
from gdm.model.numbers import Numbers
from gdm.model.parameters import as_tested
from gdm.model.paths import dotted, features_of, locate, value_at
from gdm.schema.base import LocatedDict
from gdm.schema.plant import PARTIAL, Plant, generic_causes

Settings = Mapping[str, Any] | Sequence[str]

_FORM = "Write PATH=VALUE, such as 'components.P1.couplings.location=Room X'; the value null removes an entry."
_DISPLACES = {
    "strength": ("probability",),
    "reach": ("probability",),
    "probability": ("strength", "reference", "reach"),
}
"""The two ways to state a feature's shared condition exclude each other."""


def override(plant: Plant, settings: Settings) -> Plant:
    """Give a copy of a plant with some values changed, as `--set` does.

    Args:
        plant: The plant, as `load` or `example` gives it.
        settings: A mapping from paths to values, or texts of the form `PATH=VALUE`. A path is the keys of the plant
            file joined by dots. The headings of sections may be left out where only one reading remains. The value
            None, or the text `null`, removes an entry.

    Returns:
        The changed plant. Anything that its results should mention, such as a feature that did not exist before, is
        among its warnings.

    Raises:
        InputError: If a name is unknown, or a value does not suit its place.

    Examples:
        >>> plant = Plant.model_validate({"components": {"V1": {"probability": 1e-3}}, "top": "V1"})
        >>> override(plant, ["V1.probability=2e-3"]).components["V1"].probability
        0.002
    """
    texts = [settings] if isinstance(settings, str) else settings
    waiting = dict(enumerate(settings.items() if isinstance(settings, Mapping) else texts))
    changes: dict[int, tuple[Where, Any]] = {}
    changed = plant
    while waiting:  # a path may name a feature or an entry that another setting creates
        problems: list[Problem] = []
        for index, setting in waiting.items():
            try:
                changes[index] = _parse(changed, setting) if isinstance(setting, str) else _change(changed, *setting)
            except InputError as error:
                problems += error.problems
        if waiting.keys().isdisjoint(changes):
            raise InputError(*problems)
        waiting = {index: setting for index, setting in waiting.items() if index not in changes}
        try:
            changed = with_values(plant, [changes[index] for index in sorted(changes)])
        except InputError as error:
            raise InputError(*error.problems, *problems) from None
    return changed


def _change(plant: Plant, path: str, value: Any) -> tuple[Where, Any]:
    value = _plain(value)
    return locate(plant, path, new=isinstance(value, dict)), value


def _parse(plant: Plant, setting: str) -> tuple[Where, Any]:
    """A name may hold an equals sign, so each one is tried."""
    errors = []
    for index in (index for index, character in enumerate(setting) if character == "="):
        try:
            return _change(plant, setting[:index], _value(setting, setting[index + 1 :].strip()))
        except InputError as error:
            errors.append(error)
    raise errors[0] if errors else InputError(Problem(f"{setting}: this sets nothing.", _FORM))


def _value(setting: str, text: str) -> Any:
    """Scalars stay text, as in a file; the schema turns them into numbers."""
    if not text:
        raise InputError(Problem(f"{setting}: the value is missing.", _FORM))
    if text[0] not in "[{'\"":
        return None if text == "null" else text
    try:
        if "*" in text and any(isinstance(token, yaml.AliasToken) for token in yaml.scan(text)):
            raise yaml.YAMLError
        return yaml.load(text, yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError):
        remedy = "Write it out as in a plant file, such as {beta: [2, 8]}, and close every bracket and quote."
        raise InputError(Problem(f"{setting[:200]}: the value cannot be read.", remedy)) from None


def _plain(value: Any) -> Any:
    """A value as the dicts and lists of a file, sharing nothing with the original."""
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", exclude_defaults=True, by_alias=True)
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value


def with_values(plant: Plant, changes: Sequence[tuple[Where, Any]]) -> Plant:
    """As `override`, for places that have been located."""
    changed = plant
    for _, stage in groupby(sorted(changes, key=_stage), key=_stage):
        changed = _patched(changed, list(stage))
    changed, dropped = _without_unused_features(changed, plant)
    notes = dict.fromkeys((*plant.origin.warnings, *_cautions(plant, changed, changes), *dropped))
    data = plant.origin.data
    for number, (where, value) in enumerate(changes, 1):
        data = _relocated(data, where, value, number)
    return changed.with_origin(replace(plant.origin, data=data, warnings=tuple(notes)))


def _stage(change: tuple[Where, Any]) -> tuple[bool, bool, bool]:
    """One number of a cause starts from the others in force, so it waits for the changes to their counts and type."""
    where, value = change
    inside = len(where) > 4 and where[2] == "causes"
    return inside, inside and where[0] == "components", inside and (where[4] != "events" or value is None)


def _patched(plant: Plant, changes: Sequence[tuple[Where, Any]]) -> Plant:
    """The plant with the changes. Only the entries that change are validated anew."""
    patch: dict[str, Any] = {}
    for where, value in changes:
        section = str(where[0])
        if section not in patch:
            whole = getattr(plant, section)
            names = {place[1] for place, _ in changes if place[0] == section and len(place) > 1}
            patch[section] = _plain({key: whole[key] for key in names if key in whole} if _is_section(whole) else whole)
        _put(plant, patch, where, _plain(value))
    checked = _validated(patch)
    update = {key: getattr(checked, key) for key in patch}
    for key in update.keys() - {where[0] for where, _ in changes if len(where) == 1}:
        if _is_section(old := getattr(plant, key)):
            gone = {where[1] for where, _ in changes if where[0] == key} - update[key].keys()
            update[key] = {name: entry for name, entry in (old | update[key]).items() if name not in gone}
    changed = plant.model_copy(update=update)
    added = {
        name: cause for name, cause in generic_causes(changed.groups.values()).items() if name not in changed.causes
    }
    return changed.model_copy(update={"causes": changed.causes | added}) if added else changed


def _is_section(value: Any) -> bool:
    return isinstance(value, dict)


def _put(plant: Plant, patch: dict[str, Any], where: Where, value: Any) -> None:
    holder: Any = patch
    for depth, key in enumerate(where[:-1], 1):
        inner = holder[int(key)] if isinstance(holder, list) else holder.get(key)
        if depth == 4 and where[2] == "causes":
            inner = _cause_entry(plant, where, inner)
        if not isinstance(inner, list if isinstance(where[depth], int) else dict):
            inner = {}
        holder[key] = holder = inner
    key = where[-1]
    if value is None and isinstance(holder, dict):
        if holder.pop(key, None) is None:
            raise InputError(Problem(f"{dotted(where)}: there is nothing to remove.", "Leave this setting out."))
        return
    if isinstance(holder, list) and int(key) >= len(holder):
        raise InputError(Problem(f"{dotted(where)}: the list is not that long.", "Set the whole list."))
    if len(where) == 5 and where[2] == "features":
        for other in _DISPLACES.get(str(key), ()):
            holder.pop(other, None)
    holder[key] = value


def cause_numbers(plant: Plant, where: Where) -> dict[str, Any]:
    """The numbers in force at a type's or component's entry for a cause. Counts also give probability and alpha2."""
    owner = value_at(plant, where[:2])
    kind = plant.types.get(getattr(owner, "type", None) or "", owner)
    if owner is None or (data := (kind.causes | owner.causes).get(str(where[3]))) is None:
        return {}
    numbers = {key: value for key, value in data if value is not None}
    demands, testing = owner.demands or kind.demands, owner.testing or kind.testing
    if data.events and demands and testing:
        total, alpha2 = Numbers().counts(data.events, demands, where)
        numbers = {"probability": total, "alpha2": as_tested(alpha2, testing)} | numbers
    return numbers


def _cause_entry(plant: Plant, where: Where, own: dict[str, Any] | None) -> Any:
    """The entry in which one number of a cause is to be set.

    A component starts from its type's entry, and counts give way to the two numbers that they stand for.
    """
    if own is not None and "events" not in own:
        return own
    numbers = _plain(cause_numbers(plant, where))
    if "strength" in numbers and where[4] == "probability":  # fitted counts can stand beside a total
        return {key: value for key, value in numbers.items() if key != "alpha2"}
    if "events" in numbers:
        if where[4] == "alpha2":
            numbers.pop("strength", None)
        for key in ("events",) if where[4] in ("probability", "alpha2") else ("probability", "alpha2"):
            numbers.pop(key, None)
    return own if own is not None and "events" in numbers else numbers


def _validated(patch: dict[str, Any]) -> Plant:
    try:
        return Plant.model_validate(patch, context=PARTIAL)
    except ValidationError as error:
        problems = []
        for detail in error.errors(include_url=False)[:20]:
            path = dotted(tuple(key for key in detail["loc"] if not str(key).startswith(("<", "[key]"))))
            if detail["type"] == "value_error":
                message, _, remedy = str(detail["ctx"]["error"]).partition("\n")
            elif detail["type"] in ("extra_forbidden", "missing"):
                message, remedy = f"{'missing' if detail['type'] == 'missing' else 'unknown key'}.", "Check its keys."
            else:
                message, remedy = f"it cannot be set to {str(detail['input'])[:80]}.", f"{detail['msg']}."
            problems.append(Problem(f"{path}: {message}", remedy))
        raise InputError(*problems) from None


def _without_unused_features(plant: Plant, before: Plant) -> tuple[Plant, list[str]]:
    """Drop the entry of a feature that its last member has just left."""
    causes, notes = dict(plant.causes), []
    for name, cause in plant.causes.items() if plant.components is not before.components else ():
        left = features_of(before, cause.coupling).keys() - features_of(plant, cause.coupling).keys()
        if unused := [feature for feature in cause.features if feature in left]:
            kept = {feature: entry for feature, entry in cause.features.items() if feature not in left}
            causes[name] = cause.model_copy(update={"features": kept})
            notes.append(f"no component has {listing(unused)} any more, so its numbers for cause {name} are not used.")
    return plant.model_copy(update={"causes": causes}), notes


def _cautions(before: Plant, after: Plant, changes: Sequence[tuple[Where, Any]]) -> Iterator[str]:
    """What may be a slip of the hand."""
    for where, value in changes:
        if len(where) == 2 and _is_section(section := getattr(before, str(where[0]))) and where[1] not in section:
            yield f"{dotted(where)} is a new entry. {_hint(str(where[1]), section)}".strip()
        if where[0] == "components" and value is not None and where[1] in after.components:
            yield from _new_features(before, after, str(where[1]))
        key = str(where[2]) if where[0] == "causes" and where[2:] else None
        if key in ("strength", "reach", "weakened_by") and (cause := after.causes.get(str(where[1]))):
            keys = (key, *_DISPLACES.get(key, ()))
            own = [name for name, entry in cause.features.items() if entry.given(*keys)]
            if own:
                yield f"{dotted(where[:3])} does not apply to {listing(own)}, for which the plant has its own number."


def _new_features(before: Plant, after: Plant, component: str) -> Iterator[str]:
    for coupling, feature in after.components[component].couplings.items():
        if feature in (known := features_of(before, coupling)):
            continue
        if alike := [name for name in known if fold(name) == fold(feature)]:
            message = f'{component}: "{feature}" differs from "{alike[0]}" only in case or spacing.'
            raise InputError(Problem(message, f"Did you mean {alike[0]}?"))
        members = features_of(after, coupling)[feature]
        sharing = f"shared by {listing(members)}" if members[1:] else f"which {component} shares with nothing"
        yield f"{feature} is a new {coupling}, {sharing}. The plant has {listing(known) or 'no other'}."


def _hint(name: str, known: Mapping[str, Any]) -> str:
    return hint if (hint := suggest(name, known)).startswith("Did") else ""


def _relocated(data: Any, where: Where, value: Any, number: int) -> LocatedDict:
    """A copy of a file's data in which errors about the value point to the setting, and not to a line."""
    root = holder = _located(data)
    keys = [key for key in where if isinstance(key, str)]
    for key in keys[:-1]:
        holder.places.setdefault(key, ("--set", number))
        holder[key] = holder = _located(holder.get(key))
    holder[keys[-1]], holder.places[keys[-1]] = value, ("--set", number)
    return root


def _located(data: Any) -> LocatedDict:
    copy = LocatedDict(data if isinstance(data, dict) else {})
    copy.places = dict(data.places if isinstance(data, LocatedDict) else {})
    return copy
