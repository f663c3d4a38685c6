"""The sections of a report that take a calculation. One that is beyond a limit leaves a gap, with the reason."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from gdm import progress
from gdm.engines.base import Options
from gdm.errors import InputError, LimitError, listing
from gdm.model.targets import by_concern, is_safe
from gdm.queries.compare import compare
from gdm.queries.cutsets import cutsets
from gdm.queries.importance import importance
from gdm.queries.question import Question, Tops
from gdm.schema.comparison import Comparison
from gdm.schema.decision import Context, Decision
from gdm.schema.decisions import CutSets
from gdm.schema.event import Event
from gdm.schema.importance import Importance
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, Quantification
from gdm.views.figures import factor, scientific
from gdm.views.plots.dependencies import plot_dependencies
from gdm.views.plots.importance import plot_importance
from gdm.views.plots.probabilities import plot_assessment, plot_comparison
from gdm.views.plots.trees import draw_event_tree, draw_fault_tree
from gdm.views.report.blocks import Block, Gap, gap, picture
from gdm.views.report.headline import measure_name
from gdm.views.report.reasons import leading_sequence
from gdm.views.tables.compare import comparison_tables
from gdm.views.tables.decisions import cut_set_tables
from gdm.views.tables.importance import importance_tables
from gdm.views.tables.results import diagnosis_tables, is_exact
from gdm.views.tables.table import Cell, Table

ROWS = 12
_MODELS = ("independent", "beta", "alpha")
_POOLED = "The alpha factor model takes the same failure data, but pools the causes."
_TOO_LARGE = "The plant's groups are too large for that model, so the beta factor model takes the same data instead."
_UNSOLVED = "The alpha factor model cannot be solved for this plant."
_LARGE = 2000
"""Gates and components. A larger plant's report leaves out what takes a solution for each model or feature."""
_BOXES, _SEQUENCES, _COMPONENTS = 16, 14, 14
"""How much the pictures of a fault tree, an event tree and the dependencies show."""


