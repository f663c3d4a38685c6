"""Every number of a plant, as it was given and as it was solved, with its source. No table here is cut short."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from gdm.errors import Where
from gdm.model.attribution import by_cause
from gdm.model.resolved import Model
from gdm.queries.check import fits_of
from gdm.schema.plant import Entry, Plant
from gdm.schema.values import Distribution, Rate, Tabulated, UncertainFactors
from gdm.views.report.blocks import Block
from gdm.views.tables.fits import fit_tables
from gdm.views.tables.table import Cell, Table

_NO_SOURCE, _OVERRIDE = "None stated", "--set"
_GROUP_NUMBERS = (
    "probability",
    "beta",
    "factors",
    "testing",
    "independent",
    "shock",
    "fragility",
    "lethal",
)
_WHOLE, _CUT, _LONGEST = 36, 10, 260
"""A table of up to the first number of rows is shown whole, and of a longer one the second. The third is for a cell."""
_LOGIC = ("Gates", "Boundary conditions", "Sequences")
"""Tables of which a few rows would say nothing."""
_Rows = Iterator[list[Cell]]


def parameter_blocks(plant: Plant, model: Model, leading: Sequence[str]) -> Iterator[Block]:
    """A long table is cut to the rows that bear on the `leading` components, which are listed by their importance."""
    if plant.source:
        yield f"The source of the plant as a whole: {plant.source}"
    if plant.mission_time is not None:
        yield f"The mission time is {_value(plant.mission_time)} hours."
    cited = ["As given", "Source", "Read from"]
    tables = [
        Table("Failure data", ["Type or component", "Cause", *cited], list(_failure_data(plant))),
        Table("Strengths and shared conditions", ["Cause", "Feature", *cited], list(_strengths(plant))),
        Table("Common cause groups", ["Group", "Members", *cited], list(_groups(plant))),
        *(replace(table, most_rows=None) for table in fit_tables(fits_of(plant, model))),
        Table("Influences", ["Influence", *cited], list(_named(plant, "influences", "probability", "multiplies"))),
        Table("Initiating events, per year", ["Initiator", *cited], list(_named(plant, "initiators", "frequency"))),
        Table(
            "Who shares what, and the solved parameters",
            ["Cause", "Feature", "Components", "Condition", "Fragility", "Strength"],
            list(_solved(model)),
            "Condition: the probability that it is present. Fragility: that the component then fails. "
            "Strength: that a condition present at the component is the shared one.",
        ),
        Table("Components", ["Type", "Components", "Probability of failing"], list(_components(plant, model))),
        Table(
            "Exclusive events",
            ["Rule", "Members"],
            [[name, ", ".join(each.members)] for name, each in plant.exclusive.items()],
        ),
        Table("Gates", ["Gate", "Fails when"], list(_gates(plant))),
        Table("Boundary conditions", ["Stated on", "Sets"], list(_boundary_conditions(plant))),
        Table("Sequences", ["Initiator", "Sequence", "Failed", "Succeeded", "End state"], list(_sequences(plant))),
    ]
    if any(len(table.rows) > _WHOLE for table in tables):
        yield "Long tables show what matters most. The copy of the plant in the last section has everything."
    ranks = _ranks(plant, leading)
    for table in (each for each in tables if each.rows):
        rows = [[_shortened(cell) for cell in row] for row in table.rows]
        if len(rows) <= _WHOLE:
            yield replace(table, rows=_once(rows) if "Source" in table.columns else rows)
        elif table.title not in _LOGIC:
            rows.sort(
                key=lambda row: min(ranks.get(name, len(ranks)) for cell in row[:3] for name in str(cell).split(", "))
            )
            yield replace(table, rows=_once(rows) if "Source" in table.columns else rows, most_rows=_CUT)


def _ranks(plant: Plant, leading: Sequence[str]) -> dict[str, int]:
    """The place of each leading component, which its type and its group take too."""
    group_of = {member: name for name, group in plant.groups.items() for member in group.members}
    ranks: dict[str, int] = {}
    for place, name in enumerate(leading):
        entry = plant.components.get(name)
        others = (entry.type, f"{name} ({entry.label})") if entry else ()
        for key in filter(None, (name, group_of.get(name), *others)):
            ranks.setdefault(key, place)
    return ranks


def _shortened(cell: Cell) -> Cell:
    return f"{cell[:_LONGEST]}…" if isinstance(cell, str) and len(cell) > _LONGEST else cell


def _value(value: Any) -> str:
    """A value in words, with all the digits that it was given.

    >>> _value(Rate(rate=Distribution(gamma=(1.3, 52800)))), _value(2.5e-5)
    ('gamma(1.3, 52800) an hour', '2.5e-5')
    """
    if isinstance(value, Rate):
        others = (f"{key} {_value(each)}" for key, each in value if key != "rate" and each is not None)
        return ", ".join((f"{_value(value.rate)} an hour", *others))
    if isinstance(value, Tabulated):
        return f"a table of {len(value.over_time):,} times"
    if isinstance(value, UncertainFactors):
        return f"published for {value.library}" if value.library else f"Dirichlet{_value(value.dirichlet)}"
    if isinstance(value, Distribution):
        if value.library:
            return f"{_value(value.model_copy(update={'library': None}))}, published for {value.library}"
        if value.lognormal:
            return f"lognormal(mean {_value(value.mean)}, error factor {_value(value.lognormal.error_factor)})"
        return next(f"{kind}({_value(numbers)[1:-1]})" for kind, numbers in value if numbers)
    if isinstance(value, tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        return ", ".join(f"{name} by {_value(each)}" for name, each in value.items())
    return repr(value).removesuffix(".0").replace("e-0", "e-") if isinstance(value, float) else str(value)


def _cited(plant: Plant, where: Where, keys: tuple[str, ...], entry: Entry, *around: Entry) -> list[Cell]:
    """The entry's values; its source, or else that of the nearest entry around it; and where the values stand."""
    given = entry.given(*keys)
    source = next((each.source for each in (entry, *around) if each.source), None)
    places = dict(plant.origin.place((*where, key)) for key in reversed(given))
    source = source or ("As for the plant" if plant.source else _NO_SOURCE)
    return [
        "; ".join(f"{key} {_value(getattr(entry, key))}" for key in given),
        f"Overridden. Before that: {source}" if _OVERRIDE in places else source,
        ", ".join(_place(plant, *each) for each in places.items()),
    ]


