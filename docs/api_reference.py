"""A hook of MkDocs, which adds the pages of the API reference. mkdocstrings fills them from the docstrings."""

import inspect
from collections.abc import Iterable
from importlib import import_module
from typing import Any, get_args

from mkdocs.structure.files import File, Files
from pydantic import BaseModel

_ESTIMATION = ("gdm.estimation", "gdm.formats.logs", "gdm.formats.counts", "gdm.formats.type_files")


def _public(*modules: str) -> dict[str, Any]:
    found = {
        f"{name}.{each}": getattr(import_module(name), each) for name in modules for each in import_module(name).__all__
    }
    return {name: each for name, each in found.items() if callable(each)}


def _parts(annotations: Iterable[Any], found: set[type]) -> set[type]:
    """The pydantic models that these annotations name, and those that their fields do."""
    for each in annotations:
        _parts(get_args(each), found)
        if inspect.isclass(each) and issubclass(each, BaseModel) and each not in found:
            found.add(each)
            _parts((field.annotation for field in each.model_fields.values()), found)
    return found


def on_files(files: Files, config: Any) -> Files:
    main, estimation = _public("gdm"), _public(*_ESTIMATION)
    public = [*main.values(), *estimation.values()]
    results = [each.__annotations__["return"] for each in public if inspect.isfunction(each)]
    parts = sorted(_parts([*public, *results], set()) - set(public), key=lambda each: each.__name__)
    pages = {
        "functions": ("Functions", [name for name, each in main.items() if inspect.isfunction(each)]),
        "classes": ("Classes and errors", [name for name, each in main.items() if inspect.isclass(each)]),
        "estimation": ("Estimation", list(estimation)),
        "parts": ("Parts of plants and results", [f"{each.__module__}.{each.__name__}" for each in parts]),
    }
    for page, (title, names) in pages.items():
        text = f"# {title}\n\n" + "".join(f"::: {name}\n\n" for name in names)
        files.append(File.generated(config, f"api/{page}.md", content=text))
    return files
