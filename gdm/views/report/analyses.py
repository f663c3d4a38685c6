"""The sections of a report that take a calculation. One that is beyond a limit leaves a gap, with the reason."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from gdm import progress
from gdm.engines.base import Options
from gdm.errors import InputError, LimitError, listing
from gdm.model.targets import is_safe
from gdm.queries.compare import compare
from gdm.queries.cutsets import cutsets
from gdm.queries.importance import importance
from gdm.queries.question import Tops
from gdm.schema.comparison import Comparison
from gdm.schema.event import Event
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, Quantification
from gdm.views.figures import factor, scientific
from gdm.views.measures import by_concern
from gdm.views.plots.dependencies import plot_dependencies
from gdm.views.plots.importance import plot_importance
from gdm.views.plots.probabilities import plot_assessment, plot_comparison
from gdm.views.report.blocks import Block, Gap, gap, picture
from gdm.views.tables.compare import comparison_tables
from gdm.views.tables.decisions import cut_set_tables
from gdm.views.tables.importance import importance_tables
from gdm.views.tables.results import diagnosis_tables, is_exact

ROWS = 12
_MODELS = ("independent", "beta", "alpha")
_MOST_TOPS = 3
"""For which importance and cut sets are given."""


@dataclass(frozen=True)
class Analyses:
    """Of one plant and event, whose answer is `result`. Their warnings gather in `warnings`."""

    plant: Plant
    event: Event | None
    top: Tops
    options: Options
    result: Quantification
    warnings: list[str] = field(default_factory=list)

    def dependencies(self) -> Iterator[Block]:
        """The diagnosis, if there is an event."""
        progress.report("Drawing the dependencies")
        draw = partial(plot_dependencies, self.plant, self.event, top=self.top, **vars(self.options))
        yield picture("the picture of the dependencies", draw)
        if isinstance(result := self.result, Assessment) and result.evidence:
            if not result.components:
                yield Gap("There is no diagnosis of causes and components. The warnings say why.")
            labels = {name: cause.label for name, cause in self.plant.causes.items() if cause.label}
            yield from diagnosis_tables(result, labels)
            yield picture("the picture of the changes", partial(plot_assessment, result, most=8))

    def comparison(self) -> Iterator[Block]:
        progress.report("Comparing the models")
        if not self.plant.causes:
            yield "The plant has no causes. It is solved with its own groups, and there is nothing to compare."
            return
        try:
            found = compare(self.plant, self.event, top=self.top, models=_MODELS, **vars(self.options.promptly()))
        except (InputError, LimitError) as error:
            yield gap("the comparison", error)
            return
        self.warnings.extend(each for each in found.warnings if not each.startswith("these results take credit"))
        yield _against_alpha(found)
        yield picture("the picture of the comparison", partial(plot_comparison, found, most=_MOST_TOPS))
        yield from (replace(table, most_rows=table.most_rows and 8) for table in comparison_tables(found))

    def importance(self) -> Iterator[Block]:
        if not (tops := self._targets()):
            yield Gap("Importance is for one target, and the plant has no top. Name a gate or sequence with --top.")
        elif not is_exact(self.result):
            yield Gap(
                "Importance is left out, since this result was sampled. gdm importance gives approximate measures."
            )
            return
        for top in tops[:_MOST_TOPS]:
            try:
                found = importance(self.plant, self.event, top=top, max_memory=self.options.max_memory)
            except (InputError, LimitError) as error:
                yield gap(f"the importance for {top}", error)
                continue
            self.warnings.extend(found.warnings)
            yield picture("the picture of the importance", partial(plot_importance, found, most=8))
            for table in importance_tables(found, ROWS):
                yield replace(table, title=f"{table.title}, for {top}")
        yield from _others(tops)

    def cut_sets(self) -> Iterator[Block]:
        progress.report("Finding cut sets")
        tops = self._targets() or self._sequences()
        for top in tops[:_MOST_TOPS]:
            try:
                found = cutsets(self.plant, self.event, top=top, count=ROWS, max_memory=self.options.max_memory)
            except (InputError, LimitError) as error:
                yield gap(f"the cut sets of {top}", error)
                continue
            self.warnings.extend(found.warnings)
            yield from cut_set_tables(found)
        yield from _others(tops)

    def _targets(self) -> list[str]:
        return list(self.result.systems) or [
            name for name in by_concern(self.result.end_states or ()) if not is_safe(name)
        ]

    def _sequences(self) -> list[str]:
        """Those in which something fails, the most frequent first."""
        ranked = {
            f"{initiator}/{name}": each.value if each.frequency is None else each.frequency
            for initiator, tree in (self.result.sequences or {}).items()
            for name, each in tree.items()
            if self.plant.initiators[initiator].sequences[name].failed
        }
        return sorted(ranked, key=lambda name: -ranked[name])


def _others(tops: list[str]) -> Iterator[Gap]:
    if rest := tops[_MOST_TOPS:]:
        yield Gap(f"Left out: {listing(rest)}. gdm importance and gdm cutsets give them, with --top.")


def _against_alpha(found: Comparison) -> Block:
    alpha = found.models["alpha"]
    if alpha.refused:
        return Gap(f"The alpha factor model cannot be solved for this plant. {' '.join(alpha.refused.split())}")
    sentences = [
        f"For {name} it gives {'≈' * (not each.exact)}{scientific(each.value)}"
        + (f", which is {factor(each.relative)} the answer above." if each.relative is not None else ".")
        for name, each in list(alpha.systems.items())[:_MOST_TOPS]
    ]
    return " ".join(["The alpha factor model takes the same failure data, but pools the causes.", *sentences])