def _place(plant: Plant, file: str | None, line: int | None) -> str:
    if file == _OVERRIDE:
        return f"override {line}"
    name = "" if file in (None, plant.origin.file) else PurePath(file or "").name
    return f"{name} {f'line {line}' if line else ''}".strip()


def _once(listed: list[list[Cell]]) -> list[list[Cell]]:
    """A long source is not repeated from one row to the next."""
    return [
        [*row[:-2], "As above", row[-1]]
        if index and row[-2] == listed[index - 1][-2] and len(str(row[-2])) > 24
        else row
        for index, row in enumerate(listed)
    ]


def _failure_data(plant: Plant) -> _Rows:
    numbers = ("events", "probability", "alpha2", "condition", "fragility")
    for section, owners in (("types", plant.types), ("components", plant.components)):
        for name, owner in owners.items():
            for title, keys in (("all", ("demands", "testing")), ("independent", ("probability",))):
                if owner.given(*keys):
                    yield [name, title, *_cited(plant, (section, name), keys, owner)]
            for cause, data in owner.causes.items():
                yield [name, cause, *_cited(plant, (section, name, "causes", cause), numbers, data, owner)]


def _strengths(plant: Plant) -> _Rows:
    general = ("strength", "reach", "weakened_by")
    keys = (*general, "reference", "probability", "lethal")
    for name, cause in plant.causes.items():
        if cause.given(*general):
            yield [name, f"any {cause.coupling}", *_cited(plant, ("causes", name), general, cause)]
        for feature, entry in cause.features.items():
            if entry.given(*keys):
                yield [name, feature, *_cited(plant, ("causes", name, "features", feature), keys, entry, cause)]


def _groups(plant: Plant) -> _Rows:
    for name, group in plant.groups.items():
        keys = ("model", *_GROUP_NUMBERS, *["replaces"] * bool(group.replaces))
        yield [name, ", ".join(group.members), *_cited(plant, ("groups", name), keys, group)]


def _named(plant: Plant, section: str, *keys: str) -> _Rows:
    for name, entry in getattr(plant, section).items():
        if entry.given(*keys):
            yield [name, *_cited(plant, (section, name), keys, entry)]


def _solved(model: Model) -> _Rows:
    """Members of a feature that have the same numbers share a row."""
    alike: dict[tuple[str, str, float, float, float], list[str]] = {}
    for name, unit in model.components.items():
        for cause, (_, shared, condition, fragility, strength) in by_cause(unit).items():
            feature = model.shared[shared].feature or "none"
            alike.setdefault((cause, feature, float(condition), float(fragility), float(strength)), []).append(name)
    for key in sorted(alike, key=lambda key: key[:2]):
        yield [*key[:2], ", ".join(alike[key]), *key[2:]]


def _components(plant: Plant, model: Model) -> _Rows:
    alike: dict[tuple[str | None, str], list[str]] = {}
    for name, unit in model.components.items():
        entry = plant.components.get(name)
        worded = f"{name} ({entry.label})" if entry and entry.label else name
        alike.setdefault((entry.type if entry else None, f"{unit.probability:.9e}"), []).append(worded)
    for (kind, probability), names in alike.items():
        yield [kind, ", ".join(names), float(probability)]


def _gates(plant: Plant) -> _Rows:
    words = {"and": "all of", "or": "any of", "not": "not", "xor": "an odd number of"}
    for name, gate in plant.gates.items():
        if gate.constant is not None:
            yield [name, "always" if gate.constant else "never"]
        else:
            yield [name, f"{words.get(gate.kind, f'at least {gate.atleast} of')} {', '.join(gate.inputs)}"]


def _sequences(plant: Plant) -> _Rows:
    for initiator, tree in plant.initiators.items():
        for name, each in tree.sequences.items():
            yield [initiator, name, ", ".join(each.failed), ", ".join(each.succeeded), each.end_state]


def _boundary_conditions(plant: Plant) -> _Rows:
    stated = {f"{name}, a variant of {each.of}": each.set for name, each in plant.variants.items()}
    for initiator, tree in plant.initiators.items():
        stated |= {initiator: tree.set} | {f"{initiator}/{name}": each.set for name, each in tree.sequences.items()}
    for place, settings in stated.items():
        if settings:
            yield [place, ", ".join(f"{name}: {str(value).lower()}" for name, value in settings.items())]
