"""Warnings about valid input that probably does not mean what it says, and would then give too low a figure."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher

import numpy as np

from gdm.errors import Problem, Where, fold, listing
from gdm.model.attribution import cause_of
from gdm.model.resolved import AccidentSequence, Model, Number, Susceptibility, Timeline
from gdm.model.targets import is_core_damage
from gdm.schema.values import Rate, Tabulated

_CORE_DAMAGE = ("coredamage", "coremelt", "cd", "cdf")
_MISTYPED = 0.9
"""The likeness, to a word of ten letters, of that word with one letter wrong, missing or out of place."""
_NOTABLE_TIME = 0.01
"""A share of the time that is averaged over."""


def end_state_cautions(sequences: Sequence[AccidentSequence]) -> Iterator[Problem]:
    """Warnings about end states that may be meant as one, and about sequences that count toward none."""
    spellings: dict[str, dict[str, AccidentSequence]] = defaultdict(dict)
    for each in sequences:
        if each.end_state is not None:
            spellings[_meaning(each.end_state)].setdefault(each.end_state, each)
    if alike := [names for names in spellings.values() if len(names) > 1]:
        names = "; and so are ".join(listing(each, 4) for each in alike[:3])
        message = f"end states that look alike are summed apart: {names}. If they are one, each frequency is too low."
        yield _at(list(alike[0].values())[1], message)
    if spellings and (open_ := [each for each in sequences if each.end_state is None and each.failed]):
        yield _at(
            open_[0],
            f"no end state is given for {listing((each.path for each in open_), 4)}, in which something fails, so an "
            "end state's frequency may be too low. Give such a sequence an end_state, which is ok if nothing is lost.",
        )


def _meaning(end_state: str) -> str:
    """A key that is equal for all the usual ways to write one end state."""
    letters = fold(end_state).replace("-", "").replace(".", "")
    mistyped = not is_core_damage(letters) and len(letters) <= len(_CORE_DAMAGE[0]) + 1
    mistyped = mistyped and SequenceMatcher(None, letters, _CORE_DAMAGE[0]).ratio() >= _MISTYPED
    return _CORE_DAMAGE[0] if mistyped or letters in _CORE_DAMAGE else letters


def _at(sequence: AccidentSequence, message: str) -> Problem:
    return Problem(message, "", ("initiators", sequence.initiator, "sequences", sequence.name))


def time_cautions(
    laws: Mapping[Rate | Tabulated, Where], timeline: Timeline, moved: Mapping[Where, Number]
) -> Iterator[Problem]:
    """Warnings about an average over time. `moved` has the moments at which parameters did not hold together."""
    span, rates = timeline.span, {law: where for law, where in laws.items() if isinstance(law, Rate)}
    untested = [
        where
        for law, where in rates.items()
        if not timeline.settled and max(law.test_interval or 0, law.first_test or 0, law.overhaul_interval or 0) > span
    ]
    ended = [where for law, where in laws.items() if isinstance(law, Tabulated) and law.over_time[-1][0] < span]
    partial = [where for law, where in rates.items() if law.coverage not in (None, 1) and not law.overhaul_interval]
    lengthy = [where for law, where in rates.items() if law.failed_at_start is not None and timeline.settled]
    weights = timeline.weights
    strained = [
        where
        for where, moments in moved.items()
        if np.broadcast_to(moments, timeline.times.shape)[: len(weights)] @ weights > _NOTABLE_TIME
    ]
    for places, text in (
        (
            untested,
            f"the mission time of {span:g} hours is shorter than the test interval of {{}}, so the average and the "
            "peak are too low for equipment that stays in service. Set a longer mission_time, or average_over: cycle.",
        ),
        (ended, "the table of {} ends before the mission does, so its last value stands, which may be too low."),
        (
            partial if timeline.settled else [],
            "each test of {} has the same chance, its coverage, to find a failure. If the tests always miss the same "
            "failures, as IEC 61508 assumes, this result is too low: give an overhaul_interval.",
        ),
        (lengthy, "failed_at_start of {} has no effect on an average over the settled cycle."),
        (
            strained,
            "for part of the time the members of a feature of {} cannot all keep their alpha2, since their failure "
            "probabilities change out of step. There it is the nearest that can hold, so the result may be too low.",
        ),
    ):
        if places:
            yield Problem(text.replace("{}", listing(dict.fromkeys(each[1] for each in places), 4)), "", places[0])
    if not timeline.exact:
        yield Problem(
            f"the {span:.6g} hours hold too many tests to follow each, so the average is taken over {len(weights):,} "
            "moments. It may be too low or too high by a percent or so, and the peak too low. Use test intervals that "
            "are multiples of each other.",
            "",
            next(iter(laws.values())),
        )


def outage_cautions(
    model: Model,
    failed: Iterable[str],
    responsible: Collection[tuple[str, str]],
    absent: Collection[tuple[str, str]],
    settled: Collection[int],
) -> Iterator[str]:
    """Warnings about observed failures that say nothing of any other component, and so count as outages.

    `responsible` and `absent` are findings by component and cause. `settled` are the shared events known to be absent.
    """
    blamed, alone, cleared = {name for name, _ in responsible}, [], []
    grouped = {member for group in model.large_groups for member in group.alone}
    for name in (name for name in failed if name not in grouped):
        ways = [each for each in model.components[name].susceptibilities if _couples(model, name, each)]
        left = [(name, cause_of(model, each)) for each in ways if each.shared not in settled or _sways(model, each)]
        if not ways:
            alone.append(name)
        elif not any(key in responsible if name in blamed else key not in absent for key in left):
            cleared.append(name)
    if alone:
        yield (
            f"no common cause failure was considered for {listing(alone, 4)}: with no cause or group that is shared, "
            "a failure counts as an outage. If other components could fail for the same reason, the result is too low."
        )
    if cleared:
        yield f"the findings rule out every shared cause for {listing(cleared, 4)}, so the failure counts as an outage."


def _couples(model: Model, name: str, way: Susceptibility) -> bool:
    """Whether a failure of the component in this way makes that of another more likely."""
    event = model.shared[way.shared]
    others = (each for other in event.members if other != name for each in model.components[other].susceptibilities)
    shared = np.any(event.probability * (way.condition < 1)) and any(
        each.shared == way.shared and np.any(each.fragility) and np.any(each.condition < 1) for each in others
    )
    return bool(np.any(way.fragility) and np.any(way.condition) and (shared or _sways(model, way)))


def _sways(model: Model, way: Susceptibility) -> bool:
    """Whether it points to a site-wide influence."""
    return any(way.cause in influence.multiplies for influence in model.influences.values())
