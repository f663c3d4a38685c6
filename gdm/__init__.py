"""Common cause failure analysis with the General Dependency Model.

The names here, and those of `gdm.estimation`, are the public API. Each is imported when it is first used, so
that a command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gdm.version import __version__

if TYPE_CHECKING:
    from gdm.errors import EngineError, GdmError, ImpossibleEvidenceError, InputError, LimitError
    from gdm.formats.examples import example, example_names, example_text
    from gdm.formats.importing import import_model, import_openpsa
    from gdm.formats.load import load
    from gdm.formats.native.documents import load_event, save
    from gdm.model.overrides import override
    from gdm.queries.assess import Assessor, assess
    from gdm.queries.check import check
    from gdm.queries.compare import compare
    from gdm.queries.cut_set_method import write_cutsets
    from gdm.queries.cutsets import cutsets
    from gdm.queries.diff import diff
    from gdm.queries.export import export
    from gdm.queries.importance import importance
    from gdm.queries.library import published_figures
    from gdm.queries.network import CompiledNetwork, compile_network
    from gdm.queries.over_time import curves
    from gdm.queries.quantify import quantify
    from gdm.queries.reconcile import reconcile
    from gdm.queries.sweep import sweep
    from gdm.queries.uncertainty import uncertainty
    from gdm.schema.comparison import Comparison
    from gdm.schema.decisions import CutSets, Difference, Sweep, Uncertainty
    from gdm.schema.event import Event
    from gdm.schema.exchange import Exported, Imported
    from gdm.schema.importance import Importance
    from gdm.schema.plant import Plant
    from gdm.schema.reconciliation import Reconciliation
    from gdm.schema.results import Assessment, Check, Curves, Library, Quantification
    from gdm.views.plots.dependencies import plot_dependencies
    from gdm.views.plots.estimates import plot_estimates
    from gdm.views.plots.files import save_figure
    from gdm.views.plots.importance import plot_importance
    from gdm.views.plots.network import plot_network
    from gdm.views.plots.probabilities import plot_assessment, plot_comparison
    from gdm.views.plots.sensitivity import plot_sweep, plot_uncertainty
    from gdm.views.plots.sharing import plot_sharing
    from gdm.views.plots.time import plot_curves, plot_periods
    from gdm.views.plots.trees import plot_event_tree, plot_fault_tree
    from gdm.views.report.compose import Report, report
    from gdm.web.server import serve

_MODULES = {
    "errors": "EngineError GdmError ImpossibleEvidenceError InputError LimitError",
    "formats.load": "load",
    "formats.native.documents": "load_event save",
    "formats.examples": "example example_names example_text",
    "formats.importing": "import_model import_openpsa",
    "model.overrides": "override",
    "queries.assess": "Assessor assess",
    "queries.check": "check",
    "queries.compare": "compare",
    "queries.cutsets": "cutsets",
    "queries.diff": "diff",
    "queries.importance": "importance",
    "queries.library": "published_figures",
    "queries.network": "CompiledNetwork compile_network",
    "queries.over_time": "curves",
    "views.plots.time": "plot_curves plot_periods",
    "queries.quantify": "quantify",
    "queries.cut_set_method": "write_cutsets",
    "queries.reconcile": "reconcile",
    "schema.reconciliation": "Reconciliation",
    "queries.sweep": "sweep",
    "queries.uncertainty": "uncertainty",
    "schema.comparison": "Comparison",
    "schema.decisions": "CutSets Difference Sweep Uncertainty",
    "schema.event": "Event",
    "schema.exchange": "Exported Imported",
    "schema.importance": "Importance",
    "schema.plant": "Plant",
    "schema.results": "Assessment Check Curves Library Quantification",
    "web.server": "serve",
    "queries.export": "export",
    "views.plots.dependencies": "plot_dependencies",
    "views.plots.estimates": "plot_estimates",
    "views.plots.files": "save_figure",
    "views.plots.importance": "plot_importance",
    "views.plots.network": "plot_network",
    "views.plots.probabilities": "plot_assessment plot_comparison",
    "views.plots.sensitivity": "plot_sweep plot_uncertainty",
    "views.plots.sharing": "plot_sharing",
    "views.plots.trees": "plot_event_tree plot_fault_tree",
    "views.report.compose": "Report report",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = [
    "Assessment",
    "Assessor",
    "Check",
    "Comparison",
    "CompiledNetwork",
    "Curves",
    "CutSets",
    "Difference",
    "EngineError",
    "Event",
    "Exported",
    "GdmError",
    "Importance",
    "Imported",
    "ImpossibleEvidenceError",
    "InputError",
    "Library",
    "LimitError",
    "Plant",
    "Quantification",
    "Reconciliation",
    "Report",
    "Sweep",
    "Uncertainty",
    "__version__",
    "assess",
    "check",
    "compare",
    "compile_network",
    "curves",
    "cutsets",
    "diff",
    "example",
    "example_names",
    "example_text",
    "export",
    "import_model",
    "import_openpsa",
    "importance",
    "load",
    "load_event",
    "override",
    "plot_assessment",
    "plot_comparison",
    "plot_curves",
    "plot_dependencies",
    "plot_estimates",
    "plot_event_tree",
    "plot_fault_tree",
    "plot_importance",
    "plot_network",
    "plot_periods",
    "plot_sharing",
    "plot_sweep",
    "plot_uncertainty",
    "published_figures",
    "quantify",
    "reconcile",
    "report",
    "save",
    "save_figure",
    "serve",
    "sweep",
    "uncertainty",
    "write_cutsets",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "estimation":
            return import_module("gdm.estimation")
        if name not in _HOMES:
            raise AttributeError(f"module 'gdm' has no attribute {name!r}")
        return getattr(import_module(f"gdm.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "estimation"]
