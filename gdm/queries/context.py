"""What stands beside a decision: the conventional model's figure, and the range that the judged parameters allow.

Each judgement is taken to both ends of its range, and then all together to the ends that gave the highest result, and
to those that gave the lowest. In a large plant, the judgements of one cause, or of one kind, move as one.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property

from gdm import progress
from gdm.engines.base import Options
from gdm.errors import InputError, LimitError, Where, listing
from gdm.model.judged import judged_ranges
from gdm.model.overrides import with_values
from gdm.model.paths import dotted
from gdm.model.resolved import Model
from gdm.queries.assess import Assessor
from gdm.queries.decision import decisions_of
from gdm.queries.question import Tops
from gdm.schema.decision import Context, Decision, Swing
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, Range

_WORK = 8_000
"""Gates and components, summed over the judgements that move apart: a few seconds."""
_PLURALS = {"strength": "strengths", "reach": "reaches", "probability": "shared conditions"}
_Ends = tuple[tuple[str, int], ...]
"""Judgements by name, each with 0 for its low end or 1 for its high end."""


def _title(where: Where) -> str:
    return f"{where[-1]} of {where[3]} ({where[1]})" if where[2] == "features" else f"{where[-1]} of {where[1]}"


_GROUPINGS: tuple[Callable[[Where], str], ...] = (
    _title,
    lambda where: f"{_PLURALS[str(where[-1])]} of {where[1]}",
    lambda where: f"all {_PLURALS[str(where[-1])]}",
)


class Contexts:
    """Works out the context of a plant's decisions, and keeps what serves the next event too."""

    def __init__(self, plant: Plant, model: Model, top: Tops, options: Options) -> None:
        self._plant, self._model, self._top, self._solver = plant, model, top, vars(options.promptly())
        self._kind = "alpha"
        self._assessors: dict[_Ends | str, Assessor] = {}

    @cached_property
    def _judgements(self) -> dict[str, dict[Where, Range]]:
        ranges, size = judged_ranges(self._plant, self._model), len(self._model.gates) + len(self._model.components)
        found: dict[str, dict[Where, Range]] = {}
        for title in _GROUPINGS:
            found = defaultdict(dict)
            for where, span in ranges.items():
                found[title(where)][where] = span
            if len(found) * size <= _WORK:
                break
        return dict(found)

    def of(self, event: Event, decision: Decision, said: tuple[str, ...] = ()) -> Context:
        """The context of a decision on the event. `said` are the warnings that the result already has."""
        swings, warnings = [], list[str]()
        for done, (name, ranges) in enumerate(self._judgements.items()):
            progress.report("Varying the judged parameters", done / len(self._judgements))
            known = decision.by_reach if name == "all reaches" else None
            low, high = known or [self._at(((name, end),), event, decision) for end in (0, 1)]
            spans = set(ranges.values())
            span = None if len(spans) > 1 else spans.pop()
            swings.append(Swing(name=name, paths=tuple(map(dotted, ranges)), span=span, results=(low, high)))
        if lacking := [each.name for each in swings if None in each.results]:
            warnings.append(
                f"the judged range lacks an end of the {listing(lacking, 3)}, which cannot be solved there."
            )
        values = [decision.value, *(value for each in swings for value in each.results if value is not None)]
        for ends in _extremes(swings, decision.value):
            values += [value] if len(ends) > 1 and (value := self._at(ends, event, decision)) is not None else []
        figure, refused, notes = self._conventional(event, decision, said)
        return Context(
            conventional=figure,
            conventional_model=self._kind,
            conventional_refused=refused,
            judged_range=(min(values), max(values)) if swings else None,
            swings=tuple(sorted(swings, key=lambda each: -_width(each, decision.value))),
            warnings=(*warnings, *notes),
        )

    def _at(self, ends: _Ends, event: Event, decision: Decision) -> float | None:
        changes = [(where, span[end]) for name, end in ends for where, span in self._judgements[name].items()]
        try:
            with progress.within("Varying the judged parameters"):
                assessor = self._assessors.get(ends) or Assessor(
                    with_values(self._plant, changes), top=self._top, **self._solver
                )
                self._assessors |= {} if ends[1:] else {ends: assessor}
                return same_figure(assessor.assess(event, beside=False, diagnosed=False), decision)
        except (InputError, LimitError):
            return None

    def _conventional(
        self, event: Event, decision: Decision, said: tuple[str, ...]
    ) -> tuple[float | None, str | None, list[str]]:
        if not any(each.cause for each in self._model.shared):
            return decision.value, None, []
        try:
            with progress.within("Solving the conventional model"):
                result = self._conventional_assessor.assess(event, beside=False, diagnosed=False)
        except (InputError, LimitError) as error:
            return None, " ".join(str(error).split()), []
        own = f"for the {self._kind} figure only:"
        notes = [] if any(each.startswith(own) for each in said) else [e for e in result.warnings if e not in said]
        return same_figure(result, decision), None, [f"{own} {' Also, '.join(notes)}"] * bool(notes)

    @cached_property
    def _conventional_assessor(self) -> Assessor:
        try:
            return Assessor(self._plant, top=self._top, model="alpha", **self._solver)
        except LimitError:
            self._kind = "beta"
            return Assessor(self._plant, top=self._top, model="beta", **self._solver)


def same_figure(result: Assessment, decision: Decision) -> float | None:
    """The value in another result of what a decision is about, if that result has it."""
    alike = (each for each in decisions_of(result) if (each.kind, each.target) == (decision.kind, decision.target))
    return next((each.value for each in alike), None)


def _known(swing: Swing) -> Mapping[int, float]:
    return {end: value for end, value in enumerate(swing.results) if value is not None}


def _width(swing: Swing, usual: float) -> float:
    values = [usual, *_known(swing).values()]
    return max(values) - min(values)


def _extremes(swings: list[Swing], usual: float) -> list[_Ends]:
    """The ends that lower the result most, and those that raise it most. A judgement that does neither stays."""
    found = []
    for sign in (-1, 1):
        ends = ((each.name, max(own, key=lambda end: sign * own[end]), own) for each in swings if (own := _known(each)))
        found.append(tuple((name, end) for name, end, own in ends if sign * (own[end] - usual) > 0))
    return found
