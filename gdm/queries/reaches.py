"""A result that rests on a reach, solved again at both ends of that judgement."""

from collections.abc import Sequence

from gdm.engines.base import Options, Solution
from gdm.engines.choice import solve
from gdm.errors import InputError, LimitError
from gdm.model.evidence import Evidence, resolve_event
from gdm.model.resolve import resolve
from gdm.model.resolved import Model
from gdm.schema.event import Event
from gdm.schema.plant import Plant

ENDS = {"at_reach_0": 0.0, "at_reach_1": 1.0}
"""By the field of an `Estimate` that holds the result."""


def with_reach(plant: Plant, reach: float) -> Plant:
    """The plant with this value in place of every reach that it states."""
    causes = {}
    for name, cause in plant.causes.items():
        features = {
            key: each if each.reach is None else each.model_copy(update={"reach": reach})
            for key, each in cause.features.items()
        }
        causes[name] = cause.model_copy(update={"features": features, "reach": None if cause.reach is None else reach})
    return plant.model_copy(update={"causes": causes})


class ReachRange:
    """One plant at both ends. It has no solutions if the model has no reach."""

    def __init__(self, plant: Plant, model: Model, options: Options) -> None:
        self._plant, self._model, self._options = plant, model, options.promptly()
        self._models: dict[str, Model] = {}
        self._baselines: dict[tuple[str, tuple[str, ...]], Solution] = {}

    def solutions(
        self, gates: Sequence[str], event: Event | None, own: Solution
    ) -> tuple[dict[str, Solution], list[str]]:
        """The solutions at a reach of 0 and of 1, and a warning for an end that has none. `own` is the plant's own."""
        found, warnings = {}, []
        stated = set(self._model.calibration.reaches.values())
        for key, reach in ENDS.items() if stated else ():
            try:
                found[key] = own if stated == {reach} else self._solved(key, tuple(gates), event)
            except (InputError, LimitError) as error:
                warnings.append(f"there is no result at reach {reach:g}. {' '.join(str(error).split())}")
        return found, warnings

    def _solved(self, key: str, gates: tuple[str, ...], event: Event | None) -> Solution:
        if key not in self._models:
            self._models[key] = resolve(with_reach(self._plant, ENDS[key]))
        model = self._models[key]
        evidence = Evidence() if event is None else resolve_event(model, event)
        if evidence != Evidence():
            return solve(model, evidence, gates, self._options)
        if (key, gates) not in self._baselines:
            self._baselines[key, gates] = solve(model, evidence, gates, self._options)
        return self._baselines[key, gates]