@dataclass
class Analyses:
    """The analyses of one plant and event, whose answer is `result`. Their warnings gather in `warnings`.

    `event` has the findings of one state: the whole event's, or those of its worst period.
    """

    plant: Plant
    event: Event | None
    top: Tops
    options: Options
    question: Question
    result: Quantification
    decision: Decision | None
    warnings: list[str] = field(default_factory=list)
    ranking: Importance | None = None
    leading_sets: CutSets | None = None
    """These two are for the first target, once their sections have been made."""

    @property
    def _is_large(self) -> bool:
        return len(self.question.model.gates) + len(self.question.model.components) > _LARGE

    @property
    def _most_tops(self) -> int:
        """The number of targets for which importance and cut sets are given."""
        return 1 if self._is_large else 3

    @property
    def cause_labels(self) -> dict[str, str]:
        return {name: cause.label for name, cause in self.plant.causes.items() if cause.label}

    def trees(self) -> Iterator[Block]:
        """The event tree and the fault tree that lead to the decision's figure."""
        progress.report("Drawing the trees")
        model, root = self.question.model, self.decision and self.decision.target
        if self.decision and (found := leading_sequence(self.result, self.decision)):
            yield picture("the event tree", partial(draw_event_tree, self.question, found[0], _SEQUENCES, self.options))
            root = next(each.gate for each in model.sequences if (each.initiator, each.name) == found[:2])
        if root and root in model.gates:
            yield picture("the fault tree", partial(draw_fault_tree, self.question, root, _BOXES, self.options))
        else:
            yield "The leading result has no gate to draw."

    def dependencies(self) -> Iterator[Block]:
        """The diagnosis, if there is an event."""
        progress.report("Drawing the dependencies")
        if not self._is_large:
            options = {"top": self.top, "most": _COMPONENTS, **vars(self.options)}
            yield picture(
                "the picture of the dependencies", partial(plot_dependencies, self.plant, self.event, **options)
            )
        if isinstance(result := self.result, Assessment) and result.evidence:
            if not result.components:
                yield Gap("There is no diagnosis of causes and components. The warnings say why.")
            yield from diagnosis_tables(result, self.cause_labels)
            yield picture("the picture of the changes", partial(plot_assessment, result, most=8))
        elif self._is_large:
            shared = {(each.cause, each.feature) for each in self.question.model.shared if each.members[1:]}
            yield f"The plant has {len(shared):,} features and groups through which components fail together."

    def comparison(self, context: Context | None) -> Iterator[Block]:
        progress.report("Comparing the models")
        if not self.plant.causes:
            yield "The plant has no causes. It is solved with its own groups, and there is nothing to compare."
        elif not self._is_large:
            yield from self._compared()
        elif context and context.conventional is not None:
            opening = _POOLED if context.conventional_model == "alpha" else _TOO_LARGE
            yield f"{opening} It gives {scientific(context.conventional)} for the first figure of this report."
        elif context:
            yield Gap(f"{_UNSOLVED} {context.conventional_refused}")

    def _compared(self) -> Iterator[Block]:
        try:
            found = compare(self.plant, self.event, top=self.top, models=_MODELS, **vars(self.options.promptly()))
        except (InputError, LimitError) as error:
            yield gap("the comparison", error)
            return
        self.warnings.extend(each for each in found.warnings if not each.startswith("these results take credit"))
        yield _against_alpha(found, self._most_tops)
        yield picture("the picture of the comparison", partial(plot_comparison, found, most=self._most_tops))
        yield from (replace(table, most_rows=table.most_rows and 8) for table in comparison_tables(found))

    def importance(self) -> Iterator[Block]:
        if not (tops := self._targets()):
            yield Gap("Importance is for one target, and the plant has no top. Name a gate or sequence with --top.")
        elif not is_exact(self.result):
            yield Gap(
                "Importance is left out, since this result was sampled. The last section says how to estimate it."
            )
            return
        options: dict[str, Any] = {"features": not self._is_large, "max_memory": self.options.max_memory}
        for top in tops[: self._most_tops]:
            try:
                with progress.within("Ranking the components"):
                    found = importance(self.plant, self._given(top), top=top, **options)
            except (InputError, LimitError) as error:
                yield gap(f"the importance for {top}", error)
                continue
            self.warnings.extend(found.warnings)
            self.ranking = self.ranking or found
            yield picture("the picture of the importance", partial(plot_importance, found, most=8))
            for table in importance_tables(found, ROWS):
                yield replace(table, title=f"{table.title}, for {top}")
        yield from self._others(tops)

    def cut_sets(self) -> Iterator[Block]:
        progress.report("Finding cut sets")
        tops = self._targets() or self._sequences()
        for top in tops[: self._most_tops]:
            try:
                found = cutsets(self.plant, self._given(top), top=top, count=ROWS, max_memory=self.options.max_memory)
            except (InputError, LimitError) as error:
                yield gap(f"the cut sets of {top}", error)
                continue
            self.warnings.extend(found.warnings)
            self.leading_sets = self.leading_sets or found
            yield from (replace(table, most_rows=ROWS) for table in cut_set_tables(found))
        yield from self._others(tops)

    def _given(self, top: str) -> Event | None:
        """The findings; and for the end state of a conditional probability, its initiator too."""
        initiator = self.decision.initiator if self.decision and self.decision.target == top else None
        if initiator is None or self.question.model.initiators[initiator].fault_tree:
            return self.event
        return (self.event or Event()).model_copy(update={"initiator": initiator})

    def _others(self, tops: list[str]) -> Iterator[Gap]:
        if rest := tops[self._most_tops :]:
            yield Gap(f"Left out: {listing(rest)}. The commands of the last section give them, with --top.")

    def _targets(self) -> list[str]:
        ends = [name for name in by_concern(self.result.end_states or ()) if not is_safe(name)]
        first = [self.decision.target] if self.decision and self.decision.target in ends else []
        return list(dict.fromkeys((*first, *(self.result.systems or ends))))

    def _sequences(self) -> list[str]:
        """The sequences in which something fails, the most frequent first."""
        ranked = {
            f"{initiator}/{name}": each.value if each.frequency is None else each.frequency
            for initiator, tree in (self.result.sequences or {}).items()
            for name, each in tree.items()
            if self.plant.initiators[initiator].sequences[name].failed
        }
        return sorted(ranked, key=lambda name: -ranked[name])


def sensitivity(context: Context | None, decision: Decision | None) -> Iterator[Block]:
    """What each judged parameter can do to the first figure."""
    if not (context and decision and context.swings):
        yield "The result rests on no judged strength or reach."
        return
    rows: list[list[Cell]] = [[each.name, *(each.span or (None, None)), *each.results] for each in context.swings]
    note = (
        f"As judged, it is {scientific(decision.value)}. Each row moves alone, between the ends that the failure data "
        "allow. The judged range on the first page has them all move together too."
    )
    columns = ["Judgement", "From", "To", "Result at the low end", "At the high end"]
    yield Table(f"{measure_name(decision)} of {decision.target}", columns, rows, note, ROWS)


def _against_alpha(found: Comparison, most: int) -> Block:
    alpha = found.models["alpha"]
    if alpha.refused:
        return Gap(f"{_UNSOLVED} {' '.join(alpha.refused.split())}")
    sentences = [
        f"For {name} it gives {'≈' * (not each.exact)}{scientific(each.value)}"
        + (f", which is {factor(each.relative)} the answer above." if each.relative is not None else ".")
        for name, each in list(alpha.systems.items())[:most]
    ]
    return " ".join([_POOLED, *sentences])
