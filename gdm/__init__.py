"""Common cause failure analysis with the General Dependency Model.

The names here, and those of `gdm.estimation`, are the public API. Each is imported when it is first used, so
that a command starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from gdm.version import __version__

if TYPE_CHECKING:
    from gdm.errors import EngineError, GdmError, ImpossibleEvidenceError, InputError, LimitError
    from gdm.formats.documents import load, load_event, save
    from gdm.formats.examples import example, example_names, example_text
    from gdm.model.overrides import override
    from gdm.queries.assess import Assessor, assess
    from gdm.queries.check import check
    from gdm.queries.importance import importance
    from gdm.queries.network import CompiledNetwork, compile_network
    from gdm.queries.quantify import quantify
    from gdm.schema.event import Event
    from gdm.schema.importance import Importance
    from gdm.schema.plant import Plant
    from gdm.schema.results import Assessment, Check, Quantification
    from gdm.views.export import export

_MODULES = {
    "errors": "EngineError GdmError ImpossibleEvidenceError InputError LimitError",
    "formats.documents": "load load_event save",
    "formats.examples": "example example_names example_text",
    "model.overrides": "override",
    "queries.assess": "Assessor assess",
    "queries.check": "check",
    "queries.importance": "importance",
    "queries.network": "CompiledNetwork compile_network",
    "queries.quantify": "quantify",
    "schema.event": "Event",
    "schema.importance": "Importance",
    "schema.plant": "Plant",
    "schema.results": "Assessment Check Quantification",
    "views.export": "export",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

__all__ = [
    "Assessment",
    "Assessor",
    "Check",
    "CompiledNetwork",
    "EngineError",
    "Event",
    "GdmError",
    "Importance",
    "ImpossibleEvidenceError",
    "InputError",
    "LimitError",
    "Plant",
    "Quantification",
    "__version__",
    "assess",
    "check",
    "compile_network",
    "example",
    "example_names",
    "example_text",
    "export",
    "importance",
    "load",
    "load_event",
    "override",
    "quantify",
    "save",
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
