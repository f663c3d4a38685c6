"""Which components the rows of an equipment list are about: by name, by label or by a pattern."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from fnmatch import translate

from gdm.errors import InputError, Problem, listing, suggest
from gdm.formats.draft import Draft, Line
from gdm.formats.tables.couplings import Coupled
from gdm.formats.tables.sheets import Sheet

_MOST_PROBLEMS = 50


def matched(rows: list[Coupled], draft: Draft, sheet: Sheet, *, adding: bool) -> dict[str, Coupled]:
    """What the rows say of each component. A row that names one wins over a pattern that covers it.

    With `adding`, a plain name that the model lacks is a new component.
    """
    components = draft.section("components")
    labelled: dict[str, list[str]] = defaultdict(list)
    for name, entry in components.items():
        labelled[entry.get("label", "")].append(name)
    named: dict[str, Coupled] = {}
    patterns, problems = [], list[Problem]()
    for row in rows:
        names = [row.component] if row.component in components else labelled.get(row.component, [])
        if not names and re.search(r"[*?]", row.component):
            patterns.append(row)
            continue
        if not names and adding and row.component not in draft.data.get("gates", {}):
            draft.add("components", row.component, {}, Line(sheet.file, row.row))
            draft.unquantified.add(row.component)
            names = [row.component]
        if len(names) != 1:
            problems.append(sheet.problem(row.row, "component", *_unmatched(row.component, names, draft)))
        elif (first := named.setdefault(names[0], row)) is not row:
            message = f"{names[0]} is in row {first.row} too."
            problems.append(sheet.problem(row.row, "component", message, "Give each component one row."))
        if len(problems) >= _MOST_PROBLEMS:
            break
    covered: dict[str, Coupled] = {}
    for row in patterns:
        if len(problems) < _MOST_PROBLEMS:
            problems += _cover(row, covered, draft, sheet)
    if problems:
        raise InputError(*draft.problems, *problems)
    return covered | {name: _over(covered.get(name, row), row) for name, row in named.items()}


def _over(under: Coupled, row: Coupled) -> Coupled:
    return row._replace(entry=under.entry | row.entry, couplings=under.couplings | row.couplings)


def matches(pattern: str, names: Collection[str]) -> list[str]:
    """The names that fit a pattern, in which * stands for any characters and ? for one.

    >>> matches("P[1]-?-*", ["P[1]-A-FS", "P1-A-FS", "P[1]-AB-FS"])
    ['P[1]-A-FS']
    """
    fits = re.compile(translate(pattern.replace("[", "[[]"))).match
    return list(filter(fits, names))


def _cover(row: Coupled, covered: dict[str, Coupled], draft: Draft, sheet: Sheet) -> Iterator[Problem]:
    """Add what a pattern says. It passes over common-cause events, unless it fits nothing else."""
    if not (names := matches(row.component, draft.section("components"))):
        remedy = suggest(re.sub(r"[*?]", "", row.component), draft.section("components"))
        yield sheet.problem(row.row, "component", f"the pattern {row.component} matches no basic event.", remedy)
    for name in [name for name in names if name not in draft.common_cause_events] or names:
        first = covered.get(name, row)
        said, says = first.entry | first.couplings, row.entry | row.couplings
        if clash := [key for key in says if said.get(key, says[key]) != says[key]]:
            message = f"{name} fits row {first.row} too, which gives another {listing(clash)}."
            yield sheet.problem(row.row, "component", message, "Narrow one of the patterns.")
            return
        covered[name] = _over(first, row)


def _unmatched(name: str, labelled: list[str], draft: Draft) -> tuple[str, str]:
    components = draft.section("components")
    if labelled:
        return f"{name} is the label of {listing(labelled)}.", "Give the name of one of them."
    if name in draft.section("gates"):
        return f"{name} is a gate.", "Only a basic event can have causes."
    for pattern in (f"{name}*", f"*{name}*"):
        if len(modes := matches(pattern, components)) > 1:
            return f"the model has no basic event {name}.", f"The pattern {pattern} would cover {listing(modes, 3)}."
    return f"the model has no basic event {name}.", suggest(name, components)
