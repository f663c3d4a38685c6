"""What programs may rely on: names, arguments, fields, flags and routes.

`python -m tests.compatibility.surface` adds what is new to surface.yaml, and never removes anything from it.
"""

import inspect
from importlib import import_module
from pathlib import Path
from typing import get_args

import yaml
from pydantic import BaseModel
from typer.main import get_command

import gdm
from gdm.cli.main import build_app, command_names
from gdm.formats.native.yaml_text import dump_yaml

READERS = {"logs": "read_", "counts": "read_", "type_files": "save_"}


def _arguments(function):
    """An argument that can be given by position has its place; one that must be given has a !."""
    return [
        f"{each.name}{'' if each.kind is each.KEYWORD_ONLY else f'@{place}'}"
        + "!" * (each.default is each.empty and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD))
        for place, each in enumerate(inspect.signature(function).parameters.values())
    ]


def _fields(annotation, found):
    for argument in get_args(annotation):
        _fields(argument, found)
    if inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        key = f"fields of {annotation.__module__.removeprefix('gdm.schema.').replace('.', '_')}.{annotation.__name__}"
        if key not in found:
            found[key] = [field.alias or name for name, field in annotation.model_fields.items()]
            for field in annotation.model_fields.values():
                _fields(field.annotation, found)


def _python():
    public = {
        f"{module.__name__}.{name}": getattr(module, name)
        for module in (gdm, gdm.estimation)
        for name in module.__all__
    }
    for module, start in READERS.items():
        members = vars(import_module(f"gdm.formats.{module}")).items()
        own = {name: each for name, each in members if name.startswith(start) and each.__module__.endswith(module)}
        public |= {f"gdm.formats.{module}.{name}": each for name, each in own.items()}
    found = {}
    for name, each in public.items():
        found[name] = []
        if inspect.isfunction(each):
            found[name] = _arguments(each)
            _fields(each.__annotations__["return"], found)
        elif inspect.isclass(each):
            _fields(each, found)
            for key, method in vars(each).items():
                if inspect.isfunction(method) and (key == "__init__" or not key.startswith(("_", "model_"))):
                    found[f"{name}.{key}"] = _arguments(method)
    return found


def _commands(name, command):
    places = [each for each in command.params if each.param_type_name == "argument"]
    flags = [f"@{place}{'!' * each.required}" for place, each in enumerate(places)]
    for each in command.params:
        if each not in places:
            flags += [flag + "!" * each.required for flag in (*each.opts, *each.secondary_opts)]
    found = {name: flags}
    for word, inner in getattr(command, "commands", {}).items():
        found |= _commands(f"{name} {word}", inner)
    return found


def _routes():
    from gdm.web.app import dashboard
    from gdm.web.session import Session

    app = dashboard(Session([Path(__file__).parent / "format-1" / "plant.yaml"]))
    return {f"route {route.path}": sorted(route.methods) for route in app.routes if "." not in route.path}


def surface():
    return _python() | _commands("gdm", get_command(build_app(command_names()))) | _routes()


if __name__ == "__main__":
    path = Path(__file__).with_name("surface.yaml")
    pinned = yaml.safe_load(path.read_text("utf-8"))
    for name, entries in surface().items():
        pinned[name] = list(dict.fromkeys([*pinned.get(name, ()), *entries]))
    path.write_text(dump_yaml(pinned), encoding="utf-8")
