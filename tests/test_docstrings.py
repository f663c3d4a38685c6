"""Every public function and class explains its arguments, result and errors, and has an example, which pytest runs."""

import ast
import inspect
import re
import textwrap
from importlib import import_module
from itertools import pairwise

import pytest

MODULES = ("gdm", "gdm.estimation", "gdm.formats.logs", "gdm.formats.counts", "gdm.formats.type_files")
PUBLIC = {name: getattr(import_module(module), name) for module in MODULES for name in import_module(module).__all__}
CLASSES = {name: each for name, each in PUBLIC.items() if inspect.isclass(each)}
FUNCTIONS = {name: each for name, each in PUBLIC.items() if inspect.isfunction(each)} | {
    f"{name}.{key}": method
    for name, each in CLASSES.items()
    for key, method in vars(each).items()
    if inspect.isfunction(method) and not key.startswith(("_", "model_"))
}


def explained(thing):
    section = re.search(r"(?ms)^Args:\n(.*?)\n\n", inspect.getdoc(thing))
    return re.findall(r"(?m)^    (\w+): \S", section[1]) if section else []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function(name):
    signature, text = inspect.signature(FUNCTIONS[name]), inspect.getdoc(FUNCTIONS[name])
    arguments = [each for each in signature.parameters if each != "self"]
    assert explained(FUNCTIONS[name]) == arguments
    assert ("\nReturns:\n" in text) == (signature.return_annotation is not None)
    assert ("\nRaises:\n" in text) == bool(arguments)
    assert "\nExamples:\n    >>> " in text


@pytest.mark.parametrize("name", CLASSES)
def test_a_class(name):
    thing = CLASSES[name]
    assert "\nExamples:\n    >>> " in inspect.getdoc(thing)
    body = ast.parse(textwrap.dedent(inspect.getsource(thing))).body[0].body
    bare = [
        field.target.id
        for field, after in pairwise([*body, None])
        if isinstance(field, ast.AnnAssign)
        and not isinstance(after, ast.Expr)
        and "description=" not in ast.unparse(field)
    ]
    assert bare == []
    if any(getattr(each, "name", "") == "__init__" for each in body):
        assert explained(thing) == list(inspect.signature(thing).parameters)
